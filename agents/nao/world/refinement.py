"""Least-squares refinement of the camera's pose in space, as the update of the inertial filter.

Gauss-Newton minimises  s' S^-1 s + sum (n . (X - c - R q))^2 / variance  over the shift s of the camera's position c
and rotation R. S is the filter's covariance of that pose. A point q, seen where the field has X, gives three
directions n; the cut end of a line gives the two across the line.
"""

import math

import numpy as np

from agents.nao.body.camera import cartesian, is_seen, noise
from agents.nao.world.inertial import OFFSET, SIZE, TURN, VELOCITY, absorb_turn, to_field_axes, torso_position
from agents.nao.world.lines import DIRECTED_LINES, is_corner, nearest_line, point_on
from agents.nao.world.matrices import clear, copy, invert, set_column, twist
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.nao import HEAD, TORSO
from soccer.vectors import Vector, add, column, cross, dot, inner_product, load, norm, rotate, scale, store, subtract

FIT = np.dtype(
    [
        ("position", np.float64, 3),  # of the camera, with its offset, so that a seen point q is at c + R q
        ("rotation", np.float64, (3, 3)),
        ("shift", np.float64, 6),  # from the prediction: position, then turn
        ("jacobian", np.float64, (6, SIZE)),  # H: of that pose by the filter's state
        ("cross", np.float64, (SIZE, 6)),  # P H'
        ("gain", np.float64, (SIZE, 6)),
        ("prior", np.float64, (6, 6)),  # S
        ("prior_inverse", np.float64, (6, 6)),
        ("normal", np.float64, (6, 6)),  # the normal equations, and once they are solved the pose's covariance
        ("gradient", np.float64, 6),
        ("change", np.float64, 6),  # of the shift, in one round
        ("shaken", np.bool_),  # the robot is falling or getting up
        ("cost", np.float64),
        ("rows", np.int64),
        ("strays", np.int64),  # lines that match none of the field's
    ],
    align=True,
)

# What the filter cannot know of the camera: the torso's last acceleration, and the give in the neck.
_POSITION_SLACK, _TURN_SLACK = 0.002**2, math.radians(0.03) ** 2
_SHAKEN = 8.0**2  # how much more that is while the body hits the ground
_JUMP = 50.0  # chi-squared of a shift that dead reckoning cannot explain
_UP = (0.0, 0.0, 1.0)


@inner
def aim(fit: Record, inertial: Record, positions: Floats, rotations: Floats) -> None:
    """Put the camera where the filter expects it: c = p + h v + lever - R offset."""
    for axis in range(3):
        set_column(fit.rotation, axis, to_field_axes(inertial, rotations, column(rotations[HEAD], axis)))
    lever = to_field_axes(inertial, rotations, subtract(load(positions[HEAD]), load(positions[TORSO])))
    store(
        fit.position, subtract(add(torso_position(inertial), lever), rotate(fit.rotation, load(inertial.state, OFFSET)))
    )
    jacobian = fit.jacobian
    for axis in range(3):
        after, last = (axis + 1) % 3, (axis + 2) % 3
        jacobian[axis, axis], jacobian[axis, VELOCITY + axis], jacobian[3 + axis, TURN + axis] = 1.0, CYCLE, 1.0
        jacobian[axis, TURN + after], jacobian[axis, TURN + last] = lever[last], -lever[after]
        store(jacobian[axis], scale(load(fit.rotation[axis]), -1.0), OFFSET)


@inner
def refine(fit: Record, inertial: Record, known: Floats, landmarks: Floats, lines: Floats, rounds: int) -> bool:
    """Fit the aimed camera to what is seen. False if nothing is, or the two cannot be reconciled.

    With several rounds the start may be far off, so lines wait until the landmarks, which have names, have acted.
    """
    _project(fit, inertial.covariance)
    for left in range(rounds, 0, -1):
        copy(fit.prior_inverse, fit.normal)
        fit.rows = fit.strays = 0
        fit.cost = _surprise(fit)
        for index in range(len(landmarks)):
            if is_seen(landmarks[index]):
                _add_point(fit, rotate(fit.rotation, cartesian(landmarks[index])), load(known[index]), _UP, True)
        if left <= 3 or fit.rows == 0:
            for index in range(len(lines)):
                _add_line(fit, cartesian(lines[index, 0]), cartesian(lines[index, 1]))
        _step(fit)
    explained = fit.rows > 0 and fit.cost < 3.0 * fit.rows + _JUMP and 4 * fit.strays <= len(lines)
    return bool(explained and _surprise(fit) < _JUMP)


@inner
def accept(fit: Record, inertial: Record) -> None:
    """With K = P H' S^-1:  x += K s,  P -= K (S - C) K',  where C is the covariance of the fitted pose."""
    for i in range(SIZE):
        for j in range(6):
            fit.gain[i, j] = inner_product(fit.cross[i], fit.prior_inverse[j])
        inertial.state[i] += inner_product(fit.gain[i], fit.shift)
        for j in range(6):
            fit.cross[i, j] -= inner_product(fit.gain[i], fit.normal[j])
        for j in range(i + 1):
            inertial.covariance[i, j] -= inner_product(fit.cross[i], fit.gain[j])
            inertial.covariance[j, i] = inertial.covariance[i, j]
    absorb_turn(inertial)


@inner
def _project(fit: Record, covariance: Floats) -> None:
    """S = H P H' + slack."""
    clear(fit.prior)
    for i in range(6):
        fit.shift[i] = 0.0
        fit.prior[i, i] = (_POSITION_SLACK if i < 3 else _TURN_SLACK) * (_SHAKEN if fit.shaken else 1.0)
        for k in range(SIZE):
            fit.cross[k, i] = inner_product(covariance[k], fit.jacobian[i])
            for j in range(6):
                fit.prior[j, i] += fit.jacobian[j, k] * fit.cross[k, i]
    copy(fit.prior, fit.prior_inverse)
    invert(fit.prior_inverse)


@inner
def _surprise(fit: Record) -> float:
    """s' S^-1 s. It also starts the gradient, at -S^-1 s."""
    for i in range(6):
        fit.gradient[i] = -inner_product(fit.prior_inverse[i], fit.shift)
    return -inner_product(fit.gradient, fit.shift)


@inner
def _add_line(fit: Record, first: Vector, second: Vector) -> None:
    corners = is_corner(first), is_corner(second)
    ends = rotate(fit.rotation, first), rotate(fit.rotation, second)
    index, distance = nearest_line(
        add(load(fit.position), ends[0]), corners[0], add(load(fit.position), ends[1]), corners[1]
    )
    if not distance < 0.3 + 0.04 * max(norm(first), norm(second)):
        fit.strays += 1
        return
    line = DIRECTED_LINES[index]
    for end in range(2):
        _add_point(fit, ends[end], point_on(line, end * line.length), (line.cos, line.sin, 0.0), corners[end])


@inner
def _add_point(fit: Record, seen: Vector, known: Vector, direction: Vector, exact: bool) -> None:
    """`seen` is in the field's axes. It is `known` itself if `exact`, else anywhere along `direction` from there."""
    distance = norm(seen)
    sight = scale(seen, 1.0 / distance)
    error = subtract(subtract(known, load(fit.position)), seen)
    along, across = noise(distance)
    side = cross(direction, sight)
    if norm(side) < 1e-6:
        return
    side = scale(side, 1.0 / norm(side))
    _add_row(fit, seen, error, side, across)
    other = cross(sight if exact else direction, side)
    _add_row(fit, seen, error, other, across + (along - across) * dot(other, sight) ** 2)
    if exact:
        _add_row(fit, seen, error, sight, along)


@inner
def _add_row(fit: Record, seen: Vector, error: Vector, direction: Vector, variance: float) -> None:
    turn = cross(seen, direction)
    row = (direction[0], direction[1], direction[2], turn[0], turn[1], turn[2])
    residual, weight = dot(direction, error), 1.0 / variance
    for i in range(6):
        fit.gradient[i] += weight * row[i] * residual
        for j in range(6):
            fit.normal[i, j] += weight * row[i] * row[j]
    fit.cost += weight * residual * residual
    fit.rows += 1


@inner
def _step(fit: Record) -> None:
    invert(fit.normal)
    change, gradient = fit.change, fit.gradient
    for i in range(6):
        change[i] = inner_product(fit.normal[i], gradient)
        fit.shift[i] += change[i]
    fit.cost -= inner_product(change, gradient)
    store(fit.position, add(load(fit.position), load(change)))
    twist(fit.rotation, load(change, 3))
