"""The last step of navigation: of the courses near the planned one, the one that best avoids a collision.

Each course is played out for a moment with the robot's limits of turning and braking, against obstacles that keep their
velocity. This is the dynamic window of Fox, Burgard and Thrun (1997). A collision costs more where the referee would
call it our charge, so a player tackles when it is first to the ball, and gives way when it is not.
"""

import math

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel
from basics.records import record_type

# `radius` is kept by the path, and at `contact` the two touch. `opponent` is 1 for one that it is a foul to run into.
OBSTACLE = record_type("x", "y", "speed_x", "speed_y", "radius", "contact", "opponent")
# `seconds` is how long the way lasts. The ball is NaN unless the player is going to play it, from `reach`.
MOVER = record_type(
    "x", "y", "speed_x", "speed_y", "top_speed", "turn_rate", "seconds", "ball_x", "ball_y", "reach",
    "charging_speed", "duel_distance",
)  # fmt: skip

_TURNS = (0.0, 0.3, -0.3, 0.65, -0.65, 1.1, -1.1, 1.7, -1.7)
_STEP, _STEPS = 0.1, 9  # seconds
_DOUBT = 0.06  # metres by which a predicted distance may be off, now; it doubles over the steps
_DETOUR_SECONDS = 1.0  # for which a course is taken to be kept


@lean_kernel
def choose_course(movers: Records, planned: float, obstacles: Records, settings: Records) -> tuple[float, float]:
    """The direction and the speed that lose the fewest seconds, by their detour and by their collisions."""
    mover = movers[0]
    least, best = math.inf, (planned, mover.top_speed)
    for speed in (mover.top_speed, mover.top_speed / 2, 0.7 * mover.charging_speed):
        for turn in _TURNS:
            cost = _DETOUR_SECONDS * (1 - speed * math.cos(turn) / mover.top_speed)
            if cost < least:
                cost += _collision_cost(mover, planned + turn, speed, obstacles, settings[0])
            if cost < least:
                least, best = cost, (planned + turn, speed)
    return best


@inner
def _collision_cost(mover: Record, direction: float, speed: float, obstacles: Records, settings: Record) -> float:
    """The worst of the way. A later collision counts for less, since both robots may yet turn."""
    x, y, speed_x, speed_y, worst = mover.x, mover.y, mover.speed_x, mover.speed_y, 0.0
    for step in range(1, min(_STEPS, int(mover.seconds / _STEP) + 1) + 1):
        speed_x, speed_y = _accelerate(speed_x, speed_y, direction, speed, mover.turn_rate, settings.braking)
        x, y, seconds = x + _STEP * speed_x, y + _STEP * speed_y, min(step * _STEP, settings.foresight)
        ours = math.hypot(mover.ball_x - x, mover.ball_y - y)
        if ours < mover.reach:  # having played the ball, it may run on
            break
        for n in range(len(obstacles)):
            other = obstacles[n]
            other_x, other_y = other.x + seconds * other.speed_x, other.y + seconds * other.speed_y
            distance = math.hypot(other_x - x, other_y - y) + 1e-6
            closing = (speed_x * (other_x - x) + speed_y * (other_y - y)) / distance
            if closing > 0.0 and distance < other.contact + 8 * _DOUBT:
                touches = 1 / (1 + math.exp((distance - other.contact) / (_DOUBT * (1 + step / _STEPS))))
                theirs = math.hypot(mover.ball_x - other_x, mover.ball_y - other_y)
                judged = other.opponent > 0 and math.hypot(speed_x, speed_y) > 0.8 * mover.charging_speed
                cost = _price(closing, ours, theirs, judged, mover.duel_distance, settings)
                worst = max(worst, touches * cost * (1 - 0.6 * step / _STEPS))
    return worst


@inner
def _accelerate(
    speed_x: float, speed_y: float, direction: float, speed: float, turn_rate: float, braking: float
) -> tuple[float, float]:
    """One step towards the wanted velocity. A fast robot turns on a circle; a slow one steps any way."""
    now = math.hypot(speed_x, speed_y)
    heading = math.atan2(speed_y, speed_x) if now > 0.3 else direction
    error = (direction - heading + math.pi) % math.tau - math.pi
    heading += min(max(error, -_STEP * turn_rate), _STEP * turn_rate)
    now += min(max(speed * max(math.cos(error), 0.3) - now, -_STEP * braking), _STEP * braking)
    return now * math.cos(heading), now * math.sin(heading)


@inner
def _price(closing: float, ours: float, theirs: float, judged: bool, duel_distance: float, settings: Record) -> float:
    """Of one collision, with both robots' distances from the ball. In a duel it is the further one who charges."""
    duel = min(ours, theirs) < duel_distance
    bump = (settings.tackle_cost if duel else settings.bump_cost) * min(closing, 1.0)
    blame = 1 / (1 + math.exp(min((theirs - ours) / _DOUBT, 50.0))) if duel else 1.0
    return float(bump + judged * settings.foul_cost * blame * min(closing / 0.3, 1.0))
