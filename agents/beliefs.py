"""What a player believes about the match. The world model hands this to the decisions and the behaviours.

Values are in metres, seconds and radians. Places and velocities are in the team's frame, with our goal at negative x.
"""

from typing import NamedTuple

from basics.arrays import Floats
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase


class Game(NamedTuple):
    time: float  # on the referee's clock
    phase: Phase
    ours: bool  # whether we take this restart, or scored this goal; False in phases that have no side
    our_score: int
    their_score: int


class Ball(NamedTuple):
    position: Point
    height: float  # of its centre
    velocity: Point
    relative: Point  # from the robot, with x ahead; nearby, this is more exact than `position` and the pose can give
    resting_place: Point  # where it will stop if nobody touches it
    age: float  # seconds since this player last saw it or heard of it
    seen_age: float  # seconds since this player last saw it itself
    uncertainty: float  # the standard deviation of `position`
    climb: float = 0.0  # its vertical speed
    slip: Point = Point(0.0, 0.0)  # its velocity, less the velocity at which its spin would roll it; 0 while it rolls


class Crossing(NamedTuple):
    """When and where the ball will cross a line of constant x."""

    seconds: float
    y: float
    height: float


class Track(NamedTuple):
    """What is believed of another player."""

    number: int  # on its shirt
    position: Point
    velocity: Point
    fallen: bool
    age: float  # seconds since this player last saw it or heard from it


class Hearsay(NamedTuple):
    """What a team-mate said of itself, and of the ball if it sees one."""

    number: int
    position: Point
    fallen: bool
    ball: Point | None


class Beliefs(NamedTuple):
    time: float  # on the server's clock, which also runs while the game's clock stands still
    game: Game
    pose: Pose  # this player's own, on the ground under its torso
    uncertainty: float  # the standard deviation of its position; over 1 m when it is lost
    velocity: Point
    ball: Ball | None  # None until the ball is first known, and again after a while with no news of it
    teammates: tuple[Track, ...]  # without this player
    opponents: tuple[Track, ...]
    particles: Floats  # (n, 3) the particle filter's poses, to draw; not a copy, so it changes with the next percept
