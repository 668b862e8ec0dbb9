"""One player: percepts in, actions out. It is a deterministic function of its seed, its settings and its percepts."""

from collections.abc import Sequence

from agents.behaviours.selector import Behaviours
from agents.beliefs import Beliefs, Hearsay
from agents.decisions.decision import Decision, Move
from agents.decisions.mind import Mind
from agents.intents import AT_THE_BALL, Intent
from agents.motion.requests import Halt, Request
from agents.motion.status import Posture
from agents.platform import Robot
from agents.scheduler import Scheduler
from agents.settings import PlayerSettings
from agents.skills.parts import with_replacements
from agents.tactic.skill_player import SkillPlayer
from basics.tuples import make
from comms.action import Action
from comms.percept import AnyPercept
from comms.say.radio import Reception
from soccer.abilities import Abilities
from soccer.geometry import Pose
from soccer.play_modes import Side
from strategy.navigation.navigator import Course


class Player:
    """Turns each percept into an action: it listens, perceives, thinks, steers and moves.

    `beliefs` and `decision` are the latest values of their stages, for observers.
    """

    beliefs: Beliefs
    decision: Decision

    def __init__(self, number: int, side: Side, settings: PlayerSettings, seed: int) -> None:
        self.robot = settings.platform.robot(number, side, settings, seed)
        self.abilities = _abilities(self.robot, settings)
        self._mind = Mind(number, side, settings, self.abilities, seed)
        self._own_skills = SkillPlayer(self._mind.tactic, settings.robot_type)
        self._behaviours = Behaviours()
        self._behaviours.configure(self.abilities, settings.tactics.settings.position)
        self._scheduler = Scheduler()

        # What one stage of a cycle leaves for the next.
        self._hearsay: Sequence[Hearsay] = ()
        self._has_just_thought = False
        self._request: Request = Halt()
        self._beam: Pose | None = None

    @property
    def heard(self) -> list[Reception]:
        """What became of the messages in the last percept."""
        return self._mind.heard

    @property
    def faults(self) -> list[str]:
        """The faults and warnings of the user's tactic, each once and with its file and line. The list only grows."""
        return self._mind.tactic.faults

    @property
    def failed_calls(self) -> int:
        """How many calls of the user's tactic have raised, hung or given a wrong answer."""
        return self._mind.tactic.failed_calls

    @property
    def request(self) -> Request:
        """What the behaviours last asked of the motion stage."""
        return self._request

    @property
    def running(self) -> bool:
        """Whether the run has the body, be it the team's or a user's own."""
        return self._own_skills.status(self.robot.status()).running

    @property
    def kicking_foot(self) -> int | None:
        """The foot that is meant to hit the ball now: 1 for the left, -1 for the right, 0 for either, or else None."""
        return 0 if self._own_skills.is_at_ball else self.robot.kicking_foot

    def note_intent(self, move: Move) -> None:
        """Let observers see `move` as the decision of a player that only `follow`s. It changes nothing that it does."""
        if not hasattr(self, "decision"):
            self.decision = self._mind.decide(self.beliefs, fallen=False, hold=True)
        if move != self.decision.move:
            self.decision = self.decision._replace(move=move, say=None)

    def reconfigure(self, settings: PlayerSettings) -> None:
        """Take up new tactics and motions, between two cycles."""
        self.robot.reconfigure(settings)
        self.abilities = _abilities(self.robot, settings)
        self._mind.configure(settings, self.abilities)
        self._behaviours.configure(self.abilities, settings.tactics.settings.position)
        self._scheduler = Scheduler()

    def step(self, percept: AnyPercept, hold: bool = False) -> Action:
        self.sense(percept)
        return self.act(hold)

    def sense(self, percept: AnyPercept) -> None:
        """Digest one percept. A player that is behind senses all that wait, and then acts once."""
        self.listen(percept)
        self.perceive(percept)

    def act(self, hold: bool = False) -> Action:
        """With `hold` the player votes and speaks, but stands still. That is how a drill begins."""
        self.think(hold)
        self.steer()
        return self.move()

    def follow(self, intent: Intent, watch_ball: bool = False, course: Course | None = None) -> Action:
        """Carry out `intent` for one cycle, whoever decided it. With no `course` the robot goes straight."""
        self.beliefs = self.robot.describe()
        self._steer_by(intent, course, watch_ball)
        return Action(self.robot.move(self._request), beam=self._beam)

    # The five stages of a cycle, in their order.

    def listen(self, percept: AnyPercept) -> None:
        """Take in the team-mates' messages."""
        self._hearsay, news = self._mind.listen(percept)
        self._scheduler.tick(news)

    def perceive(self, percept: AnyPercept) -> None:
        """Bring the body model and the world model up to date."""
        self.robot.perceive(percept, self._hearsay)

    def think(self, hold: bool) -> None:
        """Make a decision, if one is due."""
        self._has_just_thought = self._scheduler.must_think
        if self._has_just_thought:
            self.beliefs = self.robot.describe()
            fallen = self.robot.body.posture is not Posture.UPRIGHT
            self.decision = self._mind.decide(self.beliefs, fallen, hold)
            self._scheduler.thought(self.decision)
        elif self.decision.say:
            self.decision = self.decision._replace(say=None)

    def steer(self) -> None:
        """Turn the decision into a motion request, if a new one is due."""
        self._beam = None
        if not self._has_just_thought:
            if not (self._own_skills.has_body or self._scheduler.must_steer(self.robot)):
                return
            self.beliefs = self.robot.describe()
        move = self.decision.move
        self._steer_by(move.intent, move.course, move.alert)

    def move(self) -> Action:
        """Play one cycle of the requested motion, and return all that goes to the server."""
        requests_pass = self._has_just_thought and self.decision.request_pass
        return make(Action, (self.robot.move(self._request), self.decision.say, self._beam, requests_pass))

    def _steer_by(self, intent: Intent, course: Course | None, watch_ball: bool) -> None:
        robot = self.robot
        beliefs = self.beliefs
        status = robot.status()
        self._beam = self._behaviours.beam(intent, beliefs, status)
        if self._beam is not None:
            robot.stand()
            self._own_skills.drop()
            status = robot.status()
        request = self._behaviours.request(intent, course, beliefs, self._own_skills.status(status))
        self._request = self._own_skills.drive(request, robot)
        robot.look(beliefs, watch_ball or isinstance(intent, AT_THE_BALL))
        self._scheduler.steered()


def step_together(players: Sequence[Player], percepts: Sequence[AnyPercept], hold: bool = False) -> list[Action]:
    """Return what each player's `step` would.

    All players go through one stage before any begins the next. That is faster, since a stage's code then stays in the
    processor's cache.
    """
    for player, percept in zip(players, percepts, strict=True):
        player.listen(percept)
    for player, percept in zip(players, percepts, strict=True):
        player.perceive(percept)
    for player in players:
        player.think(hold)
    for player in players:
        player.steer()
    return [player.move() for player in players]


def _abilities(robot: Robot, settings: PlayerSettings) -> Abilities:
    """Return what the robot can do, with the user's own skills in the place of the team's."""
    tactic = settings.tactics.tactic
    return with_replacements(robot.abilities, tactic.measured) if tactic and tactic.replacements else robot.abilities
