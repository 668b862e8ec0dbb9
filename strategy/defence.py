"""Defending by how fast the opponents really are: their observed speed, the cover behind a duel, a clear goalmouth."""

from soccer.competition import Field
from soccer.geometry import Point, clamp

_QUANTILE = 0.7  # of the observed speeds: below lie its starts and turns, and above lies noise
_STEP = 0.08  # m/s
_SLOWEST, _FASTEST = 0.5, 5.0


def observe_speed(estimate: float, seen: float) -> float:
    """One step of a running quantile, which settles where that share of the observations lies below it."""
    return clamp(estimate + _STEP * (_QUANTILE - (seen < estimate)), _SLOWEST, _FASTEST)


def cover_spot(ball: Point, distance: float, field: Field) -> Point:
    """Where a ball that is won against the Hero will come to, on its way to our goal."""
    return field.goal_side_of(ball, min(distance, 0.55 * ball.distance_to(field.our_goal)))


def clear_of_goalmouth(target: Point, room: float, field: Field) -> Point:
    """A crowd in front of our goal trips the goalkeeper, and knocks the ball in."""
    mouth = Point(-field.half_length, clamp(target.y, -field.goal_half_width, field.goal_half_width))
    if target.distance_to(mouth) >= room:
        return target
    return mouth.moved(mouth.bearing_to(target) if target.x > mouth.x else 0.0, room)
