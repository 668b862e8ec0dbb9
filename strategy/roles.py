"""Dynamic role assignment: one player's proposal of who takes which role (ITAndroids 2017, 5.1)."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from basics.arrays import Floats
from basics.compiled import kernel
from soccer.field import GOALKEEPER, TEAM_SIZE
from soccer.geometry import Point
from strategy.formations.formation import KEEPER_ROLE
from strategy.hungarian import assign

BY_NUMBER = tuple(range(TEAM_SIZE))
HYSTERESIS = 1.0  # metres that a player seems nearer to the role that it holds


def propose_roles(
    players: Mapping[int, Point],
    targets: Sequence[Point],
    by_importance: Sequence[int],
    current: Sequence[int],
    hero: int,
    hero_role: int,
) -> tuple[int, ...]:
    """The role of each player 1 to 11, always a permutation.

    The goalkeeper and the Hero have theirs. The other `players` fill the most important of the rest, and those who
    are missing get what is left.
    """
    roles = {hero: hero_role} if hero in players else {}
    if GOALKEEPER in players:
        roles[GOALKEEPER] = KEEPER_ROLE
    numbers = sorted(players.keys() - roles.keys())
    free = [role for role in by_importance if role not in roles.values()]
    if numbers:
        walkers = np.array([(*players[number], current[number - 1]) for number in numbers], float)
        places = np.array([(*targets[role], role) for role in free[: len(numbers)]], float)
        for number, column in zip(numbers, assign(_walking_costs(walkers, places)).tolist(), strict=True):
            roles[number] = free[column]
    empty = iter(sorted(free[len(numbers) :]))
    return tuple(roles[number] if number in roles else next(empty) for number in range(1, TEAM_SIZE + 1))


@kernel
def _walking_costs(walkers: Floats, places: Floats) -> Floats:
    """c = (d + HYSTERESIS [the role is new])^2, for rows of (x, y, role).

    Squares make several players shift a little rather than one cross the field, so the shape forms sooner.
    """
    costs = np.zeros((len(walkers), len(places)))
    for i in range(len(walkers)):
        for j in range(len(places)):
            distance = math.hypot(walkers[i, 0] - places[j, 0], walkers[i, 1] - places[j, 1])
            change = 0.0 if walkers[i, 2] == places[j, 2] else HYSTERESIS
            costs[i, j] = (distance + change) * (distance + change)
    return costs
