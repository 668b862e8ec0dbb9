"""How far a replay's estimates are from the truth."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lab.replay.captures import Frame
from lab.replay.estimates import Estimate
from soccer.geometry import Point, Pose, wrap

VIEW_SECONDS = 0.06

_DOWN, _UP = 0.2, 0.38  # heights of the head
_TELEPORT = 0.3  # m between two views
_FOUND = 0.1
_PACE_VIEWS, _LEAST_PACE = 10, 0.1  # walking is 0.1 m/s or more over 10 views
_PREDICTION_VIEWS = 5  # 0.3 s
_SHORTEST_KICK, _LONGEST_KICK = 3.5, 7.0
_STILL_VIEWS = 8


class View(NamedTuple):
    """A cycle with vision and truth."""

    time: float
    head: Pose
    head_height: float
    ball: Point
    landmarks: int
    sees_ball: bool
    estimate: Estimate

    @property
    def error(self) -> float:
        return self.head.position.distance_to(self.estimate.head.position)

    @property
    def heading_error(self) -> float:
        return abs(wrap(self.head.heading - self.estimate.head.heading))


def views(replayed: Iterable[tuple[Frame, Estimate | None]]) -> list[View]:
    found = []
    for (percept, truth, _), estimate in replayed:
        if (
            percept
            and percept.vision
            and estimate
            and truth
            and truth.head
            and truth.ball
            and truth.heading is not None
        ):
            head, ball = Pose(*truth.head[:2], truth.heading), Point(*truth.ball[:2])
            landmarks, sees_ball = int(np.sum(percept.vision.landmarks[:, 0] > 0)), bool(percept.vision.ball[0] > 0)
            found.append(View(percept.time, head, truth.head[2], ball, landmarks, sees_ball, estimate))
    return found


def walking(run: Sequence[View]) -> list[View]:
    least = _LEAST_PACE * _PACE_VIEWS * VIEW_SECONDS
    return [
        view
        for before, view in zip(run, run[_PACE_VIEWS:], strict=False)
        if view.head_height > _UP and view.head.position.distance_to(before.head.position) > least
    ]


def recovery_seconds(run: Sequence[View]) -> Iterator[float]:
    """For each teleport and get-up: from the first view with two landmarks until the error is under 10 cm."""
    down = False
    for index, (before, view) in enumerate(itertools.pairwise(run), 1):
        risen = down and view.head_height > _UP
        down = view.head_height < _DOWN or (down and not risen)
        if risen or view.head.position.distance_to(before.head.position) > _TELEPORT:
            after = list(itertools.dropwhile(lambda each: each.landmarks < 2, run[index:]))
            if after:
                yield VIEW_SECONDS * next((i for i, each in enumerate(after) if each.error < _FOUND), len(after))


def near_ball_errors(run: Sequence[View]) -> Iterator[float]:
    """Of a ball at rest within 1 m of an upright robot, in the frame of its head, whether or not it is in view."""
    for index in range(_STILL_VIEWS, len(run)):
        view, ball = run[index], run[index].estimate.ball
        resting = all(each.ball.distance_to(view.ball) < 0.002 for each in run[index - _STILL_VIEWS : index])
        if ball and resting and view.head_height > _UP and view.ball.distance_to(view.head.position) < 1.0:
            yield view.head.to_local(view.ball).distance_to(view.estimate.head.to_local(ball.position))


def stop_errors(run: Sequence[View]) -> Iterator[float]:
    """Of the predicted resting place, 0.3 s after each watched kick of about 5 m that nothing else touches."""
    speeds = [0.0] + [a.ball.distance_to(b.ball) / VIEW_SECONDS for a, b in itertools.pairwise(run)]
    for kick in range(1, len(run) - _PREDICTION_VIEWS):
        if speeds[kick - 1] > 0.5 or speeds[kick] < 1.0:
            continue
        stop, watched = _undisturbed_stop(run, speeds, kick), run[kick : kick + _PREDICTION_VIEWS]
        ball = watched[-1].estimate.ball
        length = stop.distance_to(run[kick - 1].ball) if stop else 0.0
        if stop and ball and _SHORTEST_KICK < length < _LONGEST_KICK and sum(view.sees_ball for view in watched) >= 3:
            yield ball.resting_place.distance_to(stop)


def _undisturbed_stop(run: Sequence[View], speeds: Sequence[float], kick: int) -> Point | None:
    """A free ball keeps its line and only slows, by at most a bounce's worth at once and smoothly in the end."""
    start = run[kick - 1].ball
    line = Pose(*start, start.bearing_to(run[kick + _PREDICTION_VIEWS].ball))
    for index in range(kick + 2, len(run) - _STILL_VIEWS):
        strayed = abs(line.to_local(run[index].ball).y) > 0.2
        if strayed or not 0.7 * speeds[index - 1] - 0.25 <= speeds[index] <= speeds[index - 1] + 0.45:
            return None
        if run[index].ball.distance_to(run[index + _STILL_VIEWS].ball) < 0.012:
            coasted = run[index - _STILL_VIEWS].ball.distance_to(run[index].ball) < 0.06
            return run[index + _STILL_VIEWS].ball if coasted else None
    return None


def summary(run: Sequence[View]) -> str:
    errors = [100 * view.error for view in run]
    heading = math.degrees(float(np.mean([view.heading_error for view in run])))
    return (
        f"Against the truth in {len(run)} views: head {np.mean(errors):.2f} cm on average, "
        f"95% within {np.percentile(errors, 95):.2f} cm; heading {heading:.2f} degrees on average."
    )
