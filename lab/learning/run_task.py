"""Learning to run: out of the walk, through one order after another, and to a calm stop."""

import math
from typing import ClassVar

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.observation import INPUTS, TOP_SPEED, observe
from agents.nao.skills.run import RUN
from agents.nao.skills.settings import Networks
from agents.nao.skills.speedometer import SPEEDOMETER, begin_measuring, measure
from agents.nao.skills.stride import DECISION_CYCLES, PHASES, STRIDE, aim, begin_stride, move, step_primitive
from agents.neural.network import Network
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import kernel
from lab.learning.robots import Robots, Senses
from lab.learning.starts import Moment, Starts, hand_overs
from lab.learning.task import Task
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, robot_model
from soccer.vectors import load

STEP_SECONDS = DECISION_CYCLES * CYCLE

# How often things happen, as the mean seconds between them.
_GOING_ON, _SWERVE, _GLANCE, _LATE_REPLY = 1.3, 2.0, 1.0, 10.0
_STOP_SHARE, _ARRIVAL_SHARE, _ANYWHERE_SHARE = 0.1, 0.2, 0.3  # of new orders
_PUSH_SPEED, _SHOVE_SPEED = 0.12, 0.3  # standard deviations, in m/s
_SHOVE_SHARE = 0.25  # of pushes
_BEARING_NOISE, _SWERVE_ANGLE = 0.02, 0.4  # standard deviations. A navigator swerves round other robots
_MOST_WALKERS = 64
_SCOUTS, _SCOUTED, _STEPS_APART = 128, 8, 5  # robots that the other network drives, and the moments kept of each
_LIFT_SHARE, _HIGHEST_LIFT = 0.1, 0.08  # of pushes, in which a referee moves the robot; and how high, in m
_TALL = 0.96  # of the torso's height on straight legs
_BRISK, _FLAT_OUT = 2.2, 3.6  # m/s: speed beyond the first counts three times, under orders beyond the second


class RunTask(Task):
    """Orders do not depend on where the robot gets to: given targets, it learns to loiter near them."""

    signature = RUN
    episode_steps = 200
    order_seconds: ClassVar[float] = 3.0  # the mean time for which an order to run flat out lasts
    push_seconds: ClassVar[float] = 4.0  # the mean time between two pushes
    fall_cost: ClassVar[float] = 30.0  # once the task is at its full difficulty
    relay_share: ClassVar[float] = 0.4  # of episodes, which begin in the stride of the other network
    crouch_cost: ClassVar[float] = 5.0

    def __init__(self, robots: Robots, motions: Motions) -> None:
        super().__init__(robots, motions)
        count = robots.count
        self._starts = hand_overs(robots.robot_type, motions, min(4 + count // 4, _MOST_WALKERS))
        self._relays: Starts | None = None
        self._primitive = step_primitive(robots.robot_type)
        self._strides, self._meters = np.zeros(count, STRIDE), np.zeros(count, SPEEDOMETER)
        self._angles = np.zeros((count, JOINT_COUNT))
        self._direction, self._speed, self._braking = np.zeros((3, count))  # the order, with a direction on the field
        self._velocity = np.zeros((count, 2))

    def meet(self, networks: Networks) -> None:
        """Begin some episodes in the stride of the team's other network. Two gaits trip each other up otherwise."""
        if other := networks.strike if self.signature is RUN else networks.run:
            scout = RunTask(Robots(_SCOUTS, self.robots.robot_type), self.motions)
            self._relays = scout._strides_of(other.with_inputs(RUN.inputs))

    def reset(self, chosen: Ints) -> None:
        relayed = self.rng.random(len(chosen)) < (self.relay_share if self._relays else 0.0)
        self._start(chosen[~relayed], self._starts)
        self._start(chosen[relayed], self._relays or self._starts)
        self._give_orders(chosen, anywhere=0.6)

    def begin_sprints(self) -> None:
        """For measuring: every robot begins again, and is to run straight on."""
        self.reset(np.arange(self.count))
        self._direction[:], self._speed[:], self._braking[:] = self.robots.heading, TOP_SPEED, 0.0

    @property
    def speeds(self) -> Floats:
        return np.asarray(np.hypot(*self._velocity.T))

    def observe(self) -> Floats:
        bearing = self._bearing() + (self._speed > 0) * self.rng.normal(0, _BEARING_NOISE, self.robots.count)
        return _observe(self._strides, self._meters, self._primitive, self.robots.senses, bearing, self._speed)

    def step(self, actions: Floats) -> tuple[Floats, Bools]:
        robots, before, bearing_before = self.robots, self.robots.centre_of_mass, self._bearing()
        _aim(self._strides, self._primitive, actions)
        for _ in range(DECISION_CYCLES):
            _move(self._strides, self._primitive, self._angles)
            robots.cycle(self._angles, late=self.rng.random(robots.count) < CYCLE / _LATE_REPLY)
            _measure(self._meters, robots.senses, np.arange(robots.count))
        self._velocity = (robots.centre_of_mass - before)[:, :2] / STEP_SECONDS
        rewards, failed = self._rewards(actions, bearing_before), robots.failed
        self._speed = np.maximum(self._speed - self._braking * STEP_SECONDS, 0.0)
        return np.where(failed, -2.0 - self.fall_cost * self.difficulty, rewards - self._crouch()), failed

    def interrupt(self) -> Bools:
        ordered = self._every(np.where(self._speed < TOP_SPEED, _GOING_ON, self.order_seconds))
        pushed, glancing = self._every(self.push_seconds), self._every(_GLANCE)
        self._give_orders(ordered, _ANYWHERE_SHARE)
        swerving = self._every(_SWERVE)
        self._direction[swerving] += self.rng.normal(0, _SWERVE_ANGLE * self.difficulty, len(swerving))
        strength = np.where(self.rng.random((len(pushed), 1)) < _SHOVE_SHARE, _SHOVE_SPEED, _PUSH_SPEED)
        self.robots.push(pushed, self.rng.normal(0, strength * self.difficulty, (len(pushed), 2)))
        lifted = pushed[self.rng.random(len(pushed)) < _LIFT_SHARE * self.difficulty]
        self.robots.lift(lifted, self.rng.uniform(0, _HIGHEST_LIFT, len(lifted)))
        self._angles[glancing, :2] = self.rng.uniform((-2.0, -0.8), (2.0, 0.1), (len(glancing), 2))
        changed = np.zeros(self.count, bool)
        changed[ordered] = changed[pushed] = changed[swerving] = True
        return changed

    def kinds(self) -> Ints:
        """Flat out and straight ahead, or else turning and stopping."""
        return np.asarray((self._speed < TOP_SPEED) | (np.abs(self._bearing()) > 0.5), np.int64)

    def gauges(self) -> dict[str, float]:
        speeds = self.speeds
        return {"speed": float(speeds.mean()), "top speed": float(np.quantile(speeds, 0.9))}

    def _start(self, chosen: Ints, starts: Starts) -> None:
        robots, angles, feet, velocities = starts
        picks = self.rng.integers(len(angles), size=len(chosen))
        self.robots.copy(chosen, robots, picks)
        self._angles[chosen], self._velocity[chosen] = angles[picks], self.robots.torso["velocity"][chosen, :2]
        _begin(self._strides, self._meters, self._primitive, chosen, self._angles, feet[picks], velocities[picks])
        _measure(self._meters, self.robots.senses, chosen)

    def _strides_of(self, network: Network) -> Starts:
        """Moments between two steps, of robots that follow orders with that network and have not fallen."""
        self.rng, self.difficulty = np.random.default_rng(0), 1.0
        self.reset(np.arange(self.count))
        kept, moments = Robots(_SCOUTED * self.count, self.robots.robot_type), list[Moment]()
        upright = np.ones(self.count, bool)
        for _ in range(_SCOUTED):
            for _ in range(_STEPS_APART * PHASES):
                self.interrupt()
                upright &= ~self.step(network(self.observe()))[1]
            chosen = np.flatnonzero(upright)
            kept.copy(len(moments) + np.arange(len(chosen)), self.robots, chosen)
            feet, velocities = 1 - 2 * self._strides["mirrored"], self._meters["velocity"][:, :2]
            moments += [Moment(self._angles[n].copy(), feet[n], tuple(velocities[n])) for n in chosen]
        return Starts.of(kept, moments) if moments else self._starts

    def _rewards(self, actions: Floats, bearing_before: Floats) -> Floats:
        """Mostly for the ordered velocity, usually beyond reach; also for facing that way, and stopping calmly."""
        senses, bearing = self.robots.senses, self._bearing()
        error = np.hypot(
            *(self._velocity.T - self._speed * np.array([np.cos(self._direction), np.sin(self._direction)]))
        )
        turning = (np.hypot(bearing_before, 0.4) - np.hypot(bearing, 0.4)) / STEP_SECONDS
        effort = np.mean(actions**2, axis=1)
        unrest = 0.08 * np.linalg.norm(senses.gyro, axis=1) + 1.5 * np.hypot(senses.up[:, 0], senses.up[:, 1])
        unrest += 2.5 * effort + 0.4 * np.minimum(error, 0.5)
        facing = 0.12 * turning - 0.1 * np.abs(bearing)
        sprinting = 0.8 * np.maximum(self._speed - error - _BRISK, 0.0) * (self._speed > _FLAT_OUT)
        obeying = 1.15 + 0.15 * self._speed - 0.4 * error + sprinting + facing
        return np.asarray(obeying - 0.2 * effort - (self._speed == 0) * unrest)

    def _crouch(self) -> Floats:
        """Left alone it runs ever lower, which is safe. But a longer leg moves its foot faster, to run and to kick."""
        height = self.robots.torso["position"][:, 2] / robot_model(self.robots.robot_type).standing_height
        return np.asarray(self.crouch_cost * np.maximum(_TALL - height, 0.0) * (self._speed > 0))

    def _bearing(self) -> Floats:
        bearing = (self._direction - self.robots.heading + math.pi) % math.tau - math.pi
        return np.where(self._speed > 0, bearing, 0.0)

    def _every(self, seconds: Floats | float) -> Ints:
        return np.flatnonzero(self.rng.random(self.robots.count) < STEP_SECONDS / seconds)

    def _give_orders(self, chosen: Ints, anywhere: float) -> None:
        """To go flat out, to slow down as for a target, or to stop. Most lead roughly ahead, for practice at speed."""
        rng, count = self.rng, len(chosen)
        shares = self.difficulty * np.array([[anywhere], [_STOP_SHARE], [_ARRIVAL_SHARE]])
        turning, stopping, arriving = rng.random((3, count)) < shares
        bearing = np.where(turning, rng.uniform(-math.pi, math.pi, count), rng.normal(0, 0.2, count))
        self._direction[chosen] = self.robots.heading[chosen] + bearing
        self._speed[chosen] = ~stopping * np.where(arriving, rng.uniform(1.0, TOP_SPEED, count), TOP_SPEED)
        self._braking[chosen] = arriving * np.maximum(rng.uniform(-1.0, 3.5, count), 0.0)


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
def _observe(
    strides: Records, meters: Records, primitive: Records, senses: Senses, bearings: Floats, speeds: Floats
) -> Floats:
    inputs = np.empty((len(strides), INPUTS))
    for index in range(len(strides)):
        order, loads = (bearings[index], speeds[index]), (senses.foot_loads[index, 0], senses.foot_loads[index, 1])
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
