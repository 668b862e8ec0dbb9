"""Measures how far a replay's estimates are from the ground truth. A run is a list of views, in order."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lab.replay.captures import Frame
from lab.replay.estimates import Estimate
from soccer.geometry import Point, Pose, wrap

VIEW_SECONDS = 0.06  # from one view to the next

_FALLEN_HEAD_HEIGHT = 0.2  # m
_UPRIGHT_HEAD_HEIGHT = 0.38  # m
_TELEPORT = 0.3  # m; a robot that moves further between two views was moved by the server
_FOUND = 0.1  # m; with a smaller error, the robot has found itself again
_WALKING_SPEED = 0.1  # m/s; a robot is walking if it is at least this fast
_WALKING_VIEWS = 10  # over this many views
_PREDICTION_VIEWS = 5  # after a kick, at which its resting place is predicted: 0.3 s
_SHORTEST_KICK = 3.5  # m; only kicks in this range are measured
_LONGEST_KICK = 7.0
_STILL_VIEWS = 8  # for which a ball must not move, to count as resting


class View(NamedTuple):
    """One cycle that has both vision and ground truth. Places are in metres in the team's frame."""

    time: float
    head: Pose  # the true one
    head_height: float
    ball: Point  # the true one
    landmarks: int  # how many are in view
    sees_ball: bool
    estimate: Estimate

    @property
    def error(self) -> float:
        return self.head.position.distance_to(self.estimate.head.position)

    @property
    def heading_error(self) -> float:
        return abs(wrap(self.head.heading - self.estimate.head.heading))


def views(replayed: Iterable[tuple[Frame, Estimate | None]]) -> list[View]:
    """Return the cycles of a replay that have vision, ground truth and an estimate."""
    found = []
    for (percept, truth, _), estimate in replayed:
        if not (percept and percept.vision and estimate and truth):
            continue
        if truth.head and truth.ball and truth.heading is not None:
            head = Pose(*truth.head[:2], truth.heading)
            landmarks = int(np.sum(percept.vision.landmarks[:, 0] > 0))
            sees_ball = bool(percept.vision.ball[0] > 0)
            found.append(
                View(percept.time, head, truth.head[2], Point(*truth.ball[:2]), landmarks, sees_ball, estimate)
            )
    return found


def walking(run: Sequence[View]) -> list[View]:
    """Return the views in which the robot is upright and walking."""
    least = _WALKING_SPEED * _WALKING_VIEWS * VIEW_SECONDS
    return [
        view
        for before, view in zip(run, run[_WALKING_VIEWS:], strict=False)
        if view.head_height > _UPRIGHT_HEAD_HEIGHT and view.head.position.distance_to(before.head.position) > least
    ]


def recovery_seconds(run: Sequence[View]) -> Iterator[float]:
    """Yield the time that the robot needs to find itself after each teleport and each get-up.

    It runs from the first view with two landmarks until the error is under 10 cm.
    """
    down = False
    for index, (before, view) in enumerate(itertools.pairwise(run), 1):
        risen = down and view.head_height > _UPRIGHT_HEAD_HEIGHT
        down = view.head_height < _FALLEN_HEAD_HEIGHT or (down and not risen)
        if risen or view.head.position.distance_to(before.head.position) > _TELEPORT:
            after = list(itertools.dropwhile(lambda each: each.landmarks < 2, run[index:]))
            if after:
                yield VIEW_SECONDS * next((i for i, each in enumerate(after) if each.error < _FOUND), len(after))


def near_ball_errors(run: Sequence[View]) -> Iterator[float]:
    """Yield the errors in metres of a resting ball within 1 m of an upright robot, in view or not.

    They are measured in the frame of the robot's head.
    """
    for index in range(_STILL_VIEWS, len(run)):
        view = run[index]
        ball = view.estimate.ball
        resting = all(each.ball.distance_to(view.ball) < 0.002 for each in run[index - _STILL_VIEWS : index])
        if (
            ball
            and resting
            and view.head_height > _UPRIGHT_HEAD_HEIGHT
            and view.ball.distance_to(view.head.position) < 1.0
        ):
            yield view.head.to_local(view.ball).distance_to(view.estimate.head.to_local(ball.position))


def stop_errors(run: Sequence[View]) -> Iterator[float]:
    """Yield the errors in metres of the ball's predicted resting place, 0.3 s after a kick.

    Only kicks of about 5 m count that the robot watches, and in which nothing else touches the ball.
    """
    speeds = [0.0] + [a.ball.distance_to(b.ball) / VIEW_SECONDS for a, b in itertools.pairwise(run)]
    for kick in range(1, len(run) - _PREDICTION_VIEWS):
        if speeds[kick - 1] > 0.5 or speeds[kick] < 1.0:
            continue
        stop = _undisturbed_stop(run, speeds, kick)
        watched = run[kick : kick + _PREDICTION_VIEWS]
        ball = watched[-1].estimate.ball
        length = stop.distance_to(run[kick - 1].ball) if stop else 0.0
        if stop and ball and _SHORTEST_KICK < length < _LONGEST_KICK and sum(view.sees_ball for view in watched) >= 3:
            yield ball.resting_place.distance_to(stop)


def _undisturbed_stop(run: Sequence[View], speeds: Sequence[float], kick: int) -> Point | None:
    """Return where the ball stops after the kick in view `kick`, or None if something disturbed it.

    A free ball keeps its line and only slows down: by at most a bounce's worth at once, and smoothly in the end.
    """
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
