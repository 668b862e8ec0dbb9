"""The T1 at a ball that it finds by sight: long and measured kicks after an approach from any side; dribbling."""

import math
from typing import NamedTuple

import numpy as np

from agents.intents import Conduct, KickBall, Stand
from basics.progress import progress
from comms.mujoco import trainer
from lab.bench import Options
from lab.bench._mujoco._solo import Solo, cycles, solo_on_server
from soccer.competitions import MUJOCO
from soccer.geometry import Point, Pose

_LONG, _MEASURED = 40.0, (4.0, 8.0, 12.0)  # the distances to the targets
_BALL = Point(-20.0, -8.0)
_PATIENCE = 12.0
_MOVED, _STILL = 0.05, 0.03  # metres: from its place, and in half a second
_DRIBBLE = 15.0  # metres


class Shot(NamedTuple):
    """The first touch counts, whether it was meant or not."""

    wanted: float
    rest: Point  # where the ball stopped, from where it lay, with x towards the target
    seconds: float  # until the touch
    upright: bool


def run(options: Options) -> dict[str, float]:
    distances = [_LONG, _MEASURED[1]] if options.quick else [_LONG] * 30 + [*_MEASURED] * 5
    with solo_on_server(options) as solo, progress("Kicks", len(distances)) as advance:
        solo.link.watch()
        shots = []
        for distance in distances:
            shots.append(_shoot(solo, distance))
            advance()
        dribbles = [_dribble(solo) for _ in range(1 if options.quick else 3)]
    long, measured = ([shot for shot in shots if (shot.wanted == _LONG) is kind] for kind in (True, False))
    figures = {
        "kick_long_median_m": np.median([shot.rest.x for shot in long]),
        "kick_long_mean_m": np.mean([shot.rest.x for shot in long]),
        "kick_long_upright_share": np.mean([shot.upright for shot in long]),
        "kick_long_median_error_deg": np.median([abs(math.degrees(math.atan2(*shot.rest[::-1]))) for shot in long]),
        "kick_measured_median_miss_m": np.median([shot.rest.distance_to(Point(shot.wanted, 0)) for shot in measured]),
        "kick_approach_median_seconds": np.median([shot.seconds for shot in shots]),
        "kick_dribble_m_per_s": np.mean(dribbles),
    }
    return {name: float(value) for name, value in figures.items()}


def _set_up(solo: Solo, around: float) -> Pose:
    """The robot faces the ball from 3 m, up to `around` radians from straight behind. Returns the ball and its way."""
    aim = Pose(*_BALL, solo.random.uniform(0.2, 0.7))
    facing = aim.heading + solo.random.uniform(-around, around)
    solo.place(Pose(*_BALL.moved(facing, -3.0), facing), trainer.place_ball((*_BALL, MUJOCO.field.ball_radius)))
    return aim


def _shoot(solo: Solo, distance: float) -> Shot:
    aim = _set_up(solo, math.pi)
    intent, began, falls = KickBall(_BALL.moved(aim.heading, distance)), solo.seconds, solo.falls
    while solo.ball.distance_to(_BALL) < _MOVED and solo.seconds - began < _PATIENCE:
        solo.follow(intent)
    seconds, before = solo.seconds - began, _BALL
    while solo.ball.distance_to(before) > _STILL or solo.seconds < began + seconds + 2.0:
        before = solo.ball
        for _ in cycles(0.5):
            solo.follow(Stand())
    return Shot(distance, aim.to_local(solo.ball), seconds, solo.falls == falls)


def _dribble(solo: Solo) -> float:
    """The ball's speed along its way, from the first touch."""
    aim = _set_up(solo, 0.5)
    intent, began = Conduct(_BALL.moved(aim.heading, 2 * _DRIBBLE)), solo.seconds
    touched = began
    while (gained := aim.to_local(solo.ball).x) < _DRIBBLE and solo.seconds - began < 3 * _PATIENCE:
        touched = solo.seconds if solo.ball.distance_to(_BALL) < _MOVED else touched
        solo.follow(intent)
    return gained / (solo.seconds - touched)
