"""What a kick is worth: where the ball may go, and who gets there first.

Worth runs from -1, a goal against us, to 1, a goal for us. A robot is a row of (x, y, delay, half width, speed): the
delay is the seconds before it can start walking, and the half width is what it covers of a passing ball's way.
"""

import math

import numpy as np

from basics.arrays import Floats
from basics.compiled import inner, kernel
from soccer.field import GOAL_HALF_WIDTH, HALF_LENGTH, HALF_WIDTH

GOAL, KEPT, WORTH, SECONDS = range(4)  # the columns of `judge_kicks`
SPEED = 4  # the column of a robot

GOAL_KICK_WORTH = 0.0
RESTART_COST = 0.02
RACE_SECONDS = 1.3  # a lead of this much wins the ball 73 times in 100
NO_RACE = 30.0  # seconds, for a side with nobody to send
POST_MARGIN = 0.08

# The means of seven equally likely slices of the normal distribution.
_ERRORS = (-1.58, -0.8, -0.37, 0.0, 0.37, 0.8, 1.58)


@kernel
def judge_kicks(x: float, y: float, kicks: Floats, ours: Floats, theirs: Floats) -> Floats:
    """For the ball at (x, y) and each kick: the chances of a goal and of keeping the ball, its worth, and the seconds
    until we play it again. Each is the mean over the kick's error of direction.

    A kick is a row of (direction, length, error, 1 if a goal would count, seconds before the kicker can follow it).
    The kicker is the first row of `ours`.
    """
    results = np.zeros((len(kicks), 4))
    for n in range(len(kicks)):
        for error in _ERRORS:
            outcome = _follow(x, y, kicks[n, 0] + error * kicks[n, 2], kicks[n], ours, theirs)
            for column in range(4):
                results[n, column] += outcome[column] / len(_ERRORS)
    return results


@kernel
def worth_of(x: float, y: float, kept: float) -> float:
    """Of a ball at (x, y) that is ours with chance `kept`. For them it is worth the same, mirrored."""
    attack, defence = _distance_to_score(x, y), _distance_to_score(-x, y)
    if_ours = 0.78 * math.exp(-attack / 12.0) - 0.35 * math.exp(-defence / 7.0)
    if_theirs = 0.35 * math.exp(-attack / 7.0) - 0.78 * math.exp(-defence / 12.0)
    return kept * if_ours + (1 - kept) * if_theirs


@inner
def _distance_to_score(x: float, y: float) -> float:
    """The distance to the goal at positive x, lengthened where the angle is narrow."""
    depth, side = HALF_LENGTH - x, max(abs(y) - 0.7, 0.0)
    distance = math.sqrt(depth * depth + side * side)
    return distance + 3.0 * side * side / (distance * distance + 1.0)


@inner
def _chance(lead: float) -> float:
    """The logistic function."""
    return 1.0 / (1.0 + math.exp(min(-lead, 50.0)))


@inner
def _follow(
    x: float, y: float, direction: float, kick: Floats, ours: Floats, theirs: Floats
) -> tuple[float, float, float, float]:
    """One straight path of the ball: it is blocked, or leaves the field, or stops."""
    dx, dy, length, spread = math.cos(direction), math.sin(direction), kick[1], kick[2]
    to_end = (HALF_LENGTH - x * math.copysign(1.0, dx)) / (abs(dx) + 1e-9)
    to_line = max(min(to_end, (HALF_WIDTH - y * math.copysign(1.0, dy)) / (abs(dy) + 1e-9)), 0.0)
    reach = max(min(length, to_line - 0.3), 0.0)
    past_ours, at_ours = _passage(x, y, dx, dy, min(length, to_line), spread, ours, 1)
    past_theirs, at_theirs = _passage(x, y, dx, dy, min(length, to_line), spread, theirs, 0)
    passes, blocked_at = past_ours * past_theirs, at_ours if past_ours < past_theirs else at_theirs
    leaves = passes * _chance((length - to_line) / (0.06 * length + 0.05))
    goal, out_worth = _over_the_line(x + dx * to_line, y + dy * to_line, to_end <= to_line, to_line * spread, kick[3])
    kept, worth, seconds = _race(x + dx * reach, y + dy * reach, kick[4], ours, theirs)
    stops = passes - leaves
    total = leaves * out_worth + stops * worth
    if passes < 0.99:  # a blocked ball bounces back a little, and is anybody's
        kept_back = _race(x + dx * blocked_at * 0.8, y + dy * blocked_at * 0.8, kick[4], ours, theirs)[0]
        total += (1 - passes) * worth_of(x + dx * blocked_at * 0.8, y + dy * blocked_at * 0.8, min(kept_back, 0.5))
    return leaves * goal, stops * kept, total, (1 - leaves * goal) * seconds


@inner
def _passage(
    x: float, y: float, dx: float, dy: float, length: float, spread: float, robots: Floats, first: int
) -> tuple[float, float]:
    """The chance that the ball passes all `robots`, and how far it gets if the likeliest one stops it."""
    passes, likeliest, stopped_at = 1.0, 0.0, 0.0
    for n in range(first, len(robots)):
        along = (robots[n, 0] - x) * dx + (robots[n, 1] - y) * dy
        aside = abs((robots[n, 1] - y) * dx - (robots[n, 0] - x) * dy)
        if 0 < along < length and aside < 1.5:
            half_width = min(robots[n, 3], 0.2 + 0.1 * along)  # a goalkeeper needs time to dive
            stops = 0.85 * _chance((half_width - aside) / (0.04 + 0.15 * spread * along))
            passes *= 1 - stops
            if stops > likeliest:
                likeliest, stopped_at = stops, along
    return passes, stopped_at


@inner
def _over_the_line(x: float, y: float, goal_line: bool, scatter: float, counts: float) -> tuple[float, float]:
    """The chance of a goal for us, and the worth, of a ball that leaves the field at (x, y)."""
    restart = worth_of(x, y, 0.0) - RESTART_COST
    if not goal_line:
        return 0.0, restart
    between_posts = _chance((GOAL_HALF_WIDTH - POST_MARGIN - abs(y)) / (0.03 + 0.15 * scatter))
    if x < 0:
        return 0.0, -between_posts + (1 - between_posts) * worth_of(x, HALF_WIDTH / 2, 0.0)
    goal = between_posts * counts
    return goal, goal + (1 - goal) * GOAL_KICK_WORTH


@inner
def _race(x: float, y: float, kicker_delay: float, ours: Floats, theirs: Floats) -> tuple[float, float, float]:
    """For a ball that stops at (x, y): the chance that it is ours, its worth, and when we are there."""
    our_time, their_time = NO_RACE, NO_RACE
    for n in range(len(ours)):
        our_time = min(our_time, _time_to(x, y, ours[n], 1.0) + (kicker_delay if n == 0 else 0.0))
    for n in range(len(theirs)):
        their_time = min(their_time, _time_to(x, y, theirs[n], -1.0))
    kept = _chance((their_time - our_time) / RACE_SECONDS)
    return kept, worth_of(x, y, kept), min(our_time, their_time + 3.0)


@inner
def _time_to(x: float, y: float, robot: Floats, attack: float) -> float:
    """A robot that comes from the side that it attacks has to go round the ball as well."""
    dx, dy = x - robot[0], y - robot[1]
    distance = math.sqrt(dx * dx + dy * dy)
    return float(robot[2] + distance / robot[4] + 0.6 * (1 - attack * dx / (distance + 0.1)))
