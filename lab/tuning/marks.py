"""What a candidate's settings are judged by: trials of drills, or short matches."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from lab.analysis.analyser import analyse
from lab.analysis.measures import MEASURES
from lab.analysis.threat import goal_chance, position_at
from lab.common.time_limit import time_limit
from lab.drills.drill_file import DrillFile
from lab.drills.trial import Ending, Outcome, play_trial, seconds_allowed
from lab.matches.match import new_match, play_cycles, warm_match
from soccer.competition import Field
from soccer.play_modes import Side
from team.settings.config import TeamConfig

_POSITION_WEIGHT = 0.5  # beside a success, which counts 1
_HOLDERS_LEAD = 0.5  # in the race for the ball, of the team that touched it last
_SNAPSHOT_SECONDS = 0.2


class Course(NamedTuple):
    """All that is the same for every candidate. It travels to the workers."""

    ours: TeamConfig
    opponent: TeamConfig
    drills: dict[str, DrillFile]
    match_seconds: float  # 0 for no matches
    measure: str  # of a match

    @property
    def tests(self) -> list[str | None]:
        """The drills' names, and None for a match."""
        return [*self.drills, *([None] if self.match_seconds else [])]


class Attempt(NamedTuple):
    candidate: int
    values: Mapping[str, float]
    drill: str | None
    seed: int
    trial: int


class Mark(NamedTuple):
    score: float  # higher is better
    success: bool | None  # None for a match
    faults: tuple[str, ...]


def mark(course: Course, attempt: Attempt) -> Mark:
    ours = with_settings(course.ours, attempt.values)
    warm_match(ours)
    if attempt.drill is None:
        return _play_match(course, ours, attempt)
    outcome = play_trial(course.drills[attempt.drill], ours, course.opponent, attempt.seed, attempt.trial)
    score = outcome.success + _POSITION_WEIGHT * _worth(outcome, ours.competition.field)
    return Mark(score, outcome.success, outcome.faults)


def with_settings(config: TeamConfig, values: Mapping[str, float]) -> TeamConfig:
    tactics = config.player(1).tactics.with_settings(values)
    by_type = {kind: replace(each, tactics=tactics) for kind, each in config.settings_by_type.items()}
    return replace(config, settings_by_type=by_type)


def _worth(outcome: Outcome, field: Field) -> float:
    """Of how a trial ended, from -1 to 1. It tells near misses from hopeless trials, so that fewer are needed."""
    if outcome.ending in (Ending.GOAL, Ending.GOAL_AGAINST):
        return 1.0 if outcome.ending is Ending.GOAL else -1.0
    (x, y), lead = outcome.ball, _HOLDERS_LEAD if outcome.ball_is_ours else -_HOLDERS_LEAD
    return goal_chance(position_at(x, y, lead, field)) - goal_chance(position_at(-x, y, -lead, field))


def _play_match(course: Course, ours: TeamConfig, attempt: Attempt) -> Mark:
    """We play left, and so kick off, in every other one."""
    side, teams = (Side.LEFT, (ours, course.opponent)) if attempt.trial % 2 else (Side.RIGHT, (course.opponent, ours))
    match = new_match(
        teams[0].players(), teams[1].players(), course.match_seconds, (attempt.seed + attempt.trial) % 2**24
    )
    cycles = islice(
        play_cycles(match, course.match_seconds), 0, None, round(_SNAPSHOT_SECONDS / ours.competition.cycle)
    )
    with time_limit(seconds_allowed(course.match_seconds), "A match"):
        report = analyse((match.simulation.snapshot() for _ in cycles), "", ours.competition)
    measure = MEASURES[course.measure]
    return Mark(measure.sign * (measure.of(report, side) - measure.of(report, side.other)), None, match.faults)
