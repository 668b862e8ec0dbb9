"""The T1's motion stage. In each cycle the joints belong to a keyframe motion, to the walker, or to nobody."""

import math
from collections import deque
from typing import NamedTuple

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

LANDED = 0.25  # m; a fallen robot's pelvis is no higher than this
_STANDING_HEIGHT = 0.48  # m; and a standing robot's is higher than this
_LANDING_CYCLES = 12  # on the ground, in which the limbs reach a held pose. The motion then plays on.


class Tolerance(NamedTuple):
    """How far a robot may be from the pose that it runs to."""

    distance: float  # m
    heading: float  # rad


class _Steadiness(NamedTuple):
    """How much a robot may move and lean, and still stand."""

    speed: float  # m/s
    tilt: float  # the sine of the torso's angle to the vertical


# In each pair the second is wider, so that a robot does not start and stop by turns.
ARRIVED = Tolerance(distance=0.1, heading=0.15)
_STILL_THERE = Tolerance(distance=0.25, heading=0.35)
_STEADY_TO_STOP = _Steadiness(speed=0.15, tilt=0.07)
_STEADY_TO_STAY = _Steadiness(speed=0.6, tilt=0.18)  # Rising from the last step to the stance is within this.


class MotionSystem:
    def __init__(self, skills: Skills) -> None:
        self._skills = skills
        self._walker = Walker(skills)
        self._path: deque[Floats] = deque()  # what is left of a keyframe motion
        self._targets = STANCE.copy()
        self.stand()

    def stand(self) -> None:
        """Drop whatever motion is running."""
        self._path.clear()
        self._walking = False
        self._arrived = False
        self._cycles_on_ground = 0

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
        """Run one cycle, and return a row for each motor: its target, stiffness and damping.

        `neck` is the yaw and pitch of the head, in radians.
        """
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
        """Start a keyframe motion, or hold its first frame if the request asks for that.

        A robot that has landed does not wait until it lies still, since the get-ups cope with some rocking.
        """
        motion = self._skills.files[request.name]
        self._walking = False
        self._cycles_on_ground = self._cycles_on_ground + 1 if body.pelvis[2] < LANDED else 0
        if request.hold and self._cycles_on_ground < _LANDING_CYCLES:
            self._targets[:] = motion.path(STANCE, request.mirrored, slice(1))[-1]
        else:
            self._path.extend(motion.path(self._targets, request.mirrored))
            self._cycles_on_ground = 0

    def _stand_or_walk(self, request: Request, body: Body) -> Floats:
        """Stand if there is nowhere to go and the robot is steady. Otherwise let the walker step."""
        self._arrived = isinstance(request, RunTo) and is_there(request, _STILL_THERE if self._arrived else ARRIVED)
        halting = self._arrived or isinstance(request, Halt)
        if self._walking:
            self._walking = not (halting and self._walker.at_rest and _is_steady(body, _STEADY_TO_STOP))
        elif not (halting and _is_steady(body, _STEADY_TO_STAY)):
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


def is_there(request: RunTo, tolerance: Tolerance) -> bool:
    return request.target.length < tolerance.distance and abs(request.heading or 0.0) < tolerance.heading


def _is_steady(body: Body, limits: _Steadiness) -> bool:
    if not body.pelvis[2] > _STANDING_HEIGHT:
        return False
    return body.velocity.length < limits.speed and math.hypot(body.up[0], body.up[1]) < limits.tilt
