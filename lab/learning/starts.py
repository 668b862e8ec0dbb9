"""Robots that stand, walk or stumble, for episodes to begin from."""

import math
from typing import NamedTuple

import numpy as np

from agents.behaviours.get_up import GetUp
from agents.motion.requests import Gait, Halt, Request, Walk
from agents.nao.body.state import BodyState
from agents.nao.motion.library import Motions
from agents.nao.motion.system import MotionSystem
from agents.nao.skills.run import foot_to_catch
from agents.nao.skills.settings import Networks
from agents.nao.skills.stride import step_primitive
from basics.arrays import Floats, Ints
from lab.learning.robots import Robots

_SETTLING_CYCLES = 50
_WALKING_CYCLES = 500
_NEW_REQUEST = 0.12  # its chance at each step
_SHOVE_CHANCE, _SHOVE_SPEED = 0.006, 0.4  # in each cycle, and its standard deviation in m/s
_KEPT_SHARE = 0.3  # of ordinary steps. Every stumble is kept, and the first steps after a get-up
_FIRST_STEPS = 13  # cycles
_MOMENTS_PER_WALKER = 40


class Moment(NamedTuple):
    """When the run may have to take over."""

    angles: Floats  # the last targets
    swing_foot: int
    velocity: tuple[float, ...]  # forwards and sideways, as the walk planned


class Starts(NamedTuple):
    """`robots` holds a robot for each of the moments, which are given as arrays."""

    robots: Robots
    angles: Floats
    swing_feet: Ints
    velocities: Floats

    @classmethod
    def of(cls, robots: Robots, moments: list[Moment]) -> "Starts":
        return cls(robots, *map(np.array, zip(*moments, strict=True)))


def standing(robot_type: int) -> Robots:
    """One robot at rest in the walk's posture."""
    robot, pose = Robots(1, robot_type), step_primitive(robot_type)["standing"]
    for cycle in range(_SETTLING_CYCLES):
        robot.cycle(pose * min(2 * cycle / _SETTLING_CYCLES, 1.0))
    return robot


def hand_overs(robot_type: int, motions: Motions, walkers: int) -> Starts:
    """Moments from the lives of robots that walk in all gaits, are shoved, stumble, fall and get up."""
    rng, robots, everyone = np.random.default_rng(0), Robots(walkers, robot_type), np.arange(walkers)
    robots.copy(everyone, standing(robot_type), np.zeros_like(everyone))
    lives = [_Walker(MotionSystem(robot_type, motions, Networks()), rng) for _ in everyone]
    kept, moments = Robots(_MOMENTS_PER_WALKER * walkers, robot_type), list[Moment]()
    for _ in range(_WALKING_CYCLES):
        for index, walker in enumerate(lives):
            if (moment := walker.step(robots.senses.body(index))) and len(moments) < kept.count:
                kept.copy(np.array([len(moments)]), robots, np.array([index]))
                moments.append(moment)
        robots.cycle(np.array([walker.motion.targets for walker in lives]))
        shoved = np.flatnonzero((rng.random(walkers) < _SHOVE_CHANCE) & (robots.senses.posture == 0))
        robots.push(shoved, rng.normal(0, _SHOVE_SPEED, (len(shoved), 2)))
    return Starts.of(kept, moments)


class _Walker:
    """A player's own motions, without the networks, under random requests."""

    def __init__(self, motion: MotionSystem, rng: np.random.Generator) -> None:
        self.motion, self._rng, self._get_up = motion, rng, GetUp()
        self._request: Request = Halt()
        self._stumbling, self._up_for = False, 0

    def step(self, body: BodyState) -> Moment | None:
        """One cycle. Returns the moment before it, if that is one to keep."""
        motion, walk, rng = self.motion, self.motion.walk, self._rng
        get_up = None if motion.busy else self._get_up.step(body.posture, math.hypot(*body.gyro))
        self._up_for = 0 if motion.busy or get_up else self._up_for + 1
        foot = foot_to_catch(body) if self._up_for and not self._stumbling else 0
        self._stumbling = bool(foot) or (self._stumbling and self._up_for > 0 and bool(foot_to_catch(body)))
        if self._up_for and walk.between_steps and not motion.handing_over:
            if rng.random() < _NEW_REQUEST:
                self._request = _any_request(rng)
            if not self._stumbling and (self._up_for < _FIRST_STEPS or rng.random() < _KEPT_SHARE):
                foot = -walk.landing_foot
        moment = Moment(motion.targets.copy(), foot, walk.velocity[:2]) if foot else None
        motion.step(get_up or (Halt() if motion.handing_over else self._request), body)
        return moment


def _any_request(rng: np.random.Generator) -> Walk:
    if rng.random() < 0.4:
        return Walk(rng.uniform(0.3, 2.0), 0.0, rng.normal(0, 0.3), Gait.SPRINT)
    return Walk(*rng.normal(0, (0.5, 0.3, 1.0)).tolist())
