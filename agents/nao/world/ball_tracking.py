"""A Kalman filter on the ball's position, velocity and spin (Apollo3D, section 2.2), with the server's physics.

A sighting that the filter cannot explain is a kick: the track starts again there, and the next sighting gives the
new velocity.
"""

import math
from typing import Any

import numpy as np

from agents.nao.body.camera import from_camera, is_seen, noise
from agents.nao.world import ball_physics as physics
from agents.nao.world.ball_physics import CLIMB, GRIP, HEIGHT, KEPT_SPEED, KEPT_SPIN, SIZE, SPIN, SPIN_SHARE, VELOCITY
from agents.nao.world.lines import is_corner
from agents.nao.world.matrices import clear, forget, mix, observe, spread_along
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
        ("age", np.float64),
        ("seen_age", np.float64),
        ("missing", np.bool_),  # it is not where it should be in view
        ("crowded", np.bool_),  # another robot is close to it
    ],
    align=True,
)

_KICK_GATE = 22.0  # chi-squared in three dimensions: one false alarm in 15,000 sightings
_KICK_SPEED, _KICK_CLIMB = 8.0, 4.0  # standard deviations of the velocity after one
_SPIN_AFTER_KICK, _SPIN_DOUBT = 0.5, 0.4  # as shares of the speed
_QUIET, _CROWDED = 0.003**2, 0.03**2  # (m/s)^2 that a cycle adds, far from other robots and among them
_POSE_NOISE, _POSE_NOISE_PER_METRE = 0.002, 0.0005
_HEARSAY_VARIANCE = 0.1**2
_OWN_EYES = 0.2  # s for which a sighting makes hearsay needless
_STALE = 0.5  # s after which the ball may have been kicked unseen
_MOVING = 3.0**2  # a speed counts once it is this many variances from 0
_MISSING_UNCERTAINTY = 2.0
_UP = (0.0, 0.0, 1.0)


def start_ball(ball: Record) -> None:
    ball["age"] = ball["seen_age"] = 1e3


@inner
def coast_ball(ball: Record, cycles: int) -> None:
    for _ in range(cycles):
        _predict(ball, _CROWDED if ball.crowded else _QUIET)


@inner
def look_for_ball(ball: Record, polar: Floats, position: Floats, rotation: Floats) -> None:
    """`position` and `rotation` are the camera's."""
    if is_seen(polar):
        point = from_camera(polar, position, rotation)
        along, across = noise(polar[0])
        extra = _POSE_NOISE**2 + (_POSE_NOISE_PER_METRE * polar[0]) ** 2
        _sight(ball, point, scale(subtract(point, load(position)), 1.0 / polar[0]), along + extra, across + extra)
        ball.seen_age = 0.0
    elif is_corner(unrotate(rotation, subtract(load(ball.state), load(position)))):
        ball.missing = ball.age > _OWN_EYES  # nothing hides a ball on this server


@inner
def hear_of_ball(ball: Record, x: float, y: float) -> None:
    if ball.seen_age > _OWN_EYES and abs(x) + abs(y) < math.inf:
        _sight(ball, (x, y, physics.RESTING_HEIGHT), _UP, _HEARSAY_VARIANCE, _HEARSAY_VARIANCE)
        ball.sightings = max(ball.sightings, 2)


@inner
def describe_ball(ball: Record, pose: Vector, pose_uncertainty: float) -> tuple[Any, ...]:
    """The fields of `beliefs.Ball`, with pairs for its points. A velocity that may be mere noise is given as 0."""
    state, covariance, ahead = ball.state, ball.covariance, ball.scratch
    doubt = (covariance[VELOCITY, VELOCITY] + covariance[VELOCITY + 1, VELOCITY + 1]) / 2.0
    moving = state[VELOCITY] ** 2 + state[VELOCITY + 1] ** 2 > _MOVING * doubt
    for index in range(SIZE):
        ahead[index] = state[index] if moving or index < VELOCITY or index == CLIMB else 0.0
    (x, y, height), (speed_x, speed_y, climb) = load(ahead), load(ahead, VELOCITY)
    local_x, local_y, _ = relative((x, y, 0.0), pose)
    slip = speed_x - ahead[SPIN], speed_y - ahead[SPIN + 1]
    physics.come_to_rest(ahead)
    variance = covariance[0, 0] + covariance[1, 1] + pose_uncertainty**2 + _MISSING_UNCERTAINTY**2 * ball.missing
    return (
        (x, y), max(height, physics.RESTING_HEIGHT), (speed_x, speed_y), (local_x, local_y), (ahead[0], ahead[1]),
        ball.age, ball.seen_age, math.sqrt(variance), climb, slip,
    )  # fmt: skip


@inner
def _predict(ball: Record, disturbance: float) -> None:
    """The step of `ball_physics`, and its Jacobian on the covariance."""
    state, covariance = ball.state, ball.covariance
    ball.age += CYCLE
    ball.seen_age += CYCLE
    if ball.sightings == 1 and ball.age < _STALE:  # with no velocity yet, nothing says whether it touches the ground
        for axis in range(3):
            mix(covariance, axis, 1.0, VELOCITY + axis, CYCLE)
        return
    contact = physics.step(state)
    for axis in range(2):
        speed, spin = VELOCITY + axis, SPIN + axis
        mix(covariance, speed, KEPT_SPEED, speed, 0.0)
        mix(covariance, spin, KEPT_SPIN, spin, 0.0)
        if contact != physics.FLYING:
            kept = 1.0 - SPIN_SHARE * GRIP
            mix(covariance, speed, kept, spin, SPIN_SHARE * GRIP)
            mix(covariance, spin, (1.0 - GRIP) / kept, speed, (1.0 - SPIN_SHARE) * GRIP / kept)
        covariance[speed, speed] += disturbance
    if contact == physics.FLYING:
        mix(covariance, CLIMB, KEPT_SPEED, CLIMB, 0.0)
        covariance[CLIMB, CLIMB] += disturbance
    elif contact == physics.BOUNCING:
        _blur_bounce(state, covariance)
    else:
        forget(covariance, HEIGHT, 1e-6)
        forget(covariance, CLIMB, 0.0)
    for axis in range(3):
        mix(covariance, axis, 1.0, VELOCITY + axis, CYCLE)


@inner
def _blur_bounce(state: Floats, covariance: Floats) -> None:
    """The real bounce may come a cycle sooner or later."""
    forget(covariance, HEIGHT, covariance[HEIGHT, HEIGHT] + (CYCLE * state[CLIMB]) ** 2)
    forget(covariance, CLIMB, covariance[CLIMB, CLIMB] + 0.2**2)
    for axis in range(2):
        covariance[axis, axis] += (0.2 * CYCLE * state[VELOCITY + axis]) ** 2


@inner
def _sight(ball: Record, point: Vector, sight: Vector, along: float, across: float) -> None:
    """`point` has the variance `along` in the direction `sight`, and `across` in the two others."""
    side = cross(sight, _UP) if abs(sight[2]) < 0.999 else cross(sight, (1.0, 0.0, 0.0))
    side = scale(side, 1.0 / norm(side))
    readings = (sight, along), (side, across), (cross(sight, side), across)
    error, surprise = subtract(point, load(ball.state)), 0.0
    for direction, variance in readings:
        surprise += dot(direction, error) ** 2 / (variance + spread_along(ball.covariance, 0, direction))
    if ball.sightings == 0 or not surprise < _KICK_GATE or (ball.sightings == 1 and ball.age > _STALE):
        _restart(ball, point)
    for direction, variance in readings:
        observe(ball.state, ball.covariance, ball.scratch, 0, direction, dot(direction, point), variance)
    ball.sightings, ball.age, ball.missing = ball.sightings + 1, 0.0, False
    if ball.sightings == 2:
        _guess_spin(ball)


@inner
def _restart(ball: Record, point: Vector) -> None:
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
    """Spin cannot be seen. A ball on the ground rolls; one in the air shows its spin when it bounces."""
    state, covariance = ball.state, ball.covariance
    rolls = state[HEIGHT] < BALL_RADIUS + 2.0 * math.sqrt(covariance[HEIGHT, HEIGHT])
    rolls = rolls and state[CLIMB] ** 2 < 0.1 + 4.0 * covariance[CLIMB, CLIMB]
    share = 1.0 if rolls else _SPIN_AFTER_KICK
    if rolls:
        state[HEIGHT], state[CLIMB] = physics.RESTING_HEIGHT, 0.0
    for axis in range(2):
        state[SPIN + axis] = share * state[VELOCITY + axis]
        mix(covariance, SPIN + axis, 0.0, VELOCITY + axis, share)
        covariance[SPIN + axis, SPIN + axis] += (_SPIN_DOUBT * state[VELOCITY + axis]) ** 2
