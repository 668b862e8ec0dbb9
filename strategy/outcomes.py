"""What a touch of the ball is worth: the ball is blocked, leaves the field, or stops and is raced for.

Worth runs from -1, a goal against us, to 1, a goal for us. `model` is as in `strategy.race`.
"""

import math

from basics.arrays import Record, Records
from basics.compiled import inner, lean_kernel
from basics.records import record_type
from soccer.competition import Field
from strategy.race import chance, first_to, worth_of

OPTION = record_type(
    # What is tried.
    "direction",
    "length",
    "tolerance",
    "touch",
    "seconds",  # until the ball is touched
    "error",  # the standard deviation of its direction
    "counts",  # 1 if a goal would count
    "follow",  # seconds until the Hero itself can be where the ball stops
    # What `judge_options` finds.
    "goal",  # the chances of a goal, of keeping the ball, and of a team-mate having it
    "kept",
    "passed",
    "receiver",  # that team-mate's number
    "outcome",  # the worth afterwards
    "wait",  # seconds until we play the ball again
)

_ERRORS = (-1.4, -0.53, 0.0, 0.53, 1.4)  # the means of five equally likely slices of the normal distribution
_SURE_STOP = 0.85  # the share of balls that a robot right in their way stops


@lean_kernel
def judge_options(
    x: float, y: float, options: Records, mates: Records, theirs: Records, field: Field, models: Records
) -> float:
    """Fill in each option for a ball at (x, y), as the mean over its error. Returns the worth of a disturbed touch."""
    model = models[0]
    for n in range(len(options)):
        for error in _ERRORS:
            _follow(x, y, error, options[n], mates, theirs, field, model)
    return worth_of(x, y, model.kept_if_disturbed, field, model)


@inner
def _follow(
    x: float, y: float, error: float, option: Record, mates: Records, theirs: Records, field: Field, model: Record
) -> None:
    """Add the share of one straight path of the ball."""
    direction, length, share = option.direction + error * option.error, option.length, 1 / len(_ERRORS)
    dx, dy = math.cos(direction), math.sin(direction)
    to_end = (field.half_length - x * math.copysign(1.0, dx)) / (abs(dx) + 1e-9)
    to_line = max(min(to_end, (field.half_width - y * math.copysign(1.0, dy)) / (abs(dy) + 1e-9)), 0.0)
    past_ours, at_ours = _passage(x, y, dx, dy, min(length, to_line), option.error, mates, model)
    past_theirs, at_theirs = _passage(x, y, dx, dy, min(length, to_line), option.error, theirs, model)
    passes = past_ours * past_theirs
    leaves = passes * chance((length - to_line) / (0.55 * model.length_error * length + 0.05))
    goal, out_worth = _over_the_line(
        x + dx * to_line, y + dy * to_line, to_end <= to_line, to_line, option, field, model
    )

    stops, reach = passes - leaves, max(min(length, to_line - 0.3), 0.0)
    mate_seconds, mate = first_to(x + dx * reach, y + dy * reach, mates, 1.0, model)
    our_seconds, their_seconds = (
        min(mate_seconds, option.follow),
        first_to(x + dx * reach, y + dy * reach, theirs, -1.0, model)[0],
    )
    kept = chance((their_seconds - our_seconds) / model.doubt)
    outcome = leaves * out_worth + stops * worth_of(x + dx * reach, y + dy * reach, kept, field, model)
    if passes < 0.99:  # a blocked ball bounces back a little, and is anybody's
        back = 0.8 * (at_ours if past_ours < past_theirs else at_theirs)
        outcome += (1 - passes) * worth_of(x + dx * back, y + dy * back, 0.4, field, model)

    option.goal += share * leaves * goal
    option.kept += share * stops * kept
    option.outcome += share * outcome
    option.wait += share * (1 - leaves * goal) * min(our_seconds, their_seconds + 3.0)
    if mate_seconds < option.follow:
        option.passed += share * stops * kept
        option.receiver = mate if error == 0.0 else option.receiver


@inner
def _passage(
    x: float, y: float, dx: float, dy: float, length: float, spread: float, runners: Records, model: Record
) -> tuple[float, float]:
    """The chance that the ball passes all `runners`, and how far it gets if the likeliest one stops it."""
    passes, likeliest, stopped_at = 1.0, 0.0, 0.0
    for n in range(len(runners)):
        other = runners[n]
        along, aside = (other.x - x) * dx + (other.y - y) * dy, abs((other.y - y) * dx - (other.x - x) * dy)
        if 0 < along < length and aside < other.reach + 1.0:
            reach = min(other.reach, model.body_reach + 0.1 * along)  # a goalkeeper needs time to dive
            stops = _SURE_STOP * chance((reach - aside) / (0.04 + 0.2 * spread * along))
            passes *= 1 - stops
            if stops > likeliest:
                likeliest, stopped_at = stops, along
    return passes, stopped_at


@inner
def _over_the_line(
    x: float, y: float, goal_line: bool, distance: float, option: Record, field: Field, model: Record
) -> tuple[float, float]:
    """The chance of a goal for us, and the worth, of a ball that leaves the field at (x, y) after `distance`."""
    if not goal_line:
        return 0.0, worth_of(x, y, 0.0, field, model) - model.restart_cost
    inside = field.goal_half_width - 2 * field.ball_radius - abs(y)
    between_posts = chance(inside / (0.03 + 0.2 * distance * option.error))
    if x < 0:
        return 0.0, -between_posts + (1 - between_posts) * worth_of(x, field.half_width / 2, 0.0, field, model)
    goal = between_posts * option.counts
    return goal, goal + (1 - goal) * model.goal_kick
