"""The T1's get-ups: the time from a fall in any direction until the robot walks again."""

import math

import numpy as np

from agents.intents import GoTo
from basics.progress import progress
from comms.mujoco.trainer import STANDING_HEIGHT
from lab.bench import Options
from lab.bench._mujoco._solo import NUMBER, Solo, cycles, solo_on_server
from soccer.geometry import Point

_PATIENCE = 8.0
_TALL, _STRAIGHT = 0.45, 0.9  # a robot is up when its pelvis is as high, and the cosine of its tilt as large
_PROOF = 1.0  # seconds for which it must then walk on
_WALK_OFF = GoTo(Point(10.0, 10.0))


def run(options: Options) -> dict[str, float]:
    count, seconds = 4 if options.quick else 100, []
    with solo_on_server(options) as solo, progress("Falls", count) as advance:
        for index in range(count):
            _tip(solo, math.tau * index / count)
            seconds.append(_time_to_walk(solo))
            advance()
    return {
        "get_up_within_2_s_share": float(np.mean(np.less_equal(seconds, 2))),
        "get_up_within_4_s_share": float(np.mean(np.less_equal(seconds, 4))),
        "get_up_median_seconds": float(np.median(seconds)),
    }


def _tip(solo: Solo, direction: float) -> None:
    """Put the robot on its feet, tilted beyond saving, and let it fall until it knows that it does."""
    while True:
        tilt = solo.random.uniform(0.7, 1.0)
        x, y = -math.sin(direction) * math.sin(tilt / 2), math.cos(direction) * math.sin(tilt / 2)
        pose = f"-10 5 {STANDING_HEIGHT * math.cos(tilt) + 0.12:.4f} {math.cos(tilt / 2):.4f} {x:.4f} {y:.4f} 0"
        solo.command(f"(agent (unum {NUMBER}) (team Left) (move3d {pose}))".encode())
        for cycle in cycles(2.0):
            if cycle < 3:  # the server obeys within two cycles
                solo.robot.stand()
            elif solo.fallen:
                return
            solo.follow(_WALK_OFF)


def _time_to_walk(solo: Solo) -> float:
    """`_PATIENCE` if it does not get up for good."""
    began, up_at, body = solo.seconds, math.inf, solo.robot.body
    while solo.seconds < min(began + _PATIENCE, up_at + _PROOF):
        solo.follow(_WALK_OFF)
        if solo.fallen or solo.robot.motion.busy:
            up_at = math.inf
        elif body.pelvis[2] > _TALL and body.up[2] > _STRAIGHT:
            up_at = min(up_at, solo.seconds)
    return up_at - began if solo.seconds >= up_at + _PROOF else _PATIENCE
