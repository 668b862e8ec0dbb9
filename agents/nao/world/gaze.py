"""Active vision: where to turn the head so that the ball stays in view and landmarks and players keep passing by."""

import math

from agents.beliefs import Ball, Beliefs
from agents.nao.body.state import BodyState
from soccer.geometry import clamp
from soccer.nao import HEAD, Joint

_YAW_LIMIT, _PITCH_LIMIT = math.radians(117), math.radians(44)  # inside the stops, where the server drops commands
_GLANCE = math.radians(38)  # to either side of a ball, which then stays well inside the view of 60
_WATCHFUL_GLANCE = math.radians(15)
_RUNNING, _AHEAD = 1.4, math.radians(15)  # m/s; and a yaw at which all that is ahead is in view
_NEAR = 1.0  # m: a ball this close is about to be kicked
_HORIZON_PITCH = math.radians(-22)  # takes in both the far flags and the ground from 10 cm on
_BALL_BELOW_CENTRE = math.radians(25)
_LOST_AFTER = 0.7  # s without seeing a ball that we look at
_LOST_POSE = 0.3  # m
_SURVEY_EVERY = 4.0  # s between looks all round, for a player that need not watch the ball


class Gaze:
    def __init__(self) -> None:
        self._direction = 1.0  # of the sweep
        self._surveyed = -math.inf  # when the last look all round began
        self._ends_to_visit = 0  # of the neck's range, in that look

    def look(self, beliefs: Beliefs, body: BodyState, watch_ball: bool) -> tuple[float, float]:
        """The neck's yaw and pitch to move towards."""
        ball, yaw = beliefs.ball, body.joints.item(Joint.NECK_YAW)
        if ball is None or (ball.seen_age > _LOST_AFTER and (ball.age > _LOST_AFTER or ball.uncertainty > 1.0)):
            return self._sweep(yaw, -_YAW_LIMIT, _YAW_LIMIT), _pitch(body, yaw, 1.5 * _HORIZON_PITCH)
        near = ball.relative.length < _NEAR
        if watch_ball and (near or beliefs.uncertainty < _LOST_POSE):
            self._ends_to_visit = 0
        elif beliefs.uncertainty > _LOST_POSE or not 0.0 <= beliefs.time - self._surveyed < _SURVEY_EVERY:
            self._surveyed, self._ends_to_visit = beliefs.time, 2
        if self._ends_to_visit > 0:
            return self._sweep(yaw, -_YAW_LIMIT, _YAW_LIMIT), _pitch(body, yaw, _HORIZON_PITCH)
        glance = 0.0 if near and watch_ball else _WATCHFUL_GLANCE if watch_ball else _GLANCE
        return self._watch(ball, body, yaw, glance, beliefs.velocity.length > _RUNNING)

    def _watch(self, ball: Ball, body: BodyState, yaw: float, glance: float, running: bool) -> tuple[float, float]:
        head_x, head_y, head_height = body.positions[HEAD].tolist()
        x, y = ball.relative.x - head_x, ball.relative.y - head_y
        elevation = math.atan2(ball.height - head_height, math.hypot(x, y))
        bearing = math.atan2(y, max(x, 0.1) if math.hypot(x, y) < 0.25 else x)  # a ball underfoot has no bearing
        if abs(bearing) > math.radians(170):  # straight behind: either shoulder will do, so keep to the nearer one
            bearing = math.copysign(bearing, yaw)
        low, high = (clamp(bearing + edge, -_YAW_LIMIT, _YAW_LIMIT) for edge in (-glance, glance))
        if glance and running:  # also see who is in the way
            low, high = min(low, _AHEAD), max(high, -_AHEAD)
        pitch = clamp(_HORIZON_PITCH, elevation - _BALL_BELOW_CENTRE, elevation + _BALL_BELOW_CENTRE)
        return self._sweep(yaw, low, high), _pitch(body, yaw, pitch)

    def _sweep(self, yaw: float, low: float, high: float) -> float:
        """To and fro between `low` and `high`."""
        end = high if self._direction > 0 else low
        if (end - yaw) * self._direction < 0.05:
            self._direction, self._ends_to_visit = -self._direction, self._ends_to_visit - 1
        return high if self._direction > 0 else low


def _pitch(body: BodyState, yaw: float, elevation: float) -> float:
    """The neck's pitch for a view at `elevation`, given how the torso leans in the direction of `yaw`."""
    up_x, up_y, up_z = body.up.tolist()
    return clamp(elevation - math.atan2(up_x * math.cos(yaw) + up_y * math.sin(yaw), up_z), -_PITCH_LIMIT, _PITCH_LIMIT)
