"""The marking system: whom to mark, where, and which roles do it (ITAndroids 2017, 5.4)."""

from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from soccer.geometry import Point
from strategy.hungarian import assign
from strategy.pitch import OUR_GOAL, goal_side_of

Marking: TypeAlias = Literal["hungarian", "greedy", "none"]

SHOOTING_RANGE = 10.0
MIN_BALL_DISTANCE = 2.0
MAX_BEHIND_BALL = 2.5
MARKING_DISTANCE = 1.5
HYSTERESIS = 0.5  # metres by which each condition is eased for an opponent who is marked already


class Mark(NamedTuple):
    opponent: int
    spot: Point
    role: int


def dangerous_opponents(opponents: Mapping[int, Point], ball: Point, marked: Collection[int] = ()) -> list[int]:
    """Those who meet the four conditions, the nearest to our goal first."""
    on_ball = min(opponents, key=lambda number: opponents[number].distance_to(ball), default=0)
    found = []
    for number, position in opponents.items():
        slack = HYSTERESIS if number in marked else 0.0
        goal_distance = position.distance_to(OUR_GOAL)
        if (
            goal_distance <= SHOOTING_RANGE + slack
            and number != on_ball
            and position.distance_to(ball) >= MIN_BALL_DISTANCE - slack
            and position.x - ball.x <= MAX_BEHIND_BALL + slack
        ):
            found.append((goal_distance, number))
    return [number for _, number in sorted(found)]


def marking_spot(opponent: Point) -> Point:
    """1.5 m goal-side; or half way, for an opponent so near that this would be in the goal."""
    distance = opponent.distance_to(OUR_GOAL)
    return goal_side_of(opponent, MARKING_DISTANCE if distance > MARKING_DISTANCE else distance / 2)


def choose_marks(
    method: Marking,
    opponents: Mapping[int, Point],
    ball: Point,
    roles: Mapping[int, Point],
    marked: Collection[int] = (),
) -> tuple[Mark, ...]:
    """`roles` has the formation's position for each role that is free to mark."""
    if method == "none":
        return ()
    numbers = dangerous_opponents(opponents, ball, marked)[: len(roles)]
    spots = [marking_spot(opponents[number]) for number in numbers]
    chosen = hungarian_roles(spots, roles) if method == "hungarian" else greedy_roles(spots, roles)
    return tuple(map(Mark, numbers, spots, chosen))


def hungarian_roles(spots: Sequence[Point], roles: Mapping[int, Point]) -> list[int]:
    """A role for each spot, with the least sum of distances. There are no more spots than roles."""
    if not spots:
        return []
    costs = np.array([[spot.distance_to(position) for position in roles.values()] for spot in spots])
    names = list(roles)
    return [names[column] for column in assign(costs).tolist()]


def greedy_roles(spots: Sequence[Point], roles: Mapping[int, Point]) -> list[int]:
    """The paper's rule: each spot in turn takes the nearest role that is left."""
    left, chosen = dict(roles), []
    for spot in spots:
        chosen.append(min((spot.distance_to(position), role) for role, position in left.items())[1])
        del left[chosen[-1]]
    return chosen
