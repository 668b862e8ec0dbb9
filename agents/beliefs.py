"""What the world model hands to the later stages. Everything is in the team's frame: our goal at negative x."""

from typing import NamedTuple

from basics.arrays import Floats
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase


class Game(NamedTuple):
    time: float
    phase: Phase
    ours: bool  # we take this restart, or scored this goal; False in phases that have no side
    our_score: int
    their_score: int


class Ball(NamedTuple):
    position: Point
    height: float
    velocity: Point
    relative: Point  # in the robot's ground frame; nearby it is more exact than `position` and the pose give
    resting_place: Point  # where it will stop if nobody touches it
    age: float  # seconds since this player last saw it or heard of it
    seen_age: float  # seconds since this player last saw it itself
    uncertainty: float  # standard deviation of `position`
    climb: float = 0.0  # vertical speed
    slip: Point = Point(0.0, 0.0)  # velocity minus the speed at which its spin would roll it; 0 while it rolls


class Crossing(NamedTuple):
    """When and where the ball will cross a line of constant x."""

    seconds: float
    y: float
    height: float


class Track(NamedTuple):
    """Another player."""

    number: int
    position: Point
    velocity: Point
    fallen: bool
    age: float


class Hearsay(NamedTuple):
    """What a team-mate said of itself and of the ball that it sees."""

    number: int
    position: Point
    fallen: bool
    ball: Point | None


class Beliefs(NamedTuple):
    time: float  # the server's
    game: Game
    pose: Pose  # of the ground frame under the torso
    uncertainty: float  # standard deviation of the position; metres when lost
    velocity: Point
    ball: Ball | None  # None until it is known, and once it has faded
    teammates: tuple[Track, ...]  # without this player
    opponents: tuple[Track, ...]
    particles: Floats  # (n, 3) for observers; not a copy, so it changes with the next percept
