"""Robots that stand or walk, for episodes to begin from."""

from typing import NamedTuple

import numpy as np

from agents.motion.requests import Gait, Walk
from agents.nao.motion.walk.engine import WalkEngine
from agents.nao.motion.walk.parameters import WalkFile
from agents.nao.skills.stride import step_primitive
from basics.arrays import Floats, Ints
from lab.learning.robots import Robots
from soccer.nao import JOINT_COUNT

_SETTLING_CYCLES = 50
_WALKERS = 16
_WALKING_CYCLES = 300
_NEW_REQUEST = 0.15  # its chance at each step
_MIN_UP = 0.95


class Walkers(NamedTuple):
    """Robots between two steps of the walk."""

    robots: Robots
    angles: Floats  # the last targets
    swing_foot: Ints  # of the step that comes next
    velocity: Floats  # forwards and sideways, as planned


def standing(robot_type: int) -> Robots:
    """One robot at rest in the walk's posture."""
    robot, pose = Robots(1, robot_type), step_primitive(robot_type)["standing"]
    for cycle in range(_SETTLING_CYCLES):
        robot.cycle(pose * min(2 * cycle / _SETTLING_CYCLES, 1.0))
    return robot


def walking(robot_type: int, walk: WalkFile, count: int = 400) -> Walkers:
    """At most `count` moments of walks in all directions and gaits, and from a standstill."""
    rng, robots = np.random.default_rng(0), Robots(_WALKERS, robot_type)
    robots.copy(np.arange(_WALKERS), standing(robot_type), np.zeros(_WALKERS, np.int64))
    engines = [WalkEngine(robot_type, walk) for _ in range(_WALKERS)]
    requests: list[Walk | None] = [None] * _WALKERS
    angles = np.tile(step_primitive(robot_type)["standing"], (_WALKERS, 1))
    kept, moments = Robots(count, robot_type), list[tuple[Floats, int, tuple[float, ...]]]()
    for cycle in range(_WALKING_CYCLES):
        for index, engine in enumerate(engines):
            if engine.between_steps and (cycle % 10 == 0 or not engine.standing):
                if len(moments) < count and not robots.failed[index] and robots.senses.up[index, 2] > _MIN_UP:
                    kept.copy(np.array([len(moments)]), robots, np.array([index]))
                    moments.append((angles[index].copy(), -engine.landing_foot or 1, engine.velocity[:2]))
                if rng.random() < _NEW_REQUEST or cycle == 10:
                    requests[index] = _any_request(rng)
            engine.step(requests[index], robots.senses.body(index), angles[index])
        robots.cycle(angles)
    poses, feet, velocities = zip(*moments, strict=True)
    return Walkers(kept, np.array(poses).reshape(-1, JOINT_COUNT), np.array(feet), np.array(velocities))


def _any_request(rng: np.random.Generator) -> Walk:
    if rng.random() < 0.4:
        return Walk(rng.uniform(0.3, 2.0), 0.0, rng.normal(0, 0.3), Gait.SPRINT)
    return Walk(*rng.normal(0, (0.5, 0.3, 1.0)).tolist())
