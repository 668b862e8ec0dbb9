"""One step of the world, once its contacts are known.

A tree is the ball or one robot, and an island is a group of trees that touch. Each island's equations are set up and
solved on their own, and then its bodies are moved. `records.py` describes the arrays.
"""

from arena.physics.active_set import settle
from arena.physics.constraints import add_hinge, set_contact, set_mass, set_motor
from arena.physics.integration import move, update_angle
from arena.physics.records import FREE, GROUND, LOW
from basics.arrays import Floats, Ints, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.vectors import add, dot, load, scale, store

IDLE_SPEED = 0.01  # in m/s and in rad/s
IDLE_STEPS = 10  # a tree that has been slower than that for this long sleeps, until something wakes it


@lean_kernel
def advance(
    bodies: Records,
    trees: Records,
    contacts: Records,
    blocks: Records,
    rows: Records,
    block_of: Ints,
    velocities: Floats,
) -> int:
    """Step every island that is awake. Return how many linear systems had to be solved.

    The last four arguments are working space. `block_of` gives each body's block, which is also its row of
    `velocities`.
    """
    _find_islands(bodies, trees, contacts)
    solves = 0
    for island_id in range(len(trees)):
        island = blocks[: _gather_awake(bodies, trees, island_id, blocks, block_of)]
        if len(island):
            used = rows[: _build_equations(bodies, trees, contacts, island, rows, block_of, island_id)]
            solves += settle(island, used, velocities)
            _keep_results(bodies, contacts, island, used)
            _move_island(bodies, trees, island, velocities)
    return solves


@inner
def _find_islands(bodies: Records, trees: Records, contacts: Records) -> None:
    """Give trees that touch the same island number, which is the index of one of them."""
    for index in range(len(trees)):
        trees[index].island = index
    for number in range(len(contacts)):
        contact = contacts[number]
        if contact.second >= 0:
            kept = trees[bodies[contact.second].tree].island
            merged = trees[bodies[contact.first].tree].island
            if kept == merged:
                continue
            for index in range(len(trees)):
                if trees[index].island == merged:
                    trees[index].island = kept


@inner
def _gather_awake(bodies: Records, trees: Records, island_id: int, blocks: Records, block_of: Ints) -> int:
    """Give each of the island's bodies a block, and return their number.

    If all of its trees sleep, stop them and return 0.
    """
    if trees[island_id].count == 0 or trees[island_id].island != island_id:
        return 0
    size, awake = 0, False
    for index in range(len(trees)):
        tree = trees[index]
        if tree.island == island_id:
            awake |= tree.idle_steps < IDLE_STEPS
            for body in range(tree.start, tree.start + tree.count):
                blocks[size].body = body
                block_of[body] = size
                size += 1
    if awake:
        return size
    for block_index in range(size):
        for k in range(6):
            bodies[blocks[block_index].body].velocity[k] = 0.0
    return 0


@inner
def _build_equations(
    bodies: Records, trees: Records, contacts: Records, blocks: Records, rows: Records, block_of: Ints, island_id: int
) -> int:
    """Fill the island's blocks, with a row for each motor and three for each contact. Count the rows."""
    count = 0
    for block_index in range(len(blocks)):
        block = blocks[block_index]
        body = bodies[block.body]
        set_mass(body, block)
        block.stale = 1
        block.parent = block_of[body.parent] if body.parent >= 0 else -1
        if body.parent >= 0:
            add_hinge(body, bodies[body.parent], block, blocks[block.parent])
            set_motor(body, bodies[body.parent], block, blocks[block.parent], rows[count])
            rows[count].first, rows[count].second = block_index, block.parent
            count += 1
    for number in range(len(contacts)):
        contact = contacts[number]
        if trees[bodies[contact.first].tree].island == island_id:
            set_contact(bodies, contact, rows, count)
            for _ in range(3):
                row = rows[count]
                row.contact = number
                row.first = block_of[contact.first]
                row.second = block_of[contact.second] if contact.second >= 0 else contact.second
                count += 1
    return count


@inner
def _keep_results(bodies: Records, contacts: Records, blocks: Records, rows: Records) -> None:
    """Store the contact forces for the sensors, and which rows were clamped for the next step's start."""
    for block_index in range(len(blocks)):
        bodies[blocks[block_index].body].lifted_corners = 0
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
    """Give the bodies their new velocities and move them. Count the steps for which each tree is idle."""
    for block_index in range(len(blocks)):
        body = bodies[blocks[block_index].body]
        for k in range(6):
            body.velocity[k] = velocities[block_index, k]
        move(body)
        if body.parent >= 0:
            update_angle(body, bodies[body.parent])
        else:
            trees[body.tree].idle_steps += 1
        linear, angular = load(body.velocity), load(body.velocity, 3)
        if max(dot(linear, linear), dot(angular, angular)) > IDLE_SPEED**2:
            trees[body.tree].idle_steps = 0
