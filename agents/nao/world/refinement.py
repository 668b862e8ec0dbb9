"""Refines the camera's pose in six degrees of freedom by least squares. This is the inertial filter's update step.

The unknown is the shift s of the camera's position c and rotation R from where the filter predicts them. Gauss-Newton
minimises

    s^T S^-1 s  +  sum of (n . (X - c - R q))^2 / variance

where S is the covariance of the predicted pose, and a point that is seen at q in the camera's frame lies at X on the
field. A landmark or the corner of a line is measured along three directions n. The end of a line that is cut off by the
edge of the view is measured only along the two directions across that line.
"""

import math

import numpy as np

from agents.nao.body.camera import cartesian, is_seen, noise
from agents.nao.world.inertial import (
    ANGLE_ERROR,
    OFFSET,
    SIZE,
    VELOCITY,
    inject_angle_error,
    to_field_axes,
    torso_position,
)
from agents.nao.world.lines import DIRECTED_LINES, is_well_in_view, nearest_line, point_on
from agents.nao.world.matrices import clear, copy, invert, rotate_frame, set_column
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.nao import HEAD, TORSO
from soccer.vectors import Vector, add, column, cross, dot, inner_product, load, norm, rotate, scale, store, subtract

FIT = np.dtype(
    [
        ("position", np.float64, 3),  # c, in the team's frame; it includes the camera's offset
        ("rotation", np.float64, (3, 3)),  # R, from the camera's axes to the field's
        ("shift", np.float64, 6),  # s: a translation, then a rotation vector
        ("jacobian", np.float64, (6, SIZE)),  # H, the derivative of the camera's pose by the filter's state
        ("cross", np.float64, (SIZE, 6)),  # P H^T, for the filter's covariance P
        ("gain", np.float64, (SIZE, 6)),  # K
        ("prior", np.float64, (6, 6)),  # S
        ("prior_inverse", np.float64, (6, 6)),
        ("normal", np.float64, (6, 6)),  # the normal equations' matrix; after a step its inverse, the fit's covariance
        ("gradient", np.float64, 6),  # the right side of the normal equations
        ("change", np.float64, 6),  # of the shift, in one round
        ("shaken", np.bool_),  # whether the robot is falling or getting up
        ("cost", np.float64),  # the sum that is minimised
        ("rows", np.int64),  # the number of measurements in it
        ("unmatched_lines", np.int64),  # seen lines that fit none of the field's
    ],
    align=True,
)

# Variances for what the filter cannot know of the camera: the torso's last acceleration, and the give in the neck.
_POSITION_SLACK = 0.002**2  # m^2
_TURN_SLACK = math.radians(0.03) ** 2
_SHAKEN_FACTOR = 8.0**2  # both are this much larger while the body hits the ground

_MAX_PRIOR_COST = 50.0  # the chi-squared of a shift beyond which the robot must have been moved
_MAX_COST_PER_ROW = 3.0  # noise alone gives a cost of about 1 for each measurement
_ROUNDS_WITH_LINES = 3  # the last of a fit
_MAX_LINE_MISS = 0.3  # m; a seen line that is further from all of the field's stays unmatched
_MAX_LINE_MISS_PER_METRE = 0.04  # more for each metre that it is away
_UP = (0.0, 0.0, 1.0)


@inner
def predict_camera(fit: Record, inertial: Record, positions: Floats, rotations: Floats) -> None:
    """Put the camera where the inertial filter expects it, and work out the Jacobian H.

    Its position c is the torso's, plus the lever from the torso to the head, minus R times the camera's fixed offset.
    `positions` and `rotations` are those of the body's parts, as in `BodyState`.
    """
    for axis in range(3):
        set_column(fit.rotation, axis, to_field_axes(inertial, rotations, column(rotations[HEAD], axis)))
    lever = to_field_axes(inertial, rotations, subtract(load(positions[HEAD]), load(positions[TORSO])))
    head = add(torso_position(inertial), lever)
    store(fit.position, subtract(head, rotate(fit.rotation, load(inertial.state, OFFSET))))
    jacobian = fit.jacobian
    for axis in range(3):
        after, last = (axis + 1) % 3, (axis + 2) % 3
        jacobian[axis, axis] = 1.0
        jacobian[axis, VELOCITY + axis] = CYCLE
        jacobian[axis, ANGLE_ERROR + after] = lever[last]
        jacobian[axis, ANGLE_ERROR + last] = -lever[after]
        jacobian[3 + axis, ANGLE_ERROR + axis] = 1.0
        store(jacobian[axis], scale(load(fit.rotation[axis]), -1.0), OFFSET)


@inner
def refine(fit: Record, inertial: Record, known: Floats, landmarks: Floats, lines: Floats, rounds: int) -> bool:
    """Fit the predicted camera to one view. Return False if nothing is seen, or the view contradicts the prediction.

    `known` holds the landmarks' places on the field. With many `rounds` the start may be far off, and lines would be
    matched wrongly. So they join in only for the last three, after the landmarks, which have names, have acted.
    """
    _predict_covariance(fit, inertial.covariance)
    for rounds_left in range(rounds, 0, -1):
        copy(fit.prior_inverse, fit.normal)
        fit.rows = fit.unmatched_lines = 0
        fit.cost = _prior_cost(fit)
        for index in range(len(landmarks)):
            if is_seen(landmarks[index]):
                _add_point(fit, rotate(fit.rotation, cartesian(landmarks[index])), load(known[index]), _UP, True)
        if rounds_left <= _ROUNDS_WITH_LINES or fit.rows == 0:
            for index in range(len(lines)):
                _add_line(fit, cartesian(lines[index, 0]), cartesian(lines[index, 1]))
        _gauss_newton_step(fit)
    points_fit = fit.rows > 0 and fit.cost < _MAX_COST_PER_ROW * fit.rows + _MAX_PRIOR_COST
    lines_match = 4 * fit.unmatched_lines <= len(lines)  # all but a quarter of them
    return bool(points_fit and lines_match and _prior_cost(fit) < _MAX_PRIOR_COST)


@inner
def update_filter(fit: Record, inertial: Record) -> None:
    """Update the inertial filter with a successful fit, whose covariance is C.

    K = P H^T S^-1
    x += K s
    P -= K (S - C) K^T
    """
    for i in range(SIZE):
        for j in range(6):
            fit.gain[i, j] = inner_product(fit.cross[i], fit.prior_inverse[j])
        inertial.state[i] += inner_product(fit.gain[i], fit.shift)
        for j in range(6):
            fit.cross[i, j] -= inner_product(fit.gain[i], fit.normal[j])
        for j in range(i + 1):
            inertial.covariance[i, j] -= inner_product(fit.cross[i], fit.gain[j])
            inertial.covariance[j, i] = inertial.covariance[i, j]
    inject_angle_error(inertial)


@inner
def _predict_covariance(fit: Record, covariance: Floats) -> None:
    """Set S = H P H^T + slack, and start the shift at 0."""
    clear(fit.prior)
    for i in range(6):
        fit.shift[i] = 0.0
        fit.prior[i, i] = (_POSITION_SLACK if i < 3 else _TURN_SLACK) * (_SHAKEN_FACTOR if fit.shaken else 1.0)
        for k in range(SIZE):
            fit.cross[k, i] = inner_product(covariance[k], fit.jacobian[i])
            for j in range(6):
                fit.prior[j, i] += fit.jacobian[j, k] * fit.cross[k, i]
    copy(fit.prior, fit.prior_inverse)
    invert(fit.prior_inverse)


@inner
def _prior_cost(fit: Record) -> float:
    """Return s^T S^-1 s. Also start the normal equations' right side, at -S^-1 s."""
    for i in range(6):
        fit.gradient[i] = -inner_product(fit.prior_inverse[i], fit.shift)
    return -inner_product(fit.gradient, fit.shift)


@inner
def _add_line(fit: Record, first: Vector, second: Vector) -> None:
    """Match a seen line, whose ends are in the camera's frame, to one of the field's, and add both ends."""
    corners = is_well_in_view(first), is_well_in_view(second)
    ends = rotate(fit.rotation, first), rotate(fit.rotation, second)
    index, distance = nearest_line(
        add(load(fit.position), ends[0]), corners[0], add(load(fit.position), ends[1]), corners[1]
    )
    if not distance < _MAX_LINE_MISS + _MAX_LINE_MISS_PER_METRE * max(norm(first), norm(second)):
        fit.unmatched_lines += 1
        return
    line = DIRECTED_LINES[index]
    for end in range(2):
        _add_point(fit, ends[end], point_on(line, end * line.length), (line.cos, line.sin, 0.0), corners[end])


@inner
def _add_point(fit: Record, seen: Vector, known: Vector, direction: Vector, exact: bool) -> None:
    """Add the measurements of one point. `seen` leads from the camera to it, in the field's axes.

    If `exact`, the point is `known` itself. Otherwise it lies somewhere on the line through `known` in `direction`.
    """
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
    """Add one measurement to the normal equations: the part of a point's `error` along `direction`."""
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
def _gauss_newton_step(fit: Record) -> None:
    """Solve the normal equations, and move the camera by the result."""
    invert(fit.normal)
    change, gradient = fit.change, fit.gradient
    for i in range(6):
        change[i] = inner_product(fit.normal[i], gradient)
        fit.shift[i] += change[i]
    fit.cost -= inner_product(change, gradient)
    store(fit.position, add(load(fit.position), load(change)))
    rotate_frame(fit.rotation, load(change, 3))
