"""The measures of kicks out of the run, and of dribbling. The first touch counts, whether it was meant or not."""

import math
from collections import deque
from functools import partial
from typing import NamedTuple

from agents.intents import Conduct, Intent, Stand, StrikeBall
from agents.motion.requests import LEFT, RIGHT
from lab.skills.measure import FALL, SUCCESS, UPRIGHT, Attempt, Conditions, Figure, Measure
from lab.skills.solo import Solo
from soccer.field import CYCLE
from soccer.geometry import Point, Pose, wrap

_PATIENCE_SECONDS = 10.0
_AS_FAR_AS_IT_CAN = 40.0  # m
_TOUCH_SPEED = 0.4  # m/s. Only a foot changes the ball's velocity by so much from one look to the next.
_LOOK_CYCLES = 2  # A real server's monitor shows the ball in every second cycle.
_SWING_MEMORY_CYCLES = 6  # Commands and the monitor both lag, so a swing counts for so long after it has ended.
_RECOVERY_SECONDS = 1.5  # A fall within this time of the touch is the kick's.
_STILL_SPEED = 0.06  # m/s
_MISHIT_ANGLE = math.radians(20)
_MISHIT_SHARE = 0.5  # of the length that the player expects
_NUDGE = 1.0  # m. A ball that goes less was not kicked.
_DRIBBLE_LENGTH = 20.0  # m
_DRIBBLE_PATIENCE_SECONDS = 30.0


class _Touch(NamedTuple):
    seconds: float
    ball: Point  # where it was
    foot: int  # the one that was nearer to it
    meant_feet: frozenset[int]  # those with which the player was kicking; 0 stands for either


def kick(solo: Solo, number: int, conditions: Conditions, is_long: bool) -> Attempt:
    """Measure one kick.

    A NAO stands 2 m from the ball, up to 90 degrees from straight behind it. A T1 stands 3 m away on any side.
    """
    abilities = solo.player.abilities
    longest = max(abilities.longest_strike, abilities.longest_running_kick if is_long else 0.0)
    wanted = conditions.length or (_AS_FAR_AS_IT_CAN if is_long or solo.is_t1 else longest)
    aim = _set_up(solo, 3.0 if solo.is_t1 else 2.0, math.pi if solo.is_t1 else math.pi / 2)
    if conditions.ball_speed:
        solo.roll_ball(Point(0.0, 0.0).moved(solo.random.uniform(-math.pi, math.pi), conditions.ball_speed))
    target = aim.to_field(Point(wanted, 0.0))

    touch = _until_touch(solo, StrikeBall(target, quick=not is_long))
    if touch is None:
        values = {"length": 0.0, "along": 0.0, "aside": 0.0, "seconds": _PATIENCE_SECONDS, "error_deg": 180.0}
        values |= {"miss": wanted} if conditions.length else {}
        return Attempt(FALL if solo.falls else "no touch", values | {"upright": float(solo.falls == 0)})
    rest = Pose(*touch.ball, touch.ball.bearing_to(target)).to_local(_until_rest(solo))
    error = math.atan2(rest.y, rest.x)
    values = {
        "length": rest.length,
        "along": rest.x,
        "aside": rest.y,
        "seconds": touch.seconds,
        "error_deg": math.degrees(abs(error)),
        "upright": float(solo.falls == 0),
    }
    if conditions.length:
        values["miss"] = rest.distance_to(Point(touch.ball.distance_to(target), 0.0))
    is_mishit = abs(error) > _MISHIT_ANGLE or rest.length < _MISHIT_SHARE * min(wanted, longest)
    return Attempt(_outcome(solo, touch, is_mishit, rest.length), values)


def dribble(solo: Solo, number: int, conditions: Conditions) -> Attempt:
    """Measure one dribble.

    From standing 1 m behind the ball, the robot moves it 20 m up the field. Falls cost their time.
    """
    aim = _set_up(solo, 1.0, 0.0)
    length = conditions.length or _DRIBBLE_LENGTH
    began = solo.seconds
    while (gained := aim.to_local(solo.ball).x) < length and solo.seconds - began < _DRIBBLE_PATIENCE_SECONDS:
        ahead = aim.to_field(Point(gained + (solo.player.abilities.longest_strike or length), 0.0))
        solo.follow(Conduct(ahead) if solo.player.abilities.agile else StrikeBall(ahead, quick=True))
    values = {"speed": min(gained, length) / (solo.seconds - began), "upright": float(solo.falls == 0)}
    if solo.falls:
        return Attempt(FALL, values)
    return Attempt(SUCCESS if gained >= length else "too slow", values)


def _set_up(solo: Solo, distance: float, most_around: float) -> Pose:
    """Stand the robot facing the ball. Returns the ball's place, with the direction of the kick as its heading."""
    field = solo.competition.field
    # The T1's ball curves by its angle to the field's axes, so that angle varies.
    direction = solo.random.uniform(0.0, 0.7) if solo.is_t1 else 0.0
    aim = Pose(-0.72 * field.half_length, -0.6 * field.half_width * math.sin(direction), direction)
    facing = wrap(direction + solo.random.uniform(-most_around, most_around))
    solo.begin(Pose(*aim.position.moved(facing, -distance), facing), aim.position)
    return aim


def _until_touch(solo: Solo, intent: Intent) -> _Touch | None:
    """Follow the intent until a foot changes the ball's velocity. Return that touch, or None if none comes in time."""
    began = solo.seconds
    swings: deque[int | None] = deque(maxlen=_SWING_MEMORY_CYCLES)
    place = solo.ball
    velocity = None
    while solo.seconds - began < _PATIENCE_SECONDS:
        is_near = solo.pose.position.distance_to(place) < 1.0
        feet = solo.feet if is_near else None
        for _ in range(_LOOK_CYCLES):
            solo.follow(intent)
            swings.append(solo.player.kicking_foot)
        seen = solo.ball
        seconds = _LOOK_CYCLES * CYCLE
        new_velocity = Point((seen.x - place.x) / seconds, (seen.y - place.y) / seconds)
        if feet and velocity and new_velocity.distance_to(velocity) > _TOUCH_SPEED:
            gaps = [
                min(then.distance_to(place), now.distance_to(place)) for then, now in zip(feet, solo.feet, strict=True)
            ]
            meant_feet = frozenset(foot for foot in swings if foot is not None)
            return _Touch(solo.seconds - began, place, LEFT if gaps[0] < gaps[1] else RIGHT, meant_feet)
        place = seen
        velocity = new_velocity
    return None


def _until_rest(solo: Solo) -> Point:
    """Stop the robot while the ball rolls out, and return where the ball rests. Late falls do not count."""
    solo.follow_for(Stand(), _RECOVERY_SECONDS)
    falls = solo.falls
    for _ in range(40):
        before = solo.ball
        solo.follow_for(Stand(), 0.5)
        if not solo.is_in_play:  # The referee has moved the ball.
            solo.falls = falls
            return before
        if solo.ball.distance_to(before) < 0.5 * _STILL_SPEED:
            break
    solo.falls = falls
    return solo.ball


def _outcome(solo: Solo, touch: _Touch, is_mishit: bool, length: float) -> str:
    """Return how a kick went, in words. One that flies well is a success, whichever foot made it."""
    if not is_mishit:
        return FALL if solo.falls else SUCCESS
    if not touch.meant_feet or (0 in touch.meant_feet and length < _NUDGE):
        return "an early touch"
    return "a mishit" if touch.meant_feet & {0, touch.foot} else "the wrong foot"


_KICK_FIGURES = (
    Figure("length", "How far the ball goes, m"),
    Figure("error_deg", "Error of its direction, degrees"),
    Figure("miss", "From where it stops to the target, m"),
    Figure("seconds", "Until the touch, s"),
    UPRIGHT,
)
STRIKE = Measure(partial(kick, is_long=False), _KICK_FIGURES, attempts=60, conditions=("length", "ball_speed"))
KICK = STRIKE._replace(attempt=partial(kick, is_long=True))
DRIBBLE = Measure(dribble, (Figure("speed", "The ball's speed up the field, m/s"), UPRIGHT), 10, ("length",))
