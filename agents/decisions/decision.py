"""What a player decides in one cycle, with the plain data that explains it to the inspector."""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple

from agents.decisions.reason import Reason
from agents.intents import Intent
from agents.situation import Lineup
from agents.tactic.drawing import Drawing
from basics.frozen import FrozenMap
from comms.say.message import Pass
from soccer.geometry import Point
from strategy.hero import Candidate
from strategy.navigation.navigator import Course
from strategy.on_ball import Choice
from strategy.voting import Consensus


class Activity(Enum):
    """What a player is doing, in a word."""

    BEAM = "beam"
    REST = "rest"
    SEARCH = "search"  # it looks for the ball, or for landmarks that tell it where it is
    POSITION = "position"
    MARK = "mark"
    BLOCK = "block"  # the Hero stands between an opponent's ball and our goal
    WAIT = "wait"  # the Hero lets a set play form
    PLAY_BALL = "play_ball"
    COVER = "cover"  # it stands behind the Hero, where a lost duel would send the ball
    RECEIVE = "receive"  # a pass has been announced to it
    GUARD = "guard"
    SAVE = "save"
    TACTIC = "tactic"  # the user's tactic has replaced the intent


class Move(NamedTuple):
    """What a decision maker wants the player to do. Points are in metres, in the team's frame."""

    activity: Activity
    intent: Intent
    alert: bool = False  # it keeps its eyes on the ball, and thinks often
    choice: Choice | None = None  # what the Hero means to do with the ball
    options: tuple[Choice, ...] = ()  # the best of the choices that it weighed, the best first
    request_pass: bool = False  # it asks the server for pass mode
    ready: bool = False  # the next ball may be its own, so it thinks often
    # Navigation adds the rest.
    target: Point | None = None  # where the player is going
    path: tuple[Point, ...] = ()  # the start of the way there; empty when it is straight
    course: Course | None = None  # the direction and the speed that avoid obstacles
    crowded: bool = False  # robots are moving nearby, so it thinks often


class Vote(NamedTuple):
    """This player's own latest vote."""

    candidates: tuple[Candidate, ...]  # for Hero, with the seconds of each criterion; it votes for the first
    weight: float  # from 0 to 1: how much its vote for Hero counts
    roles: tuple[int, ...]  # it proposes role `roles[n - 1]` for player n


class Decision(NamedTuple):
    """The result of thinking once. It stands until the player thinks again."""

    move: Move
    say: str | None  # the message, if it is this player's turn to speak
    is_hero: bool
    reason: Reason
    role: int
    lineup: Lineup
    vote: Vote
    consensus: Consensus  # the tally of the votes that it has heard
    announced: Pass | None = None  # the pass that is in force
    # What the user's tactic last drew, plotted and said.
    drawings: tuple[Drawing, ...] = ()
    plots: Mapping[str, float] = FrozenMap({})
    fields: Mapping[str, float] = FrozenMap({})

    @property
    def intent(self) -> Intent:
        return self.move.intent

    @property
    def request_pass(self) -> bool:
        return self.move.request_pass
