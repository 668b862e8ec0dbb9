"""Get up after a fall."""

from agents.motion.requests import Play
from agents.motion.status import Posture

LONGEST_FALL = 100  # cycles, after which a robot that is propped up or pushed about tries anyway
_SHORTEST_FALL = 15  # cycles that the limbs need to reach the motion's first pose
_STILL_SPIN = 0.25  # rad/s; a torso that turns more slowly for `_STILL_CYCLES` has come to lie
_STILL_CYCLES = 6
_RECOVERED = 50  # upright cycles, after which going down is a new fall and not a failed attempt
_ROLL_OVER_EVERY = 3  # attempts; after two failures, rolling over gives the robot another start

_MOTIONS = {
    Posture.FRONT: Play("get_up_front"),
    Posture.BACK: Play("get_up_back"),
    Posture.LEFT: Play("get_up_side"),
    Posture.RIGHT: Play("get_up_side", mirrored=True),
}


class GetUp:
    """While the robot is still falling, it takes up the motion's first pose. Once it lies, the rest follows."""

    def __init__(self) -> None:
        self._falling_cycles = 0
        self._still_cycles = 0
        self._upright_cycles = 0
        self._attempts = 0

    def step(self, posture: Posture, spin: float) -> Play | None:
        """Return the motion to play, or None while the robot is upright. `spin` is the torso's, in rad/s."""
        if posture is Posture.UPRIGHT:
            self._falling_cycles = 0
            self._upright_cycles += 1
            return None
        if self._upright_cycles >= _RECOVERED:
            self._attempts = 0
        self._upright_cycles = 0
        self._still_cycles = self._still_cycles + 1 if spin < _STILL_SPIN else 0

        rolls_over = (self._attempts + 1) % _ROLL_OVER_EVERY == 0
        motion = _MOTIONS[Posture.LEFT if rolls_over else posture]
        lies = self._still_cycles >= _STILL_CYCLES and self._falling_cycles >= _SHORTEST_FALL
        if not lies and self._falling_cycles < LONGEST_FALL:
            self._falling_cycles += 1
            return motion._replace(hold=True)
        self._falling_cycles = 0
        self._attempts += 1
        return motion
