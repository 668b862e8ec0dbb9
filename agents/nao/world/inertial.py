"""Dead reckoning in space: an error-state Kalman filter on gyro, accelerometer and leg odometry.

It needs nothing from the walk, so it follows any robot, also through kicks, falls and get-ups. It supplies the camera's
height, roll and pitch, and learns the fixed offset that the server gives each camera.

The accelerometer is a cycle late, so position and velocity are those of the cycle before.
"""

import math

import numpy as np

from agents.nao.body.attitude import turn_by_gyro
from agents.nao.body.camera import cartesian
from agents.nao.world.matrices import forget, mix, observe, set_column, twist
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE, GRAVITY, HALF_WIDTH
from soccer.nao import FORCE_SENSOR_PARTS, HEAD, SEEN_PARTS, TORSO
from soccer.poses import about_vertical
from soccer.vectors import Vector, add, column, cross, dot, load, norm, rotate, scale, store, subtract, unrotate

POSITION, VELOCITY, TURN, OFFSET, SIZE = 0, 3, 6, 9, 12  # where each part of the state starts

INERTIAL = np.dtype(
    [
        ("state", np.float64, SIZE),  # TURN is an error of `rotation`, about the field's axes, and is 0 between updates
        ("rotation", np.float64, (3, 3)),  # from the torso's axes to the field's
        ("covariance", np.float64, (SIZE, SIZE)),
        ("scratch", np.float64, SIZE),
        ("gyro", np.float64, 3),  # the last one
        ("foothold", np.int64),  # the force sensor that bore most weight, or -1
        ("contact", np.float64, 3),  # its contact point, in its own frame
        ("reach", np.float64, 3),  # from the torso to that point, in the field's axes
        ("stride", np.float64, 3),  # the velocity by leg odometry; NaN if no foot stayed down
        ("slips", np.int64),  # strides in a row that contradicted the velocity
    ]
)

_OFFSET_VARIANCE = 0.005**2 / 3
_AXES = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
_VELOCITY_DRIFT, _TURN_DRIFT = 3e-4**2, 2e-5**2  # per cycle
_SKIPPED_ACCELERATION, _SKIPPED_SPIN = 4.0, 0.7  # what may go unnoticed in a cycle that never arrived
_MAX_ACCELERATION = 500.0
_STRIDE_VARIANCE, _FALLEN_VARIANCE, _QUIET_VARIANCE = 0.25**2, 2.0**2, 0.05**2
_SLIP_SPEED, _SLIP_PATIENCE = 0.8, 5
_LIMB_ALONG, _LIMB_ACROSS, _LIMB_GATE = 0.05**2, 0.008**2, 0.02
_WALLS = 25.0


def start_inertial(inertial: Record) -> None:
    """Upright, and anywhere on the field."""
    inertial["rotation"], inertial["foothold"] = np.eye(3), -1
    inertial["covariance"] = np.diag(np.repeat([HALF_WIDTH**2, 1.0, 1e-3, _OFFSET_VARIANCE], 3))


@inner
def advance(inertial: Record, gyro: Vector, acceleration: Vector, cycles: int) -> None:
    """v += h (R a + g), p += h v, R = R exp(h w); an error e of the attitude adds h e x R a to the velocity."""
    state, covariance = inertial.state, inertial.covariance
    force = rotate(inertial.rotation, acceleration) if norm(acceleration) < _MAX_ACCELERATION else (0.0, 0.0, GRAVITY)
    store(state, add(load(state, VELOCITY), scale(subtract(force, (0.0, 0.0, GRAVITY)), CYCLE)), VELOCITY)
    missed = CYCLE * (cycles - 1)
    for axis in range(3):
        after, last = (axis + 1) % 3, (axis + 2) % 3
        mix(covariance, VELOCITY + axis, 1.0, TURN + after, CYCLE * force[last])
        mix(covariance, VELOCITY + axis, 1.0, TURN + last, -CYCLE * force[after])
        covariance[VELOCITY + axis, VELOCITY + axis] += _VELOCITY_DRIFT + (_SKIPPED_ACCELERATION * missed) ** 2
        mix(covariance, POSITION + axis, 1.0, VELOCITY + axis, CYCLE * cycles)
        state[axis] = max(-_WALLS, min(_WALLS, state[axis] + state[VELOCITY + axis] * CYCLE * cycles))
    for axis in range(3):
        covariance[TURN + axis, TURN + axis] += _TURN_DRIFT + (_SKIPPED_SPIN * missed) ** 2
        row = turn_by_gyro(load(inertial.rotation[axis]), scale(add(gyro, load(inertial.gyro)), 0.5), cycles - 1)
        store(inertial.rotation[axis], turn_by_gyro(row, gyro, 1))
    store(inertial.gyro, gyro)


@inner
def follow_legs(inertial: Record, feet: Floats, positions: Floats, rotations: Floats, cycles: int) -> None:
    """Leg odometry: a point of a sole that stays down does not move, so the torso moves against it."""
    stride = load(inertial.stride)
    if not math.isnan(stride[0]):
        slipped = norm(subtract(stride, load(inertial.state, VELOCITY))) > _SLIP_SPEED
        inertial.slips = inertial.slips + 1 if slipped else 0
        if inertial.slips >= _SLIP_PATIENCE:
            forget_velocity(inertial)
        if not slipped or inertial.slips >= _SLIP_PATIENCE:
            _observe_velocity(inertial, stride, _STRIDE_VARIANCE)
    inertial.stride[0] = math.nan
    if inertial.foothold >= 0 and cycles == 1 and feet[inertial.foothold, 5] > 0.0:
        moved = subtract(load(inertial.reach), _reach(inertial, positions, rotations))
        store(inertial.stride, scale(moved, 1.0 / CYCLE))
    inertial.foothold, heaviest = -1, 0.0
    for sensor in range(len(feet)):
        if feet[sensor, 5] > heaviest:
            inertial.foothold, heaviest = sensor, feet[sensor, 5]
    if inertial.foothold >= 0:
        store(inertial.contact, load(feet[inertial.foothold]))
        store(inertial.reach, _reach(inertial, positions, rotations))


@inner
def lie_still(inertial: Record, acceleration: Vector) -> None:
    """A fallen robot has no foothold, but goes nowhere; and if its sensors are quiet it does not move at all."""
    quiet = norm(load(inertial.gyro)) < 0.05 and abs(norm(acceleration) - GRAVITY) < 0.1
    _observe_velocity(inertial, (0.0, 0.0, 0.0), _QUIET_VARIANCE if quiet else _FALLEN_VARIANCE)


@inner
def see_own_limbs(inertial: Record, limbs: Floats, positions: Floats, rotations: Floats) -> None:
    """Where a hand or foot is seen, less where the joints put it, is the camera's offset.

    Distances are rounded to a centimetre, which does not average out on a limb that is held still.
    """
    for limb in range(1, len(limbs)):
        seen = cartesian(limbs[limb])
        error = subtract(
            seen, unrotate(rotations[HEAD], subtract(load(positions[SEEN_PARTS[limb]]), load(positions[HEAD])))
        )
        if norm(error) < _LIMB_GATE:
            sight = scale(seen, 1.0 / norm(seen))
            side = cross(sight, _AXES[2])
            side = scale(side, 1.0 / (norm(side) + 1e-9))
            for direction, variance in ((sight, _LIMB_ALONG), (side, _LIMB_ACROSS), (cross(sight, side), _LIMB_ACROSS)):
                z = dot(direction, error)
                observe(inertial.state, inertial.covariance, inertial.scratch, OFFSET, direction, z, variance)
    absorb_turn(inertial)


@inner
def place(inertial: Record, pose: Vector, positions: Floats, rotations: Floats, spread: Vector) -> None:
    """Start again from a pose on the ground, with the body model's height and tilt.

    `spread` holds the standard deviations of position, tilt and heading.
    """
    before = ground_pose(inertial, rotations)[2]
    velocity = about_vertical(load(inertial.state, VELOCITY), pose[2] - before)
    store(inertial.state, velocity, VELOCITY)
    store(inertial.state, subtract((pose[0], pose[1], positions[TORSO, 2]), scale(velocity, CYCLE)))
    for axis in range(3):
        set_column(inertial.rotation, axis, column(rotations[TORSO], axis))
        forget(inertial.covariance, POSITION + axis, spread[0] ** 2)
        forget(inertial.covariance, TURN + axis, (spread[2] if axis == 2 else spread[1]) ** 2)
    twist(inertial.rotation, (0.0, 0.0, pose[2]))
    inertial.foothold, inertial.stride[0] = -1, math.nan


@inner
def forget_velocity(inertial: Record) -> None:
    for axis in range(3):
        forget(inertial.covariance, VELOCITY + axis, 1.0)


@inner
def absorb_turn(inertial: Record) -> None:
    twist(inertial.rotation, load(inertial.state, TURN))
    store(inertial.state, (0.0, 0.0, 0.0), TURN)


@inner
def torso_position(inertial: Record) -> Vector:
    """Now, rather than a cycle ago."""
    return add(load(inertial.state), scale(load(inertial.state, VELOCITY), CYCLE))


@inner
def ground_pose(inertial: Record, rotations: Floats) -> Vector:
    """The x, y and heading of the body model's ground frame."""
    x, y, _ = torso_position(inertial)
    forward = to_field_axes(inertial, rotations, _AXES[0])
    return x, y, math.atan2(forward[1], forward[0])


@inner
def to_field_axes(inertial: Record, rotations: Floats, in_ground_axes: Vector) -> Vector:
    return rotate(inertial.rotation, unrotate(rotations[TORSO], in_ground_axes))


@inner
def _reach(inertial: Record, positions: Floats, rotations: Floats) -> Vector:
    part = FORCE_SENSOR_PARTS[inertial.foothold]
    contact = add(load(positions[part]), rotate(rotations[part], load(inertial.contact)))
    return to_field_axes(inertial, rotations, subtract(contact, load(positions[TORSO])))


@inner
def _observe_velocity(inertial: Record, velocity: Vector, variance: float) -> None:
    for axis in range(3):
        observe(inertial.state, inertial.covariance, inertial.scratch, VELOCITY, _AXES[axis], velocity[axis], variance)
    absorb_turn(inertial)
