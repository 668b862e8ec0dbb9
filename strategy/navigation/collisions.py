"""The last step of navigation: of the courses near the planned one, the one that best avoids a collision.

Each course is played out for a moment with the robot's limits of turning and braking, against obstacles that keep their
velocity. This is the dynamic window of Fox, Burgard and Thrun (1997). A collision costs more where the referee would
call it our charge, so a player tackles when it is first to the ball, and gives way when it is not.
"""

import math

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel
from basics.records import record_type
from strategy.race import chance

# `radius` is kept by the path, and at `contact` the two touch. `opponent` is 1 for one that it is a foul to run into.
OBSTACLE = record_type("x", "y", "speed_x", "speed_y", "radius", "contact", "opponent")
# The ball is NaN unless the player is going to play it, which it does from `reach`.
MOVER = record_type(
    "x", "y", "speed_x", "speed_y", "top_speed", "turn_rate", "reach",
    "goal_x", "goal_y", "ball_x", "ball_y", "last_turn", "charging_speed", "duel_distance",
)  # fmt: skip

_TURNS = (0.0, 0.3, -0.3, 0.65, -0.65, 1.1, -1.1, 1.7, -1.7)
_STEP, _STEPS = 0.1, 10  # seconds
_DOUBT = 0.06  # metres by which a predicted distance may be off, now; it doubles in a second
_NEW_COURSE, _CHANGE_OF_MIND = 0.1, 0.5  # seconds, for leaving the plan, and for turning the other way than last time
_MAY_BRAKE, _BRAKED = 0.15, 0.5  # the chance that another robot brakes, and the share of its way that it then goes
_DETOUR_SECONDS = 1.0  # for which a course is taken to be kept


@lean_kernel
def choose_course(movers: Records, planned: float, obstacles: Records, records: Records) -> tuple[float, float]:
    """The turn from the `planned` direction, and the speed, that lose the fewest seconds by detour and collisions.

    Near the ball, any course but the planned one also gives up the duel.
    """
    mover, settings = movers[0], records[0]
    to_ball = math.hypot(mover.ball_x - mover.x, mover.ball_y - mover.y)
    giving_up = settings.yield_cost * math.exp(-to_ball / (2 * mover.duel_distance)) if to_ball < math.inf else 0.0
    least, best = _collision_cost(mover, planned, mover.top_speed, obstacles, settings), (0.0, mover.top_speed)
    for speed in (mover.top_speed, mover.top_speed / 2, 0.7 * mover.charging_speed):
        for turn in _TURNS:
            cost = giving_up + _DETOUR_SECONDS * (1 - speed * math.cos(turn) / mover.top_speed)
            cost += _NEW_COURSE + _CHANGE_OF_MIND * (turn * mover.last_turn < 0)
            if cost < least:
                cost += _collision_cost(mover, planned + turn, speed, obstacles, settings)
            if cost < least:
                least, best = cost, (turn, speed)
    return best


@inner
def _collision_cost(mover: Record, direction: float, speed: float, obstacles: Records, settings: Record) -> float:
    """The worst of the way. A later collision counts for less, since both robots may yet turn."""
    x, y, speed_x, speed_y, worst = mover.x, mover.y, mover.speed_x, mover.speed_y, 0.0
    way = math.hypot(mover.goal_x - x, mover.goal_y - y)
    reach = mover.reach if _is_first(mover, obstacles) else 0.0
    for step in range(1, _STEPS + 1):
        if math.isnan(mover.ball_x):  # it brakes for a place, and may still run past it
            speed = min(speed, math.sqrt(2 * settings.braking * max(way, 0.0)))
        elif way < -mover.reach:
            break
        if step * _STEP > settings.reaction:
            speed_x, speed_y = _accelerate(speed_x, speed_y, direction, speed, mover.turn_rate, settings)
        x, y, way = x + _STEP * speed_x, y + _STEP * speed_y, way - _STEP * math.hypot(speed_x, speed_y)
        if math.hypot(mover.ball_x - x, mover.ball_y - y) < reach:  # having played the ball, it may run on
            break
        for n in range(len(obstacles)):
            state, other = (x, y, speed_x, speed_y), obstacles[n]
            cost = _price(mover, state, other, step * _STEP, 1.0, settings)
            cost = max(cost, _MAY_BRAKE * _price(mover, state, other, step * _STEP, _BRAKED, settings))
            worst = max(worst, cost * (1 - 0.6 * step / _STEPS))
    return worst


@inner
def _is_first(mover: Record, obstacles: Records) -> bool:
    """No opponent is nearer to the ball."""
    ours, theirs = math.hypot(mover.ball_x - mover.x, mover.ball_y - mover.y), math.inf
    for n in range(len(obstacles)):
        if obstacles[n].opponent:
            theirs = min(theirs, math.hypot(mover.ball_x - obstacles[n].x, mover.ball_y - obstacles[n].y))
    return ours < theirs


@inner
def _price(
    mover: Record,
    state: tuple[float, float, float, float],
    other: Record,
    seconds: float,
    kept: float,
    settings: Record,
) -> float:
    """The chance of touching `other` after `seconds`, times the cost. In a duel the further from the ball charges.

    `other` keeps the share `kept` of its velocity.
    """
    x, y, speed_x, speed_y = state
    ahead = min(seconds, settings.foresight) * kept
    dx, dy = other.x + ahead * other.speed_x - x, other.y + ahead * other.speed_y - y
    distance, doubt = math.hypot(dx, dy) + 1e-6, _DOUBT * (1 + seconds)
    if distance > other.contact + 5 * doubt:
        return 0.0
    towards = (speed_x * dx + speed_y * dy) / distance
    closing = towards - kept * (other.speed_x * dx + other.speed_y * dy) / distance
    ours, theirs = (
        math.hypot(mover.ball_x - x, mover.ball_y - y),
        math.hypot(mover.ball_x - x - dx, mover.ball_y - y - dy),
    )
    duel = min(ours, theirs) < mover.duel_distance
    cost = (settings.tackle_cost if duel else settings.bump_cost) * min(max(closing, 0.0), 1.0)
    if other.opponent and math.hypot(speed_x, speed_y) > 0.8 * mover.charging_speed:
        blame = chance((ours - theirs) / _DOUBT) if duel else 1.0
        cost += settings.foul_cost * blame * min(max(towards / 0.3, 0.0), 1.0)
    depth = max(1 - distance / other.contact, 0.0)  # where no course is free, it brushes rather than rams
    return float(cost * (chance((other.contact - distance) / doubt) + depth))


@inner
def _accelerate(
    speed_x: float, speed_y: float, direction: float, speed: float, turn_rate: float, settings: Record
) -> tuple[float, float]:
    """One step towards the wanted velocity. A fast robot turns on a circle; a slow one steps any way."""
    now = math.hypot(speed_x, speed_y)
    heading = math.atan2(speed_y, speed_x) if now > 0.3 else direction
    error = (direction - heading + math.pi) % math.tau - math.pi
    turn, change = _STEP * min(turn_rate, settings.grip / (now + 1e-6)), _STEP * settings.braking
    heading += min(max(error, -turn), turn)
    now += min(max(speed * max(math.cos(error), 0.3) - now, -change), change)
    return now * math.cos(heading), now * math.sin(heading)
