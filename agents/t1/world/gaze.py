"""Active vision: where to turn the head so that the ball stays in view and the other players keep passing by.

The camera sees 60 degrees each way and has no limit of range. With the neck's turn, only the 60 degrees straight behind
the robot are hidden.
"""

import math

from agents.beliefs import Beliefs
from soccer.geometry import clamp

_YAW_LIMIT = 1.5
_FAR_PITCH, _NEAR_PITCH = 0.35, 0.9  # downwards. Even the second keeps the horizon in view
_NEAR, _FAR = 0.8, 2.5  # m to the ball
_GLANCE, _WATCHFUL_GLANCE = math.radians(42), math.radians(30)  # to either side of a far ball
_SWEEP_SECONDS = 1.6  # there and back
_LOST_AFTER = 0.5  # s with no news of the ball
_NECK_SPEED = 5.0  # rad/s; a faster head would disturb the walk


class Gaze:
    def __init__(self) -> None:
        self._aim = self._neck = 0.0, _FAR_PITCH

    def look(self, beliefs: Beliefs, watch_ball: bool) -> None:
        ball, sweep = beliefs.ball, math.sin(math.tau * beliefs.time / _SWEEP_SECONDS)
        if ball is None or ball.age > _LOST_AFTER:
            self._aim = _YAW_LIMIT * clamp(1.5 * sweep, -1.0, 1.0), (_FAR_PITCH + _NEAR_PITCH) / 2
            return
        x, y = ball.relative
        far = clamp((math.hypot(x, y) - _NEAR) / (_FAR - _NEAR), 0.0, 1.0)
        bearing = math.atan2(y, x + 0.15 * (1 - far))  # a ball between the feet has no bearing, and is seen ahead
        if abs(bearing) > math.radians(165):  # either shoulder will do, so keep to the nearer one
            bearing = math.copysign(bearing, self._neck[0])
        glance = far * (_WATCHFUL_GLANCE if watch_ball else _GLANCE)
        self._aim = (
            clamp(bearing + glance * sweep, -_YAW_LIMIT, _YAW_LIMIT),
            _NEAR_PITCH + far * (_FAR_PITCH - _NEAR_PITCH),
        )

    def turn(self, seconds: float) -> tuple[float, float]:
        """The neck's yaw and pitch, `seconds` further on their way."""
        (yaw, pitch), (to_yaw, to_pitch), most = self._neck, self._aim, _NECK_SPEED * seconds
        self._neck = clamp(to_yaw, yaw - most, yaw + most), clamp(to_pitch, pitch - most, pitch + most)
        return self._neck
