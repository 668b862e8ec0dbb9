"""What a position of the ball is worth, and who gets to it first. `eleven fit` fits both to recorded games.

Places are in metres, in the team's frame. `model` is the record of the `worth`, `race` and `ball` settings.
"""

import math

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel
from basics.records import record_type
from soccer.competition import Field

RUNNER = record_type(
    "number",
    "x",
    "y",
    "speed_x",
    "speed_y",
    "top_speed",  # m/s
    "delay",  # s before it can set off
    "reach",  # m to either side, within which it stops a ball that passes
)
NO_RACE = 30.0  # s, for a team that has nobody to send

# A team is given as the sign of the x that it attacks.
OURS = 1.0
THEIRS = -1.0

_OPEN_GOAL_SHARE = 2 / 3  # of the goal's width; in front of that part, the angle does not count as narrow


@inner
def logistic(x: float) -> float:
    """Return 1 / (1 + e^-x), which turns a lead into a chance."""
    return 1.0 / (1.0 + math.exp(min(-x, 50.0)))


@inner
def worth_of(x: float, y: float, kept: float, field: Field, model: Record) -> float:
    """Return the worth of a ball at (x, y) that is ours with the chance `kept`, and otherwise theirs."""
    to_their_goal = _distance_to_score(x, y, field, model)
    to_our_goal = _distance_to_score(-x, y, field, model)
    if_ours = _worth_to_holder(to_their_goal, to_our_goal, model)
    if_theirs = _worth_to_holder(to_our_goal, to_their_goal, model)
    return kept * if_ours - (1 - kept) * if_theirs


@inner
def _worth_to_holder(to_attacked_goal: float, to_own_goal: float, model: Record) -> float:
    gain = model.chance * math.exp(-to_attacked_goal / model.chance_range)
    risk = model.risk * math.exp(-to_own_goal / model.risk_range)
    return float(gain - risk)


@inner
def _distance_to_score(x: float, y: float, field: Field, model: Record) -> float:
    """Return the distance to the goal at positive x, lengthened by up to `narrow_angle` for a ball beside it."""
    depth = field.half_length - x
    aside = max(abs(y) - _OPEN_GOAL_SHARE * field.goal_half_width, 0.0)
    distance = math.sqrt(depth * depth + aside * aside)
    return float(distance + model.narrow_angle * aside * aside / (distance * distance + 1.0))


@inner
def seconds_to(x: float, y: float, runner: Record, team: float, model: Record) -> float:
    """Return the seconds until `runner`, of the `team` OURS or THEIRS, can play a ball at (x, y).

    t = delay + momentum + (distance - momentum * closing speed) / top speed + way round
    """
    dx, dy = x - runner.x, y - runner.y
    distance = math.sqrt(dx * dx + dy * dy) + 1e-6
    closing_speed = (runner.speed_x * dx + runner.speed_y * dy) / distance
    coasting = min(model.momentum, distance)
    running = max(distance - model.momentum * closing_speed, 0.0) / runner.top_speed
    wrong_side = (1 - team * dx / (distance + 0.1)) / 2  # 0 from straight behind the ball, and 1 from in front of it
    return float(runner.delay + coasting + running + model.way_round * wrong_side)


@inner
def first_to(x: float, y: float, runners: Records, team: float, model: Record) -> tuple[float, int]:
    """Return the seconds until the fastest of `runners` reaches (x, y), and its number, which is 0 for nobody."""
    least, number = NO_RACE, 0
    for n in range(len(runners)):
        seconds = seconds_to(x, y, runners[n], team, model)
        if seconds < least:
            least, number = seconds, int(runners[n].number)
    return least, number


@lean_kernel
def quickest(x: float, y: float, runners: Records, team: float, models: Records) -> tuple[float, int]:
    """Call `first_to` from Python. `models` is an array that holds the one record."""
    return first_to(x, y, runners, team, models[0])
