"""What a robot's motions and networks really do, for decisions to plan with."""

from typing import NamedTuple


class Abilities(NamedTuple):
    """Metres and seconds. A platform reads them from the robot's files."""

    walk_speed: float
    conduct_speed: float
    shortest_kick: float  # from standing
    longest_kick: float
    kick_seconds: float  # from standing aligned behind the ball to contact
    run_speed: float = 0.0  # 0 for a robot that only walks
    shortest_strike: float = 0.0  # the kick out of the run
    longest_strike: float = 0.0  # 0 for a robot that cannot strike
    turn_rate: float = 2.5  # rad/s, at full speed
    radius: float = 0.2  # two robots touch when their centres are twice this apart
    agile: bool = False  # RunTo and Strike do everything, down to the last centimetre

    @property
    def travel_speed(self) -> float:
        """Over a few metres, with the start and the turn."""
        return max(self.walk_speed, 0.8 * self.run_speed)
