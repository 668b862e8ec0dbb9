"""The learned strike, by the whole player on its own perception: single balls, and a dribble up the field."""

import math
from typing import NamedTuple

import numpy as np

from agents.intents import GoTo, StrikeBall
from agents.nao.settings import NaoSettings
from basics.errors import UserError
from basics.progress import progress
from lab.bench import Options
from lab.rig.base import TEAM_NAME, Rig
from lab.rig.errands import look_round, set_ball
from lab.rig.trial import Trial, open_rig
from soccer.field import CYCLE
from soccer.geometry import Point, Pose, wrap
from team.settings.config import load_config
from team.settings.simspark import nao_types

_BALLS, _DRIBBLES = 40, 6
_PATIENCE, _DRIBBLE_PATIENCE = 8.0, 30.0  # seconds
_AWAY = 0.5  # metres that a ball has gone when it counts as struck
_ROLLING = 4.0  # seconds
_DRIBBLE = 20.0  # metres


class Struck(NamedTuple):
    seconds: float
    length: float
    error: float  # of the direction
    fell: bool


def run(options: Options) -> dict[str, float]:
    team = load_config(options.config, name=TEAM_NAME)
    strikers = [settings for settings in nao_types(team) if settings.networks.strike]
    if not strikers:
        raise UserError(f"No robot strikes: {team.path} names no policy under both networks.run and networks.strike.")
    figures: dict[str, float] = {}
    for settings in strikers[:1] if options.quick else strikers:
        figures |= {
            f"strike_type{settings.robot_type}_{name}": value for name, value in _try(settings, options).items()
        }
    return figures


def _try(settings: NaoSettings, options: Options) -> dict[str, float]:
    balls, dribbles = (3, 1) if options.quick else (_BALLS, _DRIBBLES)
    strikes, times = [], []
    with open_rig(settings.robot_type, options.server) as rig, progress("Striking", balls + dribbles) as advance:
        for number in range(balls + dribbles):
            if number < balls:
                direction = math.pi / 2 * (2 * (number + 0.5) / balls - 1)
                strikes.append(strike(rig, settings, direction, options.seed * 1000 + number))
            else:
                times.append(dribble(rig, settings, options.seed * 1000 + number))
            advance()
    seconds, lengths, errors, falls = np.array(strikes).T
    return {
        "seconds": float(np.mean(seconds)),
        "length": float(np.mean(lengths)),
        "median_error_deg": math.degrees(np.median(np.abs(errors))),
        "fall_share": float(np.mean(falls)),
        "dribble_speed": _DRIBBLE / float(np.mean(times)),
    }


def strike(rig: Rig, settings: NaoSettings, direction: float, seed: int) -> Struck:
    """From standing, with the ball 2 m ahead, to send it in `direction` from the way that the robot faces."""
    trial = _start(rig, settings, Pose(-6.0, 0.0, -direction), seed)
    ball = set_ball(trial, 2.0)
    intent, began, fell = StrikeBall(ball.moved(0.0, 10.0)), trial.seconds, False
    while trial.seconds - began < _PATIENCE and math.dist(rig.ball[:2], ball) < _AWAY:
        trial.follow(intent)
        fell |= trial.fallen
    seconds, here = trial.seconds - began, rig.pose
    for _ in range(round(_ROLLING / CYCLE)):
        trial.follow(GoTo(here.position, here.heading))
        fell |= trial.fallen
    rest = Point(*rig.ball[:2])
    return Struck(seconds, ball.distance_to(rest), wrap(ball.bearing_to(rest)), fell)


def dribble(rig: Rig, settings: NaoSettings, seed: int) -> float:
    """The seconds that it takes to move the ball 20 m up the field, from standing 1 m behind it, falls included."""
    trial = _start(rig, settings, Pose(-12.0, 0.0, 0.0), seed)
    ball = set_ball(trial, 1.0)
    began = trial.seconds
    while trial.seconds - began < _DRIBBLE_PATIENCE and rig.ball[0] - ball.x < _DRIBBLE:
        trial.follow(StrikeBall(Point(15.0, 0.0)))
    return trial.seconds - began


def _start(rig: Rig, settings: NaoSettings, pose: Pose, seed: int) -> Trial:
    trial = Trial(rig, settings, seed)
    rig.place_robot((pose.x, pose.y, rig.part().position[2] + 0.005), pose.heading)
    look_round(trial)  # a server shows the new pose only after some cycles
    return trial
