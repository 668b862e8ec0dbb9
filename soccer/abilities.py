"""How fast a robot moves and how far it kicks. Decisions plan with these figures."""

from typing import NamedTuple

_TRAVEL_SHARE_OF_RUN_SPEED = 0.8  # starting and turning cost the rest


class Abilities(NamedTuple):
    """The figures of one robot, which its platform reads from the robot's motion files and networks.

    A kick is made from standing. A strike is a kick made out of the run, with no stop.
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

    @property
    def travel_speed(self) -> float:
        """The mean speed in m/s over a few metres, allowing for the start and the turn."""
        return max(self.walk_speed, _TRAVEL_SHARE_OF_RUN_SPEED * self.run_speed)
