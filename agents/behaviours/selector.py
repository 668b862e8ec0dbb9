"""Pick the behaviour for an intent. A fall overrides every intent but a beam."""

import math
from typing import assert_never

from agents.behaviours.conduct import conduct
from agents.behaviours.get_up import GetUp
from agents.behaviours.go_to import go_to
from agents.behaviours.kick_ball import KickApproach
from agents.behaviours.run_to import run_to
from agents.beliefs import Beliefs
from agents.intents import Beam, Conduct, GoTo, Intent, KickBall, Perform, Save, Stand, StrikeBall
from agents.motion.requests import RUNS, Gait, Halt, Play, Request, Walk
from agents.motion.status import MotionStatus, Posture, Stance
from soccer.abilities import Abilities
from soccer.geometry import Pose
from strategy.navigation.navigator import Course
from strategy.settings import PositionSettings

BEAM_PAUSE = 0.8  # seconds in which to land and look round before judging a beam
BEAM_MISS = 0.25
LOOK_AHEAD = 0.7  # metres along a course, to the point that the walk steers at

_SAVES = {Save.DIVE_LEFT: Play("dive"), Save.DIVE_RIGHT: Play("dive", mirrored=True), Save.BLOCK: Play("block")}
_SEARCH = Walk(0.0, 0.0, 2.0)


class Behaviours:
    def __init__(self) -> None:
        self._get_up = GetUp()
        self._kick = KickApproach()
        self._request: Request = Halt()
        self._beamed_at = -math.inf

    def configure(self, abilities: Abilities, settings: PositionSettings) -> None:
        self._abilities, self._settings = abilities, settings

    def beam(self, intent: Intent, beliefs: Beliefs, posture: Posture) -> Pose | None:
        """Where to beam in this cycle: only when the robot is not standing at its place."""
        if not isinstance(intent, Beam) or 0 <= beliefs.time - self._beamed_at < BEAM_PAUSE:
            return None
        missed = beliefs.pose.position.distance_to(intent.pose.position) + beliefs.uncertainty > BEAM_MISS
        if not missed and posture is Posture.UPRIGHT:
            return None
        self._beamed_at = beliefs.time
        return intent.pose

    def request(self, intent: Intent, course: Course | None, beliefs: Beliefs, motion: MotionStatus) -> Request:
        if motion.busy or isinstance(intent, Beam):
            self._request = Halt()
        elif get_up := self._get_up.step(motion.posture, motion.spin):
            self._request = get_up
        elif isinstance(intent, Save):
            self._request = _SAVES[intent]
        elif isinstance(intent, Perform):
            self._request = Play(intent.name, intent.mirrored)
        elif isinstance(intent, Stand) or motion.handing_over:
            self._request = Halt()
        elif motion.running or motion.stance:
            self._request = self._travel(intent, course, beliefs, motion)
        elif isinstance(self._request, Play):
            self._request = Halt()
        return self._request

    def _travel(
        self,
        intent: GoTo | KickBall | Conduct | StrikeBall,
        course: Course | None,
        beliefs: Beliefs,
        motion: MotionStatus,
    ) -> Request:
        running = motion.running and isinstance(self._request, RUNS)
        if motion.can_run and (run := run_to(intent, course, beliefs, self._abilities, self._settings, running)):
            return run
        if motion.stance is None:
            return _SEARCH if self._abilities.agile else Halt()
        step = self._step(intent, course, beliefs, motion.stance)
        if course is not None and isinstance(step, Walk) and course.speed < self._abilities.walk_speed:
            return _slowed(step, course.speed)
        return step

    def _step(
        self, intent: GoTo | KickBall | Conduct | StrikeBall, course: Course | None, beliefs: Beliefs, stance: Stance
    ) -> Request:
        pose, ball = beliefs.pose, beliefs.ball
        via = course and pose.position.moved(
            course.direction, min(LOOK_AHEAD, pose.position.distance_to(intent.target))
        )
        if isinstance(intent, GoTo):
            return go_to(intent, via, pose, stance, halting=isinstance(self._request, Halt))
        if ball is None:
            return _SEARCH
        if isinstance(intent, KickBall):
            return self._kick.step(intent, via, ball, pose, stance)
        if isinstance(intent, Conduct | StrikeBall):
            return conduct(intent.target, via, ball, pose, stance)
        assert_never(intent)


def _slowed(walk: Walk, speed: float) -> Walk:
    share = speed / max(math.hypot(walk.forward, walk.sideways), speed)
    return walk if share == 1.0 else Walk(share * walk.forward, share * walk.sideways, walk.turn, Gait.CIRCLE)
