"""What a player says in its turn, and what it keeps of the others' messages."""

from agents.beliefs import Beliefs, Hearsay
from agents.decisions.decision import Vote
from agents.decisions.situation import LOST, Situation
from comms.say.message import Message, Pass
from comms.say.radio import Fate, Reception
from strategy.voting import EXPIRY_ROUNDS

_SEEN_SECONDS = 0.15


def sees_ball(beliefs: Beliefs) -> bool:
    return beliefs.ball is not None and beliefs.ball.seen_age < _SEEN_SECONDS and beliefs.uncertainty < LOST


def hearsay_in(receptions: list[Reception]) -> list[Hearsay]:
    """For the world model."""
    return [
        Hearsay(said.sender, said.position, said.fallen, said.ball if said.sees_ball else None)
        for _, fate, said in receptions
        if fate is Fate.ACCEPTED and said is not None and said.position is not None
    ]


class Conversation:
    """A message has one place for the roles, a pass or a tactic's fields. A pass goes first; the others take turns."""

    def __init__(self, round_seconds: float) -> None:
        self._memory = 2 * EXPIRY_ROUNDS * round_seconds
        self._roles_due = True
        self._fields: dict[int, tuple[float, int]] = {}  # by sender, with the time at which they were heard

    def hear(self, time: float, message: Message) -> None:
        if message.fields is not None:
            self._fields[message.sender] = time, message.fields

    def fields_heard(self, time: float, listener: int) -> dict[int, int]:
        heard = self._fields.items()
        return {sender: packed for sender, (at, packed) in heard if sender != listener and time - at < self._memory}

    def compose(
        self, situation: Situation, stamp: int, vote: Vote, announced: Pass | None, fields: int | None
    ) -> Message:
        beliefs = situation.beliefs
        found = beliefs.uncertainty < LOST
        ball = beliefs.ball.position if found and beliefs.ball is not None else None
        own = situation.number, stamp, situation.fallen, sees_ball(beliefs), vote.candidates[0].number, vote.weight
        message = Message(*own, ball, situation.here if found else None, roles=None)
        if announced is not None:
            return message._replace(announced=announced)
        says_roles = self._roles_due or fields is None
        self._roles_due = not says_roles
        return message._replace(roles=vote.roles) if says_roles else message._replace(fields=fields)
