"""The tally of the votes for Hero (Apollo3D, section 4) and for roles (ITAndroids 2017, 5.3).

Every player hears a message in the same cycle, its speaker too. The tally uses nothing but those messages, so
unless one is lost all players reach the same result at the same moment: one Hero, and no role held twice.
"""

import math
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from comms.say.message import Message
from comms.say.turns import ROUND_SECONDS
from soccer.field import CYCLE, GOALKEEPER, TEAM_SIZE
from soccer.geometry import clamp
from strategy.hungarian import assign
from strategy.pitch import CENTRE
from strategy.roles import BY_NUMBER

EXPIRY_ROUNDS = 4  # of silence, after which a player's vote and its role are given up
HERO_VOTE_MEMORY = 0.4  # seconds in which a vote for Hero fades to 1/e, since the ball moves on
FALSE_ALARM = 0.01  # the accepted chance of taking lost messages for a Hero who has gone
LOSS_MEMORY = 100  # messages

_GRACE = 1.5 * CYCLE
_EXPIRY = EXPIRY_ROUNDS * ROUND_SECONDS + _GRACE
_ONE_HOT = np.eye(TEAM_SIZE)


class Ballot(NamedTuple):
    time: float  # when it was heard
    message: Message


class Consensus(NamedTuple):
    hero: int  # 0 while there is nobody to choose
    roles: tuple[int, ...]  # player n has role `roles[n - 1]`
    support: dict[int, float]  # the faded weight of the votes for each player who may be Hero
    ballots: tuple[Ballot, ...]  # the latest of each player, unless expired

    def role_votes(self) -> list[list[int]]:
        """The votes for each player (row) to take each role (column)."""
        proposals = [ballot.message.roles for ballot in self.ballots]
        return [[sum(roles[row] == role for roles in proposals) for role in BY_NUMBER] for row in BY_NUMBER]


NO_CONSENSUS = Consensus(0, BY_NUMBER, {}, ())


def tally_roles(votes: Floats) -> tuple[int, ...]:
    """The permutation with the most votes. It is each player's plurality wherever those form a permutation."""
    return tuple(assign(-votes).tolist())


class BallotBox:
    """The votes that one player has heard."""

    def __init__(self) -> None:
        self._ballots: dict[int, Ballot] = {}  # the oldest first
        self._role_votes = np.zeros((TEAM_SIZE, TEAM_SIZE))
        self._roles: tuple[int, ...] | None = BY_NUMBER  # None when the votes have changed since their tally
        self._loss = 0.0  # the share of recent turns that went unheard
        self._consensus = NO_CONSENSUS
        self._barred = 0
        self._recount_at = math.inf

    def add(self, time: float, message: Message) -> None:
        last = self._ballots.pop(message.sender, None)
        if last is not None:
            missed = int(clamp((time - last.time) / ROUND_SECONDS - 0.5, 0, EXPIRY_ROUNDS))
            self._loss += (missed - (missed + 1) * self._loss) / LOSS_MEMORY
        if last is None or last.message.roles != message.roles:
            self._count(message, 1)
            if last is not None:
                self._count(last.message, -1)
        self._ballots[message.sender] = Ballot(time, message)
        self._recount_at = -math.inf

    def tally(self, time: float, barred: int) -> Consensus:
        """The result at `time`. Player `barred` must not touch the ball; 0 for nobody."""
        if time >= self._recount_at or barred != self._barred:
            self._barred = barred
            self._consensus = self._recount(time)
        return self._consensus

    def _recount(self, time: float) -> Consensus:
        ballots = tuple(self._ballots.values())
        while ballots and not 0 <= time - ballots[0].time < _EXPIRY:
            self._count(self._ballots.pop(ballots[0].message.sender).message, -1)
            ballots = ballots[1:]
        if self._roles is None:
            self._roles = tally_roles(self._role_votes) if ballots else BY_NUMBER
        votes: dict[int, float] = {}
        for heard, message in ballots:
            hero = message.hero
            votes[hero] = votes.get(hero, 0.0) + message.weight * math.exp((heard - time) / HERO_VOTE_MEMORY)
        patience = self._patience()
        support = {number: weight for number, weight in votes.items() if self._is_able(number, time - patience)}
        if support:
            hero = max(support, key=support.__getitem__)
        else:
            hero = _stand_in(ballots, {number for number in self._ballots if self._is_able(number, time - patience)})
        self._recount_at = self._ballots[hero].time + patience if hero else time + ROUND_SECONDS
        return Consensus(hero, self._roles, support, ballots)

    def _is_able(self, number: int, heard_since: float) -> bool:
        """By its own last word, it is upright and knows where it is."""
        if number == self._barred or number not in self._ballots:
            return False
        heard, message = self._ballots[number]
        return heard > heard_since and not message.fallen and message.position is not None

    def _patience(self) -> float:
        """How long the Hero may be silent: one turn on a clear channel, and more the more is being lost."""
        if self._loss < FALSE_ALARM / 2:
            return ROUND_SECONDS + _GRACE
        turns = max(math.ceil(math.log(FALSE_ALARM) / math.log(self._loss)), 2)
        return min(turns * ROUND_SECONDS + _GRACE, _EXPIRY)

    def _count(self, message: Message, votes: int) -> None:
        self._role_votes += votes * _ONE_HOT.take(message.roles, 0)
        self._roles = None


def _stand_in(ballots: tuple[Ballot, ...], able: set[int]) -> int:
    """While no vote names a player who is able, the one nearest the ball goes, by what has been said."""
    reports = [(message.sees_ball, heard, message.ball) for heard, message in ballots if message.ball is not None]
    ball = max(reports)[2] if reports else CENTRE
    nearness = [
        (message.sender == GOALKEEPER, message.position.distance_to(ball), message.sender)
        for _, message in ballots
        if message.sender in able and message.position is not None
    ]
    return min(nearness)[2] if nearness else 0
