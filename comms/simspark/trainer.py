"""Trainer commands, which set up a situation through the monitor port.

Values are in metres, seconds and radians, in the world frame.
"""

import math
from collections.abc import Sequence

from soccer.play_modes import PlayMode, Side

DROP_BALL = b"(dropBall)"
REQUEST_FULL_FRAME = b"(reqfullstate)"


def kick_off(side: Side | None = None) -> bytes:
    """Start a kick-off. If no side is given, the server chooses one."""
    return f"(kickOff {side.value.title() if side else None})".encode()


def set_play_mode(mode: PlayMode) -> bytes:
    return f"(playMode {mode.value})".encode()


def place_ball(position: Sequence[float] | None, velocity: Sequence[float] | None = (0.0, 0.0, 0.0)) -> bytes:
    """Set the ball's position and velocity. One that is None stays as it is."""
    parts = [f" ({name} {_numbers(xyz)})" for name, xyz in (("pos", position), ("vel", velocity)) if xyz is not None]
    return f"(ball{''.join(parts)})".encode()


def place_robot(side: Side, number: int, position: Sequence[float], heading: float | None = None) -> bytes:
    """Move a robot's torso. If a heading is given, the robot is also set upright.

    The server counts that angle from the y axis, so 90 degrees are taken off.
    """
    if heading is None:
        return f"(agent {_robot(side, number)} (pos {_numbers(position)}))".encode()
    return f"(agent {_robot(side, number)} (move {_numbers([*position, math.degrees(heading) - 90])}))".encode()


def set_time(seconds: float) -> bytes:
    return f"(time {seconds:.2f})".encode()


def set_score(left: int, right: int) -> bytes:
    return f"(score (left {left}) (right {right}))".encode()


def _robot(side: Side, number: int) -> str:
    return f"(unum {number}) (team {side.value.title()})"


def _numbers(values: Sequence[float]) -> str:
    return " ".join(f"{value:.4f}" for value in values)
