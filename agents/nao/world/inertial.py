"""Dead reckoning in three dimensions: an error-state Kalman filter on the gyro, the accelerometer and leg odometry.

It needs nothing from the walk, so it follows any robot, also through kicks, falls and get-ups. It supplies the camera's
height, roll and pitch, and learns the fixed offset that the server adds to each robot's camera.

The accelerometer is a cycle late, so the position and the velocity are those of the cycle before. `positions` and
`rotations` are always those of the body's parts in the ground frame, as in `BodyState`.
"""

import math

import numpy as np

from agents.nao.body.attitude import turn_by_gyro
from agents.nao.body.camera import cartesian
from agents.nao.world.matrices import kalman_update, propagate, reset_variance, rotate_frame, set_column
from basics.arrays import Floats, Record
from basics.compiled import inner
from comms.simspark.percept import FOOT_LOAD
from soccer.field import CYCLE, GRAVITY, HALF_WIDTH
from soccer.nao import FORCE_SENSOR_PARTS, HEAD, SEEN_PARTS, TORSO
from soccer.poses import about_vertical
from soccer.vectors import Vector, add, column, cross, dot, load, norm, rotate, scale, store, subtract, unrotate

# The state is four vectors, which start at these indices.
POSITION = 0  # m; of the torso, in the team's frame
VELOCITY = 3  # m/s
ANGLE_ERROR = 6  # rad; the error of `rotation` about the field's axes, which is 0 between updates
OFFSET = 9  # m; the camera's offset, in the head's frame
SIZE = 12

INERTIAL = np.dtype(
    [
        ("state", np.float64, SIZE),
        ("rotation", np.float64, (3, 3)),  # from the torso's axes to the field's
        ("covariance", np.float64, (SIZE, SIZE)),
        ("scratch", np.float64, SIZE),
        ("gyro", np.float64, 3),  # the last reading
        ("support_sensor", np.int64),  # the force sensor that bore the most weight, or -1
        ("contact", np.float64, 3),  # its contact point, in its own frame
        ("contact_offset", np.float64, 3),  # from the torso to that point, in the field's axes
        ("leg_velocity", np.float64, 3),  # the torso's velocity by leg odometry; NaN if no foot stayed down
        ("slips", np.int64),  # leg velocities in a row that contradicted the estimate
    ]
)

_AXES = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
_OFFSET_VARIANCE = 0.005**2 / 3  # m^2, of an offset that is uniform within 5 mm
_MAX_ACCELERATION = 500.0  # m/s^2; a larger reading is ignored
_MAX_COORDINATE = 25.0  # m from the centre spot, where the stadium's walls are

# Process noise.
_VELOCITY_DRIFT = 3e-4**2  # (m/s)^2 per cycle
_TURN_DRIFT = 2e-5**2  # rad^2 per cycle
_SKIPPED_ACCELERATION = 4.0  # m/s^2 that may go unnoticed in a cycle whose percept never arrived
_SKIPPED_SPIN = 0.7  # rad/s, likewise

# Measurements of the velocity.
_LEG_VARIANCE = 0.25**2  # (m/s)^2, by leg odometry
_FALLEN_VARIANCE = 2.0**2  # of a fallen robot's velocity about 0
_QUIET_VARIANCE = 0.05**2  # the same while its gyro and accelerometer show no motion
_QUIET_SPIN = 0.05  # rad/s; a gyro that reads less shows no motion
_QUIET_ACCELERATION = 0.1  # m/s^2; nor does an accelerometer that is this near to gravity
_SLIP_SPEED = 0.8  # m/s; leg odometry that is further than this from the estimate is taken for a slipping foot
_MAX_SLIPS = 5  # after this many in a row, the estimate is taken to be wrong instead

# Measurements of the camera's offset, by the robot's own hands and feet.
_LIMB_ALONG = 0.05**2  # m^2, along the line of sight
_LIMB_ACROSS = 0.008**2
_LIMB_GATE = 0.02  # m; a limb that is seen further than this from where the joints put it is ignored


def start_inertial(inertial: Record) -> None:
    """Start with a robot that is upright, and may be anywhere on the field."""
    inertial["rotation"] = np.eye(3)
    inertial["support_sensor"] = -1
    inertial["covariance"] = np.diag(np.repeat([HALF_WIDTH**2, 1.0, 1e-3, _OFFSET_VARIANCE], 3))


@inner
def advance(inertial: Record, gyro: Vector, acceleration: Vector, cycles: int) -> None:
    """Run the prediction step, with the accelerometer's reading a and the gyro's reading w, for a cycle h.

        v += h (R a + g)
        p += h v
        R = R exp(h w)

    For the covariance, an error e of the attitude adds h (e x R a) to the velocity.
    """
    state, covariance = inertial.state, inertial.covariance
    force = rotate(inertial.rotation, acceleration) if norm(acceleration) < _MAX_ACCELERATION else (0.0, 0.0, GRAVITY)
    store(state, add(load(state, VELOCITY), scale(subtract(force, (0.0, 0.0, GRAVITY)), CYCLE)), VELOCITY)
    missed = CYCLE * (cycles - 1)  # s for which no percept arrived
    for axis in range(3):
        after, last = (axis + 1) % 3, (axis + 2) % 3  # the other two axes, in the order of a cross product
        propagate(covariance, VELOCITY + axis, 1.0, ANGLE_ERROR + after, CYCLE * force[last])
        propagate(covariance, VELOCITY + axis, 1.0, ANGLE_ERROR + last, -CYCLE * force[after])
        covariance[VELOCITY + axis, VELOCITY + axis] += _VELOCITY_DRIFT + (_SKIPPED_ACCELERATION * missed) ** 2
        propagate(covariance, POSITION + axis, 1.0, VELOCITY + axis, CYCLE * cycles)
        state[axis] = max(-_MAX_COORDINATE, min(_MAX_COORDINATE, state[axis] + state[VELOCITY + axis] * CYCLE * cycles))
    for axis in range(3):
        covariance[ANGLE_ERROR + axis, ANGLE_ERROR + axis] += _TURN_DRIFT + (_SKIPPED_SPIN * missed) ** 2
        # Missed cycles turn at the mean of the two readings, and this cycle at its own.
        row = turn_by_gyro(load(inertial.rotation[axis]), scale(add(gyro, load(inertial.gyro)), 0.5), cycles - 1)
        store(inertial.rotation[axis], turn_by_gyro(row, gyro, 1))
    store(inertial.gyro, gyro)


@inner
def follow_legs(inertial: Record, feet: Floats, positions: Floats, rotations: Floats, cycles: int) -> None:
    """Correct the velocity by leg odometry.

    A point of a sole that stays on the ground does not move. So if it moves relative to the torso, the torso has moved
    by as much the other way.
    """
    # Use the last cycle's measurement, since the filter's velocity is a cycle old too.
    leg_velocity = load(inertial.leg_velocity)
    if not math.isnan(leg_velocity[0]):
        slipped = norm(subtract(leg_velocity, load(inertial.state, VELOCITY))) > _SLIP_SPEED
        inertial.slips = inertial.slips + 1 if slipped else 0
        if inertial.slips >= _MAX_SLIPS:
            forget_velocity(inertial)
        if not slipped or inertial.slips >= _MAX_SLIPS:
            _observe_velocity(inertial, leg_velocity, _LEG_VARIANCE)

    # Measure this cycle's velocity, if the supporting foot is still down.
    inertial.leg_velocity[0] = math.nan
    if inertial.support_sensor >= 0 and cycles == 1 and feet[inertial.support_sensor, FOOT_LOAD] > 0.0:
        moved = subtract(load(inertial.contact_offset), _contact_offset(inertial, positions, rotations))
        store(inertial.leg_velocity, scale(moved, 1.0 / CYCLE))

    # Choose the point of support for the next cycle.
    inertial.support_sensor = -1
    heaviest = 0.0
    for sensor in range(len(feet)):
        if feet[sensor, FOOT_LOAD] > heaviest:
            inertial.support_sensor = sensor
            heaviest = feet[sensor, FOOT_LOAD]
    if inertial.support_sensor >= 0:
        store(inertial.contact, load(feet[inertial.support_sensor]))
        store(inertial.contact_offset, _contact_offset(inertial, positions, rotations))


@inner
def lie_still(inertial: Record, acceleration: Vector) -> None:
    """Correct the velocity of a fallen robot towards 0, and firmly so if its sensors show no motion."""
    quiet = norm(load(inertial.gyro)) < _QUIET_SPIN and abs(norm(acceleration) - GRAVITY) < _QUIET_ACCELERATION
    _observe_velocity(inertial, (0.0, 0.0, 0.0), _QUIET_VARIANCE if quiet else _FALLEN_VARIANCE)


@inner
def see_own_limbs(inertial: Record, limbs: Floats, positions: Floats, rotations: Floats) -> None:
    """Correct the camera's offset, which is where a hand or foot is seen less where the joints put it.

    The measurement counts for little along the line of sight. Distances are rounded to a centimetre, and that does not
    average out on a limb that is held still.
    """
    for limb in range(1, len(limbs)):  # the first is the head
        seen = cartesian(limbs[limb])
        expected = unrotate(rotations[HEAD], subtract(load(positions[SEEN_PARTS[limb]]), load(positions[HEAD])))
        error = subtract(seen, expected)
        if norm(error) < _LIMB_GATE:
            sight = scale(seen, 1.0 / norm(seen))
            side = cross(sight, _AXES[2])
            side = scale(side, 1.0 / (norm(side) + 1e-9))
            for direction, variance in ((sight, _LIMB_ALONG), (side, _LIMB_ACROSS), (cross(sight, side), _LIMB_ACROSS)):
                z = dot(direction, error)
                kalman_update(inertial.state, inertial.covariance, inertial.scratch, OFFSET, direction, z, variance)
    inject_angle_error(inertial)


@inner
def place(inertial: Record, pose: Vector, positions: Floats, rotations: Floats, spread: Vector) -> None:
    """Start again from a pose on the ground, with the body model's height and tilt.

    `spread` holds three standard deviations: of the position (m), the tilt and the heading (rad).
    """
    before = ground_pose(inertial, rotations)[2]
    velocity = about_vertical(load(inertial.state, VELOCITY), pose[2] - before)
    store(inertial.state, velocity, VELOCITY)
    store(inertial.state, subtract((pose[0], pose[1], positions[TORSO, 2]), scale(velocity, CYCLE)))
    for axis in range(3):
        set_column(inertial.rotation, axis, column(rotations[TORSO], axis))
        reset_variance(inertial.covariance, POSITION + axis, spread[0] ** 2)
        reset_variance(inertial.covariance, ANGLE_ERROR + axis, (spread[2] if axis == 2 else spread[1]) ** 2)
    rotate_frame(inertial.rotation, (0.0, 0.0, pose[2]))
    inertial.support_sensor = -1
    inertial.leg_velocity[0] = math.nan


@inner
def forget_velocity(inertial: Record) -> None:
    for axis in range(3):
        reset_variance(inertial.covariance, VELOCITY + axis, 1.0)


@inner
def inject_angle_error(inertial: Record) -> None:
    """Move the estimated error of the attitude into `rotation`, and reset it to 0."""
    rotate_frame(inertial.rotation, load(inertial.state, ANGLE_ERROR))
    store(inertial.state, (0.0, 0.0, 0.0), ANGLE_ERROR)


@inner
def torso_position(inertial: Record) -> Vector:
    """Return the torso's position in this cycle. The state's own is a cycle old."""
    return add(load(inertial.state), scale(load(inertial.state, VELOCITY), CYCLE))


@inner
def ground_pose(inertial: Record, rotations: Floats) -> Vector:
    """Return the robot's pose on the field: the x, y and heading of the body model's ground frame."""
    x, y, _ = torso_position(inertial)
    forward = to_field_axes(inertial, rotations, _AXES[0])
    return x, y, math.atan2(forward[1], forward[0])


@inner
def to_field_axes(inertial: Record, rotations: Floats, in_ground_axes: Vector) -> Vector:
    """Convert a direction from the axes of the robot's ground frame to the field's."""
    return rotate(inertial.rotation, unrotate(rotations[TORSO], in_ground_axes))


@inner
def _contact_offset(inertial: Record, positions: Floats, rotations: Floats) -> Vector:
    """Return the vector from the torso to the point of support, in the field's axes."""
    part = FORCE_SENSOR_PARTS[inertial.support_sensor]
    contact = add(load(positions[part]), rotate(rotations[part], load(inertial.contact)))
    return to_field_axes(inertial, rotations, subtract(contact, load(positions[TORSO])))


@inner
def _observe_velocity(inertial: Record, velocity: Vector, variance: float) -> None:
    for axis in range(3):
        kalman_update(
            inertial.state, inertial.covariance, inertial.scratch, VELOCITY, _AXES[axis], velocity[axis], variance
        )
    inject_angle_error(inertial)
