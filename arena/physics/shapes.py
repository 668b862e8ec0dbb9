"""Works out where two shapes touch. Each function appends at most four contacts, and returns the new count.

Points and depths are chosen as ODE chooses them, since a walk depends on which corners of a sole count.
"""

from arena.physics.records import MAX_CONTACTS
from basics.arrays import Floats, Record, Records
from basics.compiled import inner
from soccer.vectors import Vector, add, column, cross, dot, load, norm, rotate, scale, store, subtract, unrotate

UP = (0.0, 0.0, 1.0)
EDGE_HANDICAP = 1.05  # an axis across two edges is chosen over a face's normal only if its overlap is this much smaller


@inner
def append(contacts: Records, count: int, point: Vector, normal: Vector, depth: float, corner: int) -> int:
    """Append one contact, unless its depth is negative or the array is full."""
    if depth < 0 or count == MAX_CONTACTS:
        return count
    contact = contacts[count]
    store(contact.point, point)
    store(contact.normal, normal)
    store(contact.force, (0.0, 0.0, 0.0))
    contact.depth, contact.corner = depth, corner
    return count + 1


@inner
def sphere_on_ground(sphere: Record, contacts: Records, count: int) -> int:
    x, y, z = load(sphere.position)
    return append(contacts, count, (x, y, z - sphere.reach), UP, sphere.reach - z, 0)


@inner
def box_on_ground(box: Record, contacts: Records, count: int) -> int:
    """Append those corners of the box's bottom face that are below the ground.

    The bottom face is the lower of the two that are joined by the edge that rises most.
    """
    steepest = 0
    for axis in (1, 2):
        if abs(box.rotation[2, axis]) * box.size[axis] > abs(box.rotation[2, steepest]) * box.size[steepest]:
            steepest = axis
    for corner in range(8):  # bit k of its number is set if it lies on the positive side of the box's axis k
        if (corner >> steepest & 1) == (box.rotation[2, steepest] < 0):
            signs = ((corner & 1) - 0.5, (corner >> 1 & 1) - 0.5, (corner >> 2) - 0.5)
            local = (signs[0] * box.size[0], signs[1] * box.size[1], signs[2] * box.size[2])
            point = add(load(box.position), rotate(box.rotation, local))
            count = append(contacts, count, point, UP, -point[2], corner)
    return count


@inner
def sphere_on_sphere(first: Record, second: Record, contacts: Records, count: int) -> int:
    apart = subtract(load(first.position), load(second.position))
    distance = norm(apart)
    normal = scale(apart, 1 / distance) if distance > 0 else UP
    point = add(load(first.position), scale(normal, (second.reach - first.reach - distance) / 2))
    return append(contacts, count, point, normal, first.reach + second.reach - distance, 0)


@inner
def sphere_on_box(sphere: Record, box: Record, side: float, contacts: Records, count: int) -> int:
    """Append the contact of a sphere and a box. `side` is 1 if the sphere is its first body, and else -1."""
    centre = unrotate(box.rotation, subtract(load(sphere.position), load(box.position)))
    half = scale(load(box.size), 0.5)
    nearest = (_within(centre[0], half[0]), _within(centre[1], half[1]), _within(centre[2], half[2]))
    apart = subtract(centre, nearest)
    distance = norm(apart)
    if distance > 0:
        point = add(load(box.position), rotate(box.rotation, nearest))
        normal = rotate(box.rotation, scale(apart, side / distance))
        return append(contacts, count, point, normal, sphere.reach - distance, 0)
    face = 0  # the centre is inside, and leaves by the nearest face
    for axis in (1, 2):
        if half[axis] - abs(centre[axis]) < half[face] - abs(centre[face]):
            face = axis
    normal = scale(column(box.rotation, face), side * _sign(centre[face]))
    return append(contacts, count, load(sphere.position), normal, half[face] - abs(centre[face]) + sphere.reach, 0)


@inner
def box_on_box(first: Record, second: Record, polygons: Floats, contacts: Records, count: int) -> int:
    """Append the contacts of two boxes, by the separating axis test.

    Of 15 axes (6 normals of faces, and 9 cross products of edges), the one with the least overlap is the contact's
    normal. Two edges touch in one point. A face touches in up to four.
    """
    apart = subtract(load(first.position), load(second.position))
    depth = 1e9  # the least overlap so far
    best = -1  # the index of its axis
    normal = UP
    for index in range(15):  # 0 to 2 are the first box's faces, 3 to 5 the second's, and the rest pairs of edges
        if index < 6:
            axis = column(first.rotation, index) if index < 3 else column(second.rotation, index - 3)
        else:
            axis = cross(column(first.rotation, (index - 6) // 3), column(second.rotation, index % 3))
            if norm(axis) < 1e-6:
                continue
            axis = scale(axis, 1 / norm(axis))
        overlap = extent(first, axis) + extent(second, axis) - abs(dot(apart, axis))
        if overlap < 0:
            return count
        if overlap * (1.0 if index < 6 else EDGE_HANDICAP) < depth:
            depth, best, normal = overlap, index, scale(axis, _sign(dot(apart, axis)))
    if best >= 6:
        point = _between_edges(first, (best - 6) // 3, second, best % 3, normal)
        return append(contacts, count, point, normal, depth, 0)
    # The reference box has the face that gave the normal. The other box, the incident one, is clipped to that face.
    reference, incident, side = (first, second, -1.0) if best < 3 else (second, first, 1.0)
    outwards = scale(normal, side)
    polygon = polygons[0]
    corners = _clip_to_face(reference, best % 3, incident, outwards, polygons)
    surface = dot(load(reference.position), outwards) + reference.size[best % 3] / 2
    for index in range(_keep_four(polygon, corners, outwards, surface)):
        point = load(polygon[index])
        count = append(contacts, count, point, normal, surface - dot(point, outwards), 0)
    return count


@inner
def extent(box: Record, axis: Vector) -> float:
    """Return how far the box reaches from its centre along `axis`."""
    local = unrotate(box.rotation, axis)
    return float(abs(local[0]) * box.size[0] + abs(local[1]) * box.size[1] + abs(local[2]) * box.size[2]) / 2


@inner
def _within(value: float, bound: float) -> float:
    return min(max(value, -bound), bound)


@inner
def _sign(value: float) -> float:
    return 1.0 if value > 0 else -1.0


@inner
def _farthest_corner(box: Record, direction: Vector) -> Vector:
    local = unrotate(box.rotation, direction)
    corner = (_sign(local[0]) * box.size[0], _sign(local[1]) * box.size[1], _sign(local[2]) * box.size[2])
    return add(load(box.position), rotate(box.rotation, scale(corner, 0.5)))


@inner
def _between_edges(first: Record, first_axis: int, second: Record, second_axis: int, normal: Vector) -> Vector:
    """Return the point midway between two boxes' edges, where they pass closest."""
    a, b = _farthest_corner(first, scale(normal, -1.0)), _farthest_corner(second, normal)
    along_a, along_b = column(first.rotation, first_axis), column(second.rotation, second_axis)
    cosine, gap_a, gap_b = dot(along_a, along_b), dot(along_a, subtract(b, a)), dot(along_b, subtract(a, b))
    if 1 - cosine**2 > 1e-4:
        a = add(a, scale(along_a, (gap_a + cosine * gap_b) / (1 - cosine**2)))
        b = add(b, scale(along_b, (gap_b + cosine * gap_a) / (1 - cosine**2)))
    return scale(add(a, b), 0.5)


@inner
def _clip_to_face(reference: Record, face: int, incident: Record, outwards: Vector, polygons: Floats) -> int:
    """Clip the incident box's nearest face to the outline of the reference face (Sutherland-Hodgman).

    The result is in `polygons[0]`. Return its number of corners.
    """
    local = unrotate(incident.rotation, outwards)
    facing = 0  # the incident box's axis that lies most nearly along the normal
    for axis in (1, 2):
        if abs(local[axis]) > abs(local[facing]):
            facing = axis
    inwards = scale(column(incident.rotation, facing), -_sign(local[facing]) * incident.size[facing] / 2)
    u = scale(column(incident.rotation, (facing + 1) % 3), incident.size[(facing + 1) % 3])
    v = scale(column(incident.rotation, (facing + 2) % 3), incident.size[(facing + 2) % 3])
    for index in range(4):
        across = add(scale(u, index // 2 - 0.5), scale(v, (index + 1) // 2 % 2 - 0.5))
        store(polygons[0, index], add(add(load(incident.position), inwards), across))
    corners = 4
    for cut in range(4):  # by each side of the reference face; the two polygons take turns as source and result
        axis = (face + 1 + cut // 2) % 3
        direction = scale(column(reference.rotation, axis), 1.0 - 2 * (cut % 2))
        bound = dot(load(reference.position), direction) + reference.size[axis] / 2
        corners = _clip_polygon(polygons[cut % 2], corners, direction, bound, polygons[1 - cut % 2])
    return corners


@inner
def _clip_polygon(polygon: Floats, corners: int, direction: Vector, bound: float, result: Floats) -> int:
    """Write the part of a polygon with point . direction < bound to `result`. Return its number of corners."""
    kept = 0
    for index in range(corners):
        here, following = load(polygon[index]), load(polygon[(index + 1) % corners])
        over_here, over_following = dot(here, direction) - bound, dot(following, direction) - bound
        if over_here < 0:
            store(result[kept], here)
            kept += 1
        if (over_here < 0) != (over_following < 0):
            store(result[kept], add(here, scale(subtract(following, here), over_here / (over_here - over_following))))
            kept += 1
    return kept


@inner
def _keep_four(polygon: Floats, corners: int, outwards: Vector, surface: float) -> int:
    """Move up to four corners that lie under the surface to the polygon's front, and return how many.

    The first is the deepest, and each further one is the farthest from those before it.
    """
    for kept in range(4):
        best, best_score = -1, 0.0
        for index in range(kept, corners):
            point = load(polygon[index])
            score = surface - dot(point, outwards)
            if score > 0 and kept > 0:
                score = 1e9
                for other in range(kept):
                    score = min(score, norm(subtract(point, load(polygon[other]))))
            if score > best_score:
                best, best_score = index, score
        if best < 0:
            return kept
        chosen = load(polygon[best])
        store(polygon[best], load(polygon[kept]))
        store(polygon[kept], chosen)
    return 4
