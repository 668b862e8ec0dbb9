"""Learning to run: out of the walk, through one order after another, and to a calm stop."""

from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.observation import TOP_SPEED
from agents.nao.skills.run import RUN
from agents.nao.skills.settings import Networks
from agents.nao.skills.shipped import RunSkill
from agents.nao.skills.strike import STRIKE
from agents.skills.skill import Skill
from basics.arrays import Bools, Floats, Ints
from lab.learning.nao.disturbances import Disturbances
from lab.learning.nao.match_orders import record_match_orders
from lab.learning.nao.orders import Orders
from lab.learning.nao.robots import NaoRobots
from lab.learning.nao.starts import Starts, starts_from_the_walk
from lab.learning.nao.task import StrideTask
from lab.learning.vectors import from_polar, lengths_of
from soccer.nao import robot_model

_MOST_WALKERS = 64
_SLOW_ORDER_SECONDS = 1.3  # The mean time for which an order below the top speed lasts.
_SWERVE_SECONDS = 2.0  # The mean time between two swerves, such as a navigator makes round other robots.
_SWERVE_ANGLE = 0.4  # rad, as a standard deviation
_BEARING_NOISE = 0.02  # rad, as a standard deviation
_TURN_SHARE = 0.3  # of made-up orders, which lead in any direction. It is twice that at the start of an episode.

_BRISK_SPEED = 2.2  # m/s. Speed beyond this earns the sprint's reward.
_FLAT_OUT_ORDER = 3.6  # m/s. An order beyond this asks for a sprint.
_TALL_SHARE = 0.96  # of the torso's height on straight legs. Anything lower is a crouch.


class RunTask(StrideTask):
    skill: ClassVar[type[Skill]] = RunSkill
    builds_on = STRIKE
    episode_steps = 200
    rewards: ClassVar[Mapping[str, float]] = {
        "alive": 1.15,
        "ordered_speed": 0.15,
        "velocity_cost": 0.4,
        "sprint": 0.8,
        "turning": 0.12,
        "bearing_cost": 0.1,
        "effort_cost": 0.2,
        "crouch_cost": 5.0,
        "stop_rocking_cost": 0.08,
        "stop_tilt_cost": 1.5,
        "stop_effort_cost": 2.5,
        "stop_creep_cost": 0.4,
        "first_fall_cost": 2.0,
        "fall_cost": 30.0,
    }

    order_seconds: ClassVar[float] = 3.0  # The mean time for which an order to run flat out lasts.
    match_order_share: ClassVar[float] = 0.0  # This share of the orders is replayed from a match.
    push_seconds: ClassVar[float] = 4.0  # The mean time between two pushes.
    push_spin: ClassVar[float] = 0.0  # rad/s that a push adds for each m/s, as a standard deviation.
    bump_rate: ClassVar[float] = 0.0  # So many times a second, another robot stands half in the way.
    relay_share: ClassVar[float] = 0.4  # This share of the episodes begins in the stride of the team's other network.
    after_kick_share: ClassVar[float] = 0.0  # This share of the episodes begins at the end of a long kick.

    def __init__(self, robots: NaoRobots, motions: Motions) -> None:
        super().__init__(robots, motions)
        self.orders = Orders(self.count)
        self.other_starts: list[tuple[float, Starts]] = []  # Each store comes with its share of the episodes.
        self._disturbances = Disturbances(self)
        self._tall_height = _TALL_SHARE * robot_model(robots.robot_type).standing_height

        # What the terms of the reward read. `after_step` brings these up to date.
        self.velocity = np.zeros((self.count, 2))  # of the centre of mass, on the field
        self.bearing = np.zeros(self.count)  # of the order
        self.bearing_before = np.zeros(self.count)
        self.velocity_error = np.zeros(self.count)  # m/s between the velocity and the order
        self.effort = np.zeros(self.count)  # the mean square of the actions
        self.upright = np.ones(self.count, bool)
        self.obeying = np.ones(self.count, bool)  # The robot is upright, and has nothing to do but follow its order.
        self._centre_of_mass = np.zeros((self.count, 2))

    @cached_property
    def walking_starts(self) -> Starts:
        return starts_from_the_walk(self.robots.robot_type, self.motions, min(4 + self.count // 4, _MOST_WALKERS))

    def meet(self, networks: Networks) -> None:
        """Two gaits trip each other up unless each has practised taking over from the other."""
        from lab.learning.nao import hand_overs  # That module plays the tasks, so it imports this one.

        other_gait = networks.strike if self.signature is RUN else networks.run
        if self.relay_share > 0 and other_gait:
            self.other_starts.append((self.relay_share, hand_overs.strides_of(other_gait, self)))
        if self.after_kick_share > 0:
            self.other_starts.append((self.after_kick_share, hand_overs.ends_of_kicks(networks, self)))
        if self.match_order_share > 0:
            self.orders.recorded = record_match_orders(self.robots.robot_type, networks)

    def reset(self, chosen: Ints) -> None:
        stores = [starts for _, starts in self.other_starts] + [self.walking_starts]
        bounds = np.cumsum([share for share, _ in self.other_starts])
        picks = np.searchsorted(bounds, self.rng.random(len(chosen)))
        for pick in np.unique(picks):
            robots = chosen[picks == pick]
            self.first_feet[robots] = stores[pick].deal(self.robots, robots, self.rng)
        self.velocity[chosen] = self.robots.velocity[chosen, :2]
        self._give_orders(chosen, 2 * _TURN_SHARE)
        self.tell_orders()

    def step(self, actions: Floats) -> tuple[Floats | dict[str, Floats], Bools]:
        self._centre_of_mass = self.robots.centre_of_mass[:, :2]
        self.bearing_before = self.orders.bearings(self.robots.heading)
        outcome = super().step(actions)
        self.tell_orders()
        return outcome

    def after_step(self) -> None:
        self.velocity = (self.robots.centre_of_mass[:, :2] - self._centre_of_mass) / self.step_seconds
        self.bearing = self.orders.bearings(self.robots.heading)
        self.velocity_error = lengths_of(self.velocity - from_polar(self.orders.direction, self.orders.speed))
        self.effort = np.mean(self.actions**2, axis=1)
        self.upright = ~self.robots.failed
        self.obeying = self.upright

    def interrupt(self) -> Bools:
        changed = np.zeros(self.count, bool)
        changed[self.orders.advance(self.step_seconds)] = True
        is_slow = (self.orders.speed < TOP_SPEED) & ~self.orders.is_replayed
        ordered = self.every(np.where(is_slow, _SLOW_ORDER_SECONDS, self.order_seconds))
        self._give_orders(ordered, _TURN_SHARE)
        swerving = self.every(_SWERVE_SECONDS)
        self.orders.direction[swerving] += self.rng.normal(0, _SWERVE_ANGLE * self.difficulty, len(swerving))
        pushed = self._disturbances.push(self.push_seconds, self.push_spin)
        self._disturbances.glance()
        if self.bump_rate > 0:
            self._disturbances.bump(self.bump_rate)
        changed[ordered] = changed[swerving] = changed[pushed] = True
        self.tell_orders()
        return changed

    def kinds(self) -> Ints:
        """0 stands for running flat out and straight ahead, and 1 for turning and stopping."""
        is_turning = np.abs(self.orders.bearings(self.robots.heading)) > 0.5
        return np.asarray((self.orders.speed < TOP_SPEED) | is_turning, np.int64)

    def gauges(self) -> dict[str, float]:
        speeds = np.sort(lengths_of(self.velocity))
        return {"speed": float(speeds.mean()), "top speed": float(speeds[int(0.9 * self.count)])}

    def tell_orders(self) -> None:
        """Put the orders into the robots' senses, with the error that a player has in its heading."""
        bearings = self.orders.bearings(self.robots.heading) + self.rng.normal(0, _BEARING_NOISE, self.count)
        self.robots.senses.order[:, :2] = from_polar(bearings, self.orders.speed)

    def reward_alive(self) -> Floats:
        """1 for each step on its feet."""
        return 1.0 * self.obeying

    def reward_ordered_speed(self) -> Floats:
        """The ordered speed, in m/s. It offsets the cost of an order that is beyond reach."""
        return self.obeying * self.orders.speed

    def reward_velocity_cost(self) -> Floats:
        """The distance from the velocity to the ordered one, in m/s."""
        return self.obeying * self.velocity_error

    def reward_sprint(self) -> Floats:
        """The speed beyond 2.2 m/s, under an order to run flat out."""
        useful_speed = self.orders.speed - self.velocity_error
        return self.obeying * (self.orders.speed > _FLAT_OUT_ORDER) * np.maximum(useful_speed - _BRISK_SPEED, 0.0)

    def reward_turning(self) -> Floats:
        """The rate at which the robot turns towards the order, in rad/s. It fades within 0.4 rad of it."""
        return self.obeying * (np.hypot(self.bearing_before, 0.4) - np.hypot(self.bearing, 0.4)) / self.step_seconds

    def reward_bearing_cost(self) -> Floats:
        """The angle between the heading and the order, in radians."""
        return self.obeying * np.abs(self.bearing)

    def reward_effort_cost(self) -> Floats:
        """The mean square of the actions."""
        return self.upright * self.effort

    def reward_crouch_cost(self) -> Floats:
        """How far the robot crouches, as a share of its height. A low run is safer, but a long leg is faster."""
        crouch = _TALL_SHARE * np.maximum(1 - self.robots.position[:, 2] / self._tall_height, 0.0)
        return self.upright * ~self._is_stopping * crouch

    def reward_stop_rocking_cost(self) -> Floats:
        """The torso's rate of turn under an order to stop, in rad/s."""
        return self._is_stopping * np.linalg.norm(self.robots.senses.gyro, axis=1)

    def reward_stop_tilt_cost(self) -> Floats:
        """The sine of the torso's tilt under an order to stop."""
        return self._is_stopping * lengths_of(self.robots.senses.up)

    def reward_stop_effort_cost(self) -> Floats:
        """The mean square of the actions under an order to stop. Zero actions give the walk's posture."""
        return self.effort * self._is_stopping

    def reward_stop_creep_cost(self) -> Floats:
        """The speed under an order to stop, up to 0.5 m/s."""
        return np.minimum(self.velocity_error, 0.5) * self._is_stopping

    def reward_first_fall_cost(self) -> Floats:
        """1 for a fall or a self-collision."""
        return 1.0 * ~self.upright

    def reward_fall_cost(self) -> Floats:
        """The same, but it grows from 0 with the difficulty. A beginner that fears falls never learns to run."""
        return self.difficulty * ~self.upright

    @property
    def _is_stopping(self) -> Bools:
        return np.asarray(self.obeying & (self.orders.speed == 0))

    def _give_orders(self, chosen: Ints, turn_share: float) -> None:
        headings = self.robots.heading
        self.orders.make_up(chosen, headings[chosen], turn_share, self.difficulty, self.rng)
        if self.orders.recorded is not None:
            replaying = chosen[self.rng.random(len(chosen)) < self.match_order_share]
            self.orders.replay(replaying, headings[replaying], self.rng)
