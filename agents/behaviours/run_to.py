"""When to run, and at which point. The run covers long distances and strikes, and the walk does the rest.

An agile robot has one gait for everything, and so always runs.
"""

import math

from agents.beliefs import Ball, Beliefs
from agents.intents import Conduct, GoTo, KickBall, StrikeBall
from agents.meeting import meeting_point
from agents.motion.requests import RunTo, Strike
from soccer.abilities import Abilities
from soccer.geometry import Point, Pose, wrap
from strategy.navigation.navigator import Course
from strategy.settings import PositionSettings

RUNNING = 1.3  # times the walk's speed; a faster robot is running
ARRIVED = 0.5  # metres, within which a runner stops
SHORT_OF_THE_BALL = 0.9  # the run stops up to 0.7 m late, and a stray touch spoils a kick or gives a restart away
STRIKING_DISTANCE = 3.0
FAR = 4.0  # a point this far away is not braked for
UNSURE = 0.5  # metres of uncertainty, beyond which it does not run
DRIBBLE = 2.0  # metres for each touch of an agile robot that conducts the ball


def least_run(
    intent: GoTo | KickBall | Conduct | StrikeBall, abilities: Abilities, settings: PositionSettings
) -> float:
    """A way that is shorter than this is walked."""
    if abilities.agile or (isinstance(intent, StrikeBall) and abilities.longest_strike):
        return 0.0
    if not abilities.run_speed:
        return math.inf
    return settings.hurry_beyond if isinstance(intent, GoTo) and intent.hurry else settings.run_beyond


def will_run(
    intent: GoTo | KickBall | Conduct | StrikeBall,
    distance: float,
    speed: float,
    abilities: Abilities,
    settings: PositionSettings,
) -> bool:
    """Return whether a robot that moves at `speed` will run a way of `distance` metres. Navigation plans by this."""
    return speed > RUNNING * abilities.walk_speed or distance >= least_run(intent, abilities, settings)


def run_to(
    intent: GoTo | KickBall | Conduct | StrikeBall,
    course: Course | None,
    beliefs: Beliefs,
    abilities: Abilities,
    settings: PositionSettings,
    running: bool,
) -> RunTo | Strike | None:
    """None where the walk should be asked instead; a robot that is running then brakes."""
    pose, ball, least = beliefs.pose, beliefs.ball, least_run(intent, abilities, settings)
    if beliefs.uncertainty > UNSURE:
        return None
    if isinstance(intent, GoTo) and abilities.agile:
        return _follow(pose.to_local(intent.target), course, pose)._replace(heading=wrap(intent.heading - pose.heading))
    if isinstance(intent, GoTo) and (ball is None or ball.position.distance_to(intent.target) > SHORT_OF_THE_BALL):
        goal = pose.to_local(intent.target)
    elif ball is None:
        return None
    elif least == 0.0:
        return _strike(intent, ball, course, pose, abilities)
    else:  # the last steps to the ball, or to a place beside it, are left to the walk
        meeting = meeting_point(ball, pose)
        goal = _towards(math.atan2(meeting.y, meeting.x), max(meeting.length - SHORT_OF_THE_BALL, 0.0))
    slow = course is not None and course.speed <= abilities.walk_speed
    if goal.length < ARRIVED or (not running and (goal.length < least or slow)):
        return None
    run = _follow(goal, course, pose)
    return run._replace(speed=min(run.speed, settings.jog)) if isinstance(intent, GoTo) and not intent.hurry else run


def _strike(
    intent: GoTo | KickBall | Conduct | StrikeBall, ball: Ball, course: Course | None, pose: Pose, abilities: Abilities
) -> RunTo | Strike:
    meeting = meeting_point(ball, pose)
    if course is not None or ball.relative.length > STRIKING_DISTANCE:
        return _follow(_towards(math.atan2(meeting.y, meeting.x), FAR), course, pose)
    target = pose.to_local(intent.target)
    length = DRIBBLE if isinstance(intent, Conduct) else meeting.distance_to(target)
    velocity = Pose(0.0, 0.0, pose.heading).to_local(ball.velocity)
    is_long = isinstance(intent, StrikeBall) and not intent.quick and abilities.needs_running_kick(length)
    return Strike(ball.relative, velocity, meeting.bearing_to(target), length, is_long)


def _follow(goal: Point, course: Course | None, pose: Pose) -> RunTo:
    """As far as `goal`, so that it brakes in time, but in the navigator's direction."""
    if course is None:
        return RunTo(goal)
    return RunTo(_towards(course.direction - pose.heading, goal.length), speed=course.speed)


def _towards(bearing: float, distance: float) -> Point:
    return Point(distance * math.cos(bearing), distance * math.sin(bearing))
