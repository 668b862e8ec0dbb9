"""The team's one message, and what a codec for it must offer."""

from typing import NamedTuple, Protocol

from soccer.geometry import Point
from soccer.play_modes import Side


class Pass(NamedTuple):
    """The Hero's announcement of where it is about to play the ball, and for whom."""

    receiver: int  # a shirt number
    target: Point  # m, in the team's frame


class Message(NamedTuple):
    """What a player tells its team in one turn. Points are in metres, in the team's frame.

    Its topic is exactly one of `roles`, `announced` and `fields`, which share their place in the text.
    """

    sender: int  # a shirt number
    stamp: int  # the round in which it was said, modulo the codec's `stamps`
    fallen: bool
    sees_ball: bool
    hero: int  # the player that the sender votes for
    weight: float  # of that vote, between 0 and 1
    ball: Point | None  # None while the sender does not know where the ball is
    position: Point | None  # the sender's own; None while it is lost
    roles: tuple[int, ...] | None  # the sender's proposal: player n takes role `roles[n - 1]`, counted from 0
    announced: Pass | None = None
    fields: int | None = None  # the fields of a user's tactic, packed into one number


class CorruptError(ValueError):
    """The text is no message of this codec. The argument says why."""


class Codec(Protocol):
    """One way to write a message as the text of a `say` command, and to read it back."""

    @property
    def name(self) -> str: ...

    @property
    def stamps(self) -> int:
        """The number of rounds that a message's stamp can tell apart."""

    @property
    def field_bits(self) -> int:
        """The number of bits that a message has for a tactic's fields."""

    def signature(self, team_name: str, side: Side = Side.LEFT) -> int:
        """Return the number by which this team knows its own messages."""

    def encode(self, message: Message, signature: int) -> str: ...

    def decode(self, text: str) -> tuple[int, Message]:
        """Return the signature and the message. Raises `CorruptError`, and nothing else, whatever the text."""
