"""The T1's walk: its best speed each way over 5 s, and its falls in 10 minutes of random targets and stops."""

import math
from itertools import pairwise

from agents.intents import GoTo, Stand
from agents.motion.requests import Walk
from basics.progress import progress
from lab.bench import Options
from lab.bench.t1._solo import Solo, cycles, solo_on_server
from soccer.geometry import Point, Pose, wrap

_WINDOW = 5.0  # s
_FLAT_OUT = 10.0  # more than the walk can do, in any unit
_STOP_SHARE = 0.2


def run(options: Options) -> dict[str, float]:
    with solo_on_server(options) as solo:
        figures = {
            "walk_forward_m_per_s": _best_speed(solo, Walk(_FLAT_OUT, 0.0, 0.0)),
            "walk_backward_m_per_s": _best_speed(solo, Walk(-_FLAT_OUT, 0.0, 0.0)),
            "walk_sideways_m_per_s": _best_speed(solo, Walk(0.0, _FLAT_OUT, 0.0)),
            "walk_turn_rad_per_s": _best_speed(solo, Walk(0.0, 0.0, _FLAT_OUT)),
        }
        return figures | _roam(solo, 10 if options.quick else 600)


def _best_speed(solo: Solo, request: Walk) -> float:
    """Return the best speed in the direction that was asked for, in the robot's frame. It is 0 if the robot falls."""
    solo.place(Pose(-15.0, 5.0, 0.0))
    falls = solo.falls
    poses = []
    for _ in cycles(_WINDOW + 3):
        solo.move(request)
        poses.append(solo.pose)
    steps = (before.step_to(after) for before, after in pairwise(poses))
    gains = [
        (request.forward * x + request.sideways * y + request.turn * wrap(turn)) / _FLAT_OUT for x, y, turn in steps
    ]
    window = len(cycles(_WINDOW))
    best = max(sum(gains[start : start + window]) for start in range(len(gains) - window))
    return best / _WINDOW if solo.falls == falls else 0.0


def _roam(solo: Solo, seconds: int) -> dict[str, float]:
    """Count falls while a new order comes every 0.5 to 6 s: a stop, or a place near or far."""
    solo.place(Pose(-10.0, 8.0, 0.0))
    random = solo.random
    falls = solo.falls
    began = solo.seconds
    way = 0.0  # m
    with progress("Random targets", seconds) as advance:
        while (done := solo.seconds - began) < seconds:
            far = Point(random.uniform(-22, 22), random.uniform(3, 16))  # clear of the ball and the goals
            near = solo.pose.position.moved(solo.pose.position.bearing_to(far), random.uniform(0.3, 2.0))
            go = GoTo(far if random.random() < 0.7 else near, random.uniform(-math.pi, math.pi))
            intent = Stand() if random.random() < _STOP_SHARE else go
            start = solo.pose.position
            for _ in cycles(min(random.uniform(0.5, 6.0), seconds - done)):
                solo.follow(intent)
            way += start.distance_to(solo.pose.position)
            advance(int(solo.seconds - began) - int(done), f"{solo.falls - falls} falls")
    return {"walk_falls": solo.falls - falls, "walk_seconds": solo.seconds - began, "walk_metres": way}
