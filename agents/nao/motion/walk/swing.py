"""The path of the swing foot, which is the one that is in the air during a step."""

import math

from basics.arrays import Record
from basics.compiled import inner
from soccer.poses import between
from soccer.vectors import Vector, load


@inner
def swing_foot(state: Record, gait: Record, phase: float) -> tuple[Vector, float, float]:
    """Return the foot's pose over the ground, its height (m) and its pitch (rad, toes down).

    `phase` runs from 0 to 1 over the step.
    """
    share = min(max((phase - gait.swing_start) / (gait.swing_end - gait.swing_start), 0.0), 1.0)  # of the foot's way
    share += gait.swing_ease * ((1 - math.cos(math.pi * share)) / 2 - share)

    forward = state.velocity[0]
    arc = math.sin(math.pi * phase**gait.lift_skew)
    lift = max(gait.lift + gait.lift_per_speed * math.hypot(forward, state.velocity[1]), 0.0) * arc

    rocking = forward * (gait.push_off_per_speed * (1 - phase) - gait.landing_per_speed * phase)
    pitch = (gait.swing_pitch + 2 * rocking) * math.sin(math.pi * phase)
    return between(load(state.swing_start), load(state.swing_end), share), lift, pitch
