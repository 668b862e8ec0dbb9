"""Connects the referee to the physics: copies what it must know into the `Game`, and carries out its orders."""

from collections.abc import Mapping
from statistics import fmean

import numpy as np

from arena.physics.records import BALL, BOX, NO_SHAPE
from arena.physics.world import World
from arena.referee.game import Collision, Footballer, Game
from arena.self_collision import colliding_limbs
from basics.arrays import Floats, Ints, Record, Records
from basics.compiled import inner, lean_kernel
from basics.tuples import make
from soccer.geometry import Point
from soccer.nao import FORCE_SENSOR_PARTS, PART_COUNT

# The columns of the table that `_measure` fills. It has a row for the ball, and then one for each player.
_POSITION = 0  # x, y, z
_VELOCITY = 3  # x, y, z
_EXTENT = 6  # how far the shapes reach from the torso: lowest x, highest x, lowest y, highest y
_LIMBS = 10  # a bit for each limb that is inside its own robot
_AT_BALL = 11  # the number of contacts with the ball
_COLUMNS = 12

_FEET = set(FORCE_SENSOR_PARTS)


def observe(world: World, game: Game, players: Mapping[int, Footballer], slots: Ints) -> None:
    """Tell the game where the ball and the players are, and what touches what. `slots` are the keys of `players`."""
    table = np.empty((1 + len(slots), _COLUMNS))
    robots_touch = _measure(world.bodies, world.trees, world.contacts, slots, table)
    rows, ball = table.tolist(), game.ball
    x, y, ball.height, vx, vy, vz = rows[0][:_EXTENT]
    ball.position = Point(x, y)
    ball.velocity = vx, vy, vz
    game.touching_ball = []
    for player, row in zip(players.values(), rows[1:], strict=True):
        x, y, player.height, vx, vy, _, x_low, x_high, y_low, y_high, limbs, at_ball = row
        player.position = make(Point, (x, y))
        player.extent = x_low, x_high, y_low, y_high
        player.colliding_limbs = int(limbs)
        player.velocities.append((vx, vy))
        if at_ball:
            game.touching_ball.append(player)
    game.collisions = _collisions(world, players) if robots_touch else []


def carry_out(world: World, game: Game, players: Mapping[int, Footballer]) -> None:
    """Move the ball and the robots that the referee has marked as moved."""
    ball = game.ball
    if ball.moved:
        world.place_ball((*ball.position, ball.height), ball.velocity)
        ball.moved = False
    for slot, player in players.items():
        if player.moved:
            world.place_robot(slot, (*player.position, player.height))
            player.moved = False


def _collisions(world: World, players: Mapping[int, Footballer]) -> list[Collision]:
    """Return one collision for each pair of robots that touch, at the mean of their contact points.

    A foot against a foot does not count.
    """
    between_robots = world.contacts[(world.contacts["first"] > BALL) & (world.contacts["second"] > BALL)]
    points: dict[tuple[int, int], list[list[float]]] = {}  # by the pair's two slots, the lower one first
    columns = (between_robots[name].tolist() for name in ("first", "second", "point"))
    for first, second, point in zip(*columns, strict=True):
        (low, low_part), (high, high_part) = sorted((divmod(first - 1, PART_COUNT), divmod(second - 1, PART_COUNT)))
        if low in players and high in players and not {low_part, high_part} <= _FEET:
            points.setdefault((low, high), []).append(point[:2])
    return [
        Collision(players[low], players[high], Point(*map(fmean, zip(*touching, strict=True))))
        for (low, high), touching in sorted(points.items())
    ]


@lean_kernel
def _measure(bodies: Records, trees: Records, contacts: Records, slots: Ints, table: Floats) -> bool:
    """Fill in `table`, and return whether any robots touch each other."""
    for row in range(len(table)):
        tree = trees[slots[row - 1] + 1 if row else 0]
        for k in range(3):
            table[row, _POSITION + k] = bodies[tree.start].position[k]
            table[row, _VELOCITY + k] = bodies[tree.start].velocity[k]
        for axis in range(2):
            table[row, _EXTENT + 2 * axis], table[row, _EXTENT + 2 * axis + 1] = _extent(bodies, tree, axis)
        table[row, _LIMBS] = colliding_limbs(bodies, tree.start, tree.count)
        table[row, _AT_BALL] = 0
    robots_touch = False
    for contact in contacts:
        low, high = min(contact.first, contact.second), max(contact.first, contact.second)
        robots_touch |= low > BALL
        for row in range(len(slots) if low == BALL else 0):
            table[row + 1, _AT_BALL] += slots[row] == (high - 1) // PART_COUNT
    return robots_touch


@inner
def _extent(bodies: Records, tree: Record, axis: int) -> tuple[float, float]:
    """Return how far a robot's shapes reach from its torso, down and up one of the world's axes."""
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
