"""Who should go for the ball: one player's weighted vote, from Apollo3D's six criteria (section 4).

Each criterion is priced in seconds, so that their sum reads as the time that a player needs to play the ball.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from soccer.competition import GOALKEEPER, Field
from soccer.geometry import Point, wrap
from strategy.settings import Settings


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
    number: int
    weight: float  # the weights of all candidates add up to 1
    seconds: Criteria


def rank_candidates(
    players: Iterable[Teammate], ball: Point, last_hero: int, speed: float, field: Field, settings: Settings
) -> tuple[Candidate, ...]:
    """The best first, with weights w = exp(-seconds / softness) / sum. `ball` is where it will be played."""
    prices, momentum, attack = settings.hero, settings.race.momentum, ball.bearing_to(field.their_goal)
    beyond_reach = max(ball.distance_to(field.our_goal) - prices.keeper_reach, 0.0)
    priced = []
    for number, position, velocity, fallen, sees_ball in players:
        distance, bearing = position.distance_to(ball), position.bearing_to(ball)
        closing = velocity.x * math.cos(bearing) + velocity.y * math.sin(bearing)
        seconds = Criteria(
            prices.fallen * fallen,
            0.0 if sees_ball else prices.unsighted,
            max(distance - momentum * closing, 0.0) / speed,
            prices.ahead_of_ball * abs(wrap(bearing - attack)),
            prices.keeper + prices.keeper_beyond_reach * beyond_reach if number == GOALKEEPER else 0.0,
            0.0 if number == last_hero else prices.challenger,
        )
        priced.append((sum(seconds), number, seconds))
    priced.sort()
    odds = [math.exp((priced[0][0] - total) / prices.softness) for total, _, _ in priced]
    scale = sum(odds)
    return tuple(
        [Candidate(number, odd / scale, seconds) for odd, (_, number, seconds) in zip(odds, priced, strict=True)]
    )


def vote_weight(best: Candidate, ball_distance: float, ball_age: float) -> float:
    """In (0, 1). A vote counts more when its choice is clear, and when the voter has a near, fresh view of the ball."""
    view = 0.4 + 0.6 * math.exp(-ball_distance / 5.0)
    freshness = 0.15 + 0.8 * math.exp(-ball_age / 0.7)
    return best.weight * view * freshness
