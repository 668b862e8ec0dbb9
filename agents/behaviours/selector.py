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

_BEAM_PAUSE = 0.8  # s in which a robot lands and looks round, before it judges where a beam has put it
_STRAIGHTENING_SECONDS = 0.4  # after a get-up or a dive. A NAO that is beamed with bent legs falls again.
_BEAM_TOLERANCE = 0.25  # m; a robot that may be further from its place beams again
_LOOK_AHEAD = 0.7  # m along the navigator's course, to the point that the walk steers at

_SAVES = {Save.DIVE_LEFT: Play("dive"), Save.DIVE_RIGHT: Play("dive", mirrored=True), Save.BLOCK: Play("block")}
_TURN_ON_THE_SPOT = Walk(forward=0.0, sideways=0.0, turn=2.0)


class Behaviours:
    """Turns an intent into a request to the motion stage, once in each cycle in which the player steers."""

    def __init__(self) -> None:
        self._get_up = GetUp()
        self._kick = KickApproach()
        self._request: Request = Halt()
        self._beamed_at = -math.inf
        self._busy_at = -math.inf  # when a keyframe motion or a kick last had the body

    def configure(self, abilities: Abilities, settings: PositionSettings) -> None:
        self._abilities = abilities
        self._settings = settings

    def beam(self, intent: Intent, beliefs: Beliefs, motion: MotionStatus) -> Pose | None:
        """Return where to beam in this cycle, or None if the robot should not, or stands at its place already."""
        if motion.busy and not self._abilities.agile:
            self._busy_at = beliefs.time
        if not isinstance(intent, Beam) or 0 <= beliefs.time - self._beamed_at < _BEAM_PAUSE:
            return None
        if 0 <= beliefs.time - self._busy_at < _STRAIGHTENING_SECONDS:
            return None
        missed = beliefs.pose.position.distance_to(intent.pose.position) + beliefs.uncertainty > _BEAM_TOLERANCE
        if not missed and motion.posture is Posture.UPRIGHT:
            return None
        self._beamed_at = beliefs.time
        return intent.pose

    def request(self, intent: Intent, course: Course | None, beliefs: Beliefs, motion: MotionStatus) -> Request:
        """Return the request for this cycle. In the middle of a step the walk reads none, so the last one stands."""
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
        """Run if the way calls for it, and otherwise walk."""
        running = motion.running and isinstance(self._request, RUNS)
        if motion.can_run and (run := run_to(intent, course, beliefs, self._abilities, self._settings, running)):
            return run
        if motion.stance is None:
            return _TURN_ON_THE_SPOT if self._abilities.agile else Halt()
        step = self._step(intent, course, beliefs, motion.stance)
        if course is not None and isinstance(step, Walk) and course.speed < self._abilities.walk_speed:
            return _slowed(step, course.speed)
        return step

    def _step(
        self, intent: GoTo | KickBall | Conduct | StrikeBall, course: Course | None, beliefs: Beliefs, stance: Stance
    ) -> Request:
        pose, ball = beliefs.pose, beliefs.ball
        via = None
        if course is not None:
            via = pose.position.moved(course.direction, min(_LOOK_AHEAD, pose.position.distance_to(intent.target)))
        if isinstance(intent, GoTo):
            return go_to(intent, via, pose, stance, halting=isinstance(self._request, Halt))
        if ball is None:
            return _TURN_ON_THE_SPOT
        if isinstance(intent, KickBall):
            return self._kick.step(intent, via, ball, pose, stance)
        if isinstance(intent, Conduct | StrikeBall):
            return conduct(intent.target, via, ball, pose, stance)
        assert_never(intent)


def _slowed(walk: Walk, speed: float) -> Walk:
    """Return `walk` in the same direction, at no more than `speed` in m/s."""
    share = speed / max(math.hypot(walk.forward, walk.sideways), speed)
    return walk if share == 1.0 else Walk(share * walk.forward, share * walk.sideways, walk.turn, Gait.CIRCLE)
