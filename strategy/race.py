"""What a position of the ball is worth, and who gets to it first. `eleven fit` fits both to recorded games.

`model` is the record of the `worth`, `race` and `ball` settings.
"""

import math

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel
from basics.records import record_type
from soccer.competition import Field

# `delay` is the seconds before it can set off, and `reach` what it covers of a passing ball's way, to either side.
RUNNER = record_type("number", "x", "y", "speed_x", "speed_y", "top_speed", "delay", "reach")
NO_RACE = 30.0  # seconds, for a side with nobody to send


@inner
def chance(lead: float) -> float:
    """The logistic function."""
    return 1.0 / (1.0 + math.exp(min(-lead, 50.0)))


@inner
def worth_of(x: float, y: float, kept: float, field: Field, model: Record) -> float:
    """Of a ball at (x, y) that is ours with chance `kept`. For them it is worth the same, mirrored."""
    attack, defence = _distance_to_score(x, y, field, model), _distance_to_score(-x, y, field, model)
    return kept * _worth_to_holder(attack, defence, model) - (1 - kept) * _worth_to_holder(defence, attack, model)


@inner
def _worth_to_holder(attack: float, defence: float, model: Record) -> float:
    gain = model.chance * math.exp(-attack / model.chance_range)
    return float(gain - model.risk * math.exp(-defence / model.risk_range))


@inner
def _distance_to_score(x: float, y: float, field: Field, model: Record) -> float:
    """The distance to the goal at positive x, lengthened where the angle is narrow."""
    depth, side = field.half_length - x, max(abs(y) - field.goal_half_width * 2 / 3, 0.0)
    distance = math.sqrt(depth * depth + side * side)
    return float(distance + model.narrow_angle * side * side / (distance * distance + 1.0))


@inner
def seconds_to(x: float, y: float, runner: Record, attack: float, model: Record) -> float:
    """t = delay + momentum + (d - momentum v) / top speed + way round, where v is its speed towards the ball.

    `attack` is 1 for a robot that attacks positive x, and -1 for one that attacks negative x.
    """
    dx, dy = x - runner.x, y - runner.y
    distance = math.sqrt(dx * dx + dy * dy) + 1e-6
    closing = (runner.speed_x * dx + runner.speed_y * dy) / distance
    travel = min(model.momentum, distance) + max(distance - model.momentum * closing, 0.0) / runner.top_speed
    return float(runner.delay + travel + model.way_round * (1 - attack * dx / (distance + 0.1)) / 2)


@inner
def first_to(x: float, y: float, runners: Records, attack: float, model: Record) -> tuple[float, int]:
    """The seconds of the quickest of `runners`, and its number; 0 if there is none."""
    least, number = NO_RACE, 0
    for n in range(len(runners)):
        seconds = seconds_to(x, y, runners[n], attack, model)
        if seconds < least:
            least, number = seconds, int(runners[n].number)
    return least, number


@lean_kernel
def quickest(x: float, y: float, runners: Records, attack: float, models: Records) -> tuple[float, int]:
    """`first_to`, for a caller that is not a kernel."""
    return first_to(x, y, runners, attack, models[0])
