"""Plans each step of the walk: where the torso and the swing foot go, within the legs' reach and with the feet apart.

A velocity is (forwards, sideways, turning) in m/s and rad/s. `state` is described in `state.py`, and `gait` in
`parameters.py`.
"""

import math

from agents.nao.motion.inverse_kinematics import Leg
from agents.nao.motion.walk.state import leg_in
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.nao import LEFT_FOOT, RIGHT_FOOT
from soccer.poses import between, compose, relative
from soccer.vectors import Vector, add, load, scale, store

MIN_ANKLE_SEPARATION = 0.088  # m; a foot is 0.08 wide
CHASE_DEAD_ZONE = 0.08  # m/s; the feedback of `_chase` is ignored up to this much
MAX_STEP = 1.25  # in leg lengths


@lean_kernel
def stand(states: Records, gaits: Records, side: float) -> Vector:
    """Forget all motion and stand, as if the foot on `side` had just landed. Return the left ankle's place."""
    state, gait, leg = states[0], gaits[0], leg_in(states[0])
    state.cycle = state.cycles = 0
    state.side = side
    state.acceleration = 0.0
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
    """Move each of a gait's parameters by `share` of the way to another gait's."""
    for index in range(len(numbers)):
        numbers[index] += share * (wanted[index] - numbers[index])


@lean_kernel
def plan_step(states: Records, gaits: Records, wanted: Vector) -> tuple[int, Vector, Vector]:
    """Plan the next step of a walk at the `wanted` velocity.

    Return the step's length in cycles, the velocity that it really has, and the left ankle's place beside the path.
    """
    state, gait, leg = states[0], gaits[0], leg_in(states[0])
    duration = _begin_step(state, gait.step_seconds)
    velocity = _accelerate(gait, load(state.velocity), _within_limits(gait, wanted), duration)
    store(state.velocity, add(velocity, _chase(state, gait)))
    step = _displacement(scale(load(state.velocity), duration))
    store(state.path, compose(load(state.path), step))
    landing = compose(load(state.path), _swing_foot_place(state, gait, leg, step))
    _land_at(state, leg, relative(landing, load(state.support)))
    return state.cycles, load(state.velocity), _foot_place(gait, leg)


@lean_kernel
def plant_step(states: Records, foothold: Vector, seconds: float) -> int:
    """Plan one step to `foothold`, measured from the foot that has just landed. Return its length in cycles."""
    _begin_step(states[0], seconds)
    _land_at(states[0], leg_in(states[0]), foothold)
    return int(states[0].cycles)


@lean_kernel
def predict_step_end(states: Records, positions: Floats, rotations: Floats) -> tuple[Vector, Vector]:
    """Return the poses of the robot and of the landing ankle at the end of this step, in the body's ground frame.

    The plan is anchored at the support foot, whose real pose the parts' `positions` and `rotations` give.
    """
    state = states[0]
    foot = RIGHT_FOOT if state.side > 0 else LEFT_FOOT
    ankle = foot - 1
    heading = math.atan2(-rotations[foot, 0, 1], rotations[foot, 1, 1])
    measured = positions[ankle, 0], positions[ankle, 1], heading
    planned = load(state.support)
    path = relative(load(state.path), planned)
    landing = relative(load(state.swing_end), planned)
    return compose(measured, path), compose(measured, landing)


@inner
def _foot_place(gait: Record, leg: Leg) -> Vector:
    """Return the left ankle's pose beside the path, when stepping on the spot."""
    return 0.0, leg.hip + gait.stance, gait.toe_out


@inner
def _begin_step(state: Record, seconds: float) -> float:
    """Let the feet change roles. Return the new step's duration, rounded to whole cycles."""
    state.cycle = 0
    state.cycles = round(seconds / CYCLE)
    state.side = -state.side
    store(state.last_velocity, load(state.velocity))
    store(state.swing_start, load(state.support))
    store(state.support, load(state.swing_end))
    store(state.torso_start, load(state.torso_end))
    return float(state.cycles * CYCLE)


@inner
def _within_limits(gait: Record, wanted: Vector) -> Vector:
    """Scale a velocity down, keeping its direction, until sum((speed / limit) ^ mix) is at most 1."""
    along = wanted[0] / gait.max_forward if wanted[0] > 0 else -wanted[0] / gait.max_backward
    effort = along**gait.mix + abs(wanted[1] / gait.max_sideways) ** gait.mix
    effort += abs(wanted[2] / gait.max_turn) ** gait.mix
    return scale(wanted, effort ** (-1 / gait.mix)) if effort > 1 else wanted


@inner
def _accelerate(gait: Record, velocity: Vector, wanted: Vector, duration: float) -> Vector:
    """Return the velocity after one step towards `wanted`, within the gait's limits on acceleration.

    Forward speed comes first. So a robot that is too fast for its gait, just after a switch, slows before it turns.
    """
    braking = (wanted[0] - velocity[0]) * velocity[0] < 0
    acceleration = gait.braking if braking else gait.acceleration
    forward = _towards(velocity[0], wanted[0], acceleration * duration)
    used = abs(forward) / (gait.max_forward if forward > 0 else gait.max_backward)
    spare = max(1 - used**gait.mix, 0.0) ** (1 / gait.mix) + 0.1  # the share of their limits that the others may use
    sideways = _towards(0.0, wanted[1], spare * gait.max_sideways)
    turn = _towards(0.0, wanted[2], spare * gait.max_turn)
    turn = _towards(0.0, turn, gait.max_curve / (abs(forward) + 1e-9))
    return (
        forward,
        _towards(velocity[1], sideways, gait.sideways_acceleration * duration),
        _towards(velocity[2], turn, gait.turn_acceleration * duration),
    )


@inner
def _chase(state: Record, gait: Record) -> Vector:
    """Return the extra velocity that brings the feet under a falling robot.

    The small tilts of calm walking fall in a dead zone, so that its steps stay exact.
    """
    ahead = gait.chase_ahead_per_tilt * state.tilt[1] + gait.chase_ahead_per_gyro * state.gyro[1]
    aside = -gait.chase_aside_per_tilt * state.tilt[0] - gait.chase_aside_per_gyro * state.gyro[0]
    return ahead - _towards(0.0, ahead, CHASE_DEAD_ZONE), aside - _towards(0.0, aside, CHASE_DEAD_ZONE), 0.0


@inner
def _towards(value: float, wanted: float, most: float) -> float:
    """Move `value` towards `wanted`, by no more than `most`."""
    return min(max(wanted, value - most), value + most)


@inner
def _displacement(travel: Vector) -> Vector:
    """Return the step that a constant velocity gives. `travel` is that velocity times the step's duration.

    The robot moves on an arc. With a for half of the turn, the arc's chord is shorter by sin(a) / a, and turned by a.
    """
    half = travel[2] / 2
    shrink = math.sin(half) / half if abs(half) > 1e-9 else 1.0
    return compose((0.0, 0.0, half), (travel[0] * shrink, travel[1] * shrink, half))


@inner
def _swing_foot_place(state: Record, gait: Record, leg: Leg, step: Vector) -> Vector:
    """Return where the swing foot lands, relative to the path.

    Feet can neither cross nor point inwards, so the stance widens for a step sideways, and the toes open for a turn.
    """
    width = leg.hip + gait.stance
    width += max(abs(step[1]) - (2 * width - MIN_ANKLE_SEPARATION), 0.0) / 2
    return 0.0, state.side * width, state.side * max(gait.toe_out, abs(step[2]) / 2)


@inner
def _land_at(state: Record, leg: Leg, foothold: Vector) -> None:
    """Set the end of the step: the swing foot at `foothold`, and the torso midway between the feet.

    `foothold` is measured from the support foot. It is first moved clear of that foot, and within the legs' reach.
    """
    # Work as if the left foot swings, in the axes that halve the angle between the two feet.
    opening = max(state.side * foothold[2], 0.0)
    x, y, _ = relative((foothold[0], state.side * foothold[1], 0.0), (0.0, 0.0, opening / 2))
    y = max(y, MIN_ANKLE_SEPARATION) - 2 * leg.hip
    shrink = min(MAX_STEP * (leg.thigh + leg.shank) / (math.hypot(x, y) + 1e-9), 1.0)
    x, y, _ = compose((0.0, 0.0, opening / 2), (x * shrink, y * shrink + 2 * leg.hip, 0.0))
    store(state.swing_end, compose(load(state.support), (x, state.side * y, state.side * opening)))
    store(state.torso_end, between(load(state.support), load(state.swing_end), 0.5))
