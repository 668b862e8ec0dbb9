"""The marking system: whom to mark, where, and which roles do it (ITAndroids 2017, 5.4)."""

from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from soccer.competition import Field
from soccer.geometry import Point
from strategy.hungarian import assign
from strategy.settings import MarkingSettings

Marking: TypeAlias = Literal["hungarian", "greedy", "none"]


class Mark(NamedTuple):
    """The player who has `role` stands at `spot`, to mark the opponent with that number."""

    opponent: int
    spot: Point
    role: int


def dangerous_opponents(
    opponents: Mapping[int, Point], ball: Point, field: Field, settings: MarkingSettings, marked: Collection[int] = ()
) -> list[int]:
    """Return the numbers of the opponents to mark, the nearest to our goal first.

    The paper has four conditions. They are eased for those who are `marked` already, so that no marker dithers.
    """
    on_ball = min(opponents, key=lambda number: opponents[number].distance_to(ball), default=0)
    found = []
    for number, position in opponents.items():
        slack = settings.hysteresis if number in marked else 0.0
        goal_distance = position.distance_to(field.our_goal)
        could_shoot = goal_distance <= settings.shooting_range + slack
        away_from_ball = position.distance_to(ball) >= settings.min_ball_distance - slack
        not_far_behind = position.x - ball.x <= settings.max_behind_ball + slack
        if could_shoot and number != on_ball and away_from_ball and not_far_behind:
            found.append((goal_distance, number))
    return [number for _, number in sorted(found)]


def marking_spot(opponent: Point, field: Field, distance: float) -> Point:
    """Return the place `distance` metres from `opponent` towards our goal, or half way if that would be in the goal."""
    to_goal = opponent.distance_to(field.our_goal)
    return field.goal_side_of(opponent, distance if to_goal > distance else to_goal / 2)


def choose_marks(
    method: Marking,
    opponents: Mapping[int, Point],
    ball: Point,
    roles: Mapping[int, Point],
    field: Field,
    settings: MarkingSettings,
    marked: Collection[int] = (),
) -> tuple[Mark, ...]:
    """Return a mark for each dangerous opponent. `roles` has the target of each role that is free to mark."""
    if method == "none":
        return ()
    numbers = dangerous_opponents(opponents, ball, field, settings, marked)[: len(roles)]
    spots = [marking_spot(opponents[number], field, settings.distance) for number in numbers]
    chosen = hungarian_roles(spots, roles) if method == "hungarian" else greedy_roles(spots, roles)
    return tuple(map(Mark, numbers, spots, chosen))


def hungarian_roles(spots: Sequence[Point], roles: Mapping[int, Point]) -> list[int]:
    """Return a role for each spot, with the least sum of distances. There must be no more spots than roles."""
    if not spots:
        return []
    costs = np.array([[spot.distance_to(position) for position in roles.values()] for spot in spots])
    by_column = list(roles)
    return [by_column[column] for column in assign(costs).tolist()]


def greedy_roles(spots: Sequence[Point], roles: Mapping[int, Point]) -> list[int]:
    """Return a role for each spot by the paper's rule: each spot in turn takes the nearest role that is left."""
    left = dict(roles)
    chosen = []
    for spot in spots:
        _, nearest = min((spot.distance_to(position), role) for role, position in left.items())
        chosen.append(nearest)
        del left[nearest]
    return chosen
