"""A faster step for a robot that touches nothing but the ground. Training uses it, and matches do not.

It solves the equations of `constraints` with one simplification: a hinge does not give under load. The server's
hinges give by about a millimetre. Each part then moves as its parent does, plus a turn about the hinge, and
Featherstone's articulated-body algorithm finds all velocities without factoring a block for each part.

Every velocity here is a twist: the linear velocity at the torso's centre and then the angular velocity, both in the
world's axes. Inertias and momenta are taken about that same point, so a child's can simply be added to its parent's.
"""

import numpy as np

from arena.physics.constraints import set_contact, set_mass
from arena.physics.integration import move, update_angle
from arena.physics.records import ERP, FREE, GROUND, HIGH, LOW
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.nao import MAX_TORQUE
from soccer.vectors import Vector, add, cross, load, rotate, scale, store, subtract

LINK = np.dtype(
    [
        ("lever", "f8", 3),  # from the torso's centre to this part's, in metres
        ("inertia", "f8", (6, 6)),  # of this part alone
        ("momentum", "f8", 6),  # of this part alone, with the impulses of gravity and drag
        ("hinge", "f8", 6),  # the twist that a turn of 1 rad/s about the hinge adds
        ("correction", "f8", 6),  # the twist that closes a gap in the hinge
        ("articulated_inertia", "f8", (6, 6)),  # of this part with its contacts and all parts beyond it
        ("articulated_momentum", "f8", 6),
        ("hinge_momentum", "f8", 6),  # articulated_inertia times hinge
        ("twist", "f8", 6),  # after the step
        ("parent", "i8"),
        ("motor_state", "i8"),  # FREE while the motor holds its speed; LOW or HIGH at its torque limit
    ],
    align=True,
)

_MAX_MOTOR_IMPULSE = CYCLE * MAX_TORQUE  # N m s
_MAX_SOLVES = 8  # after which the exact stepper takes over
_TOLERANCE = 1e-8  # on an impulse


@lean_kernel
def advance_alone(
    bodies: Records, tree: Record, contacts: Records, links: Records, blocks: Records, rows: Records
) -> bool:
    """Step the robot `tree`, and return True. The last three arguments are scratch space.

    Returns False, with nothing changed, where the exact stepper is needed: the robot touches the ball or another
    robot, a joint is at its stop, or the set of saturated motors and lifted corners does not settle.
    """
    if not _is_alone(bodies, tree, contacts):
        return False
    links = links[: tree.count]
    for part in range(tree.count):
        _describe_link(bodies, tree.start, part, links, blocks[0])
    rows = rows[: _describe_contacts(bodies, tree, contacts, links, rows)]
    for _ in range(_MAX_SOLVES):
        _gather_inertias(bodies, tree.start, links, rows)
        motors_settled = _spread_twists(bodies, tree.start, links)
        if _update_contacts(links, rows) and motors_settled:
            _move_robot(bodies, tree.start, contacts, links, rows)
            return True
    return False


@inner
def _is_alone(bodies: Records, tree: Record, contacts: Records) -> bool:
    for number in range(len(contacts)):
        contact = contacts[number]
        if contact.second != GROUND and (_holds(tree, contact.first) or _holds(tree, contact.second)):
            return False
    for index in range(tree.start + 1, tree.start + tree.count):
        if not bodies[index].low < bodies[index].angle < bodies[index].high:
            return False
    return True


@inner
def _holds(tree: Record, body: int) -> bool:
    return bool(tree.start <= body < tree.start + tree.count)


@inner
def _describe_link(bodies: Records, torso: int, part: int, links: Records, block: Record) -> None:
    """Fill in the part's hinge, and shift its mass matrix and momentum to the torso's centre."""
    body = bodies[torso + part]
    link = links[part]
    link.motor_state = body.motor_state
    if part == 0:
        store(link.lever, (0.0, 0.0, 0.0))
    else:
        link.parent = body.parent - torso
        _describe_hinge(body, bodies[body.parent], link, load(links[link.parent].lever))
    set_mass(body, block)
    lever = load(link.lever)
    _store_about_torso(link.momentum, load(block.momentum), load(block.momentum, 3), lever)
    # The parallel axis theorem, for the whole 6 x 6 inertia.
    moment = scale(lever, body.mass)
    squared = moment[0] * lever[0] + moment[1] * lever[1] + moment[2] * lever[2]
    inertia = link.inertia
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        inertia[i, i] = body.mass
        inertia[i, j] = inertia[j, i] = inertia[i, 3 + i] = inertia[3 + i, i] = 0.0
        inertia[i, 3 + j] = inertia[3 + j, i] = moment[k]
        inertia[j, 3 + i] = inertia[3 + i, j] = -moment[k]
        inertia[3 + i, 3 + i] = block.fixed[3 + i, 3 + i] + squared - moment[i] * lever[i]
        inertia[3 + i, 3 + j] = inertia[3 + j, 3 + i] = block.fixed[3 + i, 3 + j] - moment[i] * lever[j]


@inner
def _describe_hinge(body: Record, parent: Record, link: Record, parent_lever: Vector) -> None:
    """Fill in a link's lever, the twist of its hinge, and the twist that corrects the hinge's error.

    As on the server, each step removes the share ERP of the gap between the anchors and of the axes' skew.
    """
    arm = rotate(body.rotation, load(body.anchor))
    parent_arm = rotate(parent.rotation, load(body.parent_anchor))
    pivot = add(parent_lever, parent_arm)
    store(link.lever, subtract(pivot, arm))
    axis = rotate(body.rotation, load(body.axis))
    store(link.hinge, cross(pivot, axis))
    store(link.hinge, axis, 3)
    gap = subtract(add(load(parent.position), parent_arm), add(load(body.position), arm))
    skew = cross(axis, rotate(parent.rotation, load(body.axis)))
    store(link.correction, scale(add(gap, cross(pivot, skew)), ERP / CYCLE))
    store(link.correction, scale(skew, ERP / CYCLE), 3)


@inner
def _store_about_torso(wrench: Floats, force: Vector, torque: Vector, lever: Vector) -> None:
    """Store a force and a torque that act at `lever` from the torso's centre, as they act about that centre."""
    store(wrench, force)
    store(wrench, add(torque, cross(lever, force)), 3)


@inner
def _describe_contacts(bodies: Records, tree: Record, contacts: Records, links: Records, rows: Records) -> int:
    """Write three rows for each of the robot's contacts, and return the number of rows."""
    count = 0
    for number in range(len(contacts)):
        contact = contacts[number]
        if _holds(tree, contact.first):
            set_contact(bodies, contact, rows, count)
            for _ in range(3):
                row = rows[count]
                row.contact = number
                row.first = contact.first - tree.start
                jacobian = row.jacobian[0]
                _store_about_torso(jacobian, load(jacobian), load(jacobian, 3), load(links[row.first].lever))
                count += 1
    return count


@inner
def _gather_inertias(bodies: Records, torso: int, links: Records, rows: Records) -> None:
    """Run the inward pass: from the feet and hands to the torso, each part takes on what lies beyond it."""
    for part in range(len(links)):
        link = links[part]
        for i in range(6):
            link.articulated_momentum[i] = link.momentum[i]
            for j in range(6):
                link.articulated_inertia[i, j] = link.inertia[i, j]
    for number in range(len(rows)):
        row = rows[number]
        if row.state == FREE:
            link = links[row.first]
            for i in range(6):
                weighted = row.weight * row.jacobian[0, i]
                link.articulated_momentum[i] += weighted * row.target
                for j in range(6):
                    link.articulated_inertia[i, j] += weighted * row.jacobian[0, j]
    for part in range(len(links) - 1, 0, -1):
        _pass_to_parent(links[part], links[links[part].parent], bodies[torso + part].speed)


@inner
def _pass_to_parent(link: Record, parent: Record, motor_speed: float) -> None:
    """Add a link's articulated inertia and momentum to its parent's.

    A motor that holds its speed passes on the whole inertia I. A saturated one passes on I - U U^T / D, where U is
    `hinge_momentum`, and D is the inertia about the hinge.
    """
    known_speed = motor_speed if link.motor_state == FREE else 0.0
    for i in range(6):
        along_hinge = 0.0
        along_correction = 0.0
        for j in range(6):
            along_hinge += link.articulated_inertia[i, j] * link.hinge[j]
            along_correction += link.articulated_inertia[i, j] * link.correction[j]
            parent.articulated_inertia[i, j] += link.articulated_inertia[i, j]
        link.hinge_momentum[i] = along_hinge
        parent.articulated_momentum[i] += link.articulated_momentum[i] - along_correction - known_speed * along_hinge
    if link.motor_state != FREE:
        hinge_inertia = _dot(link.hinge, link.hinge_momentum)
        impulse = _impulse_about_hinge(link)
        for i in range(6):
            share = link.hinge_momentum[i] / hinge_inertia
            parent.articulated_momentum[i] -= share * impulse
            for j in range(6):
                parent.articulated_inertia[i, j] -= share * link.hinge_momentum[j]


@inner
def _impulse_about_hinge(link: Record) -> float:
    """Return the impulse that turns the link while its parent rests. The motor counts only if it is saturated."""
    motor = link.motor_state * _MAX_MOTOR_IMPULSE
    return float(motor + _dot(link.hinge, link.articulated_momentum) - _dot(link.hinge_momentum, link.correction))


@inner
def _spread_twists(bodies: Records, torso: int, links: Records) -> bool:
    """Run the outward pass, which gives each part its twist, and correct the motors' states.

    Return whether every motor was in the right state already.
    """
    _solve_torso(links[0])
    settled = True
    for part in range(1, len(links)):
        link = links[part]
        parent_twist = links[link.parent].twist
        hinge_inertia = _dot(link.hinge, link.hinge_momentum)
        unheld_speed = (_impulse_about_hinge(link) - _dot(link.hinge_momentum, parent_twist)) / hinge_inertia
        motor_speed = bodies[torso + part].speed
        lacking_impulse = hinge_inertia * (motor_speed - unheld_speed)
        speed = motor_speed if link.motor_state == FREE else unheld_speed
        for i in range(6):
            link.twist[i] = parent_twist[i] + link.correction[i] + speed * link.hinge[i]
        if link.motor_state == FREE and abs(lacking_impulse) > _MAX_MOTOR_IMPULSE + _TOLERANCE:
            link.motor_state = HIGH if lacking_impulse > 0.0 else LOW
            settled = False
        elif link.motor_state * lacking_impulse < -_TOLERANCE:
            link.motor_state = FREE
            settled = False
    return settled


@inner
def _solve_torso(link: Record) -> None:
    """Solve articulated_inertia twist = articulated_momentum by Gaussian elimination, which overwrites both."""
    matrix = link.articulated_inertia
    vector = link.articulated_momentum
    for k in range(6):
        inverse = 1.0 / matrix[k, k]
        for i in range(k + 1, 6):
            ratio = matrix[i, k] * inverse
            vector[i] -= ratio * vector[k]
            for j in range(6):
                matrix[i, j] -= ratio * matrix[k, j]
    for k in range(5, -1, -1):
        value = vector[k]
        for j in range(k + 1, 6):
            value -= matrix[k, j] * link.twist[j]
        link.twist[k] = value / matrix[k, k]


@inner
def _update_contacts(links: Records, rows: Records) -> bool:
    """Set the contacts' impulses, and correct the rows' states, since the ground can only push.

    Return whether every row was in the right state already.
    """
    settled = True
    for number in range(len(rows)):
        row = rows[number]
        wanted = row.weight * (row.target - _dot(row.jacobian[0], links[row.first].twist))
        row.impulse = max(wanted, row.low)
        state = FREE if wanted > row.low else LOW
        if state != row.state and abs(wanted - row.low) > _TOLERANCE:
            row.state = state
            settled = False
    return settled


@inner
def _move_robot(bodies: Records, torso: int, contacts: Records, links: Records, rows: Records) -> None:
    """Move every part, and keep the contact forces for the sensors and the states for the next step."""
    for part in range(len(links)):
        body = bodies[torso + part]
        link = links[part]
        spin = load(link.twist, 3)
        store(body.velocity, add(load(link.twist), cross(spin, load(link.lever))))
        store(body.velocity, spin, 3)
        body.motor_state = link.motor_state
        body.lifted_corners = 0
        move(body)
        if part > 0:
            update_angle(body, bodies[body.parent])
    for number in range(len(rows)):
        row = rows[number]
        contact = contacts[row.contact]
        store(contact.force, add(load(contact.force), scale(load(row.jacobian[0]), row.impulse / CYCLE)))
        if row.state == LOW:
            bodies[contact.first].lifted_corners |= 1 << contact.corner


@inner
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(6):
        total += a[i] * b[i]
    return total
