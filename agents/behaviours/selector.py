"""Pick the behaviour for an intent. A fall overrides every intent but a beam."""

import math
from typing import assert_never

from agents.behaviours.conduct import conduct
from agents.behaviours.get_up import GetUp
from agents.behaviours.give_way import give_way
from agents.behaviours.go_to import go_to
from agents.behaviours.kick_ball import KickApproach
from agents.behaviours.run_to import run_to
from agents.beliefs import Beliefs
from agents.intents import Beam, Conduct, GoTo, Intent, KickBall, Save, Stand, StrikeBall
from agents.motion.requests import RUNS, Halt, Play, Request, Walk
from agents.motion.status import MotionStatus, Posture, Stance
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

    def beam(self, intent: Intent, beliefs: Beliefs, posture: Posture) -> Pose | None:
        """Where to beam in this cycle: only when the robot is not standing at its place."""
        if not isinstance(intent, Beam) or 0 <= beliefs.time - self._beamed_at < BEAM_PAUSE:
            return None
        missed = beliefs.pose.position.distance_to(intent.pose.position) + beliefs.uncertainty > BEAM_MISS
        if not missed and posture is Posture.UPRIGHT:
            return None
        self._beamed_at = beliefs.time
        return intent.pose

    def request(self, intent: Intent, beliefs: Beliefs, motion: MotionStatus) -> Request:
        if motion.busy or isinstance(intent, Beam):
            self._request = Halt()
        elif get_up := self._get_up.step(motion.posture, motion.spin):
            self._request = get_up
        elif isinstance(intent, Save):
            self._request = _SAVES[intent]
        elif motion.running:
            self._request = run_to(intent, beliefs, running=isinstance(self._request, RUNS)) or Halt()
        elif motion.stance:
            step = self._next_step(intent, beliefs, motion, motion.stance)
            self._request = give_way(step, beliefs) if isinstance(step, Walk) else step
        elif isinstance(self._request, Play):
            self._request = Halt()
        return self._request

    def _next_step(
        self,
        intent: Stand | GoTo | KickBall | Conduct | StrikeBall,
        beliefs: Beliefs,
        motion: MotionStatus,
        stance: Stance,
    ) -> Request:
        if motion.handing_over or isinstance(intent, Stand):
            return Halt()
        if motion.can_run and (run := run_to(intent, beliefs, running=False)):
            return run
        if isinstance(intent, GoTo):
            return go_to(intent, beliefs.pose, stance, halting=isinstance(self._request, Halt))
        if beliefs.ball is None:
            return _SEARCH
        if isinstance(intent, KickBall):
            return self._kick.step(intent, beliefs.ball, beliefs.pose, stance)
        if isinstance(intent, Conduct | StrikeBall):
            return conduct(
                intent if isinstance(intent, Conduct) else Conduct(intent.target), beliefs.ball, beliefs.pose, stance
            )
        assert_never(intent)
