"""One step of the world, given its contacts: group the trees that touch into islands, solve each, move."""

from arena.physics.active_set import settle
from arena.physics.constraints import add_hinge, set_contact, set_mass, set_motor
from arena.physics.integration import move, update_angle
from arena.physics.records import FREE, GROUND, LOW
from basics.arrays import Floats, Ints, Records
from basics.compiled import inner, kernel
from soccer.field import CYCLE
from soccer.vectors import add, load, norm, scale, store

IDLE_SPEED = 0.01
IDLE_STEPS = 10  # a tree that was slower than IDLE_SPEED for this long sleeps until something wakes it


@kernel
def advance(
    bodies: Records, trees: Records, contacts: Records, blocks: Records, rows: Records, order: Ints, velocities: Floats
) -> int:
    """Step every island that is awake. The last four arguments are scratch space. Returns the number of solves."""
    _find_islands(bodies, trees, contacts)
    solves = 0
    for label in range(len(trees)):
        size = _gather_awake(bodies, trees, label, order)
        if size > 0:
            island = order[:size]
            used = rows[: _build(bodies, trees, contacts, blocks, rows, island, label)]
            solves += settle(bodies, blocks, island, used, velocities)
            _keep_results(bodies, contacts, used)
            _move_island(bodies, trees, island, velocities)
    return solves


@inner
def _find_islands(bodies: Records, trees: Records, contacts: Records) -> None:
    for index in range(len(trees)):
        trees[index].island = index
    for number in range(len(contacts)):
        contact = contacts[number]
        if contact.second >= 0:
            kept, merged = trees[bodies[contact.second].tree].island, trees[bodies[contact.first].tree].island
            for index in range(len(trees) if kept != merged else 0):
                if trees[index].island == merged:
                    trees[index].island = kept


@inner
def _gather_awake(bodies: Records, trees: Records, label: int, order: Ints) -> int:
    """List the island's bodies and count them; or stop them and give 0 if all its trees sleep."""
    if trees[label].count == 0 or trees[label].island != label:
        return 0
    size, awake = 0, False
    for index in range(len(trees)):
        tree = trees[index]
        if tree.island == label:
            awake |= tree.idle_steps < IDLE_STEPS
            for body in range(tree.start, tree.start + tree.count):
                order[size] = body
                size += 1
    if awake:
        return size
    for position in range(size):
        for k in range(6):
            bodies[order[position]].velocity[k] = 0.0
    return 0


@inner
def _build(
    bodies: Records, trees: Records, contacts: Records, blocks: Records, rows: Records, island: Ints, label: int
) -> int:
    count = 0
    for index in island:
        body = bodies[index]
        set_mass(body, blocks[index])
        blocks[index].stale = 1
        if body.parent >= 0:
            add_hinge(body, bodies[body.parent], blocks[index], blocks[body.parent])
            set_motor(bodies, blocks, index, rows[count])
            count += 1
    for number in range(len(contacts)):
        if trees[bodies[contacts[number].first].tree].island == label:
            set_contact(bodies, contacts[number], number, rows, count)
            count += 3
    for index in island:
        bodies[index].lifted_corners = 0
    return count


@inner
def _keep_results(bodies: Records, contacts: Records, rows: Records) -> None:
    """Contact forces for the sensors, and the clamped rows for the next step to start from."""
    for number in range(len(rows)):
        row = rows[number]
        body = bodies[row.first]
        if row.contact < 0:
            body.motor_state = row.state if body.low < body.angle < body.high else FREE
            continue
        contact = contacts[row.contact]
        store(contact.force, add(load(contact.force), scale(load(row.jacobian[0]), row.impulse / CYCLE)))
        if row.state == LOW and row.second == GROUND:
            body.lifted_corners |= 1 << contact.corner


@inner
def _move_island(bodies: Records, trees: Records, island: Ints, velocities: Floats) -> None:
    for index in island:
        body = bodies[index]
        for k in range(6):
            body.velocity[k] = velocities[index, k]
        move(body)
        if body.parent >= 0:
            update_angle(body, bodies[body.parent])
        else:
            trees[body.tree].idle_steps += 1
        if max(norm(load(body.velocity)), norm(load(body.velocity, 3))) > IDLE_SPEED:
            trees[body.tree].idle_steps = 0
