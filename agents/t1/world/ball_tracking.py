"""A Kalman filter for the ball, whose three axes share one 2 x 2 covariance of place and speed.

Vision has no noise, but its numbers are cut short. So a sighting far from the prediction is no outlier: it is a kick.
"""

import math

import numpy as np

from agents.beliefs import Ball
from agents.t1.world.ball_physics import RADIUS, SIZE, advance, resting_place
from soccer.geometry import Point, Pose

_NEAR_ERROR, _ERROR_PER_METRE = 0.004, 0.001  # of a sighting
_WANDER = 0.15  # (m/s)^2 per second, that the law of the ball does not explain
_KICKED = 3.5  # standard deviations
_FASTEST = 30.0  # m/s; a ball that seems faster was moved by the referee
_UNKNOWN_SPEED = 5.0**2
_FRESH = 0.3  # s, for which our own sighting is worth more than a team-mate's word
_HEARSAY_ERROR = 0.3


class BallTracker:
    def __init__(self) -> None:
        self._state = np.zeros(SIZE)
        self._covariance = 0.0, 0.0, 0.0  # of the place, of place with speed, and of the speed
        self._time = 0.0  # of the state
        self._seen = self._known = -math.inf  # when it was last seen; and seen or heard of
        self._rest: Point | None = None  # worked out only when it is asked for

    def coast(self, time: float) -> None:
        """Call for every picture, before `see`."""
        seconds, self._time = min(max(time - self._time, 0.0), _FRESH), time
        advance(self._state, seconds, math.nan)
        place, both, speed = self._covariance
        place += seconds * (2 * both + seconds * speed)
        self._covariance = place, both + seconds * speed, speed + seconds * _WANDER

    def see(self, x: float, y: float, height: float, distance: float) -> None:
        old_x, old_y, old_height, speed_x, speed_y, climb, slip_x, slip_y = self._state.tolist()
        off_x, off_y, off_height = x - old_x, y - old_y, height - old_height
        surprise, gap = math.hypot(off_x, off_y, off_height), self._time - self._seen
        variance = _NEAR_ERROR**2 + (_ERROR_PER_METRE * distance) ** 2
        self._seen = self._known = self._time
        if not 0 < gap < _FRESH or surprise > _FASTEST * gap:
            self._restart(x, y, height, variance, _UNKNOWN_SPEED)
            return
        gain, speed_gain = self._gains(surprise, gap, variance)
        gained_x, gained_y = speed_gain * off_x, speed_gain * off_y  # the spin stays as it was, so this is all slip
        self._rest, self._state[:] = None, (
            old_x + gain * off_x, old_y + gain * off_y, max(old_height + gain * off_height, RADIUS),
            speed_x + gained_x, speed_y + gained_y, climb + speed_gain * off_height,
            slip_x + gained_x, slip_y + gained_y,
        )  # fmt: skip

    def hear(self, place: Point) -> None:
        if self._time - self._seen > _FRESH:
            self._known = self._time
            if math.dist(place, self._state[:2]) > _HEARSAY_ERROR:
                self._restart(*place, RADIUS, _HEARSAY_ERROR**2, _WANDER)

    def describe(self, time: float, pose: Pose, memory: float) -> Ball | None:
        """None if nothing has been known of it for `memory` seconds."""
        if not 0.0 <= time - self._known <= memory:
            return None
        x, y, height, speed_x, speed_y, climb, slip_x, slip_y = self._state.tolist()
        rest = self._rest = self._rest or resting_place(self._state)
        position = Point(x + speed_x * (time - self._time), y + speed_y * (time - self._time))
        age = time - self._known
        uncertainty = math.sqrt(min(self._covariance[0], _HEARSAY_ERROR**2 + age**2))
        return Ball(
            position, height, Point(speed_x, speed_y), pose.to_local(position), rest,
            age, time - self._seen, uncertainty, climb, Point(slip_x, slip_y),
        )  # fmt: skip

    def _restart(self, x: float, y: float, height: float, variance: float, speed_variance: float) -> None:
        self._state[:] = x, y, max(height, RADIUS), 0.0, 0.0, 0.0, 0.0, 0.0
        self._covariance, self._rest = (variance, 0.0, speed_variance), None

    def _gains(self, surprise: float, gap: float, variance: float) -> tuple[float, float]:
        """Kalman's, for place and speed. A kick is a change of speed, somewhere in the `gap` between pictures."""
        place, both, speed = self._covariance
        if surprise**2 > _KICKED**2 * (place + variance):
            place, both, speed = place + surprise**2, both + surprise**2 / gap, speed + 2 * (surprise / gap) ** 2
        gain, speed_gain = place / (place + variance), both / (place + variance)
        self._covariance = place * (1 - gain), both * (1 - gain), speed - speed_gain * both
        return gain, speed_gain
