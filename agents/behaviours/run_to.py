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

_RUNNING_SHARE = 1.3  # times the walk's speed. A faster robot is running.
_ARRIVED = 0.5  # m from its target, within which a runner stops
_SHORT_OF_THE_BALL = 0.9  # m. The run stops up to 0.7 m late, and a stray touch spoils a kick or gives a restart away.
_STRIKING_DISTANCE = 3.0  # m from the ball, within which the strike takes over from the run
_TOO_FAR_TO_BRAKE = 4.0  # m. A runner does not yet slow down for a point so far away.
_LARGEST_UNCERTAINTY = 0.5  # m. A robot that is less sure of its position does not run.
_DRIBBLE_LENGTH = 2.0  # m for each touch of an agile robot that conducts the ball


def least_run(
    intent: GoTo | KickBall | Conduct | StrikeBall, abilities: Abilities, settings: PositionSettings
) -> float:
    """Return the metres below which a way is walked and not run."""
    if abilities.agile or (isinstance(intent, StrikeBall) and abilities.longest_strike):
        return 0.0
    if not abilities.run_speed:
        return math.inf
    return settings.hurry_beyond if isinstance(intent, GoTo) and intent.hurry else settings.run_beyond


def pace_of(intent: GoTo | KickBall | Conduct | StrikeBall, settings: PositionSettings) -> float:
    """Return the most m/s for `intent`. A player in no hurry only jogs."""
    return settings.jog if isinstance(intent, GoTo) and not intent.hurry else math.inf


def will_run(
    intent: GoTo | KickBall | Conduct | StrikeBall,
    distance: float,
    speed: float,
    abilities: Abilities,
    settings: PositionSettings,
) -> bool:
    """Return whether a robot that moves at `speed` will run a way of `distance` metres. Navigation plans by this."""
    return speed > _RUNNING_SHARE * abilities.walk_speed or distance >= least_run(intent, abilities, settings)


def run_to(
    intent: GoTo | KickBall | Conduct | StrikeBall,
    course: Course | None,
    beliefs: Beliefs,
    abilities: Abilities,
    settings: PositionSettings,
    running: bool,
) -> RunTo | Strike | None:
    """Return the request for the run or the strike, or None if the robot should walk. A runner then brakes."""
    pose = beliefs.pose
    ball = beliefs.ball
    least = least_run(intent, abilities, settings)
    if beliefs.uncertainty > _LARGEST_UNCERTAINTY:
        return None
    if isinstance(intent, GoTo) and abilities.agile:
        run = _follow(pose.to_local(intent.target), course, pose)
        speed = min(run.speed, pace_of(intent, settings))
        return run._replace(heading=wrap(intent.heading - pose.heading), speed=speed)
    if isinstance(intent, GoTo) and (ball is None or ball.position.distance_to(intent.target) > _SHORT_OF_THE_BALL):
        goal = pose.to_local(intent.target)
    elif ball is None:
        return None
    elif least == 0.0:
        return _strike(intent, ball, course, pose, abilities)
    else:  # the last steps to the ball, or to a place beside it, are left to the walk
        meeting = meeting_point(ball, pose)
        goal = _towards(math.atan2(meeting.y, meeting.x), max(meeting.length - _SHORT_OF_THE_BALL, 0.0))
    slow = course is not None and course.speed <= abilities.walk_speed
    if goal.length < _ARRIVED or (not running and (goal.length < least or slow)):
        return None
    run = _follow(goal, course, pose)
    return run._replace(speed=min(run.speed, pace_of(intent, settings)))


def _strike(
    intent: GoTo | KickBall | Conduct | StrikeBall, ball: Ball, course: Course | None, pose: Pose, abilities: Abilities
) -> RunTo | Strike:
    meeting = meeting_point(ball, pose)
    if course is not None or ball.relative.length > _STRIKING_DISTANCE:
        return _follow(_towards(math.atan2(meeting.y, meeting.x), _TOO_FAR_TO_BRAKE), course, pose)
    target = pose.to_local(intent.target)
    length = _DRIBBLE_LENGTH if isinstance(intent, Conduct) else meeting.distance_to(target)
    velocity = Pose(0.0, 0.0, pose.heading).to_local(ball.velocity)
    is_long = isinstance(intent, StrikeBall) and not intent.quick and abilities.needs_running_kick(length)
    return Strike(ball.relative, velocity, meeting.bearing_to(target), length, is_long)


def _follow(goal: Point, course: Course | None, pose: Pose) -> RunTo:
    """Run in the navigator's direction, to a point as far away as `goal`, so that the robot brakes in time."""
    if course is None:
        return RunTo(goal)
    return RunTo(_towards(course.direction - pose.heading, goal.length), speed=course.speed)


def _towards(bearing: float, distance: float) -> Point:
    return Point(distance * math.cos(bearing), distance * math.sin(bearing))
