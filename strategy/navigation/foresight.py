"""Where a path starts, and where moving obstacles will be when the robot gets to them."""

import math

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel

_START_TURN = 0.5  # rad; the path starts where the robot will be after the time that this turn takes
_LEAST_GAIN = 0.4  # the share of the robot's speed by which it must gain on an obstacle, for that to be in its way
_JUST_SHORT = 0.98  # of the distance to a point that must stay outside a circle


@lean_kernel
def foresee(movers: Records, obstacles: Records, circles: Records, settings: Records) -> tuple[float, float, float]:
    """Fill in the `circles` that a path must keep out of, one for each obstacle.

    Return the x and y at which the path starts, and the distance to the nearest obstacle. `movers` and `settings` each
    hold one record.
    """
    mover = movers[0]
    way = math.hypot(mover.goal_x - mover.x, mover.goal_y - mover.y)
    seconds = min(_START_TURN / mover.turn_rate, 0.5 * way / mover.top_speed)
    x, y = mover.x + seconds * mover.speed_x, mover.y + seconds * mover.speed_y
    nearest = math.inf
    for n in range(len(obstacles)):
        nearest = min(nearest, _place_circle(circles[n], obstacles[n], mover, x, y, settings[0]))
    return x, y, nearest


@inner
def _place_circle(circle: Record, other: Record, mover: Record, x: float, y: float, settings: Record) -> float:
    """Put `circle` where `other` will be met, and return the present distance to `other`.

    The circle is shrunk so that it holds neither the start (x, y) nor the goal. A robot that is at the ball cannot be
    gone round, so it gets no circle, and that duel is left to `collisions`.
    """
    dx, dy = other.x - mover.x, other.y - mover.y
    distance = math.hypot(dx, dy) + 1e-6
    closing_speed = mover.top_speed - (other.speed_x * dx + other.speed_y * dy) / distance
    seconds = min(distance / max(closing_speed, 1e-6), settings.foresight)
    circle.x = other.x + seconds * other.speed_x
    circle.y = other.y + seconds * other.speed_y

    to_start = math.hypot(circle.x - x, circle.y - y)
    to_goal = math.hypot(circle.x - mover.goal_x, circle.y - mover.goal_y)
    is_duel = not math.isnan(mover.ball_x) and to_goal < other.radius
    will_be_met = closing_speed > _LEAST_GAIN * mover.top_speed and to_start < settings.horizon + other.radius
    if will_be_met and not is_duel:
        circle.radius = min(other.radius, _JUST_SHORT * to_start, _JUST_SHORT * to_goal)
    else:
        circle.radius = 0.0
    return float(distance)
