"""When to run, and at which point. The learned run covers long distances; the walk does the rest."""

import math

from agents.behaviours.line_up import meeting_point
from agents.intents import Conduct, GoTo, Intent, KickBall
from agents.motion.requests import RunTo
from agents.world.beliefs import Beliefs
from soccer.geometry import Point

WORTH_RUNNING = 2.5  # metres
FAR_FROM_PLACE = 4.0  # a player that only takes up its place need not hurry for less
ARRIVED = 0.5
BEHIND_THE_BALL = 0.3
LOST = 0.5
LOOK_AHEAD = 4.0
CLEARANCE = 0.8  # by which it passes a robot
NO_ROOM = Point(1.3, 0.45)  # ahead and aside: a robot there cannot be passed, and hitting it is a foul


def run_to(intent: Intent, beliefs: Beliefs, running: bool) -> RunTo | None:
    """None where the walk should be asked instead; a robot that is running then brakes."""
    goal = _goal(intent, beliefs)
    least = ARRIVED if running else FAR_FROM_PLACE if isinstance(intent, GoTo) else WORTH_RUNNING
    if goal is None or goal.length < least or beliefs.uncertainty > LOST:
        return None
    line = beliefs.pose._replace(heading=beliefs.pose.heading + math.atan2(goal.y, goal.x))
    others = (line.to_local(track.position) for track in beliefs.teammates + beliefs.opponents if track.age < 2)
    in_the_way = [p for p in others if 0 < p.x < min(goal.length, LOOK_AHEAD) and abs(p.y) < CLEARANCE]
    if not in_the_way:
        return RunTo(goal)
    nearest = min(in_the_way)
    if nearest.x < NO_ROOM.x + 0.4 * (not running) and abs(nearest.y) < NO_ROOM.y:
        return None
    swerve = math.atan2(nearest.y - math.copysign(CLEARANCE, nearest.y), max(nearest.x, NO_ROOM.x))
    return RunTo(Point(0.0, 0.0).moved(math.atan2(goal.y, goal.x) + swerve, goal.length))


def _goal(intent: Intent, beliefs: Beliefs) -> Point | None:
    """In the robot's ground frame."""
    if isinstance(intent, GoTo):
        return beliefs.pose.to_local(intent.target)
    if not isinstance(intent, KickBall | Conduct) or beliefs.ball is None:
        return None
    ball = meeting_point(beliefs.ball, beliefs.pose)
    behind = ball.moved(ball.bearing_to(beliefs.pose.to_local(intent.target)), -BEHIND_THE_BALL)
    return behind if behind.length < ball.length else ball.moved(math.atan2(ball.y, ball.x), -BEHIND_THE_BALL)
