"""Pick the behaviour for an intent. A fall overrides every intent but a beam."""

import math

from agents.behaviours.conduct import conduct
from agents.behaviours.get_up import GetUp
from agents.behaviours.give_way import give_way
from agents.behaviours.go_to import go_to
from agents.behaviours.kick_ball import KickApproach
from agents.behaviours.run_to import run_to
from agents.behaviours.stride import Stride
from agents.beliefs import Beliefs
from agents.intents import AT_THE_BALL, Beam, Conduct, GoTo, Intent, KickBall, Save
from agents.motion.requests import RUNS, Halt, Play, Request, Walk
from agents.nao.body.state import BodyState, Posture
from agents.nao.motion.system import MotionSystem
from soccer.geometry import Pose

BEAM_PAUSE = 0.8  # seconds in which to land and look round before judging a beam
BEAM_MISS = 0.25

_SAVES = {Save.DIVE_LEFT: Play("dive"), Save.DIVE_RIGHT: Play("dive", mirrored=True), Save.BLOCK: Play("block")}
_SEARCH = Walk(0.0, 0.0, 2.0)


class Behaviours:
    def __init__(self) -> None:
        self._get_up = GetUp()
        self._kick = KickApproach()
        self._request: Request = Halt()
        self._beamed_at = -math.inf

    def beam(self, intent: Intent, beliefs: Beliefs, body: BodyState) -> Pose | None:
        """Where to beam in this cycle: only when the robot is not standing at its place."""
        if not isinstance(intent, Beam) or 0 <= beliefs.time - self._beamed_at < BEAM_PAUSE:
            return None
        missed = beliefs.pose.position.distance_to(intent.pose.position) + beliefs.uncertainty > BEAM_MISS
        if not missed and body.posture is Posture.UPRIGHT:
            return None
        self._beamed_at = beliefs.time
        return intent.pose

    def request(self, intent: Intent, beliefs: Beliefs, body: BodyState, motion: MotionSystem) -> Request:
        if motion.busy or isinstance(intent, Beam):
            self._request = Halt()
        elif get_up := self._get_up.step(body):
            self._request = get_up
        elif isinstance(intent, Save):
            self._request = _SAVES[intent]
        elif motion.running:
            self._request = run_to(intent, beliefs, running=isinstance(self._request, RUNS)) or Halt()
        elif motion.walk.between_steps or isinstance(self._request, Play):
            step = self._next_step(intent, beliefs, body, motion)
            self._request = give_way(step, beliefs) if isinstance(step, Walk) else step
        return self._request

    def _next_step(self, intent: Intent, beliefs: Beliefs, body: BodyState, motion: MotionSystem) -> Request:
        if motion.handing_over or not isinstance(intent, (GoTo, *AT_THE_BALL)):
            return Halt()
        if motion.can_run and (run := run_to(intent, beliefs, running=False)):
            return run
        walk = motion.walk
        forward, sideways, turn = walk.velocity
        stride = Stride(
            beliefs.pose, *walk.end_of_step(body), walk.landing_foot, walk.foot_place, math.hypot(forward, sideways),
            turn, walk.standing, walk.step_seconds, motion.motions.approach,
        )  # fmt: skip
        if isinstance(intent, GoTo):
            return go_to(intent, stride, halting=isinstance(self._request, Halt))
        if beliefs.ball is None:
            return _SEARCH
        if isinstance(intent, KickBall):
            return self._kick.step(intent, beliefs.ball, stride, motion.motions)
        return conduct(intent if isinstance(intent, Conduct) else Conduct(intent.target), beliefs.ball, stride)
