"""Finds all contacts. A tree, which is the ball or one robot, is tested in three stages.

First come the trees' bounding boxes, then the parts' bounding spheres, and last the exact shapes in `shapes.py`.
"""

from arena.physics.records import BALL, BOX, GROUND, NO_SHAPE, SPHERE
from arena.physics.shapes import box_on_box, box_on_ground, sphere_on_box, sphere_on_ground, sphere_on_sphere
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from soccer.vectors import dot, load, subtract

# Each contact between two robots adds three rows to a dense system. Play stays far below this limit, which only robots
# that were put inside each other reach.
MAX_ROBOT_CONTACTS = 48


@lean_kernel
def find_contacts(bodies: Records, trees: Records, fixtures: Records, polygons: Floats, contacts: Records) -> int:
    """Fill `contacts` and return their number. A robot's own parts pass through each other.

    `fixtures` are the goals' plates and the walls, and `polygons` is working space.
    """
    count = 0
    allowed = MAX_ROBOT_CONTACTS  # how many more contacts between robots may be kept
    for index in range(len(trees)):
        tree = trees[index]
        if tree.count == 0:
            continue
        _update_bounding_box(bodies, tree)
        count = _collide_with_ground(bodies, tree, contacts, count)
        for number in range(len(fixtures)):
            if _box_reaches(fixtures[number], tree):
                second = GROUND - 1 - number  # a fixture has no body, and this number stands for it
                count = _collide_with_body(bodies, tree, fixtures[number], second, polygons, contacts, count)
        for earlier in range(index):
            other = trees[earlier]
            if other.count > 0 and _overlap(tree, other):
                before = count
                for second in range(other.start, other.start + other.count):
                    count = _collide_with_body(bodies, tree, bodies[second], second, polygons, contacts, count)
                if earlier != BALL:
                    count = min(count, before + allowed)
                    allowed -= count - before
    return count


@inner
def _half_span(body: Record, axis: int) -> float:
    """Return how far a body's shape reaches from its centre along one of the world's axes."""
    if body.shape != BOX:
        return float(body.reach)
    row, size = body.rotation[axis], body.size
    return float(abs(row[0]) * size[0] + abs(row[1]) * size[1] + abs(row[2]) * size[2]) / 2


@inner
def _update_bounding_box(bodies: Records, tree: Record) -> None:
    for axis in range(3):
        low, high = 1e9, -1e9
        for index in range(tree.start, tree.start + tree.count):
            body = bodies[index]
            if body.shape != NO_SHAPE:
                span = _half_span(body, axis)
                low, high = min(low, body.position[axis] - span), max(high, body.position[axis] + span)
        tree.low[axis], tree.high[axis] = low, high


@inner
def _overlap(a: Record, b: Record) -> bool:
    """Return whether two trees' bounding boxes overlap, as seen from above."""
    return bool(a.low[0] <= b.high[0] and b.low[0] <= a.high[0] and a.low[1] <= b.high[1] and b.low[1] <= a.high[1])


@inner
def _box_reaches(fixture: Record, tree: Record) -> bool:
    """Return whether a fixture overlaps a tree's bounding box, as seen from above."""
    for axis in range(2):
        half = fixture.size[axis] / 2
        if fixture.position[axis] - half > tree.high[axis] or fixture.position[axis] + half < tree.low[axis]:
            return False
    return True


@inner
def _collide_with_ground(bodies: Records, tree: Record, contacts: Records, count: int) -> int:
    """Append the contacts between a tree and the ground, and return the new count."""
    for index in range(tree.start, tree.start + tree.count):
        body = bodies[index]
        before = count
        if body.position[2] > body.reach:
            continue
        if body.shape == BOX:
            count = box_on_ground(body, contacts, count)
        elif body.shape == SPHERE:
            count = sphere_on_ground(body, contacts, count)
        _set_bodies(contacts, before, count, index, GROUND)
    return count


@inner
def _collide_with_body(
    bodies: Records, tree: Record, other: Record, second: int, polygons: Floats, contacts: Records, count: int
) -> int:
    """Append the contacts between a tree and the body `other`, whose index is `second`. Return the count."""
    if other.shape == NO_SHAPE:
        return count
    for index in range(tree.start, tree.start + tree.count):
        body = bodies[index]
        before = count
        apart = subtract(load(body.position), load(other.position))
        if body.shape == NO_SHAPE or dot(apart, apart) > (body.reach + other.reach) ** 2:
            continue
        if body.shape != other.shape:
            sphere, box, side = (body, other, 1.0) if body.shape == SPHERE else (other, body, -1.0)
            count = sphere_on_box(sphere, box, side, contacts, count)
        elif body.shape == BOX:
            count = box_on_box(body, other, polygons, contacts, count)
        else:
            count = sphere_on_sphere(body, other, contacts, count)
        _set_bodies(contacts, before, count, index, second)
    return count


@inner
def _set_bodies(contacts: Records, start: int, stop: int, first: int, second: int) -> None:
    for index in range(start, stop):
        contacts[index].first, contacts[index].second = first, second
