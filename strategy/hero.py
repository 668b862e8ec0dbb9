"""Who should go for the ball: one player's weighted vote, from Apollo3D's six criteria (section 4).

Each criterion is priced in seconds, so that their sum reads as the time that a player needs to play the ball.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from soccer.field import GOALKEEPER
from soccer.geometry import Point, wrap
from strategy.pitch import OUR_GOAL, THEIR_GOAL

FALLEN_SECONDS = 3.0
UNSIGHTED_SECONDS = 0.2
SECONDS_PER_RADIAN = 0.55  # of the way round the ball
KEEPER_REACH = 3.2  # metres from the goal, within which the goalkeeper competes for the ball
KEEPER_SECONDS_PER_METRE = 8.0  # beyond that
KEEPER_SECONDS = 0.5
CHALLENGER_SECONDS = 0.7
SOFTNESS = 1.0  # a lead of this many seconds makes a weight e times as large


class Player(NamedTuple):
    """What the voter believes of a team-mate, or of itself."""

    number: int
    position: Point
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


def rank_candidates(players: Iterable[Player], ball: Point, last_hero: int, speed: float) -> tuple[Candidate, ...]:
    """The best first, with weights w = exp(-seconds / SOFTNESS) / sum. `ball` is where it will be played."""
    attack = ball.bearing_to(THEIR_GOAL)
    keeper_seconds = KEEPER_SECONDS + KEEPER_SECONDS_PER_METRE * max(ball.distance_to(OUR_GOAL) - KEEPER_REACH, 0.0)
    priced = []
    for number, position, fallen, sees_ball in players:
        seconds = Criteria(
            FALLEN_SECONDS * fallen,
            0.0 if sees_ball else UNSIGHTED_SECONDS,
            position.distance_to(ball) / speed,
            abs(wrap(position.bearing_to(ball) - attack)) * SECONDS_PER_RADIAN,
            keeper_seconds if number == GOALKEEPER else 0.0,
            0.0 if number == last_hero else CHALLENGER_SECONDS,
        )
        priced.append((sum(seconds), number, seconds))
    priced.sort()
    odds = [math.exp((priced[0][0] - total) / SOFTNESS) for total, _, _ in priced]
    scale = sum(odds)
    return tuple(
        [Candidate(number, odd / scale, seconds) for odd, (_, number, seconds) in zip(odds, priced, strict=True)]
    )


def vote_weight(best: Candidate, ball_distance: float, ball_age: float) -> float:
    """In (0, 1). A vote counts more when its choice is clear, and when the voter has a near, fresh view of the ball."""
    view = 0.4 + 0.6 * math.exp(-ball_distance / 5.0)
    freshness = 0.15 + 0.8 * math.exp(-ball_age / 0.7)
    return best.weight * view * freshness
