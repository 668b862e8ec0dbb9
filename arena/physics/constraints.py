"""The equations of one step. With h the step, A the unclamped rows and w = h / cfm, the next velocity v solves

    (M + sum_A w J'J) v = M v0 + h f + sum_A w J'c + sum_clamped J' bound.

Mass and hinges are always in A and go straight into each body's block. Motors, stops and contacts become rows.
"""

import math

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
BOUNCE = 0.8


@inner
def set_mass(body: Record, block: Record) -> None:
    """M, and M v0 + h f. With ODE's implicit gyroscopic torque, the angular momentum L becomes I (I - h [L]x)^-1 L."""
    fixed, rotation, inertia = block.fixed, body.rotation, load(body.inertia)
    for i in range(6):
        for j in range(12):
            fixed[i, j] = 0.0
    for i in range(3):
        fixed[i, i] = body.mass
        weighted = _times(load(rotation[i]), inertia)
        for j in range(3):
            fixed[3 + i, 3 + j] = dot(weighted, load(rotation[j]))
    linear = scale(load(body.velocity), body.mass - CYCLE * body.linear_drag)
    store(block.momentum, subtract(linear, (0.0, 0.0, CYCLE * body.mass * GRAVITY)))
    spin = load(body.velocity, 3)
    momentum = _times(unrotate(rotation, spin), inertia)
    x, y, z = scale(momentum, CYCLE)
    a, b, c = (inertia[0], -z, y), (z, inertia[1], -x), (-y, x, inertia[2])  # the columns; Cramer's rule follows
    turned = (dot(momentum, cross(b, c)), dot(momentum, cross(c, a)), dot(momentum, cross(a, b)))
    momentum = rotate(rotation, scale(_times(turned, inertia), 1 / dot(a, cross(b, c))))
    store(block.momentum, subtract(momentum, scale(spin, CYCLE * body.angular_drag)), 3)


@inner
def add_hinge(child: Record, parent: Record, block: Record, parent_block: Record) -> None:
    """Three rows that hold the anchors together and two that keep the axes parallel, with c = ERP / h * error."""
    weight, gain = CYCLE / CFM, ERP / CFM
    arm, parent_arm = rotate(child.rotation, load(child.anchor)), rotate(parent.rotation, load(child.parent_anchor))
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
    _push(block, pull, add(cross(arm, pull), twist), 1.0)
    _push(parent_block, pull, add(cross(parent_arm, pull), twist), -1.0)


@inner
def set_motor(body: Record, parent: Record, block: Record, parent_block: Record, row: Record) -> None:
    """The motor's row. At a limit the stop takes the row, and the motor becomes a plain torque, as in ODE."""
    axis = rotate(body.rotation, load(body.axis))
    row.contact, row.weight = -1, CYCLE / MOTOR_CFM
    _set_jacobian(row.jacobian[0], ZERO, axis)
    _set_jacobian(row.jacobian[1], ZERO, scale(axis, -1.0))
    strongest = CYCLE * MAX_TORQUE
    if body.low < body.angle < body.high:
        row.target, row.low, row.high, row.state = body.speed, -strongest, strongest, body.motor_state
        return
    away = 1.0 if body.angle <= body.low else -1.0
    torque = scale(axis, away * strongest * (STOP_FUDGE if body.speed * away > 0 else -1.0))
    _push(block, ZERO, torque, 1.0)
    _push(parent_block, ZERO, torque, -1.0)
    excess = max(body.low - body.angle, body.angle - body.high)
    speed = dot(axis, subtract(load(body.velocity, 3), load(parent.velocity, 3)))
    row.target = away * max(STOP_ERP / CYCLE * excess, -away * speed)  # a stop bounces fully
    row.low, row.high = (0.0, math.inf) if away > 0 else (-math.inf, 0.0)
    row.state = FREE


@inner
def set_contact(bodies: Records, contact: Record, rows: Records, start: int) -> None:
    """One row along the normal, which can only push, and two across it, which slip but have no bound."""
    erp, cfm, slip, bounce_speed = surface(contact.first, contact.second)
    normal = load(contact.normal)
    tangent = cross(normal, (1.0, 0.0, 0.0) if abs(normal[2]) > 0.5 else (0.0, 0.0, 1.0))
    tangent = scale(tangent, 1 / norm(tangent))
    directions = (normal, tangent, cross(normal, tangent))
    approach = 0.0
    for end in range(2 if contact.second >= 0 else 1):
        body = bodies[contact.second if end else contact.first]
        arm = subtract(load(contact.point), load(body.position))
        for offset in range(3):
            force = scale(directions[offset], -1.0 if end else 1.0)
            _set_jacobian(rows[start + offset].jacobian[end], force, cross(arm, force))
        approach -= inner_product(rows[start].jacobian[end], body.velocity)
    for offset in range(3):
        row = rows[start + offset]
        row.target, row.weight, row.low, row.high, row.state = 0.0, CYCLE / slip, -math.inf, math.inf, FREE
    row = rows[start]
    row.target, row.weight, row.low = erp / CYCLE * max(contact.depth - SURFACE_LAYER, 0.0), CYCLE / cfm, 0.0
    if approach > bounce_speed:
        row.target = max(row.target, BOUNCE * approach)
    if contact.second == GROUND and bodies[contact.first].lifted_corners >> contact.corner & 1:
        row.state = LOW


@inner
def surface(first: int, second: int) -> tuple[float, float, float, float]:
    """The erp, cfm, slip and least bouncing speed of a pair of bodies."""
    if first == BALL:
        return (0.35, 0.05, 0.3025, 0.8) if second == GROUND else (0.5, 0.05, 0.6, 1.4)
    if second == BALL:
        return 0.55, 0.02505, 0.3025, 0.8
    if second == GROUND:
        return 0.4, 1e-4, 0.005, math.inf
    return 0.6, 1e-4, 0.005, 2.0 if second < GROUND else math.inf


@inner
def _times(a: Vector, b: Vector) -> Vector:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2]


@inner
def _set_jacobian(jacobian: Floats, linear: Vector, angular: Vector) -> None:
    store(jacobian, linear)
    store(jacobian, angular, 3)


@inner
def _push(block: Record, linear: Vector, angular: Vector, sign: float) -> None:
    for i in range(3):
        block.momentum[i] += sign * linear[i]
        block.momentum[3 + i] += sign * angular[i]


@inner
def _add_point_rows(matrix: Floats, start: int, a: Vector, b: Vector, weight: float) -> None:
    """Add weight J(a)' J(b), where J(r) = [1, -[r]x] gives the velocity of the point at r."""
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
