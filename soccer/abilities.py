"""How fast a robot moves and how far it kicks. Decisions plan with these figures."""

from typing import NamedTuple

ALL_OUT_SHARE = 0.95  # A kick of more than this share of the longest is played as hard as it can be.
_TRAVEL_SHARE_OF_RUN_SPEED = 0.8  # starting and turning cost the rest
_STRIKE_TOLERANCE = 0.7  # m. A strike serves for any length that is this near to those that it can make.


class Abilities(NamedTuple):
    """The figures of one robot, which its platform reads from the robot's motion files and networks.

    A kick is made from standing. A strike is a kick made out of the run, with no stop. A running kick is a
    longer one out of the run, for which the robot plants a foot beside the ball.
    """

    walk_speed: float  # m/s
    conduct_speed: float  # m/s, while dribbling
    shortest_kick: float  # m that the ball travels
    longest_kick: float  # m
    kick_seconds: float  # from standing aligned behind the ball until the foot hits it
    run_speed: float = 0.0  # m/s; 0 for a robot that only walks
    shortest_strike: float = 0.0  # m that the ball travels
    longest_strike: float = 0.0  # m; 0 for a robot that cannot strike
    turn_rate: float = 2.5  # rad/s, at full speed
    radius: float = 0.2  # m; two robots touch when their centres are twice this apart
    agile: bool = False  # whether it runs and strikes precisely enough to need no walk for the last centimetres
    shortest_running_kick: float = 0.0  # m
    longest_running_kick: float = 0.0  # m; 0 for a robot that has no such kick
    running_kick_delay: float = 0.0  # s by which its touch comes later than a strike's
    running_kick_error: float = 0.0  # rad, the standard deviation of its direction
    running_kick_scatter: float = 0.0  # the standard deviation of its length, as a share of that

    def needs_running_kick(self, length: float) -> bool:
        """Tell whether the running kick suits a kick of that length better than the strike, which is quicker."""
        is_too_short = self.shortest_running_kick <= length < self.shortest_strike - _STRIKE_TOLERANCE
        is_too_long = length > self.longest_strike + _STRIKE_TOLERANCE
        return self.longest_running_kick > 0 and (is_too_short or is_too_long)

    @property
    def travel_speed(self) -> float:
        """The mean speed in m/s over a few metres, allowing for the start and the turn."""
        return max(self.walk_speed, _TRAVEL_SHARE_OF_RUN_SPEED * self.run_speed)
