"""How a candidate's settings are scored: by trials of drills, or by short matches."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from lab.analysis.analyser import analyse
from lab.analysis.measures import MEASURES
from lab.analysis.threat import goal_chance, position_at
from lab.common.time_limit import run_with_time_limit
from lab.drills.drill_file import DrillFile
from lab.drills.outcome import Ending, Outcome
from lab.drills.trial import play_trial, seconds_allowed
from lab.matches.match import new_match, play_cycles, warm_match
from soccer.competition import Field
from soccer.play_modes import Side
from team.settings.config import TeamConfig

_ENDING_WEIGHT = 0.5  # of the worth of a trial's ending, beside a success, which counts 1
_HOLDERS_LEAD = 0.5  # in the race for the ball, of the team that touched it last
_SNAPSHOT_SECONDS = 0.2  # between two looks at a match
_MATCH_SEEDS = 2**24


class Setup(NamedTuple):
    """All that is the same for every candidate. It travels to the workers."""

    ours: TeamConfig
    opponent: TeamConfig
    drills: dict[str, DrillFile]
    match_seconds: float  # 0 for no matches
    measure: str  # that counts in a match

    @property
    def tests(self) -> list[str | None]:
        """The drills' names, and None for a match."""
        return [*self.drills, *([None] if self.match_seconds else [])]


class Attempt(NamedTuple):
    """One candidate in one trial of a drill, or in one match."""

    candidate: int
    values: Mapping[str, float]  # of the settings, by their keys
    drill: str | None  # None for a match
    seed: int
    trial: int


class Score(NamedTuple):
    value: float  # higher is better
    success: bool | None = None  # None for a match
    faults: tuple[str, ...] = ()  # what went wrong in users' tactics
    failed_calls: int = 0  # of both teams' tactics
    fingerprint: str = ""  # of a trial; exact copies have the same


def score_each(setup: Setup, attempts: Sequence[Attempt]) -> list[Score]:
    """Score some attempts, as one call of a worker."""
    return [score(setup, attempt) for attempt in attempts]


def score(setup: Setup, attempt: Attempt) -> Score:
    ours = with_settings(setup.ours, attempt.values)
    warm_match(ours)
    if attempt.drill is None:
        work = partial(_play_match, setup, ours, attempt)
        return run_with_time_limit(work, seconds_allowed(setup.match_seconds), "A match", ours, setup.opponent)
    outcome = play_trial(setup.drills[attempt.drill], ours, setup.opponent, attempt.seed, attempt.trial)
    return Score(
        value=outcome.success + _ENDING_WEIGHT * _worth(outcome, ours.competition.field),
        success=outcome.success,
        faults=outcome.faults,
        failed_calls=outcome.failed_calls + outcome.opponent_failed_calls,
        fingerprint=outcome.fingerprint,
    )


def with_settings(config: TeamConfig, values: Mapping[str, float]) -> TeamConfig:
    tactics = config.player(1).tactics.with_settings(values)
    by_type = {kind: replace(each, tactics=tactics) for kind, each in config.settings_by_type.items()}
    return replace(config, settings_by_type=by_type)


def _worth(outcome: Outcome, field: Field) -> float:
    """Rate a trial's ending from -1 to 1. This tells near misses from hopeless trials, so fewer are needed."""
    if outcome.ending in (Ending.GOAL, Ending.GOAL_AGAINST):
        return 1.0 if outcome.ending is Ending.GOAL else -1.0
    x, y = outcome.ball
    lead = _HOLDERS_LEAD if outcome.ball_is_ours else -_HOLDERS_LEAD
    return goal_chance(position_at(x, y, lead, field)) - goal_chance(position_at(-x, y, -lead, field))


def _play_match(setup: Setup, ours: TeamConfig, attempt: Attempt) -> Score:
    """Score a match. We play on the left, and so kick off, in every other one."""
    side = Side.LEFT if attempt.trial % 2 else Side.RIGHT
    left, right = (ours, setup.opponent) if side is Side.LEFT else (setup.opponent, ours)
    seed = (attempt.seed + attempt.trial) % _MATCH_SEEDS
    match = new_match(left.players(), right.players(), setup.match_seconds, seed)
    cycles_between_looks = round(_SNAPSHOT_SECONDS / ours.competition.cycle)
    looks = islice(play_cycles(match, setup.match_seconds), 0, None, cycles_between_looks)
    report = analyse((match.simulation.snapshot() for _ in looks), "", ours.competition)
    measure = MEASURES[setup.measure]
    lead = measure.of(report, side) - measure.of(report, side.other)
    return Score(measure.sign * lead, faults=match.faults, failed_calls=sum(map(match.failed_calls, Side)))
