"""The parametric walk's torso path: a constant speed, plus waves of tuned sizes. It has no model of balance."""

import math

from basics.arrays import Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.poses import between, compose
from soccer.vectors import Vector, load


@inner
def parametric_torso(state: Record, gait: Record, phase: float) -> Vector:
    """Return the torso's pose in the walk's frame, at a `phase` that runs from 0 to 1 over the step."""
    half_wave = math.sin(math.pi * phase)
    full_wave = math.sin(math.tau * phase)
    surge = gait.surge * full_wave * state.velocity[0] * state.cycles * CYCLE
    sway = -state.side * (gait.sway * half_wave + gait.sway_early * full_wave)
    return compose(between(load(state.torso_start), load(state.torso_end), phase), (surge, sway, 0.0))
