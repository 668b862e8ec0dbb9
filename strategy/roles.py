"""Dynamic role assignment: one player's proposal of who takes which role (ITAndroids 2017, 5.1)."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from basics.arrays import Floats, Records
from basics.compiled import lean_kernel
from basics.records import record_type
from soccer.competition import GOALKEEPER
from soccer.geometry import Point
from strategy.formations.formation import KEEPER_ROLE
from strategy.hungarian import assign

_PLACE = record_type("x", "y", "role")


def by_number(team_size: int) -> tuple[int, ...]:
    """Return the roles before any vote: player n has the formation's n-th."""
    return tuple(range(team_size))


def propose_roles(
    players: Mapping[int, Point],
    targets: Sequence[Point],
    by_importance: Sequence[int],
    current: Sequence[int],
    hero: int,
    hero_role: int,
    loyalty: float,
) -> tuple[int, ...]:
    """Return a permutation of the roles, in which player n has the n-th. `current` is the one that they have now.

    The goalkeeper and the Hero have their own roles. The other `players` fill the most important of the rest, with the
    least walking to the roles' `targets`. Players who are missing get what is left.
    """
    roles = {hero: hero_role} if hero in players else {}
    if GOALKEEPER in players:
        roles[GOALKEEPER] = KEEPER_ROLE
    numbers = sorted(players.keys() - roles.keys())
    free = [role for role in by_importance if role not in roles.values()]
    if numbers:
        walkers = np.array([(*players[number], current[number - 1]) for number in numbers], _PLACE)
        places = np.array([(*targets[role], role) for role in free[: len(numbers)]], _PLACE)
        costs = np.empty((len(walkers), len(places)))
        _fill_walking_costs(walkers, places, loyalty, costs)
        for number, column in zip(numbers, assign(costs).tolist(), strict=True):
            roles[number] = free[column]
    unfilled = iter(sorted(free[len(numbers) :]))
    return tuple(roles[number] if number in roles else next(unfilled) for number in range(1, len(current) + 1))


@lean_kernel
def _fill_walking_costs(walkers: Records, places: Records, loyalty: float, costs: Floats) -> None:
    """Write each player's cost for each place: its distance, plus `loyalty` if the role is new to it, squared.

    Squares make several players shift a little rather than one cross the field, so the shape forms sooner.
    """
    for i in range(len(walkers)):
        for j in range(len(places)):
            distance = math.hypot(walkers[i].x - places[j].x, walkers[i].y - places[j].y)
            change = 0.0 if walkers[i].role == places[j].role else loyalty
            costs[i, j] = (distance + change) * (distance + change)
