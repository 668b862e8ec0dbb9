"""All that the referee sees, remembers and orders.

Times are in whole cycles, so that no threshold drifts. Positions are in metres in the world frame.

Before the referee rules in a cycle, the simulation fills in where the ball and the players are, and what touches what.
Afterwards it moves whatever the referee has marked as `moved`.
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
SECOND = round(1 / CYCLE)  # in cycles
LONG_AGO = -(10**9)  # the time of something that has never happened


def cycles(seconds: float) -> int:
    return round(seconds * SECOND)


@dataclass(frozen=True)
class MatchOptions:
    """What can be chosen about a match. The defaults are SimSpark's."""

    half_seconds: float = RULES.half_seconds
    # The seconds from the first robot's arrival to the kick-off, and the length of the break. None waits for a trainer.
    kick_off_after: float | None = None
    penalty_shootout: bool = False  # the shoot-out of 0.7.3: the left team takes one shot, from the centre
    alternating_shootout: bool = False  # the shoot-out of later servers; see `shoot_out.py`


@dataclass(slots=True)
class Ball:
    position: Point = CENTRE
    height: float = BALL_RADIUS
    velocity: Triple = (0.0, 0.0, 0.0)
    moved: bool = False


@dataclass(slots=True)
class Discipline:
    """What the referee has counted against one player. A pause in the game, or a penalty, starts it afresh."""

    lying: int = 0  # cycles with the torso on the ground
    not_standing: int = 0  # cycles since the player last stood for a while
    standing: int = 0  # cycles in a row
    in_own_area: bool = False  # in the last cycle
    in_contact: bool = False  # with another robot, in the last cycle
    last_ball_touch: int = LONG_AGO
    last_fair_contact: int = LONG_AGO  # with an opponent, and judged not to be charging
    sent_off_for: FoulKind | None = None  # set while the player is being sent off
    held: int = 0  # cycles for which it has been held in the air for that


@dataclass(slots=True, eq=False)
class Footballer:
    """A robot that has joined a team, as the referee knows it."""

    side: Side
    number: int
    position: Point = CENTRE  # of the torso
    height: float = 0.385  # of the torso
    extent: tuple[float, float, float, float] = (-0.1, 0.1, -0.15, 0.15)  # the edges of its outline, from the torso
    # The torso's, in the last three cycles.
    velocities: deque[tuple[float, float]] = field(default_factory=lambda: deque([(0.0, 0.0)] * 3, maxlen=3))
    colliding_limbs: int = 0  # a bit for each limb that is deep inside another part of this robot
    frozen_at: dict[int, int] = field(default_factory=dict)  # when each limb's last freeze began
    discipline: Discipline = field(default_factory=Discipline)
    last_moved: int = LONG_AGO  # when the referee last moved it
    moved: bool = False

    @property
    def is_goalkeeper(self) -> bool:
        return self.number == GOALKEEPER

    @property
    def outline(self) -> Rectangle:
        """The rectangle on the ground that holds the whole robot."""
        (x, y), (x_low, x_high, y_low, y_high) = self.position, self.extent
        return Rectangle(x + x_low, x + x_high, y + y_low, y + y_high)


class Touch(NamedTuple):
    player: Footballer
    time: int


class Kick(NamedTuple):
    """The touch with which a restart was taken. It is remembered until the ball is played a second time."""

    touch: Touch
    indirect: bool  # whether a goal needs that second touch


class Shot(NamedTuple):
    """One team's turn in an alternating shoot-out."""

    side: Side
    began: int


class Collision(NamedTuple):
    first: Footballer
    second: Footballer
    point: Point  # the mean of their contact points


@dataclass(slots=True)
class Pass:
    """The latest pass mode, which is remembered for the scoring ban and the wait that follow it."""

    side: Side
    spot: Point
    ended: int
    ball_left_circle: bool = False
    # The shirt numbers of the team's players who have touched the ball since.
    receivers: set[int] = field(default_factory=set)
    ban_lifted: bool = False


@dataclass(slots=True)
class Game:
    options: MatchOptions = field(default_factory=MatchOptions)
    random: Random = field(default_factory=lambda: Random(0))

    # What the simulation reports in this cycle.
    ball: Ball = field(default_factory=Ball)
    players: list[Footballer] = field(default_factory=list)
    touching_ball: list[Footballer] = field(default_factory=list)
    collisions: list[Collision] = field(default_factory=list)

    # The state of play.
    time: int = 0
    half: int = 1
    score: dict[Side, int] = field(default_factory=lambda: dict.fromkeys(Side, 0))
    mode: PlayMode = PlayMode.BEFORE_KICK_OFF
    mode_began: int = 0
    waited: int = 0  # cycles spent waiting for a kick-off, while the clock stands still
    fouls: list[Foul] = field(default_factory=list)

    # What the rules remember.
    spot: Point = CENTRE  # where a restart is, or would be, taken
    ball_placed: bool = False  # whether the ball has been put on the spot for this restart
    last_touch: Touch | None = None
    kick: Kick | None = None
    last_pass: Pass | None = None
    kick_off_ban: Side | None = None  # the team that kicked off, until it may score
    kicked_off_in_half: int = 0  # the half of the latest kick-off; 0 before the first
    next_half_kick_off: Side = Side.LEFT
    shots: list[Shot] = field(default_factory=list)  # of an alternating shoot-out

    @property
    def mode_time(self) -> int:
        """The cycles since the play mode last changed."""
        return self.time - self.mode_began

    @property
    def is_paused(self) -> bool:
        """Whether play has stopped before a kick-off. Players may then beam, and nothing is a foul."""
        return self.mode is PlayMode.BEFORE_KICK_OFF or self.mode.phase is Phase.GOAL

    @property
    def is_shootout(self) -> bool:
        """Whether the single shot of a 0.7.3 shoot-out is still going on."""
        return self.options.penalty_shootout and self.score[Side.LEFT] == 0

    @property
    def furthest_beam(self) -> float:
        """The largest x, in its team's frame, that a player may beam to."""
        return SIMSPARK.field.half_length if self.options.alternating_shootout else 0.0

    def team(self, side: Side) -> list[Footballer]:
        return [player for player in self.players if player.side is side]

    def set_mode(self, mode: PlayMode) -> None:
        if mode is not self.mode:
            self.mode = mode
            self.mode_began = self.time
            self.waited = 0
            self.ball_placed = False

    def set_time(self, time: int) -> None:
        """Set the clock. As on SimSpark, `mode_began` stays as it is, but the players' immunities keep their age."""
        for player in self.players:
            player.last_moved += time - self.time
            player.discipline.last_ball_touch += time - self.time
            player.discipline.last_fair_contact += time - self.time
        self.time = time

    def place_ball(self, spot: Point, height: float = BALL_RADIUS) -> None:
        self.ball = Ball(spot, height, moved=True)
        self.spot = spot

    def record_foul(self, player: Footballer, kind: FoulKind) -> None:
        self.fouls.append(Foul(len(self.fouls) + 1, kind, player.side, player.number))
