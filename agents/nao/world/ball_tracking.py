"""A Kalman filter on the ball's position, velocity and spin (Apollo3D, section 2.2), in the team's frame.

It predicts with the server's own physics, from `ball_physics.py`, which also lays out the state. A sighting that the
filter cannot explain is taken for a kick. The track starts again there, and the next sighting gives the new velocity.
"""

import math
from typing import Any

import numpy as np

from agents.nao.body.camera import from_camera, is_seen, noise
from agents.nao.world import ball_physics as physics
from agents.nao.world.ball_physics import CLIMB, GRIP, HEIGHT, KEPT_SPEED, KEPT_SPIN, SIZE, SPIN, SPIN_SHARE, VELOCITY
from agents.nao.world.lines import is_well_in_view
from agents.nao.world.matrices import clear, kalman_update, propagate, reset_variance, variance_along
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import BALL_RADIUS, CYCLE
from soccer.poses import relative
from soccer.vectors import Vector, cross, dot, load, norm, scale, store, subtract, unrotate

BALL = np.dtype(
    [
        ("state", np.float64, SIZE),
        ("covariance", np.float64, (SIZE, SIZE)),
        ("scratch", np.float64, SIZE),
        ("sightings", np.int64),  # since the track started
        ("age", np.float64),  # s since the ball was last seen or heard of
        ("seen_age", np.float64),  # s since this robot last saw it
        ("missing", np.bool_),  # whether its estimated place is in view, and it is not there
        ("crowded", np.bool_),  # whether another robot is close to it
    ],
    align=True,
)

# Kicks.
_KICK_GATE = 22.0  # chi-squared in three dimensions: one false alarm in 15,000 sightings
_KICK_SPEED = 8.0  # m/s; the standard deviation of the horizontal speed after a kick
_KICK_CLIMB = 4.0  # m/s; and of the vertical speed
_SPIN_AFTER_KICK = 0.5  # the spin of a ball in the air, as a share of its speed
_SPIN_NOISE = 0.4  # the standard deviation of that share

# Process noise: the (m/s)^2 that one cycle adds to the variance of the speed.
_FREE_PROCESS_NOISE = 0.003**2
_CROWDED_PROCESS_NOISE = 0.03**2  # where another robot may nudge the ball

# What a bounce adds, as standard deviations.
_BOUNCE_CLIMB_NOISE = 0.2  # m/s
_BOUNCE_TRAVEL_NOISE = 0.2  # as a share of the way that the ball goes in a cycle

# Measurement noise, beyond the camera's own.
_POSE_NOISE = 0.002  # m; a standard deviation for the error of the robot's own pose
_POSE_NOISE_PER_METRE = 0.0005
_HEARSAY_VARIANCE = 0.1**2  # m^2, of a position that a team-mate says

_FRESH_SECONDS = 0.2  # for this long after a sighting, what team-mates say is ignored
_STALE_SECONDS = 0.5  # after this long, the ball may have been kicked unseen
_MOVING_GATE = 3.0**2  # a speed counts once it is three standard deviations from 0
_MISSING_UNCERTAINTY = 2.0  # m
_UP = (0.0, 0.0, 1.0)


def start_ball(ball: Record) -> None:
    """Start with a ball that has not been seen for a very long time."""
    ball["age"] = ball["seen_age"] = 1e3


@inner
def predict_ball(ball: Record, cycles: int) -> None:
    for _ in range(cycles):
        _predict(ball, _CROWDED_PROCESS_NOISE if ball.crowded else _FREE_PROCESS_NOISE)


@inner
def look_for_ball(ball: Record, polar: Floats, position: Floats, rotation: Floats) -> None:
    """Correct the ball by the camera's reading, or note that it is not where it should be.

    `position` and `rotation` are the camera's, in the team's frame.
    """
    if is_seen(polar):
        point = from_camera(polar, position, rotation)
        along, across = noise(polar[0])
        extra = _POSE_NOISE**2 + (_POSE_NOISE_PER_METRE * polar[0]) ** 2
        _correct(ball, point, scale(subtract(point, load(position)), 1.0 / polar[0]), along + extra, across + extra)
        ball.seen_age = 0.0
    elif is_well_in_view(unrotate(rotation, subtract(load(ball.state), load(position)))):
        ball.missing = ball.age > _FRESH_SECONDS  # nothing hides a ball on this server


@inner
def hear_of_ball(ball: Record, x: float, y: float) -> None:
    """Correct the ball by where a team-mate says that it is. A position of NaN changes nothing."""
    if ball.seen_age > _FRESH_SECONDS and abs(x) + abs(y) < math.inf:
        _correct(ball, (x, y, physics.RESTING_HEIGHT), _UP, _HEARSAY_VARIANCE, _HEARSAY_VARIANCE)
        ball.sightings = max(ball.sightings, 2)


@inner
def describe_ball(ball: Record, pose: Vector, pose_uncertainty: float) -> tuple[Any, ...]:
    """Return the fields of `beliefs.Ball`, with plain pairs for its points.

    A velocity that may be mere noise is given as 0, so that the resting place of a still ball is steady.
    """
    state, covariance, ahead = ball.state, ball.covariance, ball.scratch
    speed_variance = (covariance[VELOCITY, VELOCITY] + covariance[VELOCITY + 1, VELOCITY + 1]) / 2.0
    moving = state[VELOCITY] ** 2 + state[VELOCITY + 1] ** 2 > _MOVING_GATE * speed_variance
    for index in range(SIZE):
        ahead[index] = state[index] if moving or index < VELOCITY or index == CLIMB else 0.0
    x, y, height = load(ahead)
    speed_x, speed_y, climb = load(ahead, VELOCITY)
    local_x, local_y, _ = relative((x, y, 0.0), pose)
    slip = speed_x - ahead[SPIN], speed_y - ahead[SPIN + 1]
    physics.come_to_rest(ahead)
    variance = covariance[0, 0] + covariance[1, 1] + pose_uncertainty**2 + _MISSING_UNCERTAINTY**2 * ball.missing
    return (
        (x, y),
        max(height, physics.RESTING_HEIGHT),
        (speed_x, speed_y),
        (local_x, local_y),
        (ahead[0], ahead[1]),  # the resting place
        ball.age,
        ball.seen_age,
        math.sqrt(variance),
        climb,
        slip,
    )


@inner
def _predict(ball: Record, process_noise: float) -> None:
    """Predict one cycle: move the state by `ball_physics.step`, and the covariance by that step's Jacobian."""
    state, covariance = ball.state, ball.covariance
    ball.age += CYCLE
    ball.seen_age += CYCLE
    if ball.sightings == 1 and ball.age < _STALE_SECONDS:
        # With no velocity yet, nothing says whether it touches the ground.
        for axis in range(3):
            propagate(covariance, axis, 1.0, VELOCITY + axis, CYCLE)
        return
    contact = physics.step(state)
    for axis in range(2):
        speed, spin = VELOCITY + axis, SPIN + axis
        propagate(covariance, speed, KEPT_SPEED, speed, 0.0)
        propagate(covariance, spin, KEPT_SPIN, spin, 0.0)
        if contact != physics.FLYING:
            # Friction mixes speed and spin. The second call sees the new speed, hence the division by `kept`.
            kept = 1.0 - SPIN_SHARE * GRIP
            propagate(covariance, speed, kept, spin, SPIN_SHARE * GRIP)
            propagate(covariance, spin, (1.0 - GRIP) / kept, speed, (1.0 - SPIN_SHARE) * GRIP / kept)
        covariance[speed, speed] += process_noise
    if contact == physics.FLYING:
        propagate(covariance, CLIMB, KEPT_SPEED, CLIMB, 0.0)
        covariance[CLIMB, CLIMB] += process_noise
    elif contact == physics.BOUNCING:
        _widen_for_bounce(state, covariance)
    else:
        reset_variance(covariance, HEIGHT, 1e-6)
        reset_variance(covariance, CLIMB, 0.0)
    for axis in range(3):
        propagate(covariance, axis, 1.0, VELOCITY + axis, CYCLE)


@inner
def _widen_for_bounce(state: Floats, covariance: Floats) -> None:
    """Widen the covariance, because the real bounce may come a cycle sooner or later."""
    reset_variance(covariance, HEIGHT, covariance[HEIGHT, HEIGHT] + (CYCLE * state[CLIMB]) ** 2)
    reset_variance(covariance, CLIMB, covariance[CLIMB, CLIMB] + _BOUNCE_CLIMB_NOISE**2)
    for axis in range(2):
        covariance[axis, axis] += (_BOUNCE_TRAVEL_NOISE * CYCLE * state[VELOCITY + axis]) ** 2


@inner
def _correct(ball: Record, point: Vector, sight: Vector, along: float, across: float) -> None:
    """Update the filter with a measured `point`, or start it again there if the ball has been kicked.

    The point has the variance `along` in the direction `sight`, and `across` in the two other directions.
    """
    side = cross(sight, _UP) if abs(sight[2]) < 0.999 else cross(sight, (1.0, 0.0, 0.0))
    side = scale(side, 1.0 / norm(side))
    readings = (sight, along), (side, across), (cross(sight, side), across)
    error = subtract(point, load(ball.state))
    chi_squared = 0.0
    for direction, variance in readings:
        chi_squared += dot(direction, error) ** 2 / (variance + variance_along(ball.covariance, 0, direction))
    kicked = not chi_squared < _KICK_GATE
    too_late_for_velocity = ball.sightings == 1 and ball.age > _STALE_SECONDS
    if ball.sightings == 0 or kicked or too_late_for_velocity:
        _restart(ball, point)
    for direction, variance in readings:
        kalman_update(ball.state, ball.covariance, ball.scratch, 0, direction, dot(direction, point), variance)
    ball.sightings += 1
    ball.age = 0.0
    ball.missing = False
    if ball.sightings == 2:
        _guess_spin(ball)


@inner
def _restart(ball: Record, point: Vector) -> None:
    """Start a new track at `point`, with an unknown velocity."""
    clear(ball.covariance)
    for index in range(SIZE):
        ball.state[index] = 0.0
    store(ball.state, point)
    for axis in range(3):
        ball.covariance[axis, axis] = 1.0
        ball.covariance[VELOCITY + axis, VELOCITY + axis] = (_KICK_CLIMB if axis == HEIGHT else _KICK_SPEED) ** 2
    ball.sightings = 0


@inner
def _guess_spin(ball: Record) -> None:
    """Guess the spin, which cannot be seen, once there is a first velocity.

    A ball on the ground is taken to roll. One in the air gets an uncertain spin, which its first bounce will reveal.
    """
    state, covariance = ball.state, ball.covariance
    # It rolls if its height and its vertical speed are within about two standard deviations of those on the ground.
    rolls = state[HEIGHT] < BALL_RADIUS + 2.0 * math.sqrt(covariance[HEIGHT, HEIGHT])
    rolls = rolls and state[CLIMB] ** 2 < 0.1 + 4.0 * covariance[CLIMB, CLIMB]
    share = 1.0 if rolls else _SPIN_AFTER_KICK
    if rolls:
        state[HEIGHT], state[CLIMB] = physics.RESTING_HEIGHT, 0.0
    for axis in range(2):
        state[SPIN + axis] = share * state[VELOCITY + axis]
        propagate(covariance, SPIN + axis, 0.0, VELOCITY + axis, share)
        covariance[SPIN + axis, SPIN + axis] += (_SPIN_NOISE * state[VELOCITY + axis]) ** 2
