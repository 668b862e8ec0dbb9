"""One step of the world, given its contacts: group the trees that touch into islands, solve each, move."""

from arena.physics.active_set import settle
from arena.physics.constraints import add_hinge, set_contact, set_mass, set_motor
from arena.physics.integration import move, update_angle
from arena.physics.records import FREE, GROUND, LOW
from basics.arrays import Floats, Ints, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.vectors import add, dot, load, scale, store

IDLE_SPEED = 0.01
IDLE_STEPS = 10  # a tree that was slower than IDLE_SPEED for this long sleeps until something wakes it


@lean_kernel
def advance(
    bodies: Records, trees: Records, contacts: Records, blocks: Records, rows: Records, places: Ints, velocities: Floats
) -> int:
    """Step every island that is awake. Returns the number of solves.

    The last four arguments are scratch space. `places` gives each body's block, which is also its row of `velocities`.
    """
    _find_islands(bodies, trees, contacts)
    solves = 0
    for label in range(len(trees)):
        island = blocks[: _gather_awake(bodies, trees, label, blocks, places)]
        if len(island):
            used = rows[: _build(bodies, trees, contacts, island, rows, places, label)]
            solves += settle(island, used, velocities)
            _keep_results(bodies, contacts, island, used)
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
def _gather_awake(bodies: Records, trees: Records, label: int, blocks: Records, places: Ints) -> int:
    """Give the island's bodies a block each and count them; or stop them and give 0 if all its trees sleep."""
    if trees[label].count == 0 or trees[label].island != label:
        return 0
    size, awake = 0, False
    for index in range(len(trees)):
        tree = trees[index]
        if tree.island == label:
            awake |= tree.idle_steps < IDLE_STEPS
            for body in range(tree.start, tree.start + tree.count):
                blocks[size].body, places[body] = body, size
                size += 1
    if awake:
        return size
    for place in range(size):
        for k in range(6):
            bodies[blocks[place].body].velocity[k] = 0.0
    return 0


@inner
def _build(
    bodies: Records, trees: Records, contacts: Records, blocks: Records, rows: Records, places: Ints, label: int
) -> int:
    count = 0
    for place in range(len(blocks)):
        block = blocks[place]
        body = bodies[block.body]
        set_mass(body, block)
        block.stale, block.parent = 1, places[body.parent] if body.parent >= 0 else -1
        if body.parent >= 0:
            add_hinge(body, bodies[body.parent], block, blocks[block.parent])
            set_motor(body, bodies[body.parent], block, blocks[block.parent], rows[count])
            rows[count].first, rows[count].second = place, block.parent
            count += 1
    for number in range(len(contacts)):
        contact = contacts[number]
        if trees[bodies[contact.first].tree].island == label:
            set_contact(bodies, contact, rows, count)
            for _ in range(3):
                row, count = rows[count], count + 1
                row.contact, row.first = number, places[contact.first]
                row.second = places[contact.second] if contact.second >= 0 else contact.second
    return count


@inner
def _keep_results(bodies: Records, contacts: Records, blocks: Records, rows: Records) -> None:
    """Contact forces for the sensors, and the clamped rows for the next step to start from."""
    for place in range(len(blocks)):
        bodies[blocks[place].body].lifted_corners = 0
    for number in range(len(rows)):
        row = rows[number]
        body = bodies[blocks[row.first].body]
        if row.contact < 0:
            body.motor_state = row.state if body.low < body.angle < body.high else FREE
            continue
        contact = contacts[row.contact]
        store(contact.force, add(load(contact.force), scale(load(row.jacobian[0]), row.impulse / CYCLE)))
        if row.state == LOW and row.second == GROUND:
            body.lifted_corners |= 1 << contact.corner


@inner
def _move_island(bodies: Records, trees: Records, blocks: Records, velocities: Floats) -> None:
    for place in range(len(blocks)):
        body = bodies[blocks[place].body]
        for k in range(6):
            body.velocity[k] = velocities[place, k]
        move(body)
        if body.parent >= 0:
            update_angle(body, bodies[body.parent])
        else:
            trees[body.tree].idle_steps += 1
        linear, angular = load(body.velocity), load(body.velocity, 3)
        if max(dot(linear, linear), dot(angular, angular)) > IDLE_SPEED**2:
            trees[body.tree].idle_steps = 0
