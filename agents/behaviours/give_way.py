"""Slow down before meeting an opponent: the referee sends off a robot that walks into one at 0.4 m/s."""

import math

from agents.beliefs import Beliefs
from agents.motion.requests import Gait, Walk
from soccer.geometry import Point, Pose

SAFE_SPEED = 0.28
REACH = Point(0.65, 0.33)  # ahead and aside, along the way
FORESIGHT = 0.3  # seconds for which the opponent walks on
FRESH = 1.5


def give_way(walk: Walk, beliefs: Beliefs) -> Walk:
    """A robot that has the ball between itself and the opponent is playing the ball, and keeps its speed."""
    speed = math.hypot(walk.forward, walk.sideways)
    if speed <= SAFE_SPEED:
        return walk
    way = Pose(beliefs.pose.x, beliefs.pose.y, beliefs.pose.heading + math.atan2(walk.sideways, walk.forward))
    ball = beliefs.ball and way.to_local(beliefs.ball.position)
    for _, (x, y), velocity, _, age in beliefs.opponents:
        other = way.to_local(Point(x + FORESIGHT * velocity.x, y + FORESIGHT * velocity.y))
        in_the_way = age < FRESH and 0 < other.x < REACH.x and abs(other.y) < REACH.y
        if in_the_way and not (ball and 0 < ball.x < other.x / 2 + 0.1 and abs(ball.y) < REACH.y / 2):
            return Walk(walk.forward * SAFE_SPEED / speed, walk.sideways * SAFE_SPEED / speed, walk.turn, Gait.CIRCLE)
    return walk
