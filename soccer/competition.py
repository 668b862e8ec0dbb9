"""A competition: the field, the size of a team, the clock, the rules' numbers and the say channel.

Strategy, decisions, the supervisor and the inspector are given one as a value. Metres and seconds.
"""

from dataclasses import dataclass
from typing import NamedTuple

from soccer.geometry import Point, clamp
from soccer.play_modes import Phase

GOALKEEPER = 1  # its shirt number
CENTRE = Point(0.0, 0.0)


class Field(NamedTuple):
    """In the team's frame, so our goal is at negative x. It holds numbers only, and can be passed to a kernel."""

    half_length: float
    half_width: float
    goal_half_width: float
    goal_height: float
    goal_depth: float
    area_depth: float  # of the area that only a few defenders may enter, and that a goal kick must leave
    area_half_width: float
    penalty_area_depth: float  # the same area, where a field has only one
    penalty_area_half_width: float
    circle_radius: float
    ball_radius: float

    @property
    def our_goal(self) -> Point:
        return Point(-self.half_length, 0.0)

    @property
    def their_goal(self) -> Point:
        return Point(self.half_length, 0.0)

    def nearest_inside(self, point: Point, margin: float = 0.0) -> Point:
        """The nearest point that is at least `margin` inside the lines."""
        length, width = self.half_length - margin, self.half_width - margin
        x, y = point
        if -length <= x <= length and -width <= y <= width:
            return point
        return Point(clamp(x, -length, length), clamp(y, -width, width))

    def in_our_area(self, point: Point, margin: float = 0.0) -> bool:
        """Whether `point` is in the area in front of our goal, grown by `margin`."""
        return point.x < self.area_depth - self.half_length + margin and abs(point.y) < self.area_half_width + margin

    def goal_side_of(self, point: Point, distance: float) -> Point:
        """The place `distance` from `point` on its line to the centre of our goal."""
        return point.moved(point.bearing_to(self.our_goal), distance)


class PassMode(NamedTuple):
    """A player at a still ball may ask the referee to keep the opponents away for a while."""

    seconds: float
    radius: float  # that the opponents must keep
    reach: float  # the player must be this near the ball
    ball_speed: float  # and the ball this slow
    retry_seconds: float  # before the same team may ask again
    ban_seconds: float  # afterwards, in which the passer cannot score


class Charging(NamedTuple):
    """Running into an opponent is a foul. Near the ball it is the foul of the one who is further from it."""

    speed: float  # a slower robot never charges
    near_ball: float
    angle_off_ball: float  # a robot that heads further than this from the ball is going for the opponent


@dataclass(frozen=True)
class Rules:
    half_seconds: float
    goal_pause: float  # from a goal to the kick-off
    restart_pause: float  # before the ball lies on its spot and may be played
    restart_seconds: float  # after which the referee drops the ball
    restart_distance: float  # that the opponents must keep
    indirect: frozenset[Phase]  # restarts from which a goal needs another touch
    max_defenders: int  # in their own area, the goalkeeper included
    goal_kick_spot: Point  # at the goal of positive x
    corner_spot: Point  # at positive x and y
    pass_mode: PassMode | None = None
    charging: Charging | None = None


class Channel(NamedTuple):
    """How say messages travel."""

    slot_cycles: int  # between two speakers of a team
    delay_cycles: int  # from saying to hearing
    echo: bool  # whether a speaker hears itself


@dataclass(frozen=True)
class Competition:
    name: str  # as `--platform` takes it
    field: Field
    team_size: int
    cycle: float
    rules: Rules
    channel: Channel

    @property
    def numbers(self) -> range:
        """The shirt numbers."""
        return range(1, self.team_size + 1)

    @property
    def slot_seconds(self) -> float:
        return self.channel.slot_cycles * self.cycle

    @property
    def round_seconds(self) -> float:
        """In which every player speaks once."""
        return self.team_size * self.slot_seconds
