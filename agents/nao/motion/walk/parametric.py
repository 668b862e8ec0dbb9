"""The parametric engine's torso path: constant speed plus waves whose sizes are tuned. It has no model of balance."""

import math

from basics.arrays import Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.poses import between, compose
from soccer.vectors import Vector, load


@inner
def parametric_torso(state: Record, gait: Record, phase: float) -> Vector:
    once, twice = math.sin(math.pi * phase), math.sin(math.tau * phase)
    surge = gait.surge * twice * state.velocity[0] * state.cycles * CYCLE
    sway = -state.side * (gait.sway * once + gait.sway_early * twice)
    return compose(between(load(state.torso_start), load(state.torso_end), phase), (surge, sway, 0.0))
