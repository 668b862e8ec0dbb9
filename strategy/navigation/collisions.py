"""The last step of navigation: of the courses near the planned one, the one that best avoids a collision.

Each course is played out for a second with the robot's limits of turning and braking, against obstacles that keep their
velocity. This is the dynamic window of Fox, Burgard and Thrun (1997). A collision costs more where the referee would
call it our charge, so a player tackles when it is first to the ball, and gives way when it is not.

All costs are in seconds lost, and places are in metres on the field. `settings` is the record of `NavigationSettings`.
"""

import math
from typing import TypeAlias

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel
from basics.records import record_type
from strategy.race import logistic

# The members of `navigator.Obstacle`.
OBSTACLE = record_type("x", "y", "speed_x", "speed_y", "radius", "contact", "opponent")
MOVER = record_type(
    # The members of `navigator.Mover`.
    "x",
    "y",
    "speed_x",
    "speed_y",
    "top_speed",
    "turn_rate",
    "reach",
    # Where it is going. The ball is NaN unless the player is going to play it.
    "goal_x",
    "goal_y",
    "ball_x",
    "ball_y",
    # How far the ball has yet to roll to there.
    "roll_x",
    "roll_y",
    # What `choose_course` answered the last time.
    "last_turn",  # rad
    "was_giving_way",
    # The referee's rule against charging.
    "charging_speed",
    "duel_distance",
    "angle_off_ball",
)

State: TypeAlias = tuple[float, float, float, float]  # the robot's x and y, and its speed along each
Place: TypeAlias = tuple[float, float]

# The courses that are tried.
_TURNS = (0.0, 0.3, -0.3, 0.65, -0.65, 1.1, -1.1, 1.7, -1.7)  # rad from the planned direction
_CAREFUL_SHARE = 0.7  # of the speed at which a collision is a charge
_STEP_SECONDS = 0.1
_STEPS = 10

# What a course costs, apart from collisions.
_DETOUR_SECONDS = 1.0  # for which a course is taken to be kept
_NEW_COURSE_COST = 0.1
_CHANGE_OF_MIND_COST = 0.5  # for turning the other way than the last time

# What a collision costs.
_LATE_DISCOUNT = 0.6  # the share that is taken off in the last step, since both robots may yet turn
_DISTANCE_ERROR = 0.06  # m by which a predicted distance may be off now; that doubles in a second
_BRAKING_CHANCE = 0.15  # that another robot brakes
_BRAKED_SHARE = 0.5  # of its way, that it then goes
_NEARLY_CHARGING = 0.8  # of the referee's limit; a player's own speed is not known more exactly
_SURELY_TOWARDS = 0.3  # m/s towards the opponent, at which the referee is sure to see a charge

_ROLLING_SECONDS = 1.0  # in which the rest of a ball's way shrinks to 1/e
_OMNIDIRECTIONAL_SPEED = 0.3  # m/s; a slower robot can step in any direction


@lean_kernel
def choose_course(movers: Records, planned: float, obstacles: Records, records: Records) -> tuple[float, float]:
    """Return the turn from the `planned` direction, and the speed, that cost least in detour and collisions.

    `movers` and `records` each hold one record. Near the ball, any course but the planned one also gives up the duel.
    """
    mover, settings = movers[0], records[0]
    to_ball = math.hypot(mover.ball_x - mover.x, mover.ball_y - mover.y)
    yielding = settings.yield_cost * math.exp(-to_ball / (2 * mover.duel_distance)) if to_ball < math.inf else 0.0
    best = 0.0, mover.top_speed
    least = _collision_cost(mover, planned, mover.top_speed, obstacles, settings, math.inf)
    for speed in (mover.top_speed, mover.top_speed / 2, _CAREFUL_SHARE * mover.charging_speed):
        for turn in _TURNS:
            progress = speed * math.cos(turn) / mover.top_speed
            cost = yielding + _DETOUR_SECONDS * (1 - progress)
            cost += _NEW_COURSE_COST + _CHANGE_OF_MIND_COST * (turn * mover.last_turn < 0)
            if cost < least:  # otherwise the course need not be played out
                cost += _collision_cost(mover, planned + turn, speed, obstacles, settings, least - cost)
            if cost < least:
                least, best = cost, (turn, speed)
    return best


@inner
def _collision_cost(
    mover: Record, direction: float, speed: float, obstacles: Records, settings: Record, too_dear: float
) -> float:
    """Play out one course, and return the cost of its worst moment. It stops at a moment that is `too_dear`."""
    x, y, speed_x, speed_y = mover.x, mover.y, mover.speed_x, mover.speed_y
    way_left = math.hypot(mover.goal_x - x, mover.goal_y - y)
    reach = mover.reach if _is_first_to_ball(mover, obstacles) else 0.0
    worst = 0.0
    for step in range(1, _STEPS + 1):
        seconds = step * _STEP_SECONDS
        if math.isnan(mover.ball_x):  # it brakes for a place, and may still run past it
            speed = min(speed, math.sqrt(2 * settings.braking * max(way_left, 0.0)))
        elif way_left < -mover.reach:
            break
        if seconds > settings.reaction:
            speed_x, speed_y = _accelerate(speed_x, speed_y, direction, speed, mover.turn_rate, settings)
        x, y = x + _STEP_SECONDS * speed_x, y + _STEP_SECONDS * speed_y
        way_left -= _STEP_SECONDS * math.hypot(speed_x, speed_y)
        ball = _ball_after(seconds, mover)
        if math.hypot(ball[0] - x, ball[1] - y) < reach:  # having played the ball, it may run on
            break
        state = x, y, speed_x, speed_y
        for n in range(len(obstacles)):
            if_it_goes_on = _expected_cost(mover, state, ball, obstacles[n], seconds, 1.0, settings)
            if_it_brakes = _expected_cost(mover, state, ball, obstacles[n], seconds, _BRAKED_SHARE, settings)
            cost = max(if_it_goes_on, _BRAKING_CHANCE * if_it_brakes)
            worst = max(worst, cost * (1 - _LATE_DISCOUNT * step / _STEPS))
        if worst > too_dear:
            break
    return worst


@inner
def _ball_after(seconds: float, mover: Record) -> Place:
    share_left = math.exp(-seconds / _ROLLING_SECONDS)
    return mover.ball_x - share_left * mover.roll_x, mover.ball_y - share_left * mover.roll_y


@inner
def _is_first_to_ball(mover: Record, obstacles: Records) -> bool:
    ours = math.hypot(mover.ball_x - mover.x, mover.ball_y - mover.y)
    theirs = math.inf
    for n in range(len(obstacles)):
        if obstacles[n].opponent:
            theirs = min(theirs, math.hypot(mover.ball_x - obstacles[n].x, mover.ball_y - obstacles[n].y))
    return ours < theirs


@inner
def _expected_cost(
    mover: Record, state: State, ball: Place, other: Record, seconds: float, kept: float, settings: Record
) -> float:
    """Return the chance of touching `other` after `seconds`, times the cost of that.

    `other` keeps the share `kept` of its velocity. In a duel, a robot is charging if it is the further from the ball,
    or if it heads for the opponent and not for the ball.
    """
    x, y, speed_x, speed_y = state
    ahead = min(seconds, settings.foresight) * kept
    dx = other.x + ahead * other.speed_x - x
    dy = other.y + ahead * other.speed_y - y
    distance = math.sqrt(dx**2 + dy**2) + 1e-6
    error = _DISTANCE_ERROR * (1 + seconds)
    if math.isnan(mover.ball_x) and (other.opponent or other.speed_x != 0):
        error += settings.swerving * seconds**2 / 2
    contact = other.contact + settings.wariness * mover.was_giving_way
    if distance > contact + 5 * error:
        return 0.0

    speed_towards = (speed_x * dx + speed_y * dy) / distance
    closing_speed = speed_towards - kept * (other.speed_x * dx + other.speed_y * dy) / distance
    ours_to_ball = math.hypot(ball[0] - x, ball[1] - y)
    theirs_to_ball = math.hypot(ball[0] - x - dx, ball[1] - y - dy)
    is_duel = min(ours_to_ball, theirs_to_ball) < mover.duel_distance
    cost = (settings.tackle_cost if is_duel else settings.bump_cost) * min(max(closing_speed, 0.0), 1.0)
    speed = math.hypot(speed_x, speed_y)
    if other.opponent and speed > _NEARLY_CHARGING * mover.charging_speed:
        speed_to_ball = (speed_x * (ball[0] - x) + speed_y * (ball[1] - y)) / (ours_to_ball + 1e-6)
        goes_for_ball = speed_to_ball > min(speed * math.cos(mover.angle_off_ball), speed_towards)
        goes_for_ball |= ours_to_ball < mover.reach
        blame = logistic((ours_to_ball - theirs_to_ball) / _DISTANCE_ERROR) if is_duel and goes_for_ball else 1.0
        cost += settings.foul_cost * blame * min(max(speed_towards / _SURELY_TOWARDS, 0.0), 1.0)

    touch_chance = logistic((contact - distance) / error)
    overlap = max(1 - distance / contact, 0.0)  # so that, where no course is free, it brushes and does not ram
    return float(cost * (touch_chance + overlap))


@inner
def _accelerate(
    speed_x: float, speed_y: float, direction: float, speed: float, turn_rate: float, settings: Record
) -> tuple[float, float]:
    """Return the velocity one step nearer to `speed` in `direction`. A fast robot has to turn on a circle."""
    now = math.hypot(speed_x, speed_y)
    heading = math.atan2(speed_y, speed_x) if now > _OMNIDIRECTIONAL_SPEED else direction
    error = (direction - heading + math.pi) % math.tau - math.pi
    most_turn = _STEP_SECONDS * min(turn_rate, settings.grip / (now + 1e-6))
    most_change = _STEP_SECONDS * settings.braking
    wanted = speed * max(math.cos(error), 0.3)  # it slows down for a sharp turn
    heading += min(max(error, -most_turn), most_turn)
    now += min(max(wanted - now, -most_change), most_change)
    return now * math.cos(heading), now * math.sin(heading)
