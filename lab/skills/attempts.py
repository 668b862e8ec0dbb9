"""Finding the measure of a skill, and making its attempts."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from agents.settings import PlayerSettings
from agents.skills.parts import PARTS
from basics.errors import UserError, printable, warn
from basics.progress import progress
from basics.spelling import folded
from lab.matches.server_address import ServerAddress
from lab.rig.base import TEAM_NAME
from lab.skills import getting_up, kicking, performing, running
from lab.skills.grounds import Ground, open_ground
from lab.skills.measure import Attempt, Conditions, Measure
from lab.skills.solo import Solo
from team.processes.time_limit import run_limited
from team.settings.config import TeamConfig

MEASURES = {
    "run": running.RUN,
    "stop": running.STOP,
    "strike": kicking.STRIKE,
    "kick": kicking.KICK,
    "dribble": kicking.DRIBBLE,
    "get-up": getting_up.GET_UP,
}

_SEEDS_APART = 100_000  # Attempt n has the seed `--seed` times this, plus n.
_ATTEMPT_SECONDS = 300.0  # of wall time, with the first compilation. A user's skill that takes longer has hung.


class Plan(NamedTuple):
    """What is to be measured, of any robot."""

    name: str
    conditions: Conditions = Conditions()
    attempts: int | None = None
    seed: int = 1
    server: ServerAddress | None = None
    every: int = 1  # Only one attempt in so many is made, beginning with the first.


def robot_of(config: TeamConfig, robot_type: int | None) -> PlayerSettings:
    """Return the settings of the team's robots of that type. With None, they are those of its last player."""
    if robot_type is None or len(config.settings_by_type) == 1:
        return replace(config.player(config.competition.team_size), team_name=TEAM_NAME)
    if robot_type not in config.settings_by_type:
        fielded = ", ".join(map(str, config.settings_by_type))
        raise UserError(f"{config.path} fields no robot of type {robot_type}. It has the types {fielded}.")
    return replace(config.settings_by_type[robot_type], team_name=TEAM_NAME)


def find_measure(name: str, settings: PlayerSettings) -> Measure:
    """Return the measure of one of the team's skills, or of a skill or motion of the user's tactic."""
    tactic = settings.tactics.tactic
    own_names = [*tactic.networks, *tactic.motions] if tactic else []
    if tactic and name in own_names:
        replaced = [part for part, skill in tactic.replacements.items() if skill == name]
        return MEASURES[replaced[0]] if replaced else performing.measure_of(name)
    part = PARTS.get(folded(name), folded(name))
    if part not in MEASURES:
        names = ", ".join([*MEASURES, *own_names])
        raise UserError(f"There is no skill '{printable(name)}'. Choose {names}, or name your own with --config.")
    return MEASURES[part]


def make_attempts(plan: Plan, settings: PlayerSettings) -> list[Attempt]:
    """Make the plan's attempts with that robot, and show their progress. A fault of a user's skill is a warning."""
    with open_ground(settings, plan.server) as ground:
        return make_attempts_on(ground, plan, settings)


def make_attempts_on(ground: Ground, plan: Plan, settings: PlayerSettings) -> list[Attempt]:
    measure = find_measure(plan.name, settings)
    numbers = range(1, (plan.attempts or measure.attempts) + 1, plan.every)
    attempts = []
    faults: dict[str, None] = {}
    with progress(f"Measuring {plan.name}", len(numbers)) as advance:
        for number in numbers:
            solo, attempt = make_attempt(plan, settings, ground, number)
            attempts.append(attempt)
            faults |= dict.fromkeys(solo.player.faults)
            advance()
    for fault in faults:
        warn(fault)
    return attempts


def make_attempt(
    plan: Plan, settings: PlayerSettings, ground: Ground, number: int, prepare: Callable[[Solo], None] | None = None
) -> tuple[Solo, Attempt]:
    """Make one attempt. In this process, the same plan and number always give the same attempt."""
    measure = find_measure(plan.name, settings)

    def attempt() -> tuple[Solo, Attempt]:
        solo = Solo(ground, settings, plan.seed * _SEEDS_APART + number)
        _check_ability(measure, solo)
        if prepare:
            prepare(solo)
        return solo, measure.attempt(solo, number, plan.conditions)

    if settings.tactics.tactic is None:
        return attempt()
    return run_limited(attempt, _ATTEMPT_SECONDS, f"Attempt {number}", [1.0])


def values_of(attempts: list[Attempt], figure: str) -> list[float]:
    """Return that figure of each attempt that has it."""
    return [attempt.values[figure] for attempt in attempts if figure in attempt.values]


def _check_ability(measure: Measure, solo: Solo) -> None:
    abilities = solo.player.abilities
    if measure is kicking.KICK and not (abilities.agile or abilities.longest_running_kick):
        raise UserError("This robot has no long kick out of the run. Its team.yaml names none under networks.kick.")
    if measure is kicking.STRIKE and not abilities.longest_strike:
        raise UserError("This robot has no strike. Its team.yaml must name both a run and a strike for it.")
