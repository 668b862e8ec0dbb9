"""Things to ask of the whole player, with its own perception. The optimiser and the benchmark share them."""

import math
from typing import NamedTuple

from agents.intents import Conduct, GoTo, KickBall, Stand
from lab.rig.trial import Trial
from soccer.field import BALL_RADIUS
from soccer.geometry import Point, Pose, wrap

LOOKING_ROUND = 40  # cycles
KICK_PATIENCE = 10.0  # seconds
TOLERANCE = 0.06  # radians of a kick's direction
RECOVERY = 40  # cycles after a kick in which a fall is still the kick's
STRUCK = 0.12  # metres that the ball has moved


class Attempt(NamedTuple):
    seconds: float  # until the ball moved
    kicked: bool  # by a kick, and not by walking into it
    ball: Pose  # where it lay, heading for the target


def look_round(trial: Trial) -> None:
    for _ in range(LOOKING_ROUND):
        trial.follow(Stand())


def set_ball(trial: Trial, distance: float, bearing: float = 0.0) -> Point:
    """Put the ball there, as seen from the robot, and let the robot find itself and the ball."""
    pose = trial.rig.pose
    ball = pose.position.moved(pose.heading + bearing, distance)
    trial.rig.place_ball((*ball, BALL_RADIUS))
    look_round(trial)
    return ball


def go_to(trial: Trial, goal: Pose, patience: float) -> float:
    """The seconds until the robot is at `goal`; or `patience`, and what is left of the way, if it falls or is late."""
    began = trial.seconds
    while trial.seconds - began < patience and not trial.fallen:
        for _ in range(5):
            trial.follow(GoTo(goal.position, goal.heading))
        pose = trial.rig.pose
        if pose.position.distance_to(goal.position) < 0.15 and abs(wrap(pose.heading - goal.heading)) < 0.3:
            return trial.seconds - began
    return patience + trial.rig.pose.position.distance_to(goal.position)


def kick(trial: Trial, ball: Point, direction: float, distance: float, tolerance: float = TOLERANCE) -> Attempt:
    """Walk up to the ball and kick it. Returns once the motion has ended."""
    intent, began = KickBall(ball.moved(direction, distance), tolerance), trial.seconds
    while trial.seconds - began < KICK_PATIENCE and math.dist(trial.rig.ball[:2], ball) < STRUCK:
        trial.follow(intent)
    attempt = Attempt(trial.seconds - began, trial.robot.motion.kicking, Pose(*ball, direction))
    while trial.robot.motion.kicking:
        trial.follow(Stand())
    return attempt


def recover(trial: Trial) -> tuple[bool, float]:
    """After a kick the robot stands or, with every second seed, walks on. Whether it falls, and its mean tilt."""
    pose = trial.rig.pose
    intent = GoTo(pose.position.moved(pose.heading, 2.0), pose.heading) if trial.seed % 2 else Stand()
    fell, tilt = False, 0.0
    for _ in range(RECOVERY):
        trial.follow(intent)
        fell, tilt = fell or trial.fallen, tilt + math.hypot(*trial.body.up[:2])
    return fell, tilt / RECOVERY


def conduct(trial: Trial, target: Point, seconds: float) -> float:
    """How much nearer to `target` the ball gets in that time, or until a fall."""
    before, began = target.distance_to(Point(*trial.rig.ball[:2])), trial.seconds
    while trial.seconds - began < seconds and not trial.fallen:
        trial.follow(Conduct(target))
    return before - target.distance_to(Point(*trial.rig.ball[:2]))
