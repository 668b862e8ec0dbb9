"""The rule for when the walk stumbles beyond its own means. The player and the run's training both use it."""

import math

from agents.motion.requests import LEFT, RIGHT
from agents.motion.status import Posture
from agents.nao.body.state import BodyState

STUMBLE_CYCLES = 2  # The torso must be tilted too far for so many cycles in a row.

_WALKING_LEAN = 0.08  # The sine of the torso's forward tilt in a steady walk.
_STUMBLING_TILT = 0.3  # The sine of the tilt, away from that lean, at which a stumble begins.
_LOOK_AHEAD_SECONDS = 0.06
_BEYOND_SAVING = math.cos(math.radians(35))


class StumbleDetector:
    """A stumble counts from its second cycle, since the walk's own start jolts the torso for one."""

    def __init__(self) -> None:
        self.cycles = 0  # For so many cycles in a row the torso has been tilted too far.

    def foot_to_lift(self, body: BodyState, is_walking: bool) -> int:
        """Return the foot that the run should lift to catch a stumble, or 0 for none. Call this once a cycle."""
        self.cycles = self.cycles + 1 if is_walking and _is_tilted(body) else 0
        if self.cycles < STUMBLE_CYCLES:
            return 0
        return LEFT if body.foot_loads[0] < body.foot_loads[1] else RIGHT


def _is_tilted(body: BodyState) -> bool:
    """Return whether the torso is about to tilt too far for the walk, while the run could still save it."""
    up_x, up_y, up_z = body.up.tolist()
    roll_rate, pitch_rate, _ = body.gyro.tolist()
    forward_tilt = _WALKING_LEAN + up_x - _LOOK_AHEAD_SECONDS * pitch_rate
    sideways_tilt = up_y + _LOOK_AHEAD_SECONDS * roll_rate
    can_be_saved = up_z >= _BEYOND_SAVING and body.posture is Posture.UPRIGHT
    return math.hypot(forward_tilt, sideways_tilt) >= _STUMBLING_TILT and can_be_saved
