"""The tally of the votes for Hero (Apollo3D, section 4) and for roles (ITAndroids 2017, 5.3).

Every player hears a message in the same cycle, its speaker too. The tally uses nothing but those messages, so
unless one is lost all players reach the same result at the same moment: one Hero, and no role held twice.
"""

import math
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from comms.say.message import Message
from soccer.competition import CENTRE, GOALKEEPER, Competition
from soccer.geometry import clamp
from strategy.hungarian import assign
from strategy.roles import by_number

EXPIRY_ROUNDS = 4  # of silence, after which a player's vote and its role are given up
FALSE_ALARM = 0.01  # the accepted chance of taking lost messages for a Hero who has gone
LOSS_MEMORY = 100  # messages


class Ballot(NamedTuple):
    time: float  # when it was heard
    message: Message  # where it carried no roles, with those that its sender proposed last


class Consensus(NamedTuple):
    hero: int  # 0 while there is nobody to choose
    roles: tuple[int, ...]  # player n has role `roles[n - 1]`
    support: dict[int, float]  # the faded weight of the votes for each player who may be Hero
    ballots: tuple[Ballot, ...]  # the latest of each player, unless expired

    def role_votes(self) -> list[list[int]]:
        """The votes for each player (row) to take each role (column)."""
        proposals = [ballot.message.roles for ballot in self.ballots if ballot.message.roles]
        indices = range(len(self.roles))
        return [[sum(roles[row] == role for roles in proposals) for role in indices] for row in indices]


def tally_roles(votes: Floats) -> tuple[int, ...]:
    """The permutation with the most votes. It is each player's plurality wherever those form a permutation."""
    return tuple(assign(-votes).tolist())


class BallotBox:
    """The votes that one player has heard. The times that it is given never step back."""

    def __init__(self, competition: Competition, vote_memory: float) -> None:
        size = competition.team_size
        self.vote_memory = vote_memory
        self._round, self._grace = competition.round_seconds, 1.5 * competition.cycle
        self._ballots: dict[int, Ballot] = {}  # the oldest first
        self._role_votes, self._one_hot = np.zeros((size, size)), np.eye(size)
        self._roles: tuple[int, ...] | None = by_number(size)  # None when the votes have changed since their tally
        self._loss = 0.0  # the share of recent turns that went unheard
        self._consensus = Consensus(0, by_number(size), {}, ())
        self._barred = 0
        self._recount_at = math.inf

    def add(self, time: float, message: Message) -> None:
        last = self._ballots.pop(message.sender, None)
        proposed = last.message.roles if last else None
        if last is not None:
            missed = int(clamp((time - last.time) / self._round - 0.5, 0, EXPIRY_ROUNDS))
            self._loss += (missed - (missed + 1) * self._loss) / LOSS_MEMORY
        if message.roles is None:
            message = message._replace(roles=proposed)
        elif message.roles != proposed:
            self._count(message.roles, 1)
            self._count(proposed, -1)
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
        while ballots and time - ballots[0].time >= EXPIRY_ROUNDS * self._round + self._grace:
            self._count(self._ballots.pop(ballots[0].message.sender).message.roles, -1)
            ballots = ballots[1:]
        if self._roles is None:
            self._roles = tally_roles(self._role_votes) if self._role_votes.any() else by_number(len(self._one_hot))
        votes: dict[int, float] = {}
        for heard, message in ballots:
            hero = message.hero
            votes[hero] = votes.get(hero, 0.0) + message.weight * math.exp((heard - time) / self.vote_memory)
        patience = self._patience()
        support = {number: weight for number, weight in votes.items() if self._is_able(number, time - patience)}
        if support:
            hero = max(support, key=support.__getitem__)
        else:
            hero = _stand_in(ballots, {number for number in self._ballots if self._is_able(number, time - patience)})
        self._recount_at = self._ballots[hero].time + patience if hero else time + self._round
        return Consensus(hero, self._roles, support, ballots)

    def _is_able(self, number: int, heard_since: float) -> bool:
        """By its own last word, it is upright and knows where it is."""
        if number == self._barred or number not in self._ballots:
            return False
        heard, message = self._ballots[number]
        return heard > heard_since and not message.fallen and message.position is not None

    def _patience(self) -> float:
        """How long the Hero may be silent: one turn on a clear channel, and more the more is being lost."""
        clear = self._loss < FALSE_ALARM / 2
        turns = 1 if clear else clamp(math.ceil(math.log(FALSE_ALARM) / math.log(self._loss)), 2, EXPIRY_ROUNDS)
        return turns * self._round + self._grace

    def _count(self, roles: tuple[int, ...] | None, votes: int) -> None:
        if roles is not None:
            self._role_votes += votes * self._one_hot.take(roles, 0)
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
