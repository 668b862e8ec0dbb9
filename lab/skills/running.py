"""The measure of the run: a walk, a sprint to a point in any direction, a stop there, and two seconds more."""

import math

from agents.intents import GoTo, Stand
from lab.skills.measure import FALL, SUCCESS, UPRIGHT, Attempt, Conditions, Figure, Measure
from lab.skills.solo import Solo
from soccer.field import CYCLE
from soccer.geometry import Point, Pose

_WINDOW_SECONDS = 5.0
_PATIENCE_SECONDS = 25.0
_NEAR = 1.0  # m from the target
STRAIGHT_EVERY = 4  # One attempt in so many is a straight sprint over most of the field, which gives the speed.
_STRAIGHT_LENGTH = 26.0  # m
_STANDSTILL = 0.3  # m/s. A robot with one gait for everything has stopped when it is slower than this.


def sprint(solo: Solo, number: int, conditions: Conditions) -> Attempt:
    """Measure one sprint, which begins from a walk and ends with a stop at the target."""
    is_straight = number % STRAIGHT_EVERY == 1 and conditions.length is None
    distance = conditions.length or (_STRAIGHT_LENGTH if is_straight else solo.random.uniform(10, 20))
    distance = min(distance, 2 * solo.competition.field.half_length - 4)
    bearing = 0.0 if is_straight else solo.random.uniform(-math.pi, math.pi)
    start = Pose(-distance / 2, 0.0, -bearing)
    target = Point(distance / 2, 0.0)
    solo.begin(Pose(*start.to_field(Point(-0.8, 0.0)), start.heading), ball=Point(0.0, 8.0))
    solo.follow_for(GoTo(start.to_field(Point(1.2, 0.0)), start.heading), solo.random.uniform(1.0, 1.8))

    path, arrival_seconds = _run_to(solo, target)
    miss = path[-1].distance_to(target)
    solo.follow_for(GoTo(target), 2.0)
    values = {"distance": distance, "upright": float(solo.falls == 0), "self_collisions": solo.self_collisions}
    if is_straight:
        values["speed"] = _best_speed(path)
    if solo.falls:
        return Attempt(FALL, values)
    if arrival_seconds is None:
        return Attempt("too slow", values)
    values |= {"seconds": arrival_seconds, "stop_seconds": len(path) * CYCLE - arrival_seconds, "miss": miss}
    return Attempt(SUCCESS if miss < _NEAR else "an overrun", values)


def emergency_stop(solo: Solo, number: int, conditions: Conditions) -> Attempt:
    """Measure the robot's braking, which is speed^2 / (2 * stopping distance).

    The robot sprints for four seconds, and is then told to stand.
    """
    sprinting = GoTo(Point(14.0, 0.0), hurry=True)
    solo.begin(Pose(-12.0, 0.0, 0.0), ball=Point(0.0, 8.0))
    solo.follow_for(sprinting, solo.random.uniform(3.0, 3.4))
    before = solo.pose.position
    solo.follow_for(sprinting, 1.0)
    told_at = solo.pose.position
    solo.follow_for(Stand(), 3.0)
    braking = before.distance_to(told_at) ** 2 / (2 * max(solo.pose.position.distance_to(told_at), 0.1))
    return Attempt(FALL if solo.falls else SUCCESS, {"braking": braking, "upright": float(solo.falls == 0)})


def _run_to(solo: Solo, target: Point) -> tuple[list[Point], float | None]:
    """Run until the robot has stopped at the target. Returns its place in every cycle, and when it first came near."""
    path = [solo.pose.position]
    arrival_seconds = None
    while len(path) * CYCLE < _PATIENCE_SECONDS and not solo.falls:
        solo.follow(GoTo(target, hurry=True))
        path.append(solo.pose.position)
        if arrival_seconds is None and path[-1].distance_to(target) < _NEAR:
            arrival_seconds = len(path) * CYCLE
        is_slow = solo.player.beliefs.velocity.length < _STANDSTILL
        has_stopped = is_slow if solo.player.abilities.agile else not solo.player.running
        if arrival_seconds is not None and has_stopped:
            break
    return path, arrival_seconds


def _best_speed(path: list[Point]) -> float:
    """Return the best mean speed over 5 s. A robot that falls sooner gets the way that it made, over those 5 s."""
    window = min(round(_WINDOW_SECONDS / CYCLE), len(path) - 1)
    return max(before.distance_to(after) for before, after in zip(path, path[window:], strict=False)) / _WINDOW_SECONDS


RUN = Measure(
    sprint,
    (
        Figure("speed", "Best 5 s of a straight sprint, m/s"),
        Figure("seconds", "Until within 1 m of the target, s"),
        Figure("stop_seconds", "From there until it has stopped, s"),
        Figure("miss", "From the stop to the target, m"),
        UPRIGHT,
    ),
    attempts=60,
    conditions=("length",),
)
STOP = Measure(emergency_stop, (Figure("braking", "Its mean deceleration, m/s^2"), UPRIGHT), attempts=30)
