"""Where a path starts, and where moving obstacles will be when the robot gets to them."""

import math

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel

_RUNNING_AWAY = 0.4  # the share of the robot's speed by which it must gain on an obstacle, for that to be in its way


@lean_kernel
def foresee(movers: Records, obstacles: Records, circles: Records, settings: Records) -> tuple[float, float, float]:
    """Fill the `circles` that a path must keep out of. Returns the path's start, and how near the nearest obstacle is.

    The path starts where the robot will be after half a radian of its turning circle.
    """
    mover, nearest = movers[0], math.inf
    way = math.hypot(mover.goal_x - mover.x, mover.goal_y - mover.y)
    seconds = min(0.5 / mover.turn_rate, 0.5 * way / mover.top_speed)
    x, y = mover.x + seconds * mover.speed_x, mover.y + seconds * mover.speed_y
    for n in range(len(obstacles)):
        nearest = min(nearest, _place(circles[n], obstacles[n], mover, x, y, settings[0]))
    return x, y, nearest


@inner
def _place(circle: Record, other: Record, mover: Record, x: float, y: float, settings: Record) -> float:
    """The circle is shrunk so that it holds neither the start (x, y) nor the goal. Returns the obstacle's distance.

    A robot that is at the ball cannot be gone round, so that duel is left to the choice of course.
    """
    dx, dy = other.x - mover.x, other.y - mover.y
    distance = math.hypot(dx, dy) + 1e-6
    closing = mover.top_speed - (other.speed_x * dx + other.speed_y * dy) / distance
    seconds = min(distance / max(closing, 1e-6), settings.foresight)
    circle.x, circle.y = other.x + seconds * other.speed_x, other.y + seconds * other.speed_y
    to_start, to_goal = (
        math.hypot(circle.x - x, circle.y - y),
        math.hypot(circle.x - mover.goal_x, circle.y - mover.goal_y),
    )
    duel = not math.isnan(mover.ball_x) and to_goal < other.radius
    matters = closing > _RUNNING_AWAY * mover.top_speed and to_start < settings.horizon + other.radius and not duel
    circle.radius = min(other.radius, 0.98 * to_start, 0.98 * to_goal) if matters else 0.0
    return float(distance)
