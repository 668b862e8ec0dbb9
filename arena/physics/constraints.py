"""Sets up the equations of one step. The bodies' next velocities v solve

    (M + sum_A w J^T J) v = M v0 + h f + sum_A w J^T c + sum_clamped J^T bound

where M is the mass matrix, v0 the velocities now, h the step and f the outer forces. Each constraint row has a Jacobian
J, a target speed c and a weight w = h / cfm. A is the set of rows that are not clamped at a bound.

A hinge's rows are never clamped, so they go straight into each body's block, with its mass. Motors, stops and contacts
become rows of their own. `records.py` describes blocks and rows.
"""

import math
from typing import NamedTuple

from arena.physics.records import (
    BALL,
    CFM,
    ERP,
    FREE,
    GROUND,
    LOW,
    MOTOR_CFM,
    STOP_ERP,
    STOP_FUDGE,
    SURFACE_LAYER,
)
from basics.arrays import Floats, Record, Records
from basics.compiled import inner
from soccer.field import CYCLE, GRAVITY
from soccer.nao import MAX_TORQUE
from soccer.vectors import Vector, add, cross, dot, inner_product, load, norm, rotate, scale, store, subtract, unrotate

ZERO = (0.0, 0.0, 0.0)
BOUNCE = 0.8  # the coefficient of restitution


class _Surface(NamedTuple):
    """How two bodies meet, in the terms of ODE."""

    erp: float  # the share of their overlap that one step removes
    cfm: float  # the softness along the normal
    slip: float  # m/s of sliding for each newton of friction
    bounce_speed: float  # m/s; a slower impact does not bounce


# SimSpark's surfaces. A fixture is a goal or a wall.
_BALL_ON_GROUND = _Surface(erp=0.35, cfm=0.05, slip=0.3025, bounce_speed=0.8)
_BALL_ON_FIXTURE = _Surface(erp=0.5, cfm=0.05, slip=0.6, bounce_speed=1.4)
_ROBOT_ON_BALL = _Surface(erp=0.55, cfm=0.02505, slip=0.3025, bounce_speed=0.8)
_ROBOT_ON_GROUND = _Surface(erp=0.4, cfm=1e-4, slip=0.005, bounce_speed=math.inf)
_ROBOT_ON_FIXTURE = _Surface(erp=0.6, cfm=1e-4, slip=0.005, bounce_speed=2.0)
_ROBOT_ON_ROBOT = _Surface(erp=0.6, cfm=1e-4, slip=0.005, bounce_speed=math.inf)


@inner
def set_mass(body: Record, block: Record) -> None:
    """Start a body's block with its mass matrix M, and its right-hand side with M v0 + h f.

    The forces are gravity and drag. ODE's implicit gyroscopic torque turns the angular momentum L into
    I (I - h [L]x)^-1 L, where I is the inertia, and [L]x is the matrix of the cross product with L.
    """
    fixed, rotation, inertia = block.fixed, body.rotation, load(body.inertia)
    for i in range(6):
        for j in range(12):
            fixed[i, j] = 0.0
    for i in range(3):
        fixed[i, i] = body.mass
        weighted = _elementwise_product(load(rotation[i]), inertia)
        for j in range(3):
            fixed[3 + i, 3 + j] = dot(weighted, load(rotation[j]))

    linear = scale(load(body.velocity), body.mass - CYCLE * body.linear_drag)
    store(block.momentum, subtract(linear, (0.0, 0.0, CYCLE * body.mass * GRAVITY)))

    spin = load(body.velocity, 3)
    momentum = _elementwise_product(unrotate(rotation, spin), inertia)
    x, y, z = scale(momentum, CYCLE)
    # These are the columns of I - h [L]x in the body's axes. Cramer's rule then applies its inverse.
    a, b, c = (inertia[0], -z, y), (z, inertia[1], -x), (-y, x, inertia[2])
    turned = (dot(momentum, cross(b, c)), dot(momentum, cross(c, a)), dot(momentum, cross(a, b)))
    momentum = rotate(rotation, scale(_elementwise_product(turned, inertia), 1 / dot(a, cross(b, c))))
    store(block.momentum, subtract(momentum, scale(spin, CYCLE * body.angular_drag)), 3)


@inner
def add_hinge(child: Record, parent: Record, block: Record, parent_block: Record) -> None:
    """Add a hinge to the blocks of the two bodies that it joins.

    Three rows hold its two anchors together, and two keep its two axes parallel. Their target is c = ERP / h * error.
    """
    weight = CYCLE / CFM
    gain = ERP / CFM  # w c for each unit of error
    arm = rotate(child.rotation, load(child.anchor))
    parent_arm = rotate(parent.rotation, load(child.parent_anchor))
    _add_point_rows(block.fixed, 0, arm, arm, weight)
    _add_point_rows(block.fixed, 6, arm, parent_arm, -weight)
    _add_point_rows(parent_block.fixed, 0, parent_arm, parent_arm, weight)
    axis = rotate(child.rotation, load(child.axis))
    for i in range(3):
        for j in range(3):
            across = weight * ((i == j) - axis[i] * axis[j])
            block.fixed[3 + i, 3 + j] += across
            block.fixed[3 + i, 9 + j] -= across
            parent_block.fixed[3 + i, 3 + j] += across
    pull = scale(subtract(add(load(parent.position), parent_arm), add(load(child.position), arm)), gain)
    twist = scale(cross(axis, rotate(parent.rotation, load(child.axis))), gain)
    _add_impulse(block, pull, add(cross(arm, pull), twist), 1.0)
    _add_impulse(parent_block, pull, add(cross(parent_arm, pull), twist), -1.0)


@inner
def set_motor(body: Record, parent: Record, block: Record, parent_block: Record, row: Record) -> None:
    """Set up the row of a joint's motor, which tries to reach the commanded speed with a limited torque.

    At one of the joint's limits, the stop takes over the row and the motor becomes a plain torque, as in ODE.
    """
    axis = rotate(body.rotation, load(body.axis))
    row.contact = -1
    row.weight = CYCLE / MOTOR_CFM
    _set_jacobian(row.jacobian[0], ZERO, axis)
    _set_jacobian(row.jacobian[1], ZERO, scale(axis, -1.0))
    max_impulse = CYCLE * MAX_TORQUE
    if body.low < body.angle < body.high:
        row.target = body.speed
        row.low, row.high = -max_impulse, max_impulse
        row.state = body.motor_state
        return

    away = 1.0 if body.angle <= body.low else -1.0  # the sign of a turn away from the stop
    torque = scale(axis, away * max_impulse * (STOP_FUDGE if body.speed * away > 0 else -1.0))
    _add_impulse(block, ZERO, torque, 1.0)
    _add_impulse(parent_block, ZERO, torque, -1.0)
    excess = max(body.low - body.angle, body.angle - body.high)
    speed = dot(axis, subtract(load(body.velocity, 3), load(parent.velocity, 3)))
    row.target = away * max(STOP_ERP / CYCLE * excess, -away * speed)  # a stop bounces fully
    row.low, row.high = (0.0, math.inf) if away > 0 else (-math.inf, 0.0)
    row.state = FREE


@inner
def set_contact(bodies: Records, contact: Record, rows: Records, start: int) -> None:
    """Set up a contact's three rows, from the index `start` on.

    The first acts along the normal and can only push. The other two are friction, which slips but has no bound.
    """
    erp, cfm, slip, bounce_speed = surface(contact.first, contact.second)
    normal = load(contact.normal)
    tangent = cross(normal, (1.0, 0.0, 0.0) if abs(normal[2]) > 0.5 else (0.0, 0.0, 1.0))
    tangent = scale(tangent, 1 / norm(tangent))
    directions = (normal, tangent, cross(normal, tangent))
    approach = 0.0  # m/s at which the two bodies close along the normal
    for end in range(2 if contact.second >= 0 else 1):
        body = bodies[contact.second if end else contact.first]
        arm = subtract(load(contact.point), load(body.position))
        for offset in range(3):
            force = scale(directions[offset], -1.0 if end else 1.0)
            _set_jacobian(rows[start + offset].jacobian[end], force, cross(arm, force))
        approach -= inner_product(rows[start].jacobian[end], body.velocity)
    for offset in range(3):
        row = rows[start + offset]
        row.target = 0.0
        row.weight = CYCLE / slip
        row.low, row.high = -math.inf, math.inf
        row.state = FREE
    row = rows[start]
    row.target = erp / CYCLE * max(contact.depth - SURFACE_LAYER, 0.0)
    row.weight = CYCLE / cfm
    row.low = 0.0
    if approach > bounce_speed:
        row.target = max(row.target, BOUNCE * approach)
    if contact.second == GROUND and bodies[contact.first].lifted_corners >> contact.corner & 1:
        row.state = LOW  # this corner bore no load in the last step, so try that first


@inner
def surface(first: int, second: int) -> _Surface:
    """Return the surface between the two bodies of a contact."""
    if first == BALL:
        return _BALL_ON_GROUND if second == GROUND else _BALL_ON_FIXTURE
    if second == BALL:
        return _ROBOT_ON_BALL
    if second == GROUND:
        return _ROBOT_ON_GROUND
    return _ROBOT_ON_FIXTURE if second < GROUND else _ROBOT_ON_ROBOT


@inner
def _elementwise_product(a: Vector, b: Vector) -> Vector:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2]


@inner
def _set_jacobian(jacobian: Floats, linear: Vector, angular: Vector) -> None:
    store(jacobian, linear)
    store(jacobian, angular, 3)


@inner
def _add_impulse(block: Record, linear: Vector, angular: Vector, sign: float) -> None:
    for i in range(3):
        block.momentum[i] += sign * linear[i]
        block.momentum[3 + i] += sign * angular[i]


@inner
def _add_point_rows(matrix: Floats, start: int, a: Vector, b: Vector, weight: float) -> None:
    """Add weight * J(a)^T J(b), where J(r) = [1, -[r]x] gives the velocity of a body's point at r."""
    a, product = scale(a, weight), weight * dot(a, b)
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        matrix[i, start + i] += weight
        matrix[i, start + 3 + j] += weight * b[k]
        matrix[j, start + 3 + i] -= weight * b[k]
        matrix[3 + i, start + j] -= a[k]
        matrix[3 + j, start + i] += a[k]
        matrix[3 + i, start + 3 + i] += product - b[i] * a[i]
        matrix[3 + i, start + 3 + j] -= b[i] * a[j]
        matrix[3 + j, start + 3 + i] -= b[j] * a[i]
