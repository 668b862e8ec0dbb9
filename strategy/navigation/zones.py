"""Parts of the field that a player must keep out of, and the shortest way round them.

These are far larger than a robot, so the way is planned on a visibility graph (Lozano-Pérez and Wesley, 1979): its
nodes are the corners of the zones, and two nodes are joined if the straight line between them is clear. Lengths are in
metres, and a `margin` enlarges a zone by that much on every side.
"""

import heapq
import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from soccer.competition import Field
from soccer.geometry import Point

_CIRCLE_CORNERS = 16
_ROUNDING = 1e-6  # m by which a point on a zone's edge may seem to lie inside it


class Circle(NamedTuple):
    centre: Point
    radius: float

    def gap(self, point: Point) -> float:
        """Return how far `point` is outside the zone. It is negative inside."""
        return self.centre.distance_to(point) - self.radius

    def exits(self, point: Point, margin: float) -> list[Point]:
        """Return places on the zone's edge. The one nearest to `point` is among them."""
        nearest = self.centre.moved(self.centre.bearing_to(point), self.radius + margin)
        return [nearest, *self.corners(margin)]

    def corners(self, margin: float) -> list[Point]:
        """Return the corners of a polygon that is drawn round the zone."""
        step = math.tau / _CIRCLE_CORNERS
        radius = (self.radius + margin) / math.cos(step / 2)
        return [self.centre.moved(index * step, radius) for index in range(_CIRCLE_CORNERS)]

    def distance_along(self, start: Point, direction: float, margin: float) -> float:
        """Return how far one can go from `start` before going into the zone, or deeper into it."""
        bearing = self.centre.bearing_to(start) + math.pi - direction
        distance = self.centre.distance_to(start)
        ahead, aside = distance * math.cos(bearing), distance * math.sin(bearing)
        half_chord_squared = (self.radius + margin) ** 2 - aside**2
        if ahead <= 0 or half_chord_squared <= 0:
            return math.inf
        return max(ahead - math.sqrt(half_chord_squared), 0.0)


class EndZone(NamedTuple):
    """A rectangle that is open towards one end of the field: a goal area, or a whole half."""

    end: float  # 1 for their end, -1 for ours
    front: float  # the distance of its front edge from the halfway line
    half_width: float

    def gap(self, point: Point) -> float:
        """Return how far `point` is in front of the zone or beside it, whichever is more. It is negative inside."""
        return max(self.front - self.end * point.x, abs(point.y) - self.half_width)

    def exits(self, point: Point, margin: float) -> list[Point]:
        """Return places on the zone's edge. The one nearest to `point` is among them."""
        side = self.half_width + margin
        in_front = Point(self.end * (self.front - margin), point.y)
        return [in_front, Point(point.x, side), Point(point.x, -side), *self.corners(margin)]

    def corners(self, margin: float) -> list[Point]:
        x, y = self.end * (self.front - margin), self.half_width + margin
        return [Point(x, y), Point(x, -y)]

    def distance_along(self, start: Point, direction: float, margin: float) -> float:
        """Return how far one can go from `start` before going into the zone, or deeper into it."""
        margin = min(margin, self.gap(start) - _ROUNDING)
        along_x, along_y = math.cos(direction), math.sin(direction)
        edges = (  # for each edge: how far outside it the start lies, and how much a metre of the way takes from that
            (self.front - margin - self.end * start.x, self.end * along_x),
            (start.y - self.half_width - margin, -along_y),
            (-start.y - self.half_width - margin, along_y),
        )
        enters, leaves = 0.0, math.inf
        for outside, approach in edges:
            if approach > 0:
                enters = max(enters, outside / approach)
            elif outside > 0:
                return math.inf
            elif approach < 0:
                leaves = min(leaves, outside / approach)
        return enters if enters < leaves else math.inf


Zone: TypeAlias = Circle | EndZone


def goal_area(field: Field, ours: bool) -> EndZone:
    return EndZone(-1.0 if ours else 1.0, field.half_length - field.area_depth, field.area_half_width)


def their_half(field: Field) -> EndZone:
    return EndZone(1.0, 0.0, 2 * field.half_width)


def is_clear_of(point: Point, zones: Sequence[Zone], margin: float) -> bool:
    return all(zone.gap(point) > margin - _ROUNDING for zone in zones)


def nearest_clear_place(point: Point, zones: Sequence[Zone], margin: float, field: Field) -> Point:
    """Return `point` if it is clear of all `zones`, and otherwise a place nearby on the field that is."""
    if is_clear_of(point, zones, margin):
        return point
    exits = (place for zone in zones for place in zone.exits(point, margin))
    on_field = (field.nearest_inside(place) for place in exits)
    return min((place for place in on_field if is_clear_of(place, zones, margin)), key=point.distance_to, default=point)


def way_out(point: Point, zones: Sequence[Zone], margin: float) -> Point:
    """Return the nearest place on an edge that is clear of all `zones`, even if it is off the field."""
    exits = (place for zone in zones for place in zone.exits(point, margin))
    return min((place for place in exits if is_clear_of(place, zones, margin)), key=point.distance_to, default=point)


def free_distance(start: Point, direction: float, zones: Sequence[Zone], margin: float) -> float:
    """Return how far one can go from `start` in `direction` before meeting one of the `zones`."""
    return min((zone.distance_along(start, direction, margin) for zone in zones), default=math.inf)


def way_round(start: Point, goal: Point, zones: Sequence[Zone], margin: float, field: Field) -> tuple[Point, ...]:
    """Return the corners of the shortest way to `goal`, found by A*. There are none if it is straight, or barred.

    The corners keep the whole `margin`, and the legs between them half of it, so a player may cut a corner a little.
    No way leads behind a goal line, where the net is.
    """

    def is_open(here: Point, there: Point) -> bool:
        return free_distance(here, here.bearing_to(there), zones, margin / 2) > here.distance_to(there) - _ROUNDING

    if is_open(start, goal):
        return ()
    corners = (corner for zone in zones for corner in zone.corners(margin))
    unvisited = [each for each in corners if abs(each.x) < field.half_length and is_clear_of(each, zones, margin / 2)]
    ways: list[tuple[float, float, tuple[Point, ...]]] = [(0.0, 0.0, (start,))]  # estimated length, length so far, way
    while ways:
        _, length, way = heapq.heappop(ways)
        here = way[-1]
        if len(way) > 1:  # a leg is tested only now, since most are never needed
            if here not in unvisited or not is_open(way[-2], here):
                continue
            if is_open(here, goal):
                return way[1:]
            unvisited.remove(here)
        for corner in unvisited:
            so_far = length + here.distance_to(corner)
            heapq.heappush(ways, (so_far + corner.distance_to(goal), so_far, (*way, corner)))
    return ()
