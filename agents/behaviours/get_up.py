"""Get up after a fall."""

from agents.motion.requests import Play
from agents.motion.status import Posture

STILL = 0.25  # rad/s
STILL_CYCLES = 6
SHORTEST_FALL = 15  # cycles, in which the limbs reach the first pose
LONGEST_FALL = 100  # a robot that is propped up or pushed about tries anyway
RECOVERED = 50  # upright cycles after which a fall is a new one

_MOTIONS = {
    Posture.FRONT: ("get_up_front", False),
    Posture.BACK: ("get_up_back", False),
    Posture.LEFT: ("get_up_side", False),
    Posture.RIGHT: ("get_up_side", True),
}


class GetUp:
    """While the robot is still falling it takes up the motion's first pose; once it lies, the rest follows."""

    def __init__(self) -> None:
        self._falling_for = self._still_for = self._upright_for = self._attempts = 0

    def step(self, posture: Posture, spin: float) -> Play | None:
        """None while the robot is upright."""
        if posture is Posture.UPRIGHT:
            self._falling_for, self._upright_for = 0, self._upright_for + 1
            return None
        self._attempts, self._upright_for = self._attempts if self._upright_for < RECOVERED else 0, 0
        self._still_for = self._still_for + 1 if spin < STILL else 0
        lying = self._still_for >= STILL_CYCLES and self._falling_for >= SHORTEST_FALL
        hold = not lying and self._falling_for < LONGEST_FALL
        self._falling_for = self._falling_for + 1 if hold else 0
        stuck = self._attempts % 3 == 2  # after two failures, rolling over gives another start
        self._attempts += not hold
        return Play(*_MOTIONS[Posture.LEFT if stuck else posture], hold)
