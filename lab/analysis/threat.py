"""Threat: the goals that a team could expect from the positions that it reached.

Each moment of open play gets the chance that a goal follows within `HORIZON` seconds, by a logistic model. A goal is
preceded by `HORIZON` seconds of such moments, so the chances' integral over time, divided by `HORIZON`, is in goals.
`eleven bench threat` fits the weights to logs, and tests them on others.
"""

import math
from typing import NamedTuple

from comms.monitor.snapshot import Snapshot
from soccer.competition import Field
from soccer.geometry import clamp
from soccer.play_modes import Side

HORIZON = 15.0  # s
_SURE_LEAD = 0.15  # half-lengths by which a team is nearer to the ball, beyond which more does not help


class Position(NamedTuple):
    """What the chance of a goal depends on. Lengths are in half-lengths of the field."""

    distance: float  # from the ball to the goal
    width: float  # from the ball to the field's long axis
    lead: float  # from 1, where the attackers will be first at the ball, to -1


# The logistic regression: the log odds of a goal are the bias, plus each weight times its feature.
BIAS = 0.33
WEIGHTS = Position(distance=-3.74, width=-1.67, lead=0.95)


def position_of(snapshot: Snapshot, team: Side, attacks_right: bool, field: Field) -> Position:
    x, y, _ = snapshot.ball
    nearest = dict.fromkeys(Side, 4 * field.half_length)
    for robot in snapshot.robots:
        nearest[robot.side] = min(nearest[robot.side], math.dist(robot.torso.position[:2], (x, y)))
    lead = clamp((nearest[team.other] - nearest[team]) / (_SURE_LEAD * field.half_length), -1.0, 1.0)
    return position_at(x if attacks_right else -x, y, lead, field)


def position_at(x: float, y: float, lead: float, field: Field) -> Position:
    """Return the position of a team that attacks positive x, with the ball at (x, y)."""
    return Position(math.hypot(field.half_length - x, y) / field.half_length, abs(y) / field.half_length, lead)


def goal_chance(position: Position) -> float:
    log_odds = BIAS + sum(weight * value for weight, value in zip(WEIGHTS, position, strict=True))
    return (1 + math.tanh(log_odds / 2)) / 2  # the logistic function, in a form that cannot overflow
