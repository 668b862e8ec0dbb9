"""The referee's eyes and hands: from the physics into the `Game`, and its orders back."""

from collections.abc import Mapping

import numpy as np

from arena.physics.records import BALL, BOX, MAX_ROBOTS, NO_SHAPE
from arena.physics.world import World
from arena.referee.game import Collision, Game, Player
from arena.self_collision import colliding_limbs
from basics.arrays import Floats, Ints, Record, Records
from basics.compiled import inner, lean_kernel
from soccer.geometry import Point
from soccer.nao import FORCE_SENSOR_PARTS, PART_COUNT

# A row for the ball, then one per player
_X, _Y, _Z, _VX, _VY, _VZ, _EXTENT, _LIMBS, _AT_BALL, _COLUMNS = 0, 1, 2, 3, 4, 5, 6, 10, 11, 12
_IS_FOOT = np.isin(np.arange(PART_COUNT), FORCE_SENSOR_PARTS)


def observe(world: World, game: Game, players: Mapping[int, Player], slots: Ints) -> None:
    """`slots` are the keys of `players`."""
    table = np.empty((1 + len(slots), _COLUMNS))
    robots_touch = _measure(world.bodies, world.trees, world.contacts, slots, table)
    rows, ball = table.tolist(), game.ball
    x, y, ball.height, vx, vy, vz = rows[0][:_EXTENT]
    ball.position, ball.velocity = Point(x, y), (vx, vy, vz)
    game.touching_ball = []
    for player, row in zip(players.values(), rows[1:], strict=True):
        x, y, player.height, vx, vy, _, x_low, x_high, y_low, y_high, limbs, at_ball = row
        player.position, player.extent, player.colliding_limbs = Point(x, y), (x_low, x_high, y_low, y_high), int(limbs)
        player.velocities.append((vx, vy))
        if at_ball:
            game.touching_ball.append(player)
    game.collisions = _collisions(world, players) if robots_touch else []


def carry_out(world: World, game: Game, players: Mapping[int, Player]) -> None:
    ball = game.ball
    if ball.moved:
        world.place_ball((*ball.position, ball.height), ball.velocity)
        ball.moved = False
    for slot, player in players.items():
        if player.moved:
            world.place_robot(slot, (*player.position, player.height))
            player.moved = False


def _collisions(world: World, players: Mapping[int, Player]) -> list[Collision]:
    sums = np.zeros((MAX_ROBOTS, MAX_ROBOTS, 3))
    _sum_contacts(world.contacts, sums)
    return [
        Collision(players[first], players[second], Point(*(sums[first, second, :2] / sums[first, second, 2]).tolist()))
        for first, second in np.argwhere(sums[:, :, 2]).tolist()
        if first in players and second in players
    ]


@lean_kernel
def _measure(bodies: Records, trees: Records, contacts: Records, slots: Ints, table: Floats) -> bool:
    """Fill in `table`, and say whether any robots touch each other."""
    for row in range(len(table)):
        tree = trees[slots[row - 1] + 1 if row else 0]
        for k in range(3):
            table[row, _X + k], table[row, _VX + k] = bodies[tree.start].position[k], bodies[tree.start].velocity[k]
        for axis in range(2):
            table[row, _EXTENT + 2 * axis], table[row, _EXTENT + 2 * axis + 1] = _extent(bodies, tree, axis)
        table[row, _LIMBS], table[row, _AT_BALL] = colliding_limbs(bodies, tree.start, tree.count), 0
    robots_touch = False
    for contact in contacts:
        low, high = min(contact.first, contact.second), max(contact.first, contact.second)
        robots_touch |= low > BALL
        for row in range(len(slots) if low == BALL else 0):
            table[row + 1, _AT_BALL] += slots[row] == (high - 1) // PART_COUNT
    return robots_touch


@inner
def _extent(bodies: Records, tree: Record, axis: int) -> tuple[float, float]:
    """How far the shapes reach down and up a world axis, from the torso."""
    low = high = 0.0
    for index in range(tree.start, tree.start + tree.count):
        body = bodies[index]
        if body.shape != NO_SHAPE:
            reach = body.size[0]
            if body.shape == BOX:
                reach = 0.0
                for k in range(3):
                    reach += abs(body.rotation[axis, k]) * body.size[k] / 2
            offset = body.position[axis] - bodies[tree.start].position[axis]
            low, high = min(low, offset - reach), max(high, offset + reach)
    return low, high


@lean_kernel
def _sum_contacts(contacts: Records, sums: Floats) -> None:
    """Add up (x, y, 1) of the contacts of each pair of slots. Foot against foot is not counted."""
    for contact in contacts:
        low, high = min(contact.first, contact.second) - 1, max(contact.first, contact.second) - 1
        if low >= 0 and not (_IS_FOOT[low % PART_COUNT] and _IS_FOOT[high % PART_COUNT]):
            for k in range(3):
                sums[low // PART_COUNT, high // PART_COUNT, k] += contact.point[k] if k < 2 else 1.0
