"""One T1 alone in MuJoCo, moved by the motion system that plays matches."""

import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import cast

import numpy as np

from agents.behaviours.get_up import LONGEST_FALL, GetUp
from agents.motion.gains import Gains
from agents.motion.requests import Halt, Joints, Play, Request
from agents.motion.status import Posture
from agents.t1.body import Body
from agents.t1.motion.library import Skills
from agents.t1.motion.posture import STANCE
from agents.t1.motion.system import LANDED, MotionSystem
from agents.t1.settings import T1Settings
from lab.learning.t1.model import set_gains, whole_model
from lab.learning.t1.robots import T1Robots
from soccer.competitions import MUJOCO
from soccer.field import CYCLE
from team.settings.config import load_config

_model = cache(whole_model)


def configured_skills(config: Path | None) -> Skills:
    """Return the T1's skills in a team.yaml, or in the shipped one."""
    return cast(T1Settings, load_config(config, platform=MUJOCO.name).player(1)).skills


class Trial:
    """One episode, which begins with the robot standing at the origin and facing along x."""

    def __init__(self, skills: Skills, seed: int, ball: bool = False) -> None:
        self.skills = skills
        self.seed = seed
        self.random = np.random.default_rng(seed)
        self.robots = T1Robots(_model(ball), 1)
        self.robots.put(0, STANCE)
        self.body = Body(self.robots.bodies)
        self.motion = MotionSystem(skills)
        self.seconds = 0.0
        self.watch: Callable[[], None] = lambda: None  # called after every cycle
        self._get_up = GetUp()
        self._motors = self.motion.step(Halt(), self.body, (0.0, 0.0))

    @property
    def fallen(self) -> bool:
        return self.body.posture is not Posture.UPRIGHT

    def move(self, request: Request) -> None:
        """Run one cycle of `request`. Gains take effect a cycle late, as targets do."""
        set_gains(self.robots.model, Gains(*self._motors.T[1:]))
        self._motors = self.motion.step(request, self.body, (0.0, 0.0))
        self.robots.cycle(self._motors.T[:1])
        self.seconds += CYCLE
        self.watch()

    def move_or_get_up(self, request: Request) -> None:
        """Run one cycle of `request`, or of getting up if the robot has fallen, as in a match."""
        status = self.motion.status(self.body)
        self.move(request if status.busy else self._get_up.step(status.posture, status.spin) or request)

    def topple(self, direction: float, speed: float) -> None:
        """Tip the robot over towards `direction`, with its joints held so that it cannot step."""
        way = self.body.pose.heading + direction
        held = Joints(self.body.joints.copy())
        shove = 0.15  # rad/s that each cycle adds to the torso's tilting
        self.robots.speeds[0, :2] += speed * math.cos(way), speed * math.sin(way)
        while not self.fallen:
            shove += 0.01  # until even a wide stance gives way
            self.robots.speeds[0, 3:5] += -shove * math.sin(direction), shove * math.cos(direction)
            self.move(held)

    def land(self, bracing: Play) -> None:
        """Hold a motion's first pose until the falling robot hits the ground, or is seen to be propped up."""
        for _ in range(LONGEST_FALL):
            if self.body.pelvis[2] > LANDED:
                self.move(bracing)
