"""The ball as a player would believe it, for robots that train with no camera and no tracker.

The belief is the truth at the last view, carried forward, plus errors of the size that a player's tracker makes.
"""

import math
from typing import NamedTuple

import numpy as np

from agents.skills.senses import Senses
from basics.arrays import Bools, Floats, Ints, Record, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.poses import about_vertical


class BallErrors(NamedTuple):
    """How wrong one robot's tracker is. The errors are standard deviations."""

    view_cycles: int  # Cycles from one view to the next.
    bias: float  # m. This error lasts for as long as the ball stays where it was placed.
    place: float  # m
    place_per_metre: float  # m for each metre of the ball's distance
    speed: float  # m/s, for a ball that rolls at 1 m/s or more. It is a tenth of that for a still ball.
    correlation: float  # of the errors in two cycles that follow each other


_BELIEF = np.dtype(
    [
        ("position", "f8", 3),  # on the field
        ("velocity", "f8", 2),
        ("next_velocity", "f8", 2),  # A tracker needs a second view to notice a change of the velocity.
        ("bias", "f8", 2),
        ("noise", "f8", 4),  # for x, y and the two speeds, in standard deviations
        ("cycles_to_view", "i8"),
    ],
    align=True,
)


class BallBelief:
    def __init__(self, count: int, errors: BallErrors) -> None:
        self.errors = errors
        self.records = np.zeros(count, _BELIEF)

    def renew(self, chosen: Ints, positions: Floats, velocities: Floats, rng: np.random.Generator) -> None:
        """Make the chosen robots know of a ball that has just been placed, as if they had watched it for a while."""
        records = self.records
        records["position"][chosen] = positions
        records["velocity"][chosen] = records["next_velocity"][chosen] = velocities[:, :2]
        records["bias"][chosen] = rng.normal(0, self.errors.bias, (len(chosen), 2))
        records["cycles_to_view"][chosen] = rng.integers(self.errors.view_cycles, size=len(chosen))

    def follow(self, positions: Floats, velocities: Floats, rng: np.random.Generator) -> None:
        """Let one cycle pass. `positions` and `velocities` are those of the true balls."""
        _follow(self.records, self.errors, positions, velocities, rng.standard_normal((len(self.records), 4)))

    def write(self, origins: Floats, headings: Floats, senses: Senses) -> None:
        """Put the belief into `senses`, for ground frames with these origins and headings on the field."""
        _write(self.records, self.errors, origins, headings, senses.knows_ball, senses.ball, senses.ball_velocity)


@lean_kernel
def _follow(beliefs: Records, errors: BallErrors, positions: Floats, velocities: Floats, draws: Floats) -> None:
    fresh_share = math.sqrt(1.0 - errors.correlation**2)
    for robot in range(len(beliefs)):
        belief = beliefs[robot]
        for index in range(4):
            belief.noise[index] = errors.correlation * belief.noise[index] + fresh_share * draws[robot, index]
        for axis in range(2):
            belief.position[axis] += CYCLE * belief.velocity[axis]
        belief.cycles_to_view -= 1
        if belief.cycles_to_view < 0:
            _view(belief, positions[robot], velocities[robot])
            belief.cycles_to_view = errors.view_cycles - 1


@inner
def _view(belief: Record, position: Floats, velocity: Floats) -> None:
    """A tracker knows how a ball slows down, so only a change of more than 0.3 m/s reaches it late."""
    change = math.hypot(velocity[0] - belief.next_velocity[0], velocity[1] - belief.next_velocity[1])
    for axis in range(3):
        belief.position[axis] = position[axis]
    for axis in range(2):
        belief.velocity[axis] = belief.next_velocity[axis] if change > 0.3 else velocity[axis]
        belief.next_velocity[axis] = velocity[axis]


@lean_kernel
def _write(
    beliefs: Records,
    errors: BallErrors,
    origins: Floats,
    headings: Floats,
    knows_ball: Bools,
    balls: Floats,
    ball_velocities: Floats,
) -> None:
    for robot in range(len(beliefs)):
        belief = beliefs[robot]
        offset = belief.position[0] - origins[robot, 0], belief.position[1] - origins[robot, 1], belief.position[2]
        x, y, z = about_vertical(offset, -headings[robot])
        speed_x, speed_y, _ = about_vertical((belief.velocity[0], belief.velocity[1], 0.0), -headings[robot])
        place_error = errors.place + errors.place_per_metre * math.hypot(x, y)
        speed_error = errors.speed * min(math.hypot(speed_x, speed_y) + 0.1, 1.0)
        known = 1.0 if knows_ball[robot] else 0.0
        balls[robot, 0] = known * (x + belief.bias[0] + place_error * belief.noise[0])
        balls[robot, 1] = known * (y + belief.bias[1] + place_error * belief.noise[1])
        balls[robot, 2] = known * z
        ball_velocities[robot, 0] = known * (speed_x + speed_error * belief.noise[2])
        ball_velocities[robot, 1] = known * (speed_y + speed_error * belief.noise[3])
