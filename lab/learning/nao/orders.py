"""The orders that runners practise: made up by chance, or replayed from a match."""

import math
from typing import NamedTuple

import numpy as np

from agents.nao.skills.observation import TOP_SPEED
from basics.arrays import Bools, Floats, Ints
from lab.learning.vectors import wrapped

_STOP_SHARE = 0.1  # of made-up orders
_ARRIVAL_SHARE = 0.2  # of made-up orders, which are slower and mostly brake as for a target
_SHARP_TURN = 0.3  # rad. A replayed order that turns by more in one step counts as a new one.
_SHARP_CHANGE = 0.5  # m/s. So does one whose speed changes by more.


class MatchOrders(NamedTuple):
    """The orders that runners were given in a match: a row for each step, one spell of running after another."""

    directions: Floats  # on the field
    bearings: Floats  # from the runner's heading
    speeds: Floats
    is_last: Bools  # This row ends its spell.


class Orders:
    """Each robot's order is a direction on the field and a speed.

    Orders do not depend on where a robot gets to. Given targets, it learns to loiter near them.
    """

    def __init__(self, count: int) -> None:
        self.direction = np.zeros(count)
        self.speed = np.zeros(count)
        self.fastest = math.inf  # m/s. No order asks for more.
        self.recorded: MatchOrders | None = None
        self._braking = np.zeros(count)  # m/s^2 by which the ordered speed falls
        self._row = np.full(count, -1)  # of `recorded`, or -1 for a made-up order

    def give(self, chosen: Ints, directions: Floats, speeds: Floats | float, braking: Floats | float = 0.0) -> None:
        self.direction[chosen] = directions
        self.speed[chosen] = np.minimum(speeds, self.fastest)
        self._braking[chosen] = braking
        self._row[chosen] = -1

    def make_up(
        self, chosen: Ints, headings: Floats, turn_share: float, difficulty: float, rng: np.random.Generator
    ) -> None:
        """Order the robots to go flat out, to slow down as for a target, or to stop. Most orders lead roughly ahead."""
        count = len(chosen)
        turns = rng.random(count) < difficulty * turn_share
        stops = rng.random(count) < difficulty * _STOP_SHARE
        arrives = rng.random(count) < difficulty * _ARRIVAL_SHARE
        bearings = np.where(turns, rng.uniform(-math.pi, math.pi, count), rng.normal(0, 0.2, count))
        speeds = np.where(arrives, rng.uniform(1.0, TOP_SPEED, count), TOP_SPEED) * ~stops
        braking = np.maximum(rng.uniform(-1.0, 3.5, count), 0.0) * arrives
        self.give(chosen, headings + bearings, speeds, braking)

    def replay(self, chosen: Ints, headings: Floats, rng: np.random.Generator) -> None:
        """From now on, give each robot the orders that followed a random moment of the match."""
        assert self.recorded is not None
        rows = rng.integers(len(self.recorded.speeds), size=len(chosen))
        self.give(chosen, headings + self.recorded.bearings[rows], self.recorded.speeds[rows])
        self._row[chosen] = rows

    def advance(self, seconds: float) -> Ints:
        """Let one step pass. Returns the robots whose replayed order has changed sharply."""
        self.speed = np.maximum(self.speed - self._braking * seconds, 0.0)
        replaying = np.flatnonzero(self._row >= 0)
        if self.recorded is None:
            return replaying
        rows = self._row[replaying]
        next_rows = rows + ~self.recorded.is_last[rows]
        turns = wrapped(self.recorded.directions[next_rows] - self.recorded.directions[rows])
        changes = self.recorded.speeds[next_rows] - self.speed[replaying]
        self.direction[replaying] += turns
        self.speed[replaying] += changes
        self._row[replaying] = next_rows
        return replaying[(np.abs(turns) > _SHARP_TURN) | (np.abs(changes) > _SHARP_CHANGE)]

    @property
    def is_replayed(self) -> Bools:
        return self._row >= 0

    def bearings(self, headings: Floats) -> Floats:
        """Return each order's direction as a robot with that heading sees it. An order to stop has the bearing 0."""
        return wrapped(self.direction - headings) * (self.speed > 0)
