"""Who should go for the ball: one player's weighted vote, from Apollo3D's six criteria (section 4).

Each criterion is priced in seconds, so that their sum reads as the time that a player needs to play the ball.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from basics.tuples import make
from soccer.competition import GOALKEEPER, Field
from soccer.geometry import Point, wrap
from strategy.settings import Settings

_VIEW_RANGE = 5.0  # m from the ball, over which the extra weight of a near view fades to 1/e
_VIEW_SECONDS = 0.7  # since the ball was seen, in which that of a fresh view does


class Teammate(NamedTuple):
    """What the voter believes of a team-mate, or of itself."""

    number: int
    position: Point
    velocity: Point
    fallen: bool
    sees_ball: bool


class Criteria(NamedTuple):
    """The seconds that each criterion adds."""

    fallen: float
    unsighted: float
    distance: float
    ahead_of_ball: float
    goalkeeper: float
    not_last_hero: float


class Candidate(NamedTuple):
    """A player who could be the Hero."""

    number: int
    weight: float  # the weights of all candidates add up to 1
    seconds: Criteria


def rank_candidates(
    players: Iterable[Teammate], ball: Point, last_hero: int, speed: float, field: Field, settings: Settings
) -> tuple[Candidate, ...]:
    """Return the candidates, the best first. Their weights are the softmax of -seconds / softness.

    `ball` is where it will be played, and `speed` is the players' in m/s.
    """
    ranked = []
    for player in players:
        criteria = _criteria(player, ball, last_hero, speed, field, settings)
        ranked.append((sum(criteria), player.number, criteria))
    ranked.sort()
    least_seconds = ranked[0][0]
    odds = [math.exp((least_seconds - seconds) / settings.hero.softness) for seconds, _, _ in ranked]
    total = sum(odds)
    odds_and_players = zip(odds, ranked, strict=True)
    return tuple([make(Candidate, (number, odd / total, criteria)) for odd, (_, number, criteria) in odds_and_players])


def _criteria(
    player: Teammate, ball: Point, last_hero: int, speed: float, field: Field, settings: Settings
) -> Criteria:
    prices = settings.hero
    bearing = player.position.bearing_to(ball)
    closing_speed = player.velocity.x * math.cos(bearing) + player.velocity.y * math.sin(bearing)
    way = max(player.position.distance_to(ball) - settings.race.momentum * closing_speed, 0.0)
    goalkeeper = 0.0
    if player.number == GOALKEEPER:
        beyond_reach = max(ball.distance_to(field.our_goal) - prices.keeper_reach, 0.0)
        goalkeeper = prices.keeper + prices.keeper_beyond_reach * beyond_reach
    fallen = prices.fallen * player.fallen
    unsighted = 0.0 if player.sees_ball else prices.unsighted
    ahead_of_ball = prices.ahead_of_ball * abs(wrap(bearing - ball.bearing_to(field.their_goal)))
    not_last_hero = 0.0 if player.number == last_hero else prices.challenger
    return make(Criteria, (fallen, unsighted, way / speed, ahead_of_ball, goalkeeper, not_last_hero))


def vote_weight(best: Candidate, ball_distance: float, ball_age: float) -> float:
    """Return a weight between 0 and 1. It is greater for a clear choice, and for a near and fresh view of the ball."""
    nearness = 0.4 + 0.6 * math.exp(-ball_distance / _VIEW_RANGE)
    freshness = 0.15 + 0.8 * math.exp(-ball_age / _VIEW_SECONDS)
    return best.weight * nearness * freshness
