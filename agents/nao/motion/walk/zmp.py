"""The ZMP walk's torso path: that of an inverted pendulum whose zero-moment point stays under the support foot."""

from agents.nao.motion.pendulum import centre_of_mass
from basics.arrays import Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.vectors import Vector


@inner
def zmp_torso(state: Record, gait: Record, phase: float) -> Vector:
    """Return the torso's pose in the walk's frame, at a `phase` that runs from 0 to 1 over the step."""
    duration = state.cycles * CYCLE
    time = phase * duration
    arrive = gait.double_support / 2 * duration  # when the zero-moment point reaches the support foot
    leave = duration - arrive
    start, support, end = state.torso_start, state.support, state.torso_end
    return (
        centre_of_mass(start[0], support[0], end[0], arrive, leave, duration, gait.pendulum_height, time),
        centre_of_mass(start[1], support[1], end[1], arrive, leave, duration, gait.pendulum_height, time),
        start[2] + phase * (end[2] - start[2]),
    )
