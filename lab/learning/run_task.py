"""Learning to run: out of the walk, to one target after another, and to a calm stop."""

import math

import numpy as np

from agents.motion.library import Motions
from agents.neural.observation import INPUTS, observe
from agents.neural.pace import order_for
from agents.neural.run import RUN
from agents.neural.speedometer import SPEEDOMETER, begin_measuring, measure
from agents.neural.stride import DECISION_CYCLES, STRIDE, aim, begin_stride, move, step_primitive
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import kernel
from lab.learning.robots import Robots, Senses
from lab.learning.starts import walking
from lab.learning.task import Task
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT
from soccer.vectors import load

STEP_SECONDS = DECISION_CYCLES * CYCLE

# How often things happen, as the mean seconds between them.
_NEW_TARGET, _GOING_ON, _PUSH, _GLANCE, _LATE_REPLY = 5.0, 2.0, 4.0, 1.0, 10.0
_STOP_SHARE = 0.25  # of new orders
_PUSH_SPEED = 0.15  # standard deviation, in m/s
_TARGET_NOISE = 0.03  # m


class RunTask(Task):
    signature = RUN

    def __init__(self, robots: Robots, motions: Motions) -> None:
        super().__init__(robots, motions)
        count = robots.count
        self._starts = walking(robots.robot_type, motions.walk)
        self._primitive = step_primitive(robots.robot_type)
        self._strides, self._meters = np.zeros(count, STRIDE), np.zeros(count, SPEEDOMETER)
        self._angles = np.zeros((count, JOINT_COUNT))
        self._targets = np.zeros((count, 2))  # on the field; NaN is an order to stop
        self._velocity = np.zeros((count, 2))

    def reset(self, chosen: Ints) -> None:
        robots, angles, feet, velocities = self._starts
        picks = self.rng.integers(len(angles), size=len(chosen))
        self.robots.copy(chosen, robots, picks)
        self._angles[chosen] = angles[picks]
        _begin(self._strides, self._meters, self._primitive, chosen, self._angles, feet[picks], velocities[picks])
        _measure(self._meters, self.robots.senses, chosen)
        self._draw_targets(chosen)

    def observe(self) -> Floats:
        orders = self._orders(self.rng.normal(0, _TARGET_NOISE, self._targets.shape))
        return _observe(self._strides, self._meters, self._primitive, self.robots.senses, orders)

    def step(self, actions: Floats) -> tuple[Floats, Bools]:
        robots, before, bearing_before = self.robots, self.robots.centre_of_mass, self._orders(0.0)[:, 0]
        _aim(self._strides, self._primitive, actions)
        for _ in range(DECISION_CYCLES):
            _move(self._strides, self._primitive, self._angles)
            robots.cycle(self._angles, late=self.rng.random(robots.count) < CYCLE / _LATE_REPLY)
            _measure(self._meters, robots.senses, np.arange(robots.count))
        self._velocity = (robots.centre_of_mass - before)[:, :2] / STEP_SECONDS
        bearing, speed = self._orders(0.0).T
        turned = (speed > 0) * (np.hypot(bearing_before, 0.4) - np.hypot(bearing, 0.4)) / STEP_SECONDS
        rewards, failed = self._rewards(actions, bearing, speed) + 0.12 * turned, robots.failed
        self._disturb(stopping=speed == 0)
        return np.where(failed, -2.0 - 6.0 * self.difficulty, rewards), failed

    def gauges(self) -> dict[str, float]:
        speeds = np.hypot(*self._velocity.T)
        return {"speed": float(speeds.mean()), "top speed": float(np.quantile(speeds, 0.9))}

    def _rewards(self, actions: Floats, bearing: Floats, speed: Floats) -> Floats:
        """Mostly for the wanted velocity, which is beyond reach when the target is far. Calm counts when it is slow."""
        senses, direction = self.robots.senses, self.robots.heading + bearing
        error = np.hypot(*(self._velocity.T - speed * np.array([np.cos(direction), np.sin(direction)])))
        effort = np.mean(actions**2, axis=1)
        unrest = 0.08 * np.linalg.norm(senses.gyro, axis=1) + 1.0 * np.hypot(senses.up[:, 0] + 0.09, senses.up[:, 1])
        calm = (speed == 0) * (unrest + 4.0 * effort + 0.3 * np.minimum(error, 0.5))
        return np.asarray(1.3 - error / 3.5 - 0.3 * np.abs(bearing) / math.pi - 0.2 * effort - 0.6 * calm)

    def _orders(self, noise: Floats | float) -> Floats:
        return _orders(self._targets + noise - self.robots.torso["position"][:, :2], self.robots.heading)

    def _disturb(self, stopping: Bools) -> None:
        self._draw_targets(self._every(np.where(stopping, _GOING_ON, _NEW_TARGET)))
        pushed, glancing = self._every(_PUSH), self._every(_GLANCE)
        self.robots.push(pushed, self.rng.normal(0, _PUSH_SPEED * self.difficulty, (len(pushed), 2)))
        self._angles[glancing, :2] = self.rng.uniform((-2.0, -0.8), (2.0, 0.1), (len(glancing), 2))

    def _every(self, seconds: Floats | float) -> Ints:
        return np.flatnonzero(self.rng.random(self.robots.count) < STEP_SECONDS / seconds)

    def _draw_targets(self, chosen: Ints) -> None:
        """Half of them lie roughly ahead, so that there is much practice at full speed."""
        rng, count = self.rng, len(chosen)
        anywhere, stop = rng.random((2, count)) < self.difficulty * np.array([[0.5], [_STOP_SHARE]])
        bearing = np.where(anywhere, rng.uniform(-math.pi, math.pi, count), rng.normal(0, 0.3, count))
        distance = np.where(stop, np.nan, rng.uniform(1.0, 15.0, count) + 15.0 * (1 - self.difficulty))
        direction = self.robots.heading[chosen] + bearing
        offsets = distance * np.array([np.cos(direction), np.sin(direction)])
        self._targets[chosen] = self.robots.torso["position"][chosen, :2] + offsets.T


# The player's kernels, each applied to every robot.


@kernel
def _begin(
    strides: Records, meters: Records, primitive: Records, chosen: Ints, angles: Floats, feet: Ints, velocities: Floats
) -> None:
    for place, index in enumerate(chosen):
        begin_stride(strides[index], primitive[0], angles[index], feet[place])
        begin_measuring(meters[index], velocities[place, 0], velocities[place, 1])


@kernel
def _measure(meters: Records, senses: Senses, chosen: Ints) -> None:
    for index in chosen:
        gyro, acceleration, loads = senses.gyro[index], senses.acceleration[index], senses.foot_loads[index]
        positions, rotations = senses.positions[index], senses.rotations[index]
        measure(meters[index], load(gyro), load(acceleration), (loads[0], loads[1]), positions, rotations)


@kernel
def _orders(offsets: Floats, headings: Floats) -> Floats:
    orders = np.empty((len(offsets), 2))
    for index in range(len(offsets)):
        x, y, cos, sin = offsets[index, 0], offsets[index, 1], math.cos(headings[index]), math.sin(headings[index])
        orders[index, 0], orders[index, 1] = order_for(cos * x + sin * y, cos * y - sin * x)
    return orders


@kernel
def _observe(strides: Records, meters: Records, primitive: Records, senses: Senses, orders: Floats) -> Floats:
    inputs = np.empty((len(strides), INPUTS))
    for index in range(len(strides)):
        order, loads = (orders[index, 0], orders[index, 1]), (senses.foot_loads[index, 0], senses.foot_loads[index, 1])
        observe(
            strides[index], primitive[0], meters[index], order, senses.joints[index], senses.gyro[index], loads,
            senses.positions[index], senses.rotations[index], inputs[index],
        )  # fmt: skip
    return inputs


@kernel
def _aim(strides: Records, primitive: Records, actions: Floats) -> None:
    for index in range(len(strides)):
        aim(strides[index], primitive[0], actions[index])


@kernel
def _move(strides: Records, primitive: Records, angles: Floats) -> None:
    for index in range(len(strides)):
        move(strides[index], primitive[0], angles[index])
