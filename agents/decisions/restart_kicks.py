"""The kicks that the Hero does not try at a restart and after one, since the referee would take the ball away."""

import math
from collections.abc import Callable

from agents.situation import Situation
from soccer.play_modes import Phase
from strategy.on_ball import Choice

_KICK_SCATTER = 1.0  # m by which a short kick misses its target
_WILD_KICK = 0.5  # the share of its length by which a poor kick misses
_LEAST_ANGLE_TO_LINE = math.radians(30)


def sensible_options(options: tuple[Choice, ...], situation: Situation) -> tuple[Choice, ...]:
    """Return those of the `options` that suit the rules in force, in their order. Some are always left."""
    if situation.beliefs.game.phase is Phase.KICK_IN and situation.competition.rules.removes_misplaced:
        options = _into_the_field(options, situation)
    return _heeding_goal_ban(options, situation)


def _into_the_field(options: tuple[Choice, ...], situation: Situation) -> tuple[Choice, ...]:
    """The ball lies on the very line. A kick along it may go out at once, and the taker is then removed as well."""
    ball = situation.ball
    inwards = -math.copysign(1.0, ball.y)
    return _preferring(
        options, lambda choice: inwards * math.sin(ball.bearing_to(choice.target)) > math.sin(_LEAST_ANGLE_TO_LINE)
    )


def _heeding_goal_ban(options: tuple[Choice, ...], situation: Situation) -> tuple[Choice, ...]:
    """While a goal would not count, keep the options that do not shoot, and that let the next touch score."""
    centre, radius = situation.restrictions.ban_centre, situation.competition.rules.ban_radius
    if centre is None or radius is None or not situation.restrictions.ban_seconds:
        return options
    goal = situation.field.their_goal

    def stays_in_play(choice: Choice) -> bool:
        return goal.x - choice.target.x > max(_KICK_SCATTER, _WILD_KICK * situation.ball.distance_to(choice.target))

    options = _preferring(options, stays_in_play)
    if centre.distance_to(goal) > radius + situation.abilities.longest_kick:  # no shot would come from the circle
        return options
    return _preferring(options, lambda choice: choice.target.distance_to(centre) > radius + _KICK_SCATTER)


def _preferring(options: tuple[Choice, ...], is_good: Callable[[Choice], bool]) -> tuple[Choice, ...]:
    """Return the good options, or all of them if none is good."""
    return tuple(filter(is_good, options)) or options
