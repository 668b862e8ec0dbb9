"""Get up after a fall."""

import math

from agents.body.state import BodyState, Posture
from agents.motion.requests import Play

LYING = 0.45  # the vertical's share along the torso, below which the robot is down
STILL = 1.5  # rad/s
LONGEST_FALL = 50  # cycles; a robot that is propped up or pushed about tries anyway

_MOTIONS = {
    Posture.FRONT: ("get_up_front", False),
    Posture.BACK: ("get_up_back", False),
    Posture.LEFT: ("get_up_side", False),
    Posture.RIGHT: ("get_up_side", True),
}


class GetUp:
    """While the robot is still falling it takes up the motion's first pose; once it lies, the rest follows."""

    def __init__(self) -> None:
        self._falling_for = 0

    def step(self, body: BodyState) -> Play | None:
        """None while the robot is upright."""
        if body.posture is Posture.UPRIGHT:
            self._falling_for = 0
            return None
        lying = body.up[2] < LYING and math.hypot(body.gyro[0], body.gyro[1]) < STILL
        hold = not lying and self._falling_for < LONGEST_FALL
        self._falling_for = self._falling_for + 1 if hold else 0
        return Play(*_MOTIONS[body.posture], hold)
