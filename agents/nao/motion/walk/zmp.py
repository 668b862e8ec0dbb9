"""The ZMP engine's torso path: the pendulum's answer to a zero moment point that rests under the support foot."""

from agents.nao.motion.pendulum import centre_of_mass
from basics.arrays import Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.vectors import Vector


@inner
def zmp_torso(state: Record, gait: Record, phase: float) -> Vector:
    duration = state.cycles * CYCLE
    arrive, time = gait.double_support / 2 * duration, phase * duration
    start, support, end = state.torso_start, state.support, state.torso_end
    return (
        centre_of_mass(start[0], support[0], end[0], arrive, duration - arrive, duration, gait.pendulum_height, time),
        centre_of_mass(start[1], support[1], end[1], arrive, duration - arrive, duration, gait.pendulum_height, time),
        start[2] + phase * (end[2] - start[2]),
    )
