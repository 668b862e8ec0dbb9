"""One player: percepts in, actions out. It is a deterministic function of its seed, its settings and its percepts."""

from agents.behaviours.selector import Behaviours
from agents.beliefs import Beliefs
from agents.decisions.decision import Activity, Decision
from agents.decisions.mind import Mind
from agents.intents import AT_THE_BALL, Intent
from agents.nao.body.model import BodyModel
from agents.nao.body.state import BodyState, Posture
from agents.nao.motion.abilities import abilities_of
from agents.nao.motion.system import MotionSystem
from agents.nao.world.gaze import Gaze
from agents.nao.world.model import WorldModel
from agents.settings import PlayerSettings
from comms.say.radio import Reception
from comms.simspark.commands import Action
from comms.simspark.percept import Percept
from soccer.play_modes import Side

RUN_STEERING = 4  # cycles between two orders to the run, for a player at leisure

_WATCHFUL = (Activity.GUARD, Activity.SAVE, Activity.BLOCK)


class Player:
    """`body`, `beliefs` and `decision` are the latest values of each stage, for observers.

    Body, trackers and motion run in every cycle. A player that is only taking up its place decides only a few times a
    second and when there is news, and renews its beliefs only to decide or to steer.
    """

    body: BodyState
    beliefs: Beliefs
    decision: Decision

    def __init__(self, number: int, side: Side, settings: PlayerSettings, seed: int) -> None:
        self._body_model = BodyModel(settings.robot_type)
        self._world_model = WorldModel(
            number, side, settings.team_name, settings.localization, seed, settings.networks.pose_filter
        )
        self._networks = settings.networks
        abilities = abilities_of(settings.motions, self._networks)
        self._mind = Mind(number, settings.team_name, settings.tactics, abilities, seed)
        self._behaviours = Behaviours()
        self._gaze = Gaze()
        self.motion = MotionSystem(settings.robot_type, settings.motions, self._networks)
        self._unsteered = 0  # cycles since the behaviours were asked

    @property
    def heard(self) -> list[Reception]:
        """What became of the messages in the last percept."""
        return self._mind.heard

    def reconfigure(self, settings: PlayerSettings) -> None:
        """Take up new tactics and motions, between two cycles."""
        self._mind.reconfigure(settings.tactics, abilities_of(settings.motions, self._networks))
        self.motion.reconfigure(settings.motions)

    def step(self, percept: Percept) -> Action:
        self.sense(percept)
        return self.act()

    def sense(self, percept: Percept) -> None:
        """Digest one percept. A player that is behind senses all that wait, and then acts once."""
        self.body = self._body_model.update(percept)
        self._world_model.track(percept, self.body, self.motion.odometry, self._mind.hear(percept))
        if not self._mind.at_leisure:
            self.beliefs = self._world_model.describe()

    def act(self) -> Action:
        if self._mind.at_leisure:
            return self._carry_on()
        decision = self.decision = self._mind.decide(self.beliefs, self.body)
        speeds, _, beam, _ = self.follow(decision.intent, decision.move.activity in _WATCHFUL)
        return Action(speeds, decision.say, beam, decision.request_pass)

    def _carry_on(self) -> Action:
        """The behaviours are asked only for the walk's next step, to steer the run, or after a fall."""
        decision, walk = self.decision, self.motion.walk
        if decision.say:
            self.decision = decision._replace(say=None)
        self._unsteered += 1
        due = self._unsteered >= RUN_STEERING if self.motion.running else walk.between_steps and not walk.standing
        if due or self.body.posture is not Posture.UPRIGHT:
            self.beliefs = self._world_model.describe()
            return self.follow(decision.intent)
        return Action(self.motion.step(self._request, self.body, self._neck))

    def follow(self, intent: Intent, watch_ball: bool = False) -> Action:
        """Carry out `intent` for one cycle, whoever decided it."""
        beliefs, body, self._unsteered = self.beliefs, self.body, 0
        beam = self._behaviours.beam(intent, beliefs, body)
        if beam is not None:
            self.motion.stand()
        self._request = self._behaviours.request(intent, beliefs, body, self.motion)
        self._neck = self._gaze.look(beliefs, body, watch_ball or isinstance(intent, AT_THE_BALL))
        return Action(self.motion.step(self._request, body, self._neck), beam=beam)
