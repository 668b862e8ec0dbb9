"""Checks of what a tactic returns. Each gives a clean copy, or raises ValueError with what was expected."""

from collections.abc import Collection, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from agents.intents import Beam, Conduct, GoTo, Intent, KickBall, Perform, Save, Stand, StrikeBall
from agents.tactic.drawing import checked_number, checked_point
from basics.arrays import Floats
from soccer.geometry import Pose
from strategy.marking import Mark
from strategy.on_ball import BallPlay, Choice, Terms


def checked_intent(intent: Any, performable: Collection[str]) -> Intent:
    """Check an intent. `performable` has the names of the motions and skills that `Perform` may ask for."""
    match intent:
        case Stand() | Save():
            return intent
        case GoTo(target, heading, hurry):
            return GoTo(checked_point(target), checked_number(heading), bool(hurry))
        case KickBall(target, tolerance):
            return KickBall(checked_point(target), _tolerance(tolerance))
        case Conduct(target):
            return Conduct(checked_point(target))
        case StrikeBall(target, quick):
            return StrikeBall(checked_point(target), bool(quick))
        case Beam((x, y, heading)):
            return Beam(Pose(*checked_point((x, y)), checked_number(heading)))
        case Perform(name, mirrored) if name in performable:
            return Perform(name, bool(mirrored))
        case Perform(name):
            raise ValueError(f"there is no working motion or skill named {name!r}")
    raise ValueError(f"expected an intent such as GoTo, found {intent!r}")


def checked_index(value: Any, allowed: range, meaning: str) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) not in allowed:
        raise ValueError(f"expected {meaning} from {allowed[0]} to {allowed[-1]}, found {value!r}")
    return int(value)


def checked_roles(roles: Any, team_size: int) -> tuple[int, ...]:
    if isinstance(roles, Sequence | np.ndarray):
        checked = tuple(checked_index(role, range(team_size), "roles") for role in roles)
        if sorted(checked) == list(range(team_size)):
            return checked
    raise ValueError(f"expected each role from 0 to {team_size - 1} once, found {roles!r}")


def checked_marks(marks: Any, team_size: int) -> tuple[Mark, ...]:
    if not isinstance(marks, Sequence) or not all(isinstance(mark, Mark) for mark in marks):
        raise ValueError(f"expected a list of Marks, found {marks!r}")
    roles = range(1, team_size)  # the goalkeeper, whose role is 0, never marks
    numbers = range(1, 100)
    return tuple(
        Mark(
            checked_index(opponent, numbers, "an opponent's number"),
            checked_point(spot),
            checked_index(role, roles, "a role"),
        )
        for opponent, spot, role in marks[:team_size]
    )


def checked_choice(choice: Any, team_size: int) -> Choice:
    if not isinstance(choice, Choice) or not isinstance(choice.play, BallPlay):
        raise ValueError(f"expected a Choice with a BallPlay, found {choice!r}")
    return Choice(
        play=choice.play,
        quick=bool(choice.quick),
        target=checked_point(choice.target),
        tolerance=_tolerance(choice.tolerance),
        worth=checked_number(choice.worth),
        goal_chance=checked_number(choice.goal_chance),
        keep_chance=checked_number(choice.keep_chance),
        seconds=checked_number(choice.seconds),
        receiver=checked_index(choice.receiver, range(team_size + 1), "a receiver"),
        terms=Terms(*map(checked_number, choice.terms)),
    )


def checked_values(values: Any, count: int) -> Floats:
    array = np.array(values, float).ravel()
    if len(array) != count or not np.isfinite(array).all():
        raise ValueError(
            f"expected {count} finite numbers, found {len(array)}, of which {np.isfinite(array).sum()} are finite"
        )
    return array


def _tolerance(value: Any) -> float:
    if checked_number(value) <= 0:
        raise ValueError(f"expected a tolerance above 0, found {value!r}")
    return float(value)
