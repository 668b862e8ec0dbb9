"""A competition: the field, the size of a team, the length of a cycle, the rules' numbers and the say channel.

Strategy, decisions, the supervisor and the inspector are given one as a value, so none of them asks which server it is
playing on. The two that exist are in `soccer.competitions`.
"""

from dataclasses import dataclass
from typing import NamedTuple

from basics.tuples import make
from soccer.geometry import Point, clamp
from soccer.play_modes import Phase

GOALKEEPER = 1  # the goalkeeper's shirt number
CENTRE = Point(0.0, 0.0)


class Field(NamedTuple):
    """The sizes of the field in metres. Points are in the team's frame, so our goal is at negative x.

    It holds numbers only, so that it can be passed to a compiled kernel.
    """

    half_length: float
    half_width: float
    goal_half_width: float
    goal_height: float
    goal_depth: float
    # The area in front of a goal that only a few defenders may enter, and that a goal kick must leave.
    area_depth: float
    area_half_width: float
    # The penalty area. On a field with only one area in front of each goal, this is the same area.
    penalty_area_depth: float
    penalty_area_half_width: float
    circle_radius: float
    ball_radius: float

    @property
    def our_goal(self) -> Point:
        """The centre of our goal line."""
        return make(Point, (-self.half_length, 0.0))

    @property
    def their_goal(self) -> Point:
        """The centre of the opponents' goal line."""
        return make(Point, (self.half_length, 0.0))

    def nearest_inside(self, point: Point, margin: float = 0.0) -> Point:
        """Return the point nearest to `point` that lies at least `margin` metres inside the field's lines."""
        max_x, max_y = self.half_length - margin, self.half_width - margin
        x, y = point
        if -max_x <= x <= max_x and -max_y <= y <= max_y:
            return point
        return Point(clamp(x, -max_x, max_x), clamp(y, -max_y, max_y))

    def in_our_area(self, point: Point, margin: float = 0.0) -> bool:
        """Return whether `point` is in the area in front of our goal, enlarged by `margin` metres."""
        return point.x < self.area_depth - self.half_length + margin and abs(point.y) < self.area_half_width + margin

    def goal_side_of(self, point: Point, distance: float) -> Point:
        """Return the place that lies `distance` metres from `point` towards the centre of our goal."""
        return point.moved(point.bearing_to(self.our_goal), distance)


class PassMode(NamedTuple):
    """A player at a still ball may ask the referee to keep the opponents away for a while."""

    seconds: float  # how long pass mode lasts
    radius: float  # m that opponents must keep from the ball
    reach: float  # m; the player who asks must be this near the ball
    ball_speed: float  # m/s; the ball must be slower than this
    retry_seconds: float  # after pass mode ends, before the same team may ask again
    ban_seconds: float  # after pass mode ends, during which the passer cannot score


class Charging(NamedTuple):
    """Running into an opponent is a foul. Near the ball, the robot that is further from the ball commits it."""

    speed: float  # m/s; a slower robot never charges
    near_ball: float  # m; within this distance a robot counts as near the ball
    angle_off_ball: float  # rad; a robot that heads further than this away from the ball is going for the opponent


@dataclass(frozen=True)
class Rules:
    """The numbers that the referee goes by. A restart is a kick-off, kick-in, corner, goal kick or free kick."""

    half_seconds: float  # the length of one half
    goal_pause: float  # s from a goal to the kick-off
    restart_pause: float  # s until the ball lies on its spot and may be played
    restart_seconds: float  # the time for taking a restart, after which the referee drops the ball
    restart_distance: float  # m that opponents must keep from the ball
    indirect: frozenset[Phase]  # the restarts from which a goal counts only after a second touch
    max_defenders: int  # how many players may be in their own area, the goalkeeper included
    goal_kick_spot: Point  # at the goal of positive x; mirror it for the other goal
    corner_spot: Point  # at positive x and y; mirror it for the other corners
    pass_mode: PassMode | None = None  # None where the server has no such rule
    charging: Charging | None = None  # None where the server has no such rule
    # Whether the distance and the rule against a double touch hold at a goal kick. Its area is cleared either way.
    goal_kick_is_free_kick: bool = True
    lone_player_may_dribble: bool = False  # whether a team of one may take a restart with several touches
    # After an indirect restart, we can score only once an opponent has touched the ball, or we have touched it this
    # many metres from its spot. None where any second touch will do, except within the centre circle after a kick-off.
    ban_radius: float | None = None
    # Whether a player who stands in the wrong place is put off the field at once, and not merely moved aside.
    removes_misplaced: bool = False


class Channel(NamedTuple):
    """How say messages travel."""

    slot_cycles: int  # cycles from one speaker's turn to the next speaker's
    delay_cycles: int  # cycles from saying a message to hearing it
    echo: bool  # whether a speaker hears itself


@dataclass(frozen=True)
class Competition:
    """All that differs between the games on two servers, apart from the robot."""

    name: str  # as `--platform` takes it
    field: Field
    team_size: int
    cycle: float  # s in one step of the server
    rules: Rules
    channel: Channel
    exact_vision: bool = False  # whether players see well enough to tell who has touched the ball

    @property
    def numbers(self) -> range:
        """The shirt numbers of a full team."""
        return range(1, self.team_size + 1)

    @property
    def slot_seconds(self) -> float:
        """The time from one speaker's turn to the next speaker's."""
        return self.channel.slot_cycles * self.cycle

    @property
    def round_seconds(self) -> float:
        """The time in which every player of a team speaks once."""
        return self.team_size * self.slot_seconds
