"""The tally of the votes for Hero (Apollo3D, section 4) and for roles (ITAndroids 2017, 5.3).

Every player hears a message in the same cycle, its speaker too. The tally uses nothing but those messages, so
unless one is lost all players reach the same result at the same moment: one Hero, and no role held twice.
"""

import math
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from basics.tuples import make
from comms.say.message import Message
from soccer.competition import CENTRE, GOALKEEPER, Competition
from soccer.geometry import clamp
from strategy.hungarian import assign
from strategy.roles import by_number

EXPIRY_ROUNDS = 4  # rounds of silence, after which a player's vote and its role are given up
FALSE_ALARM = 0.01  # the accepted chance of taking lost messages for a Hero who has gone
LOSS_MEMORY = 100  # the number of messages over which the share that is lost is averaged
_GRACE_CYCLES = 1.5  # by which a message may come late


class Ballot(NamedTuple):
    """One player's latest vote."""

    time: float  # when it was heard
    message: Message  # where it carried no roles, with those that its sender proposed last


class Consensus(NamedTuple):
    """The result of a count."""

    hero: int  # 0 while there is nobody to choose
    roles: tuple[int, ...]  # player n has role `roles[n - 1]`
    support: dict[int, float]  # the faded weight of the votes for each player who may be Hero
    ballots: tuple[Ballot, ...]  # the latest of each player, unless expired

    def role_votes(self) -> list[list[int]]:
        """Return the votes for each player (row) to take each role (column)."""
        proposals = [ballot.message.roles for ballot in self.ballots if ballot.message.roles]
        indices = range(len(self.roles))
        return [[sum(roles[row] == role for roles in proposals) for role in indices] for row in indices]


def tally_roles(votes: Floats) -> tuple[int, ...]:
    """Return the permutation of roles with the most votes. Each player gets its most voted role where it can."""
    return tuple(assign(-votes).tolist())


class BallotBox:
    """The votes that one player has heard. The times that it is given never step back."""

    def __init__(self, competition: Competition, vote_memory: float) -> None:
        size = competition.team_size
        self.vote_memory = vote_memory
        self._round = competition.round_seconds
        self._grace = _GRACE_CYCLES * competition.cycle
        self._ballots: dict[int, Ballot] = {}  # the oldest first
        self._role_votes = np.zeros((size, size))  # by player and role
        self._one_hot = np.eye(size)
        self._roles: tuple[int, ...] | None = by_number(size)  # None when the votes have changed since their tally
        self._loss = 0.0  # the share of recent turns that went unheard
        self._consensus = Consensus(0, by_number(size), {}, ())
        self._barred = 0
        self._recount_at = math.inf  # the time at which the last count goes out of date

    def add(self, time: float, message: Message) -> None:
        """Replace the sender's last ballot with this message."""
        last = self._ballots.pop(message.sender, None)
        proposed = last.message.roles if last else None
        if last is not None:
            missed_turns = int(clamp((time - last.time) / self._round - 0.5, 0, EXPIRY_ROUNDS))
            turns = missed_turns + 1
            self._loss += (missed_turns - turns * self._loss) / LOSS_MEMORY  # a moving average of missed / all turns
        if message.roles is None:
            message = message._replace(roles=proposed)
        elif message.roles != proposed:
            self._count(message.roles, 1)
            self._count(proposed, -1)
        self._ballots[message.sender] = make(Ballot, (time, message))
        self._recount_at = -math.inf

    def tally(self, time: float, barred: int) -> Consensus:
        """Return the result at `time`. The player `barred` cannot be the Hero; it is 0 for nobody."""
        if time >= self._recount_at or barred != self._barred:
            self._barred = barred
            self._consensus = self._recount(time)
        return self._consensus

    def _recount(self, time: float) -> Consensus:
        ballots = self._drop_expired(time)
        if self._roles is None:
            self._roles = tally_roles(self._role_votes) if self._role_votes.any() else by_number(len(self._one_hot))
        patience = self._patience()
        able = self._able_players(ballots, heard_since=time - patience)
        support: dict[int, float] = {}
        for heard, message in ballots:
            if message.hero in able:
                faded_weight = message.weight * math.exp((heard - time) / self.vote_memory)
                support[message.hero] = support.get(message.hero, 0.0) + faded_weight
        hero = max(support, key=support.__getitem__) if support else _stand_in(ballots, able)
        self._recount_at = self._ballots[hero].time + patience if hero else time + self._round
        return make(Consensus, (hero, self._roles, support, ballots))

    def _drop_expired(self, time: float) -> tuple[Ballot, ...]:
        """Return the ballots that are left."""
        ballots = tuple(self._ballots.values())
        while ballots and time - ballots[0].time >= EXPIRY_ROUNDS * self._round + self._grace:
            oldest = self._ballots.pop(ballots[0].message.sender)
            self._count(oldest.message.roles, -1)
            ballots = ballots[1:]
        return ballots

    def _able_players(self, ballots: tuple[Ballot, ...], heard_since: float) -> set[int]:
        """Return who may be the Hero. Each has said lately that it is upright and knows where it is."""
        able = {said.sender for heard, said in ballots if heard > heard_since and said.position and not said.fallen}
        able.discard(self._barred)
        return able

    def _patience(self) -> float:
        """Return the seconds for which the Hero may be silent: one turn, or more where messages are being lost."""
        if self._loss < FALSE_ALARM / 2:
            turns: float = 1
        else:  # as many as make loss ** turns smaller than the accepted chance
            turns = clamp(math.ceil(math.log(FALSE_ALARM) / math.log(self._loss)), 2, EXPIRY_ROUNDS)
        return turns * self._round + self._grace

    def _count(self, roles: tuple[int, ...] | None, votes: int) -> None:
        """Add `votes` for each player's role in a proposal. With -1 the proposal is taken back."""
        if roles is not None:
            self._role_votes += votes * self._one_hot.take(roles, 0)
            self._roles = None


def _stand_in(ballots: tuple[Ballot, ...], able: set[int]) -> int:
    """Return the `able` player who has said that it is nearest to the ball, or 0. The goalkeeper comes last."""
    reports = [(message.sees_ball, heard, message.ball) for heard, message in ballots if message.ball is not None]
    ball = max(reports)[2] if reports else CENTRE  # the latest, by a player who sees it if there is one
    nearness = [
        (message.sender == GOALKEEPER, message.position.distance_to(ball), message.sender)
        for _, message in ballots
        if message.sender in able and message.position is not None
    ]
    return min(nearness)[2] if nearness else 0
