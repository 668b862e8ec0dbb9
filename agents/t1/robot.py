"""One T1: its body, world model, gaze and motions, as a player sees them."""

from collections.abc import Sequence

from agents.beliefs import Beliefs, Hearsay
from agents.motion.requests import Request, Strike
from agents.motion.status import MotionStatus
from agents.skills.parts import KICK, RUN, STRIKE
from agents.skills.requested import ball_and_request
from agents.skills.senses import Senses
from agents.t1.body import Body
from agents.t1.motion.library import abilities_of
from agents.t1.motion.orders import order_of
from agents.t1.motion.system import MotionSystem
from agents.t1.settings import T1Settings
from agents.t1.skills.senses import t1_senses
from agents.t1.skills.swing import LONGEST, REACH
from agents.t1.world.aiming import launch_direction, standard_length
from agents.t1.world.gaze import Gaze
from agents.t1.world.model import WorldModel
from basics.arrays import Floats
from comms.mujoco.percept import Percept
from soccer.competitions import MUJOCO
from soccer.geometry import wrap
from soccer.play_modes import Side

_NEARLY_LONGEST = 0.9  # A kick of this share of the longest is made with full power.


class T1Robot:
    """The T1's `Robot`. `agents.platform` says what each member is for."""

    # Its one gait counts as a run, and takes a request in any cycle.
    running = True
    between_steps = False

    def __init__(self, number: int, side: Side, settings: T1Settings) -> None:
        self.side = side
        self.body = Body()
        self.world = WorldModel(number, side, settings.team_name, settings.world)
        self.motion = MotionSystem(settings.skills)
        self.abilities = abilities_of(settings.skills)
        self._skills = settings.skills
        self._gaze = Gaze()

    def reconfigure(self, settings: T1Settings) -> None:
        self.world.settings = settings.world
        self.motion.reconfigure(settings.skills)
        self.abilities = abilities_of(settings.skills)
        self._skills = settings.skills

    @property
    def kicking_foot(self) -> int | None:
        return self.motion.kicking_foot

    def perceive(self, percept: Percept, hearsay: Sequence[Hearsay]) -> None:
        self.body.update(percept)
        self.world.track(percept, self.body, hearsay)

    def describe(self) -> Beliefs:
        return self.world.describe()

    def status(self) -> MotionStatus:
        return self.motion.status(self.body)

    def look(self, beliefs: Beliefs, watch_ball: bool) -> None:
        self._gaze.look(beliefs, watch_ball)

    def stand(self) -> None:
        self.motion.stand()

    def move(self, request: Request) -> Floats:
        if isinstance(request, Strike):
            request = self._allow_for_curve(request)
        return self.motion.step(request, self.body, self._gaze.turn(MUJOCO.cycle))

    def parts_for(self, request: Request) -> tuple[str, ...]:
        if isinstance(request, Strike) and request.ball.length < REACH:
            return (STRIKE, KICK) if self._skills.strike else (STRIKE, KICK, RUN)
        return (RUN,)

    def senses(self, request: Request) -> Senses:
        if isinstance(request, Strike):
            request = self._allow_for_curve(request)
        asked = ball_and_request(self.describe(), request, order_of(request, self.body), LONGEST)
        return t1_senses(self.body.records.copy().reshape(()), asked | {"targets": self.motion.targets.copy()})

    def _allow_for_curve(self, strike: Strike) -> Strike:
        """Return the strike to ask of the network, so that the curving ball ends up where `strike` wants it."""
        pose = self.body.pose
        length = min(strike.distance, self.abilities.longest_strike)
        launch = launch_direction(pose.to_field(strike.ball), pose.heading + strike.direction, length)
        if not self._skills.has_first_strike:
            is_longest = strike.distance >= _NEARLY_LONGEST * self.abilities.longest_strike
            standard = standard_length(pose.heading + strike.direction, length)
            strike = strike._replace(distance=LONGEST if is_longest else standard)
        return strike._replace(direction=wrap(launch - pose.heading))
