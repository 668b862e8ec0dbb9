"""What the T1's shipped tasks share: robots on the periodic step, pushed about, and rewarded for keeping to orders."""

from collections.abc import Mapping
from typing import ClassVar, cast

import numpy as np

from agents.t1.skills.shipped import WalkSkill
from basics.arrays import Bools, Floats, Ints, Records
from lab.learning.t1.robots import T1Robots
from lab.learning.t1.task import T1Task
from lab.learning.vectors import lengths_of, wrapped
from soccer.field import CYCLE

_PUSH_SPREAD = np.array([0.25, 0.25, 0.0, 0.5, 0.5, 0.5])  # Standard deviations of the torso's velocity and spin.
_SHOVE_STRENGTH = 2.5  # times that spread
_SMOOTHING = np.array([0.25, 0.2, 0.15])  # The velocity is smoothed, so that the sway within a step is not judged.
_TALL = 0.48  # m. A lower pelvis is a crouch.
_BRISK_SPEED = 2.2  # m/s. Speed beyond this earns the sprint's reward.
_FLAT_OUT_ORDER = 2.9  # m/s. An order beyond this asks for a sprint.


class StrideTask(T1Task):
    exact_physics = False
    exploration = 0.2
    rewards: ClassVar[Mapping[str, float]] = {
        "alive": 1.2,
        "ordered_speed": 0.25,
        "ordered_turn": 0.1,
        "velocity_cost": 0.6,
        "turn_cost": 0.3,
        "precision": 0.2,
        "effort_cost": 0.2,
        "jerk_cost": 0.5,
        "tilt_cost": 1.0,
        "crouch_cost": 2.0,
        "sprint": 0.0,
        "fall_cost": 10.0,
    }

    gait_reward: ClassVar[float] = 1.0  # This multiplies every term but the fall's and the kick's.
    fine_steps: ClassVar[bool] = False  # The simpler model too takes the server's physics step, and not twice that.
    push_seconds: ClassVar[float] = 3.0  # The mean time between two pushes.
    shove_share: ClassVar[float] = 0.0  # This share of the pushes is as hard as a collision with another robot.
    late_reply_seconds: ClassVar[float] = 2.0  # The mean time between two replies that the server gets too late.

    def __init__(self, robots: T1Robots) -> None:
        super().__init__(robots)
        robots.exact[:] = self.exact_physics or self.fine_steps

        # What the terms of the reward read. `after_step` brings these up to date.
        self.velocity = np.zeros((self.count, 3))  # forward, sideways and turning
        self.order = np.zeros((self.count, 3))
        self.correction_changes = np.zeros((self.count, 12))
        self.upright = np.ones(self.count, bool)
        self._heading_before = np.zeros(self.count)

    @property
    def strides(self) -> Records:
        return cast(WalkSkill, self.skills.skill).strides

    def begin(self, chosen: Ints) -> None:
        """Robots set off with either foot."""
        super().begin(chosen)
        self.strides["side"][chosen] = self.rng.choice((-1.0, 1.0), len(chosen))
        self.velocity[chosen] = 0.0

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        self._heading_before = self.robots.heading.copy()
        self.correction_changes = -self.strides["corrections"]
        return super().step(actions)

    def after_step(self) -> None:
        turning = wrapped(self.robots.heading - self._heading_before) / CYCLE
        self.velocity += _SMOOTHING * (np.column_stack([self.robots.senses.velocity[:, :2], turning]) - self.velocity)
        self.order = self.strides["order"].copy()
        self.correction_changes += self.strides["corrections"]
        self.upright = ~self.robots.failed

    def late_replies(self) -> Bools:
        return self.rng.random(self.count) < CYCLE / self.late_reply_seconds

    def interrupt(self) -> Bools:
        pushed = self.every(self.push_seconds)
        self.push(pushed)
        if self.shove_share:
            self.push(pushed[self.rng.random(len(pushed)) < self.shove_share], _SHOVE_STRENGTH)
        changed = np.zeros(self.count, bool)
        changed[pushed] = True
        return changed

    def push(self, chosen: Ints, strength: float = 1.0) -> None:
        spread = strength * self.difficulty * _PUSH_SPREAD
        self.robots.speeds[chosen, :6] += self.rng.normal(0, spread, (len(chosen), 6))

    def reward_alive(self) -> Floats:
        """1 for each step on its feet."""
        return self._gait(np.ones(self.count))

    def reward_ordered_speed(self) -> Floats:
        """The ordered speed, in m/s. It offsets the cost of an order that is beyond reach."""
        return self._gait(lengths_of(self.order))

    def reward_ordered_turn(self) -> Floats:
        """The ordered rate of turn, in rad/s, for the same reason."""
        return self._gait(np.abs(self.order[:, 2]))

    def reward_velocity_cost(self) -> Floats:
        """The distance from the velocity to the ordered one, in m/s. Even a slow robot gains by any speed."""
        return self._gait(lengths_of(self.velocity - self.order))

    def reward_turn_cost(self) -> Floats:
        """The distance from the rate of turn to the ordered one, in rad/s."""
        return self._gait(np.abs(self.velocity - self.order)[:, 2])

    def reward_precision(self) -> Floats:
        """1 for exactly the ordered velocity. It fades within 0.25 m/s."""
        return self._gait(np.exp(-4 * lengths_of(self.velocity - self.order)))

    def reward_effort_cost(self) -> Floats:
        """The mean square of the actions."""
        return self._gait(np.mean(self.actions**2, axis=1))

    def reward_jerk_cost(self) -> Floats:
        """The mean square of the changes in the legs' corrections."""
        return self._gait(np.mean(self.correction_changes**2, axis=1))

    def reward_tilt_cost(self) -> Floats:
        """The squared sine of the torso's tilt. A sideways tilt counts twice."""
        up = self.robots.senses.up
        return self._gait(up[:, 0] ** 2 + 2 * up[:, 1] ** 2)

    def reward_crouch_cost(self) -> Floats:
        """The metres by which the pelvis is below 0.48 m."""
        return self._gait(np.maximum(_TALL - self.robots.position[:, 2], 0.0))

    def reward_sprint(self) -> Floats:
        """The forward speed beyond 2.2 m/s, under an order to run flat out."""
        excess_speed = np.maximum(self.velocity[:, 0] - _BRISK_SPEED, 0.0)
        return self._gait(np.where(self.order[:, 0] > _FLAT_OUT_ORDER, excess_speed, 0.0))

    def reward_fall_cost(self) -> Floats:
        """1 for a fall."""
        return 1.0 * ~self.upright

    def _gait(self, values: Floats) -> Floats:
        return self.gait_reward * self.upright * values
