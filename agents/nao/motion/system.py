"""The motion stage: it decides which motion has the body, and hands over between them without a jump."""

import numpy as np

from agents.motion.requests import LEFT, RUNS, Joints, Kick, Play, Request, RunTo, Strike, Walk, for_left_foot
from agents.motion.spline import interpolate
from agents.nao.body.state import BodyState
from agents.nao.motion.inverse_kinematics import leg_of
from agents.nao.motion.joint_control import JointControl
from agents.nao.motion.keyframes import KeyframeFile, joint_rows, mirror
from agents.nao.motion.kicks.keyframe import KeyframeKick
from agents.nao.motion.kicks.zmp import ZmpKick
from agents.nao.motion.library import Motions
from agents.nao.motion.stumble import StumbleDetector
from agents.nao.motion.walk.engine import WalkEngine
from agents.nao.skills.run import Run
from agents.nao.skills.settings import Networks
from basics.arrays import Floats
from soccer.field import CYCLE
from soccer.geometry import Pose
from soccer.nao import JOINT_COUNT

HANDOVER_CYCLES = 10  # over which the walk takes the joints from wherever they are
_NO_PATH = np.empty((0, JOINT_COUNT))


class MotionSystem:
    def __init__(self, robot_type: int, motions: Motions, networks: Networks) -> None:
        self.motions = motions
        self._run: Run | None = None
        if networks.run is not None:
            self._run = Run(robot_type, networks.run, networks.strike, networks.approach, networks.kick)
        self.walk = WalkEngine(robot_type, motions.walk)
        self.odometry: Pose | None = None  # of the last cycle; None when it was not a walk's
        self._leg = leg_of(robot_type)
        self._control = JointControl(robot_type)
        self.targets = np.zeros(JOINT_COUNT)  # the angles that the last cycle aimed at
        self._gap = np.zeros(JOINT_COUNT)  # from the walk's angles to the joints', when the walk took over
        self.stand()

    def reconfigure(self, motions: Motions) -> None:
        self.motions = motions
        self.walk.reconfigure(motions.walk)

    def stand(self, landed_foot: int = LEFT) -> None:
        """Drop whatever is running and take up the walk's standing pose."""
        self.walk.stand(landed_foot)
        self._running: Run | None = None
        self._planting: Kick | None = None  # the kick for which the walk is placing the support foot
        self._playing: Kick | Play | None = None
        self._path = _NO_PATH  # the target angles of each cycle of what is playing
        self._cycle = 0  # of that path
        self._held_at = 0  # the cycle at which a motion that holds its first pose waits
        self._foot = landed_foot  # the one that kicks
        self._handover = HANDOVER_CYCLES
        self._stumbles = StumbleDetector()

    @property
    def busy(self) -> bool:
        """A kick or keyframe motion is running, and no request is read until it ends."""
        playing = self._playing
        return self._planting is not None or (playing is not None and not (isinstance(playing, Play) and playing.hold))

    @property
    def kicking(self) -> bool:
        is_running_kick = self._running is not None and self._running.kicking
        return is_running_kick or self._planting is not None or isinstance(self._playing, Kick)

    @property
    def kicking_foot(self) -> int | None:
        if self._running is not None:
            return self._running.kicking_foot
        return self._foot if isinstance(self._playing, Kick) else None

    @property
    def aiming(self) -> bool:
        """The running kick has begun, and needs a `Strike` to tell it where the ball is, whatever else is wanted."""
        return self._running is not None and self._running.aiming

    @property
    def can_run(self) -> bool:
        return self._run is not None

    @property
    def running(self) -> bool:
        return self._running is not None

    @property
    def run_order(self) -> tuple[float, float] | None:
        """The bearing and the speed that the run follows. It is None while the robot walks or goes for the ball."""
        return self._running.order if self._running else None

    @property
    def handing_over(self) -> bool:
        return self._handover > 0

    def step(self, request: Request, body: BodyState, neck: tuple[float, float] = (0.0, 0.0)) -> Floats:
        """Return this cycle's joint speeds. `neck` is the yaw and pitch that the gaze wants."""
        if not self.busy:
            self._accept(request, body)
        elif self._planting is not None and self.walk.between_steps:
            self._swing(self._planting, body)
        if isinstance(request, Joints) and not self.busy:
            self.stand()
            self.odometry = None
            self.targets[:] = request.angles
            if request.leaves_neck:
                self.targets[0], self.targets[1] = neck
            return self._control.speeds(body.joints, self.targets)
        self._catch_stumble(body)
        if self._running is not None:
            self._sprint(self._running, request if isinstance(request, RUNS) else None, body)
        elif self._playing is None:
            self._walk(request if isinstance(request, Walk) else None, body)
        else:
            self._play()
        if not isinstance(self._playing, Play):
            self.targets[0], self.targets[1] = neck
        return self._control.speeds(body.joints, self.targets)

    def _accept(self, request: Request, body: BodyState) -> None:
        """Begin the motion that serves the request. A run or a kick begins only between two steps of the walk."""
        if isinstance(request, Play):
            if not (isinstance(self._playing, Play) and self._playing[:2] == request[:2]):
                self._start(request, body)
            self._playing = request
            self._running = None
        elif self._playing is not None:
            self.stand()
        elif self._running is not None:
            return
        elif isinstance(request, RUNS) and self.walk.between_steps:
            self._begin_run(-self.walk.landing_foot)
        elif isinstance(request, Kick) and self.walk.between_steps:
            self._foot = self.walk.landing_foot
            kick = self.motions.files[request.name]
            if isinstance(kick, KeyframeKick):
                foothold = kick.foothold(for_left_foot(request.ball, self._foot), request.distance)
                self.walk.plant(for_left_foot(foothold, self._foot), kick.plant_seconds, kick.plant_lift)
                self._planting = request
            else:
                self._swing(request, body)

    def _catch_stumble(self, body: BodyState) -> None:
        """The run keeps its balance far better than the walk, so it takes over from a walk that stumbles."""
        is_walking = self._running is None and self._playing is None
        if foot := self._stumbles.foot_to_lift(body, is_walking):
            self._begin_run(foot)

    def _begin_run(self, swing_foot: int) -> None:
        if self._run is not None:
            self._run.start(self.targets, swing_foot, *self.walk.velocity[:2])
            self._running = self._run
            self._planting = None
            self._handover = 0

    def _start(self, request: Play, body: BodyState) -> None:
        motion = self.motions.get(request.name, KeyframeFile)
        rows = joint_rows([frame.angles_deg for frame in motion.played_frames])
        seconds = [frame.seconds for frame in motion.played_frames]
        start = self._control.expected(body.joints)
        self._path = interpolate(start, mirror(rows) if request.mirrored else rows, seconds, motion.interpolation)
        self._cycle = 0
        self._held_at = min(int(seconds[0] / CYCLE), len(self._path) - 2)

    def _swing(self, request: Kick, body: BodyState) -> None:
        """Begin the swing of a kick from standing. Kicks are written for the left foot, and mirrored for the right."""
        kick = self.motions.files[request.name]
        left = self._foot == LEFT
        start = self._control.expected(body.joints)
        start = start if left else mirror(start)
        ball = for_left_foot(request.ball, self._foot)
        velocity = for_left_foot(Pose(*self.walk.velocity), self._foot)
        if isinstance(kick, ZmpKick):
            path = kick.path(start, self._leg, ball, request.distance)
        else:
            path = self.motions.get(request.name, KeyframeKick).path(start, ball, velocity, request.distance)
        self._path = path if left else mirror(path)
        self._cycle = 0
        self._planting = None
        self._playing = request

    def _play(self) -> None:
        self.odometry = None
        self.targets[:] = self._path[self._cycle]
        if self.busy or self._cycle < self._held_at:
            self._cycle += 1
        if self._cycle == len(self._path):
            self.stand(self._foot)

    def _sprint(self, run: Run, request: RunTo | Strike | None, body: BodyState) -> None:
        self.odometry = None
        run.step(request, body, self.targets)
        if run.done:
            self.stand(-run.swing_foot)

    def _walk(self, walk: Walk | None, body: BodyState) -> None:
        self.targets[-1] = self.targets[-2] = 0.0  # the toes
        self.odometry = self.walk.step(walk, body, self.targets)
        if self._handover:
            if self._handover == HANDOVER_CYCLES:
                self._gap = self._control.expected(body.joints) - self.targets
            self._handover -= 1
            self.targets += self._gap * (self._handover / HANDOVER_CYCLES)
