"""Whether the Hero asks for pass mode, in which the referee keeps the opponents away but bans a goal for a while."""

import math

from agents.situation import FRESH_TRACK, Situation
from soccer.competition import PassMode
from strategy.on_ball import ON_THE_MOVE, BallScene, Choice, weigh_options

_ALARM_SECONDS = 0.5  # the Hero asks about this long before an opponent would be at the ball
_THREAT_RANGE = 5.0  # m; an opponent who will still be further from the ball is no reason to ask
_SLOWING_PER_METRE = 10  # times the allowed speed, that a ball loses while the Hero walks a metre to it
_REACH_SHARE = 0.96  # of the referee's limit, to allow for the error of the ball's position


def options_in_pass_mode(
    situation: Situation, scene: BallScene, last: Choice | None, worth_without: float
) -> tuple[Choice, ...]:
    """Return the options as they would be in pass mode, or none if it cannot be had or is not worth more."""
    pass_mode = situation.competition.rules.pass_mode
    if pass_mode is None or not _can_be_had(situation, pass_mode):
        return ()
    free_seconds = scene.free_seconds + pass_mode.seconds - _ALARM_SECONDS
    options = weigh_options(scene._replace(free_seconds=free_seconds, ban_seconds=pass_mode.ban_seconds), last)
    best = options[0]
    return options if best.worth > worth_without and best.play not in ON_THE_MOVE else ()


def is_time_to_ask(situation: Situation) -> bool:
    """The Hero asks as late as it can, since pass mode lasts only a few seconds."""
    ball, pass_mode = situation.beliefs.ball, situation.competition.rules.pass_mode
    if ball is None or pass_mode is None or ball.relative.length >= _REACH_SHARE * pass_mode.reach:
        return False
    return _opponents_distance_to_ball(situation) < situation.settings.ball.pass_mode_alarm


def _can_be_had(situation: Situation, pass_mode: PassMode) -> bool:
    """Return whether the Hero will be near enough to ask while the nearest opponent is coming, but still far enough."""
    ball = situation.beliefs.ball
    if ball is None or not situation.restrictions.may_ask_for_pass:
        return False
    our_way = max(situation.here.distance_to(situation.ball) - pass_mode.reach, 0.0)
    their_way = our_way * situation.opponent_speed / situation.abilities.walk_speed
    will_lie_still = ball.velocity.length < pass_mode.ball_speed * (1 + _SLOWING_PER_METRE * our_way)
    return will_lie_still and pass_mode.radius < _opponents_distance_to_ball(situation) - their_way < _THREAT_RANGE


def _opponents_distance_to_ball(situation: Situation) -> float:
    seen = (track for track in situation.beliefs.opponents if track.age < FRESH_TRACK)
    return min((track.position.distance_to(situation.ball) for track in seen), default=math.inf)
