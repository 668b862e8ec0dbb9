"""The team's one message, and what a codec for it must offer."""

from typing import NamedTuple, Protocol

from soccer.geometry import Point
from soccer.play_modes import Side


class Pass(NamedTuple):
    """The Hero's announcement of where it is about to play the ball, and for whom."""

    receiver: int
    target: Point


class Message(NamedTuple):
    """It carries exactly one of `roles`, `announced` and `fields`, which share their place in the text."""

    sender: int
    stamp: int  # the round in which it was said, modulo the codec's `stamps`
    fallen: bool
    sees_ball: bool
    hero: int  # the player that the sender votes for
    weight: float  # of that vote, in (0, 1)
    ball: Point | None
    position: Point | None  # None while the sender is lost
    roles: tuple[int, ...] | None  # the sender's proposal: player n takes role `roles[n - 1]`, counted from 0
    announced: Pass | None = None
    fields: int | None = None  # those of a user's tactic, packed into one number


class CorruptError(ValueError):
    """The text is no message of this codec. The argument says why."""


class Codec(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def stamps(self) -> int:
        """How many rounds a message's stamp tells apart."""

    @property
    def field_bits(self) -> int:
        """`Message.fields` is below 2 to this power."""

    def signature(self, team_name: str, side: Side = Side.LEFT) -> int: ...

    def encode(self, message: Message, signature: int) -> str: ...

    def decode(self, text: str) -> tuple[int, Message]:
        """The signature and the message. Raises `CorruptError`, and nothing else, whatever the text."""
