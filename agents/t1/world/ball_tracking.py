"""A Kalman filter for the ball, in the team's frame. Its three axes share one 2 x 2 covariance of place and speed.

This server's vision has no noise, only rounding. So a sighting far from the prediction is no outlier: it is a kick.
"""

import math

import numpy as np

from agents.beliefs import Ball
from agents.t1.world.ball_physics import RADIUS, SIZE, advance, resting_place
from basics.tuples import make
from soccer.geometry import Point, Pose

_NEAR_ERROR = 0.004  # m; the standard deviation of a sighting close by
_ERROR_PER_METRE = 0.001  # its part that grows with the distance
_HEARSAY_ERROR = 0.3  # m; the standard deviation of a position that a team-mate says
_PROCESS_NOISE = 0.15  # (m/s)^2 that each second adds to the speed's variance
_KICK_GATE = 3.5  # standard deviations from the prediction, beyond which a sighting is a kick
_MAX_SPEED = 30.0  # m/s; a ball that seems faster was moved by the referee
_UNKNOWN_SPEED_VARIANCE = 5.0**2  # (m/s)^2, at the start of a track
_FRESH_SECONDS = 0.3  # for this long a sighting outranks a team-mate's word, and the next one continues its track


class BallTracker:
    def __init__(self) -> None:
        self._state = np.zeros(SIZE)  # laid out as in `ball_physics`
        # The place's variance, its covariance with the speed, and the speed's variance.
        self._covariance = 0.0, 0.0, 0.0
        self._time = 0.0  # s; the server's time that the state is for
        self._seen_time = -math.inf  # when the ball was last seen
        self._news_time = -math.inf  # when it was last seen or heard of
        self._resting_place: Point | None = None  # worked out only when it is asked for

    def coast(self, time: float) -> None:
        """Predict the ball up to `time`. Call this for every view, before `see`."""
        seconds = min(max(time - self._time, 0.0), _FRESH_SECONDS)
        self._time = time
        advance(self._state, seconds, math.nan)
        place, covariance, speed = self._covariance
        place += seconds * (2 * covariance + seconds * speed)
        self._covariance = place, covariance + seconds * speed, speed + seconds * _PROCESS_NOISE

    def see(self, x: float, y: float, height: float, distance: float) -> None:
        """Correct the ball by a sighting at this place, made from `distance` metres away."""
        old_x, old_y, old_height, speed_x, speed_y, climb, slip_x, slip_y = self._state.tolist()
        off_x, off_y, off_height = x - old_x, y - old_y, height - old_height
        error = math.hypot(off_x, off_y, off_height)
        gap = self._time - self._seen_time
        variance = _NEAR_ERROR**2 + (_ERROR_PER_METRE * distance) ** 2
        self._seen_time = self._news_time = self._time
        if not 0 < gap < _FRESH_SECONDS or error > _MAX_SPEED * gap:
            self._restart(x, y, height, variance, _UNKNOWN_SPEED_VARIANCE)
            return
        gain, speed_gain = self._gains(error, gap, variance)
        gained_x, gained_y = speed_gain * off_x, speed_gain * off_y  # the spin stays as it was, so this is all slip
        self._resting_place = None
        self._state[:] = (
            old_x + gain * off_x,
            old_y + gain * off_y,
            max(old_height + gain * off_height, RADIUS),
            speed_x + gained_x,
            speed_y + gained_y,
            climb + speed_gain * off_height,
            slip_x + gained_x,
            slip_y + gained_y,
        )

    def hear(self, place: Point) -> None:
        """Take a team-mate's word for where the ball is, unless this robot has just seen it."""
        if self._time - self._seen_time > _FRESH_SECONDS:
            self._news_time = self._time
            if math.dist(place, self._state[:2]) > _HEARSAY_ERROR:
                self._restart(*place, RADIUS, _HEARSAY_ERROR**2, _PROCESS_NOISE)

    def describe(self, time: float, pose: Pose, memory: float) -> Ball | None:
        """Return the ball for a robot at `pose`, or None if there has been no news for `memory` seconds."""
        if not 0.0 <= time - self._news_time <= memory:
            return None
        x, y, height, speed_x, speed_y, climb, slip_x, slip_y = self._state.tolist()
        if self._resting_place is None:
            self._resting_place = resting_place(self._state)
        position = make(Point, (x + speed_x * (time - self._time), y + speed_y * (time - self._time)))
        age = time - self._news_time
        uncertainty = math.sqrt(min(self._covariance[0], _HEARSAY_ERROR**2 + age**2))
        return Ball(
            position=position,
            height=height,
            velocity=make(Point, (speed_x, speed_y)),
            relative=pose.to_local(position),
            resting_place=self._resting_place,
            age=age,
            seen_age=time - self._seen_time,
            uncertainty=uncertainty,
            climb=climb,
            slip=make(Point, (slip_x, slip_y)),
        )

    def _restart(self, x: float, y: float, height: float, variance: float, speed_variance: float) -> None:
        self._state[:] = x, y, max(height, RADIUS), 0.0, 0.0, 0.0, 0.0, 0.0
        self._covariance = variance, 0.0, speed_variance
        self._resting_place = None

    def _gains(self, error: float, gap: float, variance: float) -> tuple[float, float]:
        """Update the covariance for a sighting, and return the Kalman gains of the place and of the speed."""
        place, covariance, speed = self._covariance
        if error**2 > _KICK_GATE**2 * (place + variance):
            # A kick changed the speed at some time in the `gap` between the two views.
            place += error**2
            covariance += error**2 / gap
            speed += 2 * (error / gap) ** 2
        gain = place / (place + variance)
        speed_gain = covariance / (place + variance)
        self._covariance = place * (1 - gain), covariance * (1 - gain), speed - speed_gain * covariance
        return gain, speed_gain
