"""What a touch of the ball is worth: the ball is blocked, leaves the field, or stops and is raced for.

Worth runs from -1, a goal against us, to 1, a goal for us. Places are in metres, in the team's frame. `model` is the
record of settings that `strategy.on_ball.model_of` gives.
"""

import math
from typing import TypeAlias

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel
from basics.records import record_type
from soccer.competition import Field
from strategy.race import OURS, THEIRS, first_to, logistic, worth_of

OPTION = record_type(
    # What is tried.
    "direction",  # rad, on the field
    "length",  # m
    "tolerance",  # rad
    "touch",  # the kind of kick, or conducting, as `strategy.on_ball` numbers them
    "seconds",  # until the ball is touched
    "error",  # rad; the standard deviation of its direction
    "length_error",  # the same for its length, as a share of it
    "counts",  # the chance that a ball between the posts is a goal: it may be banned, or too high
    "lofted",  # 1 for a ball that flies over robots for the first part of its way, or else 0
    "follow",  # seconds until the Hero itself can be where the ball stops
    # What `judge_options` finds.
    "goal",  # the chance of a goal
    "kept",  # the chance that we keep the ball
    "passed",  # the chance that a team-mate has it
    "receiver",  # that team-mate's number
    "outcome",  # the worth afterwards
    "wait",  # seconds until we play the ball again
)

Path: TypeAlias = tuple[float, float, float, float]  # the ball's x and y, and the unit vector in which it goes

_ERRORS = (-1.4, -0.53, 0.0, 0.53, 1.4)  # the means of five equally likely slices of the normal distribution
_LOGISTIC_SCALE = 0.55  # standard deviations; a logistic curve of this scale is nearly the normal distribution's
_SLICE_WIDTH = 0.2  # standard deviations, over which an edge is blurred so that five slices give a smooth chance
_LEAST_LENGTH_BLUR = 0.05  # m
_LEAST_BLOCK_BLUR = 0.04  # m
_LEAST_POST_BLUR = 0.03  # m
_SHORT_OF_LINE = 0.3  # m inside the line, where a ball is taken to stop that nearly goes out
_PLAYABLE_ROLL = 1.0  # m; a ball that has no more than this left to roll is slow enough to kick
_REGAIN_SECONDS = 3.0  # until we play a ball again that the opponents have won

_BLOCK_RANGE = 1.0  # m beyond a robot's reach, from where it has no chance to block
_REACH_PER_METRE = 0.1  # m of reach that a goalkeeper gains by diving, for each metre that the ball has to come
_SURE_STOP = 0.85  # the share of balls that a robot right in their way stops
_RISE = 1.5  # m, after which a lofted ball is above a robot's head
_FLIGHT_END = 0.35  # of its length, after which it begins to come within reach again
_BOUNCING = 0.5  # of its length, for which it may then still bounce over a robot
_LOW_FLIGHTS = 0.25  # the share of such kicks that never get high enough
_REBOUND = 0.8  # a blocked ball ends at this share of its way to the blocker
_KEPT_IF_BLOCKED = 0.4  # the chance that it is then ours


@lean_kernel
def judge_options(
    x: float, y: float, options: Records, mates: Records, theirs: Records, field: Field, models: Records
) -> float:
    """Fill in each option for a ball at (x, y), as the mean over its error. Return the worth of a disturbed touch."""
    model = models[0]
    for n in range(len(options)):
        for error in _ERRORS:
            direction = options[n].direction + error * options[n].error
            path = x, y, math.cos(direction), math.sin(direction)
            _add_path(path, error == 0.0, options[n], mates, theirs, field, model)
    return worth_of(x, y, model.kept_if_disturbed, field, model)


@inner
def _add_path(
    path: Path, as_aimed: bool, option: Record, mates: Records, theirs: Records, field: Field, model: Record
) -> None:
    """Add to `option` the share of one straight path of the ball."""
    share, length = 1 / len(_ERRORS), option.length
    to_line, over_goal_line = _distance_to_line(path, field)

    # The chances of the three endings.
    past_ours, to_our_blocker = _passage(path, min(length, to_line), option, mates, model)
    past_theirs, to_their_blocker = _passage(path, min(length, to_line), option, theirs, model)
    unblocked = past_ours * past_theirs
    leaves = unblocked * logistic(
        (length - to_line) / (_LOGISTIC_SCALE * option.length_error * length + _LEAST_LENGTH_BLUR)
    )
    stops = unblocked - leaves

    # It leaves the field.
    goal, worth_out = _over_the_line(path, to_line, over_goal_line, option, field, model)

    # It stops, and is raced for.
    x, y = _along(path, max(min(length, to_line - _SHORT_OF_LINE), 0.0))
    mate_seconds, mate = first_to(x, y, mates, OURS, model)
    ball_seconds = model.roll_seconds * math.log(max(length / _PLAYABLE_ROLL, 1.0))  # nobody can play it sooner
    our_seconds = max(min(mate_seconds, option.follow), ball_seconds)
    their_seconds = max(first_to(x, y, theirs, THEIRS, model)[0], ball_seconds)
    kept = logistic((their_seconds - our_seconds) / model.doubt)
    outcome = leaves * worth_out + stops * worth_of(x, y, kept, field, model)

    # It is blocked.
    if unblocked < 0.99:
        x, y = _along(path, _REBOUND * (to_our_blocker if past_ours < past_theirs else to_their_blocker))
        outcome += (1 - unblocked) * worth_of(x, y, _KEPT_IF_BLOCKED, field, model)

    option.goal += share * leaves * goal
    option.kept += share * stops * kept
    option.outcome += share * outcome
    option.wait += share * (1 - leaves * goal) * min(our_seconds, their_seconds + _REGAIN_SECONDS)
    if mate_seconds < option.follow:
        option.passed += share * stops * kept
        if as_aimed and stops > leaves:  # a shot has no receiver
            option.receiver = mate


@inner
def _along(path: Path, distance: float) -> tuple[float, float]:
    x, y, dx, dy = path
    return x + dx * distance, y + dy * distance


@inner
def _distance_to_line(path: Path, field: Field) -> tuple[float, bool]:
    """Return how far the path goes on the field, and whether it leaves over a goal line."""
    x, y, dx, dy = path
    to_goal_line = (field.half_length - x * math.copysign(1.0, dx)) / (abs(dx) + 1e-9)
    to_touch_line = (field.half_width - y * math.copysign(1.0, dy)) / (abs(dy) + 1e-9)
    to_line = max(min(to_goal_line, to_touch_line), 0.0)
    return to_line, to_goal_line <= to_line


@inner
def _passage(path: Path, length: float, option: Record, runners: Records, model: Record) -> tuple[float, float]:
    """Return the chance that the ball passes all `runners`, and the distance to the one most likely to stop it."""
    x, y, dx, dy = path
    passes, greatest_chance, to_blocker = 1.0, 0.0, 0.0
    for n in range(len(runners)):
        other = runners[n]
        along = (other.x - x) * dx + (other.y - y) * dy
        aside = abs((other.y - y) * dx - (other.x - x) * dy)
        if 0 < along < length and aside < other.reach + _BLOCK_RANGE:
            reach = min(other.reach, model.body_reach + _REACH_PER_METRE * along)
            reach += model.slow_reach * (along / option.length) ** 2
            blur = _LEAST_BLOCK_BLUR + _SLICE_WIDTH * option.error * along
            stops = _SURE_STOP * logistic((reach - aside) / blur)
            if option.lofted and along > _RISE:
                stops *= min(max((along / option.length - _FLIGHT_END) / _BOUNCING, _LOW_FLIGHTS), 1.0)
            passes *= 1 - stops
            if stops > greatest_chance:
                greatest_chance, to_blocker = stops, along
    return passes, to_blocker


@inner
def _over_the_line(
    path: Path, distance: float, over_goal_line: bool, option: Record, field: Field, model: Record
) -> tuple[float, float]:
    """Return the chance of a goal for us, and the worth, of a ball that leaves the field after `distance`."""
    x, y = _along(path, distance)
    if not over_goal_line:  # their kick-in
        return 0.0, worth_of(x, y, 0.0, field, model) - model.restart_cost
    inside_post = field.goal_half_width - 2 * field.ball_radius - abs(y)
    between_posts = logistic(inside_post / (_LEAST_POST_BLUR + _SLICE_WIDTH * distance * option.error))
    if x < 0:  # an own goal, or their corner
        return 0.0, -between_posts + (1 - between_posts) * worth_of(x, field.half_width / 2, 0.0, field, model)
    goal = between_posts * option.counts
    return goal, goal + (1 - goal) * model.goal_kick
