"""When to run, and at which point. The learned run covers long distances and strikes; the walk does the rest."""

import math

from agents.behaviours.dodge import dodge
from agents.behaviours.line_up import meeting_point
from agents.beliefs import Ball, Beliefs, Track
from agents.intents import AT_THE_BALL, GoTo, Intent, StrikeBall
from agents.motion.requests import RunTo, Strike
from agents.nao.motion.abilities import RUN_SPEED
from soccer.geometry import Point, Pose, wrap

WORTH_RUNNING = 2.5  # metres
FAR_FROM_PLACE = 3.0  # a player that only takes up its place need not hurry for less
ARRIVED = 0.5
SHORT_OF_THE_BALL = 0.9  # the run stops up to 0.7 m late, and a stray touch spoils a kick or gives a restart away
STRIKING_DISTANCE = 3.0
LOST = 0.5
LOOK_AHEAD = 4.0
FORESIGHT = 0.7  # seconds for which another robot is taken to keep its velocity
CLEARANCE = 0.8  # by which it passes a robot
LOYALTY = 0.4  # metres for each radian
NO_ROOM = Point(1.3, 0.45)  # ahead and aside: a robot there cannot be passed, and hitting it is a foul
SQUEEZE = 0.5  # the clearance of a striker, which swerves where others would walk


def run_to(intent: Intent, beliefs: Beliefs, running: bool) -> RunTo | Strike | None:
    """None where the walk should be asked instead; a robot that is running then brakes."""
    if beliefs.uncertainty > LOST:
        return None
    if running and (away := dodge(beliefs)):
        return away
    if isinstance(intent, StrikeBall):
        return beliefs.ball and _strike(intent, beliefs.ball, beliefs)
    goal = _goal(intent, beliefs)
    least = ARRIVED if running else FAR_FROM_PLACE if isinstance(intent, GoTo) else WORTH_RUNNING
    if goal is None or goal.length < least:
        return None
    other = _in_the_way(goal, goal.length, CLEARANCE, beliefs, spare_ball=isinstance(intent, GoTo))
    if other is None:
        return RunTo(goal)
    if other.x < NO_ROOM.x + 0.4 * (not running) and abs(other.y) < NO_ROOM.y:
        return None
    return RunTo(_past(Point(max(other.x, NO_ROOM.x), other.y), CLEARANCE, goal))


def _strike(intent: StrikeBall, ball: Ball, beliefs: Beliefs) -> RunTo | Strike:
    """Robots that are at the ball cannot be avoided, and the referee allows a fair duel for it."""
    pose, meeting = beliefs.pose, meeting_point(ball, beliefs.pose)
    other = _in_the_way(meeting, meeting.length - SQUEEZE, SQUEEZE, beliefs, spare_ball=False)
    far = Point(0.0, 0.0).moved(math.atan2(meeting.y, meeting.x), LOOK_AHEAD)  # so that it does not brake
    if other is not None:
        return RunTo(_past(Point(max(other.x, SQUEEZE), other.y), SQUEEZE, far))
    if ball.relative.length > STRIKING_DISTANCE:
        return RunTo(far)
    direction = wrap(meeting.bearing_to(pose.to_local(intent.target)))
    return Strike(ball.relative, Pose(0.0, 0.0, pose.heading).to_local(ball.velocity), direction)


def _goal(intent: Intent, beliefs: Beliefs) -> Point | None:
    """In the robot's ground frame. The last steps to the ball, or to a place beside it, are left to the walk."""
    pose, ball = beliefs.pose, beliefs.ball
    if isinstance(intent, GoTo) and (ball is None or ball.position.distance_to(intent.target) > SHORT_OF_THE_BALL):
        return pose.to_local(intent.target)
    if ball is None or not isinstance(intent, (GoTo, *AT_THE_BALL)):
        return None
    meeting = meeting_point(ball, pose)
    return meeting.moved(math.atan2(meeting.y, meeting.x), -min(SHORT_OF_THE_BALL, meeting.length))


def _in_the_way(goal: Point, reach: float, clearance: float, beliefs: Beliefs, spare_ball: bool) -> Point | None:
    """The nearest obstacle beside the line to `goal`, as ahead and aside along that line when we get there."""
    obstacles, ball = beliefs.teammates + beliefs.opponents, beliefs.ball
    if spare_ball and ball is not None:  # a stray touch takes it from the Hero, and by a restart's taker is a foul
        obstacles += (Track(0, ball.position, ball.velocity, False, ball.age),)
    x, y, heading = beliefs.pose
    way, reach = heading + math.atan2(goal.y, goal.x), min(reach, LOOK_AHEAD)
    cos, sin, nearest = math.cos(way), math.sin(way), None
    for _, (other_x, other_y), (speed_x, speed_y), _, age in obstacles:
        ahead = cos * (other_x - x) + sin * (other_y - y)
        if 0 < ahead < reach and age < 2:
            drift = (cos * speed_y - sin * speed_x) * min(ahead / RUN_SPEED, FORESIGHT)
            aside = cos * (other_y - y) - sin * (other_x - x) + drift
            if abs(aside) < clearance:
                reach, nearest = ahead, Point(ahead, aside)
    return nearest


def _past(other: Point, clearance: float, goal: Point) -> Point:
    """`goal`, turned so as to pass `other` on the nearer side, or on the one that the robot has turned to already."""
    bearing = math.atan2(goal.y, goal.x)
    swerve = math.atan2(other.y - math.copysign(clearance, other.y + LOYALTY * math.sin(bearing)), other.x)
    return Point(0.0, 0.0).moved(bearing + swerve, goal.length)
