"""The measure of a user's own skill or motion: the robot stands behind the ball and performs it for five seconds."""

from functools import partial

from agents.intents import Perform
from lab.skills.measure import FALL, SUCCESS, UPRIGHT, Attempt, Conditions, Figure, Measure
from lab.skills.solo import Solo
from soccer.field import CYCLE
from soccer.geometry import Point, Pose

_SECONDS = 5.0
_BALL_AHEAD = 0.9  # times the robot's radius and the ball's together
_BALL_ASIDE = 0.25  # times the same, to the left
_BALL_JITTER = 0.02  # m


def perform(solo: Solo, number: int, conditions: Conditions, name: str) -> Attempt:
    reach = solo.player.abilities.radius + solo.competition.field.ball_radius
    start = Pose(-8.0, 0.0, solo.random.uniform(-0.5, 0.5))
    ahead, aside = solo.random.uniform(-_BALL_JITTER, _BALL_JITTER, 2).tolist()
    ball = start.to_field(Point(_BALL_AHEAD * reach + ahead, _BALL_ASIDE * reach + aside))
    solo.begin(start, ball)
    began = solo.seconds
    while solo.seconds - began < _SECONDS - CYCLE / 2 and not solo.falls:
        solo.follow(Perform(name))
    rest = Pose(*ball, start.heading).to_local(solo.ball)
    values = {
        "seconds": solo.seconds - began,
        "moved": solo.pose.position.distance_to(start.position),
        "length": rest.length,
        "along": rest.x,
        "aside": rest.y,
        "upright": float(solo.falls == 0),
    }
    if solo.player.failed_calls:
        return Attempt("a fault", values)
    return Attempt(FALL if solo.falls else SUCCESS, values)


def measure_of(name: str) -> Measure:
    figures = (
        Figure("seconds", "Until a fall, up to 5 s"),
        Figure("moved", "How far the robot moves, m"),
        Figure("length", "How far the ball goes, m"),
        UPRIGHT,
    )
    return Measure(partial(perform, name=name), figures, attempts=30)
