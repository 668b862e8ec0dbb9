"""Moments at which a skill takes over a NAO, for episodes to begin from."""

import math

import numpy as np

from agents.behaviours.get_up import GetUp
from agents.motion.requests import Gait, Halt, Request, Walk
from agents.nao.body.state import BodyState
from agents.nao.motion.library import Motions
from agents.nao.motion.stumble import STUMBLE_CYCLES, StumbleDetector
from agents.nao.motion.system import MotionSystem
from agents.nao.skills.settings import Networks
from basics.arrays import Ints
from lab.learning.nao.robots import NaoRobots

_WALKING_CYCLES = 500
_MOMENTS_PER_WALKER = 40
_NEW_REQUEST_CHANCE = 0.12  # at each step of the walk
_SHOVE_CHANCE = 0.006  # in each cycle
_SHOVE_SPEED = 0.4  # m/s, as a standard deviation
_KEPT_SHARE = 0.3  # of ordinary steps. Every stumble is kept, and so are the first steps after a get-up.
_FIRST_STEPS_CYCLES = 13


class Starts:
    """A store of robots as they were at some moment, each with the foot that it was about to lift."""

    def __init__(self, capacity: int, robot_type: int) -> None:
        self.robots = NaoRobots(capacity, robot_type)
        self.swing_feet = np.zeros(capacity, np.int64)  # 1 for the left foot and -1 for the right
        self.count = 0

    @property
    def is_full(self) -> bool:
        return self.count == self.robots.count

    def add(self, source: NaoRobots, chosen: Ints, swing_feet: Ints) -> Ints:
        """Keep as many of the chosen robots as there is room for, and return their places in the store."""
        places = np.arange(self.count, min(self.count + len(chosen), self.robots.count))
        self.robots.copy(places, source, chosen[: len(places)])
        self.swing_feet[places] = swing_feet[: len(places)]
        self.count += len(places)
        return places

    def deal(self, robots: NaoRobots, chosen: Ints, rng: np.random.Generator) -> Ints:
        """Make each chosen robot a random one of the store, and return the feet that they are to lift."""
        picks = rng.integers(self.count, size=len(chosen))
        robots.copy(chosen, self.robots, picks)
        return self.swing_feet[picks]


def starts_from_the_walk(robot_type: int, motions: Motions, walker_count: int) -> Starts:
    """Return moments from the lives of robots that walk in all gaits, are shoved, stumble, fall and get up."""
    rng = np.random.default_rng(0)
    robots = NaoRobots(walker_count, robot_type)
    robots.stand(np.arange(walker_count))
    walkers = [_Walker(MotionSystem(robot_type, motions, Networks()), rng) for _ in range(walker_count)]
    starts = Starts(_MOMENTS_PER_WALKER * walker_count, robot_type)
    for _ in range(_WALKING_CYCLES):
        for index, walker in enumerate(walkers):
            body = robots.senses.body(index)
            if foot := walker.foot_for_the_run(body):
                places = starts.add(robots, np.array([index]), np.array([foot]))
                starts.robots.restart_speedometers(places, np.array([walker.motion.walk.velocity[:2]], float))
            walker.step(body)
        robots.cycle(np.array([walker.motion.targets for walker in walkers]))
        shoved = np.flatnonzero((rng.random(walker_count) < _SHOVE_CHANCE) & ~robots.senses.fallen)
        robots.push(shoved, rng.normal(0, _SHOVE_SPEED, (len(shoved), 2)))
    return starts


class _Walker:
    """A player's own motions, without the networks, under random requests."""

    def __init__(self, motion: MotionSystem, rng: np.random.Generator) -> None:
        self.motion = motion
        self._rng = rng
        self._get_up = GetUp()
        self._stumbles = StumbleDetector()
        self._request: Request = Halt()
        self._cycles_upright = 0

    def foot_for_the_run(self, body: BodyState) -> int:
        """Call once a cycle. Returns the foot that the run would lift, if this is a moment to keep, or else 0."""
        is_walking = self._cycles_upright > 0 and not self.motion.busy
        if foot := self._stumbles.foot_to_lift(body, is_walking):
            return foot if self._stumbles.cycles == STUMBLE_CYCLES else 0
        if is_walking and self.motion.walk.between_steps and not self.motion.handing_over:
            is_kept = self._cycles_upright < _FIRST_STEPS_CYCLES or self._rng.random() < _KEPT_SHARE
            return -self.motion.walk.landing_foot * is_kept
        return 0

    def step(self, body: BodyState) -> None:
        motion = self.motion
        get_up = None if motion.busy else self._get_up.step(body.posture, math.hypot(*body.gyro))
        self._cycles_upright = 0 if motion.busy or get_up else self._cycles_upright + 1
        if motion.walk.between_steps and self._rng.random() < _NEW_REQUEST_CHANCE:
            self._request = _any_request(self._rng)
        motion.step(get_up or (Halt() if motion.handing_over else self._request), body)


def _any_request(rng: np.random.Generator) -> Walk:
    if rng.random() < 0.4:
        return Walk(rng.uniform(0.3, 2.0), 0.0, rng.normal(0, 0.3), Gait.SPRINT)
    return Walk(*rng.normal(0, (0.5, 0.3, 1.0)).tolist())
