"""All that the referee sees, remembers and orders. Times are whole cycles, so that no threshold drifts.

Before each cycle's ruling, the simulation fills in where the ball and the players are and what touches what.
Afterwards it carries out the moves of whatever is marked `moved`.
"""

from collections import deque
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from arena.referee.areas import Rectangle
from comms.monitor.snapshot import Foul, FoulKind, Triple
from soccer.competition import CENTRE, GOALKEEPER
from soccer.competitions import SIMSPARK
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode, Side

RULES = SIMSPARK.rules
SECOND = round(1 / CYCLE)
LONG_AGO = -(10**9)


def cycles(seconds: float) -> int:
    return round(seconds * SECOND)


@dataclass(frozen=True)
class MatchOptions:
    """What can be chosen. The defaults are the real server's."""

    half_seconds: float = RULES.half_seconds
    kick_off_after: float | None = None  # seconds from the first robot, and into the break; None waits for a trainer
    penalty_shootout: bool = False  # that of 0.7.3: the left team takes one shot, from the centre
    alternating_shootout: bool = False  # that of later servers; see `shoot_out`


@dataclass(slots=True)
class Ball:
    position: Point = CENTRE
    height: float = BALL_RADIUS
    velocity: Triple = (0.0, 0.0, 0.0)
    moved: bool = False


@dataclass(slots=True)
class Conduct:
    """A player's counts towards fouls. A pause in the game or a penalty starts them afresh."""

    lying: int = 0
    not_standing: int = 0
    standing: int = 0
    in_own_area: bool = False
    in_contact: bool = False
    last_ball_touch: int = LONG_AGO
    last_fair_contact: int = LONG_AGO
    sent_off_for: FoulKind | None = None
    held: int = 0


@dataclass(slots=True, eq=False)
class Footballer:
    side: Side
    number: int
    position: Point = CENTRE  # of the torso
    height: float = 0.385
    extent: tuple[float, float, float, float] = (-0.1, 0.1, -0.15, 0.15)  # a `Rectangle` round it, from the torso
    velocities: deque[tuple[float, float]] = field(default_factory=lambda: deque([(0.0, 0.0)] * 3, maxlen=3))
    colliding_limbs: int = 0  # a bit per limb that is deep inside another part
    frozen_at: dict[int, int] = field(default_factory=dict)  # when each limb's last freeze began
    conduct: Conduct = field(default_factory=Conduct)
    last_moved: int = LONG_AGO
    moved: bool = False

    @property
    def is_goalkeeper(self) -> bool:
        return self.number == GOALKEEPER

    @property
    def outline(self) -> Rectangle:
        (x, y), (x_low, x_high, y_low, y_high) = self.position, self.extent
        return Rectangle(x + x_low, x + x_high, y + y_low, y + y_high)


class Touch(NamedTuple):
    player: Footballer
    time: int


class Kick(NamedTuple):
    """The touch that took a restart. It is kept until the ball is played a second time."""

    touch: Touch
    indirect: bool


class Shot(NamedTuple):
    side: Side
    began: int


class Collision(NamedTuple):
    first: Footballer
    second: Footballer
    point: Point  # the mean of their contact points


@dataclass(slots=True)
class Pass:
    """The latest pass mode, for the scoring ban and the wait that follow it."""

    side: Side
    spot: Point
    ended: int
    ball_left_circle: bool = False
    receivers: set[int] = field(default_factory=set)  # numbers of the team's players who have touched the ball
    ban_lifted: bool = False


@dataclass(slots=True)
class Game:
    options: MatchOptions = field(default_factory=MatchOptions)
    random: Random = field(default_factory=lambda: Random(0))
    # Seen in this cycle
    ball: Ball = field(default_factory=Ball)
    players: list[Footballer] = field(default_factory=list)
    touching_ball: list[Footballer] = field(default_factory=list)
    collisions: list[Collision] = field(default_factory=list)
    # The state of play
    time: int = 0
    half: int = 1
    score: dict[Side, int] = field(default_factory=lambda: dict.fromkeys(Side, 0))
    mode: PlayMode = PlayMode.BEFORE_KICK_OFF
    mode_began: int = 0
    waited: int = 0  # for a kick-off, while the clock stands
    fouls: list[Foul] = field(default_factory=list)
    # What the rules remember
    spot: Point = CENTRE  # where a restart is, or would be, taken
    ball_placed: bool = False  # on the spot of this restart
    last_touch: Touch | None = None
    kick: Kick | None = None
    last_pass: Pass | None = None
    kick_off_ban: Side | None = None  # the team that kicked off, until it may score
    kicked_off_in_half: int = 0
    next_half_kick_off: Side = Side.LEFT
    shots: list[Shot] = field(default_factory=list)  # of an alternating shoot-out

    @property
    def mode_time(self) -> int:
        return self.time - self.mode_began

    @property
    def is_paused(self) -> bool:
        """Players may beam, and nothing is a foul."""
        return self.mode is PlayMode.BEFORE_KICK_OFF or self.mode.phase is Phase.GOAL

    @property
    def is_shootout(self) -> bool:
        return self.options.penalty_shootout and self.score[Side.LEFT] == 0

    @property
    def furthest_beam(self) -> float:
        """The largest x, in its team's frame, that a player may beam to."""
        return SIMSPARK.field.half_length if self.options.alternating_shootout else 0.0

    def team(self, side: Side) -> list[Footballer]:
        return [player for player in self.players if player.side is side]

    def set_mode(self, mode: PlayMode) -> None:
        if mode is not self.mode:
            self.mode, self.mode_began, self.waited, self.ball_placed = mode, self.time, 0, False

    def set_time(self, time: int) -> None:
        """As on the real server, the mode's start stays where it was, while the players' immunities keep their age."""
        for player in self.players:
            player.last_moved += time - self.time
            player.conduct.last_ball_touch += time - self.time
            player.conduct.last_fair_contact += time - self.time
        self.time = time

    def place_ball(self, spot: Point, height: float = BALL_RADIUS) -> None:
        self.ball, self.spot = Ball(spot, height, moved=True), spot

    def record_foul(self, player: Footballer, kind: FoulKind) -> None:
        self.fouls.append(Foul(len(self.fouls) + 1, kind, player.side, player.number))
