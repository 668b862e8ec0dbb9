"""One NAO: its body model, world model, gaze and motions, as a player sees them."""

import math
from collections.abc import Sequence

from agents.beliefs import Beliefs, Hearsay
from agents.motion.requests import Play, Request, RunTo, Strike
from agents.motion.status import KickRange, MotionStatus, Stance
from agents.nao.body.model import BodyModel
from agents.nao.body.state import BodyState
from agents.nao.motion.abilities import abilities_of
from agents.nao.motion.kicks.base import WINDOW, KickFile
from agents.nao.motion.library import Motions
from agents.nao.motion.system import MotionSystem
from agents.nao.settings import NaoSettings
from agents.nao.skills.sensing import Sensing
from agents.nao.world.gaze import Gaze
from agents.nao.world.model import WorldModel
from agents.skills.parts import KICK, RUN, STRIKE
from agents.skills.requested import relative_ball_velocity
from agents.skills.senses import Senses
from basics.arrays import Floats
from comms.simspark.percept import Percept
from soccer.play_modes import Side

# A kick from standing that begins above either of these is mishit one time in three.
FASTEST_WALK = 0.035  # m/s
FASTEST_TURN = 0.15  # rad/s


class NaoRobot:
    body: BodyState

    def __init__(self, number: int, side: Side, settings: NaoSettings, seed: int) -> None:
        self._body_model = BodyModel(settings.robot_type)
        self._networks = settings.networks
        shoot_out = settings.tactics.section.penalty_shootout
        self.world = WorldModel(
            number, side, settings.team_name, settings.localization, seed, self._networks.pose_filter, shoot_out
        )
        self.motion = MotionSystem(settings.robot_type, settings.motions, self._networks)
        self._gaze = Gaze()
        self._neck = (0.0, 0.0)  # the yaw and pitch that the gaze wants
        self._sensing = Sensing()
        self._note_abilities(settings.motions)

    def reconfigure(self, settings: NaoSettings) -> None:
        self.motion.reconfigure(settings.motions)
        self._note_abilities(settings.motions)

    @property
    def side(self) -> Side:
        return self.world.side

    @property
    def running(self) -> bool:
        return self.motion.running

    @property
    def between_steps(self) -> bool:
        walk = self.motion.walk
        return walk.between_steps and not walk.standing

    @property
    def kicking_foot(self) -> int | None:
        return self.motion.kicking_foot

    def perceive(self, percept: Percept, hearsay: Sequence[Hearsay]) -> None:
        body = self._body_model.update(percept)
        self._body_before = getattr(self, "body", body)
        self.body = body
        self.world.track(percept, self.body, self.motion.odometry, hearsay)

    def describe(self) -> Beliefs:
        return self.world.describe()

    def status(self) -> MotionStatus:
        motion, body = self.motion, self.body
        busy, running = motion.busy, motion.running
        stance = self._stance() if motion.walk.between_steps and not (busy or running) else None
        spin = math.hypot(*body.gyro.tolist())
        return MotionStatus(
            body.posture, spin, busy, motion.kicking, motion.can_run, running, motion.handing_over, stance
        )

    def look(self, beliefs: Beliefs, watch_ball: bool) -> None:
        self._neck = self._gaze.look(beliefs, self.body, watch_ball)

    def stand(self) -> None:
        self.motion.stand()

    def move(self, request: Request) -> Floats:
        if self.motion.aiming and not isinstance(request, Strike | Play):
            beliefs = self.describe()
            request = Strike(beliefs.ball.relative, relative_ball_velocity(beliefs), 0.0) if beliefs.ball else request
        return self.motion.step(request, self.body, self._neck)

    def parts_for(self, request: Request) -> tuple[str, ...]:
        if isinstance(request, Strike):
            return (KICK,) if request.long else (STRIKE,)
        return (RUN,) if isinstance(request, RunTo) else ()

    def senses(self, request: Request) -> Senses:
        return self._sensing.senses(self.body, self._body_before, self.motion.targets, self.describe(), request)

    def _note_abilities(self, motions: Motions) -> None:
        """Work out what the robot can do with these motions."""
        self.abilities = abilities_of(motions, self._networks)
        kicks = {name: motions.get(name, KickFile) for name in motions.kick_names}
        self._approach = motions.approach
        self._kicks = tuple(
            KickRange(name, kick.shortest, kick.longest, kick.spot, WINDOW, FASTEST_WALK, FASTEST_TURN)
            for name, kick in kicks.items()
        )

    def _stance(self) -> Stance:
        walk = self.motion.walk
        forward, sideways, turn = walk.velocity
        path, ankle = walk.end_of_step(self.body)
        return Stance(
            path=path,
            ankle=ankle,
            foot=walk.landing_foot,
            foot_place=walk.foot_place,
            speed=math.hypot(forward, sideways),
            turn=turn,
            standing=walk.standing,
            seconds=walk.step_seconds,
            tuning=self._approach,
            kicks=self._kicks,
        )
