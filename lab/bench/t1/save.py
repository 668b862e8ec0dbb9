"""The T1's block and dive: the share of rolling shots that each stops, when it begins in good time."""

import numpy as np

from agents.intents import Save, Stand
from comms.mujoco import trainer
from lab.bench import Options
from lab.bench.t1._solo import Solo, cycles, solo_on_server
from soccer.competitions import MUJOCO
from soccer.geometry import Pose

_KEEPER = Pose(-15.0, 0.0, 0.0)
_SHOT_DISTANCE = 4.5  # m
_SHOT_SPEED = 7.0  # m/s, so the ball arrives about 0.8 s later
_ASIDE = {"block": (Save.BLOCK, -0.45, 0.45), "dive": (Save.DIVE_LEFT, 0.5, 1.3)}  # metres to the keeper's left


def run(options: Options) -> dict[str, float]:
    figures = {}
    with solo_on_server(options) as solo:
        solo.link.watch()
        for name, (save, nearest, farthest) in _ASIDE.items():
            places = np.linspace(nearest, farthest, 2 if options.quick else 10)
            figures[f"save_{name}_share"] = float(np.mean([_stops(solo, save, aside) for aside in places]))
    return figures


def _stops(solo: Solo, save: Save, aside: float) -> bool:
    """Shoot, and return whether the ball is less than 1.5 m behind the keeper after 2 s."""
    solo.place(_KEEPER)
    solo.command(
        trainer.place_ball((_KEEPER.x + _SHOT_DISTANCE, aside, MUJOCO.field.ball_radius), (-_SHOT_SPEED, 0.0, 0.0))
    )
    for cycle in cycles(2.0):
        solo.follow(save if cycle == 5 else Stand())
    return solo.ball.x > _KEEPER.x - 1.5
