"""One player: percepts in, actions out. It is a deterministic function of its seed, its settings and its percepts."""

from agents.behaviours.selector import Behaviours
from agents.beliefs import Beliefs
from agents.decisions.decision import Activity, Decision
from agents.decisions.mind import Mind
from agents.intents import AT_THE_BALL, Intent
from agents.motion.status import Posture
from agents.settings import PlayerSettings
from comms.action import Action
from comms.percept import AnyPercept
from comms.say.radio import Reception
from soccer.play_modes import Side

RUN_STEERING = 4  # cycles between two orders to the run, for a player at leisure

_WATCHFUL = (Activity.GUARD, Activity.SAVE, Activity.BLOCK)


class Player:
    """`beliefs` and `decision` are the latest values of each stage, for observers.

    Body, trackers and motion run in every cycle. A player that is only taking up its place decides only a few times a
    second and when there is news, and renews its beliefs only to decide or to steer.
    """

    beliefs: Beliefs
    decision: Decision

    def __init__(self, number: int, side: Side, settings: PlayerSettings, seed: int) -> None:
        self.robot = settings.platform.robot(number, side, settings, seed)
        self._mind = Mind(number, settings.team_name, settings.tactics, self.robot.abilities, seed)
        self._behaviours = Behaviours()
        self._unsteered = 0  # cycles since the behaviours were asked

    @property
    def heard(self) -> list[Reception]:
        """What became of the messages in the last percept."""
        return self._mind.heard

    def reconfigure(self, settings: PlayerSettings) -> None:
        """Take up new tactics and motions, between two cycles."""
        self.robot.reconfigure(settings)
        self._mind.reconfigure(settings.tactics, self.robot.abilities)

    def step(self, percept: AnyPercept) -> Action:
        self.sense(percept)
        return self.act()

    def sense(self, percept: AnyPercept) -> None:
        """Digest one percept. A player that is behind senses all that wait, and then acts once."""
        self.robot.perceive(percept, self._mind.hear(percept))
        if not self._mind.at_leisure:
            self.beliefs = self.robot.describe()

    def act(self) -> Action:
        if self._mind.at_leisure:
            return self._carry_on()
        decision = self.decision = self._mind.decide(self.beliefs, self.robot.body)
        speeds, _, beam, _ = self.follow(decision.intent, decision.move.activity in _WATCHFUL)
        return Action(speeds, decision.say, beam, decision.request_pass)

    def _carry_on(self) -> Action:
        """The behaviours are asked only for the walk's next step, to steer the run, or after a fall."""
        decision = self.decision
        if decision.say:
            self.decision = decision._replace(say=None)
        self._unsteered += 1
        due = self._unsteered >= RUN_STEERING if self.robot.running else self.robot.between_steps
        if due or self.robot.body.posture is not Posture.UPRIGHT:
            self.beliefs = self.robot.describe()
            return self.follow(decision.intent)
        return Action(self.robot.move(self._request))

    def follow(self, intent: Intent, watch_ball: bool = False) -> Action:
        """Carry out `intent` for one cycle, whoever decided it."""
        beliefs, body, self._unsteered = self.beliefs, self.robot.body, 0
        beam = self._behaviours.beam(intent, beliefs, body.posture)
        if beam is not None:
            self.robot.stand()
        self._request = self._behaviours.request(intent, beliefs, self.robot.status())
        self.robot.look(beliefs, watch_ball or isinstance(intent, AT_THE_BALL))
        return Action(self.robot.move(self._request), beam=beam)
