"""Once per step: the next poses of torso and swing foot, within the legs' reach and with the feet kept apart."""

import math

from agents.nao.motion.inverse_kinematics import Leg
from agents.nao.motion.walk.state import leg_in
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.nao import LEFT_FOOT, RIGHT_FOOT
from soccer.poses import between, compose, relative
from soccer.vectors import Vector, add, load, scale, store

LEAST_SEPARATION = 0.088  # between the ankles; a foot is 0.08 wide
CALM = 0.08  # m/s
REACH = 1.25  # the longest step, in leg lengths


@lean_kernel
def stand(states: Records, gaits: Records, side: float) -> Vector:
    """Forget all motion and stand, as if the foot on `side` had just landed. Returns the left ankle's place."""
    state, gait, leg = states[0], gaits[0], leg_in(states[0])
    state.cycle, state.cycles, state.side, state.acceleration = 0, 0, side, 0.0
    for pose in (state.velocity, state.last_velocity, state.path, state.torso_start, state.torso_end, state.torso):
        store(pose, (0.0, 0.0, 0.0))
    for axis in range(2):
        state.tilt[axis] = state.gyro[axis] = 0.0
    store(state.support, scale(_foot_place(gait, leg), -side))
    store(state.swing_start, scale(_foot_place(gait, leg), side))
    store(state.swing_end, load(state.swing_start))
    return _foot_place(gait, leg)


@lean_kernel
def blend(numbers: Floats, wanted: Floats, share: float) -> None:
    """Move a gait's parameters that share of the way to another's."""
    for index in range(len(numbers)):
        numbers[index] += share * (wanted[index] - numbers[index])


@lean_kernel
def plan_step(states: Records, gaits: Records, wanted: Vector) -> tuple[int, Vector, Vector]:
    """The next step of a walk at the `wanted` velocity. Returns its cycles, its velocity and the left ankle's place."""
    state, gait, leg = states[0], gaits[0], leg_in(states[0])
    duration = _begin(state, gait.step_seconds)
    velocity = _accelerate(gait, load(state.velocity), _within_limits(gait, wanted), duration)
    store(state.velocity, add(velocity, _chase(state, gait)))
    step = _displacement(scale(load(state.velocity), duration))
    store(state.path, compose(load(state.path), step))
    _land_at(state, leg, relative(compose(load(state.path), _beside(state, gait, leg, step)), load(state.support)))
    return state.cycles, load(state.velocity), _foot_place(gait, leg)


@lean_kernel
def plant_step(states: Records, foothold: Vector, seconds: float) -> int:
    """One step to `foothold`, which is measured from the foot that has just landed. Returns its cycles."""
    _begin(states[0], seconds)
    _land_at(states[0], leg_in(states[0]), foothold)
    return int(states[0].cycles)


@lean_kernel
def foresee(states: Records, positions: Floats, rotations: Floats) -> tuple[Vector, Vector]:
    """The path and the landing ankle at the end of this step, from where the support foot is measured to be."""
    state = states[0]
    foot = RIGHT_FOOT if state.side > 0 else LEFT_FOOT
    heading = math.atan2(-rotations[foot, 0, 1], rotations[foot, 1, 1])
    measured, planned = (positions[foot - 1, 0], positions[foot - 1, 1], heading), load(state.support)
    path, landing = relative(load(state.path), planned), relative(load(state.swing_end), planned)
    return compose(measured, path), compose(measured, landing)


@inner
def _foot_place(gait: Record, leg: Leg) -> Vector:
    return 0.0, leg.hip + gait.stance, gait.toe_out


@inner
def _begin(state: Record, seconds: float) -> float:
    """The feet change roles. Returns the step's duration."""
    state.cycle, state.cycles, state.side = 0, round(seconds / CYCLE), -state.side
    store(state.last_velocity, load(state.velocity))
    store(state.swing_start, load(state.support))
    store(state.support, load(state.swing_end))
    store(state.torso_start, load(state.torso_end))
    return float(state.cycles * CYCLE)


@inner
def _within_limits(gait: Record, wanted: Vector) -> Vector:
    along = wanted[0] / gait.max_forward if wanted[0] > 0 else -wanted[0] / gait.max_backward
    effort = along**gait.mix + abs(wanted[1] / gait.max_sideways) ** gait.mix
    effort += abs(wanted[2] / gait.max_turn) ** gait.mix
    return scale(wanted, effort ** (-1 / gait.mix)) if effort > 1 else wanted


@inner
def _accelerate(gait: Record, velocity: Vector, wanted: Vector, duration: float) -> Vector:
    """A robot that is faster than its gait allows, just after a switch, slows down before it turns."""
    along = gait.braking if (wanted[0] - velocity[0]) * velocity[0] < 0 else gait.acceleration
    forward = _towards(velocity[0], wanted[0], along * duration)
    used = abs(forward) / (gait.max_forward if forward > 0 else gait.max_backward)
    left = max(1 - used**gait.mix, 0.0) ** (1 / gait.mix) + 0.1
    sideways, turn = _towards(0.0, wanted[1], left * gait.max_sideways), _towards(0.0, wanted[2], left * gait.max_turn)
    turn = _towards(0.0, turn, gait.max_curve / (abs(forward) + 1e-9))
    return (
        forward,
        _towards(velocity[1], sideways, gait.sideways_acceleration * duration),
        _towards(velocity[2], turn, gait.turn_acceleration * duration),
    )


@inner
def _chase(state: Record, gait: Record) -> Vector:
    """The extra velocity that steps into a fall. Tilts that calm walking has anyway get none, so steps stay exact."""
    ahead = gait.chase_ahead_per_tilt * state.tilt[1] + gait.chase_ahead_per_gyro * state.gyro[1]
    aside = -gait.chase_aside_per_tilt * state.tilt[0] - gait.chase_aside_per_gyro * state.gyro[0]
    return ahead - _towards(0.0, ahead, CALM), aside - _towards(0.0, aside, CALM), 0.0


@inner
def _towards(value: float, wanted: float, most: float) -> float:
    return min(max(wanted, value - most), value + most)


@inner
def _displacement(travel: Vector) -> Vector:
    """The chord of the arc that a constant velocity gives: shorter by sin(a) / a and turned by a, half the turn."""
    half = travel[2] / 2
    shrink = math.sin(half) / half if abs(half) > 1e-9 else 1.0
    return compose((0.0, 0.0, half), (travel[0] * shrink, travel[1] * shrink, half))


@inner
def _beside(state: Record, gait: Record, leg: Leg, step: Vector) -> Vector:
    """The swing foot's place beside the path. Feet can neither cross nor point inwards, so the stance widens."""
    width = leg.hip + gait.stance
    width += max(abs(step[1]) - (2 * width - LEAST_SEPARATION), 0.0) / 2
    return 0.0, state.side * width, state.side * max(gait.toe_out, abs(step[2]) / 2)


@inner
def _land_at(state: Record, leg: Leg, foothold: Vector) -> None:
    """Move `foothold` clear of the support foot and within reach. The torso will end midway between the feet."""
    opening = max(state.side * foothold[2], 0.0)
    x, y, _ = relative((foothold[0], state.side * foothold[1], 0.0), (0.0, 0.0, opening / 2))
    y = max(y, LEAST_SEPARATION) - 2 * leg.hip
    shrink = min(REACH * (leg.thigh + leg.shank) / (math.hypot(x, y) + 1e-9), 1.0)
    x, y, _ = compose((0.0, 0.0, opening / 2), (x * shrink, y * shrink + 2 * leg.hip, 0.0))
    store(state.swing_end, compose(load(state.support), (x, state.side * y, state.side * opening)))
    store(state.torso_end, between(load(state.support), load(state.swing_end), 0.5))
