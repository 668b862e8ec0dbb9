"""What a player says in its turn, and what it keeps of the others' messages."""

from agents.beliefs import Beliefs, Hearsay
from agents.decisions.decision import Vote
from agents.situation import LOST, Situation
from basics.tuples import make
from comms.say.message import Message, Pass
from comms.say.radio import Fate, Reception
from strategy.voting import EXPIRY_ROUNDS

_SEEN_SECONDS = 0.15  # since the last sight of the ball, within which a player says that it sees it
_LONGEST_WAIT = 2  # turns for which a tactic's fields give way to passes and roles


def sees_ball(beliefs: Beliefs) -> bool:
    return beliefs.ball is not None and beliefs.ball.seen_age < _SEEN_SECONDS and beliefs.uncertainty < LOST


def hearsay_in(receptions: list[Reception]) -> list[Hearsay]:
    """Return what team-mates have told of themselves and the ball, for the world model."""
    return [
        make(Hearsay, (said.sender, said.position, said.fallen, said.ball if said.sees_ball else None))
        for _, fate, said in receptions
        if fate is Fate.ACCEPTED and said is not None and said.position is not None
    ]


class Conversation:
    """A message has one place for its topic: the roles, a pass or a tactic's fields.

    A pass replaces the roles. The fields take every second turn, from either. A new pass goes out at once, unless the
    fields have waited too long already.
    """

    def __init__(self, round_seconds: float) -> None:
        self._memory_seconds = 2 * EXPIRY_ROUNDS * round_seconds
        self._fields: dict[int, tuple[float, int]] = {}  # by sender, with the time at which they were heard
        self._said_fields_last = True  # so that the first message has the roles
        self._turns_waited = 0  # by the fields that this player has to say
        self._last_receiver: int | None = None  # of the pass that this player had in mind in its last turn

    def hear(self, time: float, message: Message) -> None:
        if message.fields is not None:
            self._fields[message.sender] = time, message.fields

    def fields_heard(self, time: float, listener: int) -> dict[int, int]:
        """Return the packed fields that each team-mate has said lately, by shirt number."""
        return {
            sender: packed
            for sender, (heard_at, packed) in self._fields.items()
            if sender != listener and time - heard_at < self._memory_seconds
        }

    def compose(
        self, situation: Situation, stamp: int, vote: Vote, announced: Pass | None, fields: int | None
    ) -> Message:
        """Make this turn's message. Call it once in each of the player's turns."""
        beliefs = situation.beliefs
        knows_its_place = beliefs.uncertainty < LOST
        message = Message(
            sender=situation.number,
            stamp=stamp,
            fallen=situation.fallen,
            sees_ball=sees_ball(beliefs),
            hero=vote.candidates[0].number,
            weight=vote.weight,
            ball=beliefs.ball.position if knows_its_place and beliefs.ball is not None else None,
            position=situation.here if knows_its_place else None,
            roles=None,
        )
        receiver = None if announced is None else announced.receiver
        says_fields = fields is not None and self._fields_are_due(receiver)
        self._last_receiver = receiver
        self._turns_waited = 0 if says_fields or fields is None else self._turns_waited + 1
        self._said_fields_last = says_fields
        if says_fields:
            return message._replace(fields=fields)
        return message._replace(roles=vote.roles) if announced is None else message._replace(announced=announced)

    def _fields_are_due(self, receiver: int | None) -> bool:
        """Fields straight after a pass tell the team that the pass still stands, so they wait if it has changed."""
        if self._turns_waited >= _LONGEST_WAIT:
            return True
        return not self._said_fields_last and receiver == self._last_receiver
