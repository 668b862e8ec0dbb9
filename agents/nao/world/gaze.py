"""Active vision: turns the head so that the ball stays in view, and landmarks and players pass by often enough.

Angles are in radians. A yaw is positive to the left, and a pitch or an elevation upwards.
"""

import math

from agents.beliefs import Ball, Beliefs
from agents.nao.body.state import BodyState
from soccer.geometry import clamp
from soccer.nao import HEAD, Joint

# These lie inside the joints' limits, at which the server drops commands.
_YAW_LIMIT = math.radians(117)
_PITCH_LIMIT = math.radians(44)

_GLANCE = math.radians(38)  # to either side of the ball, which then stays well inside the view's 60 degrees
_WATCHFUL_GLANCE = math.radians(15)  # the same for a player who must watch the ball
_RUNNING_SPEED = 0.8  # m/s; a faster robot also looks where it is going
_AHEAD_YAW = math.radians(15)  # within this yaw, all that lies ahead is in view
_SIDE_YAW = math.radians(40)  # at this yaw, the view reaches just behind the shoulder
_NEAR_BALL = 1.0  # m; a ball this close is about to be kicked
_HORIZON_PITCH = math.radians(-22)  # takes in both the far flags and the ground from 10 cm on
_SEARCH_PITCH = 1.5 * _HORIZON_PITCH  # lower, since a lost ball is often near
_MAX_BALL_OFF_CENTRE = math.radians(25)  # above or below the middle of the view
_BALL_LOST_SECONDS = 0.7  # without seeing the ball, although the head points at it
_LOST_UNCERTAINTY = 0.3  # m; a robot that is less sure of its position is lost
_LOST_BALL_UNCERTAINTY = 1.0  # m; the same for the ball
_UNDERFOOT = 0.25  # m from the head; so near a ball has no steady bearing
_LEAST_AHEAD = 0.1  # m; it is taken to lie at least this far in front
_BEHIND = math.radians(170)  # a ball at a larger bearing can be seen over either shoulder
_END_REACHED = 0.05  # the sweep turns round this near to its end
_SCAN_SECONDS = 4.0  # between two scans from shoulder to shoulder, for a player who need not watch the ball


class Gaze:
    """Chooses among searching for the ball, scanning the field, and watching the ball with glances to its sides."""

    def __init__(self) -> None:
        self._direction = 1.0  # of the sweep: 1 to the left, -1 to the right
        self._scan_started = -math.inf  # s, on the server's clock
        self._ends_to_visit = 0  # how many ends of the neck's range the scan has yet to reach

    def look(self, beliefs: Beliefs, body: BodyState, watch_ball: bool) -> tuple[float, float]:
        """Return the yaw and the pitch that the neck should move towards."""
        ball = beliefs.ball
        yaw = body.joints.item(Joint.NECK_YAW)
        if ball is None or _is_lost(ball):
            return self._sweep(yaw, -_YAW_LIMIT, _YAW_LIMIT), _pitch(body, yaw, _SEARCH_PITCH)

        near = ball.relative.length < _NEAR_BALL
        if watch_ball and (near or beliefs.uncertainty < _LOST_UNCERTAINTY):
            self._ends_to_visit = 0
        elif beliefs.uncertainty > _LOST_UNCERTAINTY or not 0.0 <= beliefs.time - self._scan_started < _SCAN_SECONDS:
            self._scan_started = beliefs.time
            self._ends_to_visit = 2
        if self._ends_to_visit > 0:
            return self._sweep(yaw, -_YAW_LIMIT, _YAW_LIMIT), _pitch(body, yaw, _HORIZON_PITCH)

        glance = _GLANCE
        if watch_ball:
            glance = 0.0 if near else _WATCHFUL_GLANCE
        return self._watch(ball, body, yaw, glance, beliefs.velocity.length > _RUNNING_SPEED)

    def _watch(self, ball: Ball, body: BodyState, yaw: float, glance: float, running: bool) -> tuple[float, float]:
        """Keep the ball in view, while sweeping by `glance` to either side of it."""
        head_x, head_y, head_height = body.positions[HEAD].tolist()
        x, y = ball.relative.x - head_x, ball.relative.y - head_y
        elevation = math.atan2(ball.height - head_height, math.hypot(x, y))
        bearing = math.atan2(y, max(x, _LEAST_AHEAD) if math.hypot(x, y) < _UNDERFOOT else x)
        if abs(bearing) > _BEHIND:  # keep to the shoulder that the head is turned to
            bearing = math.copysign(bearing, yaw)
        low, high = (clamp(bearing + edge, -_YAW_LIMIT, _YAW_LIMIT) for edge in (-glance, glance))
        if glance and running:  # also see who is in the way
            low, high = min(low, _AHEAD_YAW), max(high, -_AHEAD_YAW)
        if glance == _GLANCE and running:  # and who is coming from either side
            low, high = min(low, -_SIDE_YAW), max(high, _SIDE_YAW)
        pitch = clamp(_HORIZON_PITCH, elevation - _MAX_BALL_OFF_CENTRE, elevation + _MAX_BALL_OFF_CENTRE)
        return self._sweep(yaw, low, high), _pitch(body, yaw, pitch)

    def _sweep(self, yaw: float, low: float, high: float) -> float:
        """Return the end, `low` or `high`, that the yaw should move to. The sweep turns round on reaching it."""
        end = high if self._direction > 0 else low
        if (end - yaw) * self._direction < _END_REACHED:
            self._direction = -self._direction
            self._ends_to_visit -= 1
        return high if self._direction > 0 else low


def _is_lost(ball: Ball) -> bool:
    """Return whether the ball has gone unseen for a while, and no team-mate has told of it reliably."""
    no_good_news = ball.age > _BALL_LOST_SECONDS or ball.uncertainty > _LOST_BALL_UNCERTAINTY
    return ball.seen_age > _BALL_LOST_SECONDS and no_good_news


def _pitch(body: BodyState, yaw: float, elevation: float) -> float:
    """Return the neck's pitch for a view at `elevation`, allowing for the torso's lean in the direction of `yaw`."""
    up_x, up_y, up_z = body.up.tolist()
    return clamp(elevation - math.atan2(up_x * math.cos(yaw) + up_y * math.sin(yaw), up_z), -_PITCH_LIMIT, _PITCH_LIMIT)
