"""Active vision: turns the head so that the ball stays in view and the other players pass by often enough.

The camera sees 60 degrees each way and has no limit of range. With the neck's turn, only about 60 degrees straight
behind the robot are hidden.
"""

import math

from agents.beliefs import Beliefs
from soccer.geometry import clamp

_YAW_LIMIT = 1.5  # rad
_NEAR = 0.8  # m; a ball this close is stared at, with the head at `_NEAR_PITCH`
_FAR = 2.5  # m; from here on, the head is at `_FAR_PITCH` and glances fully to both sides
_NEAR_PITCH = 0.9  # rad downwards, which still keeps the horizon in view
_FAR_PITCH = 0.35  # rad downwards
_GLANCE = math.radians(42)  # to either side of a far ball
_WATCHFUL_GLANCE = math.radians(30)  # the same for a player who must watch the ball
_MOVING_SPEED = 0.5  # m/s; a faster robot also looks where it is going
_SIDE_YAW = math.radians(15)  # to either side of straight ahead, which its sweep then takes in
_SWEEP_SECONDS = 1.2  # there and back
_BALL_LOST_SECONDS = 1.0  # with no news of the ball, after which the head searches for it
_UNDERFOOT_SHIFT = 0.15  # m; a ball between the feet has no bearing, so a near one is taken to lie further ahead
_BEHIND = math.radians(165)  # a ball at a larger bearing can be seen over either shoulder
_NECK_SPEED = 5.0  # rad/s; a faster head would disturb the walk


class Gaze:
    def __init__(self) -> None:
        # The yaw and the pitch that the neck is moving towards, and those that it has got to.
        self._aim = self._neck = 0.0, _FAR_PITCH

    def look(self, beliefs: Beliefs, watch_ball: bool) -> None:
        """Choose where to look. `turn` then moves the neck there."""
        ball = beliefs.ball
        sweep = math.sin(math.tau * beliefs.time / _SWEEP_SECONDS)
        if ball is None or ball.age > _BALL_LOST_SECONDS:
            self._aim = _YAW_LIMIT * clamp(1.5 * sweep, -1.0, 1.0), (_FAR_PITCH + _NEAR_PITCH) / 2
            return
        x, y = ball.relative
        far = clamp((math.hypot(x, y) - _NEAR) / (_FAR - _NEAR), 0.0, 1.0)  # 0 for a near ball, 1 for a far one
        bearing = math.atan2(y, x + _UNDERFOOT_SHIFT * (1 - far))
        if abs(bearing) > _BEHIND:  # keep to the shoulder that the head is turned to
            bearing = math.copysign(bearing, self._neck[0])
        glance = far * (_WATCHFUL_GLANCE if watch_ball else _GLANCE)
        low, high = (clamp(bearing + edge, -_YAW_LIMIT, _YAW_LIMIT) for edge in (-glance, glance))
        if far == 1.0 and beliefs.velocity.length > _MOVING_SPEED:  # also see who is in the way, and beside it
            low, high = min(low, -_SIDE_YAW), max(high, _SIDE_YAW)
        self._aim = low + (high - low) * (1 + sweep) / 2, _NEAR_PITCH + far * (_FAR_PITCH - _NEAR_PITCH)

    def turn(self, seconds: float) -> tuple[float, float]:
        """Move the neck towards its aim for `seconds`, and return its new yaw and pitch."""
        yaw, pitch = self._neck
        to_yaw, to_pitch = self._aim
        most = _NECK_SPEED * seconds
        self._neck = clamp(to_yaw, yaw - most, yaw + most), clamp(to_pitch, pitch - most, pitch + most)
        return self._neck
