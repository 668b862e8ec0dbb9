"""Trainer commands, which move the ball and the robots through the monitor port.

Values are in metres, seconds and radians, in the world frame. This server has no command for the play mode, the time or
the score.
"""

import math
from collections.abc import Sequence

from comms.simspark import trainer as simspark
from soccer.play_modes import Side

STANDING_HEIGHT = 0.6735  # m from the ground to the torso of a T1 whose joints are all at zero

# Both servers take these in the same words.
DROP_BALL = simspark.DROP_BALL
kick_off = simspark.kick_off


def place_ball(position: Sequence[float], velocity: Sequence[float] = (0.0, 0.0, 0.0)) -> bytes:
    """Put the ball at `position` with this velocity. It loses its spin."""
    return simspark.place_ball(position, velocity)


def place_robot(side: Side, number: int, position: Sequence[float], heading: float = 0.0) -> bytes:
    """Set the torso upright at `position`, and every joint to zero."""
    x, y, z = position
    move = f"(move {x:.4f} {y:.4f} {z:.4f} {math.degrees(heading):.4f})"
    return f"(agent (unum {number}) (team {side.value.title()}) {move})".encode()
