"""The T1's motion stage. In each cycle the joints belong to a keyframe motion, to the walker, or to nobody."""

import math
from collections import deque

import numpy as np

from agents.motion.gains import Gains
from agents.motion.requests import Halt, Joints, Play, Request, RunTo
from agents.motion.status import MotionStatus, Posture
from agents.t1.body import Body
from agents.t1.motion.library import Skills
from agents.t1.motion.posture import FIRM, STANCE, SUPPLE
from agents.t1.motion.walker import Walker
from basics.arrays import Floats
from soccer.t1 import LEFT_ARM

ARRIVED, _LEFT_BEHIND = (0.1, 0.15), (0.25, 0.35)  # the errors of place and heading at which it stops, and sets off
_CALM, _DISTURBED = (0.15, 0.07), (0.4, 0.13)  # the speed and tilt at which it may stand, and must step again
LANDED = 0.25  # a fallen robot's pelvis is no higher than this
_LANDING_CYCLES = 4


class MotionSystem:
    def __init__(self, skills: Skills) -> None:
        self._skills, self._walker = skills, Walker(skills)
        self._path: deque[Floats] = deque()  # what is left of a keyframe motion
        self._targets = STANCE.copy()
        self.stand()

    def stand(self) -> None:
        """Drop whatever motion is running."""
        self._path.clear()
        self._walking = self._arrived = False
        self._landed_for = 0

    def reconfigure(self, skills: Skills) -> None:
        self._skills = skills
        self._walker.use(skills)

    @property
    def busy(self) -> bool:
        return bool(self._path)

    @property
    def kicking_foot(self) -> int | None:
        return self._walker.kicking_foot if self._walking else None

    @property
    def targets(self) -> Floats:
        """The angles that the last cycle aimed at."""
        return self._targets

    def status(self, body: Body) -> MotionStatus:
        return MotionStatus(
            body.posture,
            spin=math.hypot(*body.gyro.tolist()),
            busy=self.busy,
            kicking=self._walking and self._walker.striking,
            can_run=True,
            running=True,
            handing_over=False,
            stance=None,
        )

    def step(self, request: Request, body: Body, neck: tuple[float, float]) -> Floats:
        """A row for each motor: its target, stiffness and damping. `neck` is the yaw and pitch of the head."""
        if isinstance(request, Play) and not self._path:
            self._play(request, body)
        if self._path:
            self._targets[:] = self._path.popleft()
            return self._motors(FIRM)
        if isinstance(request, Joints):
            self._walking = False
            self._targets[:] = request.angles
            if request.leaves_neck:
                self._targets[:LEFT_ARM] = neck
            return self._motors(request.gains or FIRM)
        self._targets[:LEFT_ARM] = neck
        if isinstance(request, Play):
            return self._motors(FIRM)
        return self._stand_or_walk(request, body)

    def _play(self, request: Play, body: Body) -> None:
        """A robot that has landed does not hold back: the get-ups are tuned to begin from the bounce."""
        motion, self._walking = self._skills.files[request.name], False
        self._landed_for = self._landed_for + 1 if body.pelvis[2] < LANDED else 0
        if request.hold and self._landed_for < _LANDING_CYCLES:
            self._targets[:] = motion.path(STANCE, request.mirrored, slice(1))[-1]
        else:
            self._path.extend(motion.path(self._targets, request.mirrored))
            self._landed_for = 0

    def _stand_or_walk(self, request: Request, body: Body) -> Floats:
        self._arrived = isinstance(request, RunTo) and is_there(request, _LEFT_BEHIND if self._arrived else ARRIVED)
        halting = self._arrived or isinstance(request, Halt)
        if self._walking:
            self._walking = not (halting and self._walker.at_rest and _is_steady(body, _CALM))
        elif not (halting and _is_steady(body, _DISTURBED)):
            self._walking = True
            self._walker.begin()
        self._targets[LEFT_ARM:] = STANCE[LEFT_ARM:]
        if not self._walking or body.posture is not Posture.UPRIGHT:
            return self._motors(FIRM)
        self._walker.step(Halt() if halting else request, body, self._targets)
        return self._motors(SUPPLE)

    def _motors(self, gains: Gains) -> Floats:
        motors = np.empty((3, len(self._targets)))
        motors[0], motors[1], motors[2] = self._targets, *gains
        return motors.T


def is_there(request: RunTo, errors: tuple[float, float]) -> bool:
    return request.target.length < errors[0] and abs(request.heading or 0.0) < errors[1]


def _is_steady(body: Body, limits: tuple[float, float]) -> bool:
    tall = body.pelvis[2] > 0.48
    return bool(tall and body.velocity.length < limits[0] and math.hypot(body.up[0], body.up[1]) < limits[1])
