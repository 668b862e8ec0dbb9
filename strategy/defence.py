"""Defending by how fast the opponents really are: their observed speed, the cover behind a duel, a clear goalmouth."""

from soccer.competition import Field
from soccer.geometry import Point, clamp

_QUANTILE = 0.7  # of the observed speeds: below it lie starts and turns, and above it lies noise
_STEP = 0.08  # m/s by which one observation moves the estimate, at most
_SLOWEST = 0.5  # m/s
_FASTEST = 5.0  # m/s
_DEEPEST_COVER = 0.55  # the share of the way from the ball to our goal


def observe_speed(estimate: float, seen: float) -> float:
    """Return the next `estimate` of a running quantile, which settles where that share of the speeds lies below it."""
    return clamp(estimate + _STEP * (_QUANTILE - (seen < estimate)), _SLOWEST, _FASTEST)


def cover_spot(ball: Point, distance: float, field: Field) -> Point:
    """Return a place `distance` metres towards our goal, where a ball will come that is won against the Hero."""
    return field.goal_side_of(ball, min(distance, _DEEPEST_COVER * ball.distance_to(field.our_goal)))


def clear_of_goalmouth(target: Point, room: float, field: Field) -> Point:
    """Move `target` to `room` metres from our goal. A crowd there trips the goalkeeper, and knocks the ball in."""
    mouth = Point(-field.half_length, clamp(target.y, -field.goal_half_width, field.goal_half_width))
    if target.distance_to(mouth) >= room:
        return target
    return mouth.moved(mouth.bearing_to(target) if target.x > mouth.x else 0.0, room)
