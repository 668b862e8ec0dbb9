"""Errands for the whole player, which uses its own perception. The optimiser and the benchmarks share them."""

import math
from typing import NamedTuple

from agents.intents import Conduct, GoTo, KickBall, Stand
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS
from soccer.geometry import Point, Pose, wrap

LOOKING_ROUND = 40  # cycles for which the robot stands, to find itself and the ball
KICK_PATIENCE = 10.0  # s for the approach and the kick
TOLERANCE = 0.06  # rad by which a kick's direction may be off
RECOVERY = 40  # cycles after a kick in which a fall still counts against the kick
STRUCK = 0.12  # m; a ball that has moved this far has been hit


class Attempt(NamedTuple):
    seconds: float  # until the ball moved
    kicked: bool  # whether a kick moved it, and not the robot walking into it
    ball: Pose  # where the ball lay, with the direction to the target


def look_round(trial: Trial) -> None:
    for _ in range(LOOKING_ROUND):
        trial.follow(Stand())


def set_ball(trial: Trial, distance: float, bearing: float = 0.0) -> Point:
    """Put the ball at this distance and bearing from the robot, and let the robot look round. Return its place."""
    pose = trial.rig.pose
    ball = pose.position.moved(pose.heading + bearing, distance)
    trial.rig.place_ball((*ball, BALL_RADIUS))
    look_round(trial)
    return ball


def go_to(trial: Trial, goal: Pose, patience: float) -> float:
    """Walk to `goal`, and return the seconds that it took.

    If the robot falls or is late, return `patience` plus one second for each metre that is left.
    """
    began = trial.seconds
    while trial.seconds - began < patience and not trial.fallen:
        for _ in range(5):
            trial.follow(GoTo(goal.position, goal.heading))
        pose = trial.rig.pose
        if pose.position.distance_to(goal.position) < 0.15 and abs(wrap(pose.heading - goal.heading)) < 0.3:
            return trial.seconds - began
    return patience + trial.rig.pose.position.distance_to(goal.position)


def kick(trial: Trial, ball: Point, direction: float, distance: float, tolerance: float = TOLERANCE) -> Attempt:
    """Walk up to the ball and kick it. Return once the kick's motion has ended."""
    intent = KickBall(ball.moved(direction, distance), tolerance)
    began = trial.seconds
    while trial.seconds - began < KICK_PATIENCE and math.dist(trial.rig.ball[:2], ball) < STRUCK:
        trial.follow(intent)
    attempt = Attempt(trial.seconds - began, trial.robot.motion.kicking, Pose(*ball, direction))
    while trial.robot.motion.kicking:
        trial.follow(Stand())
    return attempt


def recover(trial: Trial) -> tuple[bool, float]:
    """After a kick, stand or, with every second seed, walk on. Return whether the robot falls, and its mean tilt."""
    pose = trial.rig.pose
    intent = GoTo(pose.position.moved(pose.heading, 2.0), pose.heading) if trial.seed % 2 else Stand()
    fell = False
    tilt = 0.0
    for _ in range(RECOVERY):
        trial.follow(intent)
        fell = fell or trial.fallen
        tilt += math.hypot(*trial.body.up[:2])
    return fell, tilt / RECOVERY


def conduct(trial: Trial, target: Point, seconds: float) -> float:
    """Dribble for `seconds` or until a fall. Return how many metres nearer to `target` the ball got."""
    before = target.distance_to(Point(*trial.rig.ball[:2]))
    began = trial.seconds
    while trial.seconds - began < seconds and not trial.fallen:
        trial.follow(Conduct(target))
    return before - target.distance_to(Point(*trial.rig.ball[:2]))
