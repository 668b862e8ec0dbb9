"""One player's end of the say channel: when it may speak, and what becomes of each message that it hears."""

from enum import Enum
from typing import NamedTuple

from comms.percept import AnyPercept, Heard
from comms.say.characters import STAMPS, Alphabet
from comms.say.message import CorruptError, Message
from comms.say.turns import Turns, round_of, speaker_of
from soccer.field import TEAM_SIZE


class Fate(Enum):
    ACCEPTED = "accepted"
    ECHO = "echo"  # the player's own, which it counts in the same cycle as its team-mates do
    FOREIGN = "foreign"
    CORRUPT = "corrupt"
    STALE = "stale"


class Reception(NamedTuple):
    heard: Heard
    fate: Fate
    message: Message | None  # None unless the fate is ACCEPTED or ECHO


class Radio:
    def __init__(self, number: int, team_name: str, alphabet: Alphabet) -> None:
        self._number = number
        self._team_name = team_name
        self._turns = Turns()
        self.tune(alphabet)

    def tune(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._signature = alphabet.signature(self._team_name)

    def listen(self, percept: AnyPercept) -> list[Reception]:
        """Call once for every percept."""
        self._turns.tick(percept.time)
        return list(map(self._receive, percept.heard))

    @property
    def on_the_beat(self) -> bool:
        """Every second slot opens on the beat, which is the same cycle for all players."""
        return self._turns.opens and self._turns.slot % 2 == 0

    @property
    def my_turn(self) -> bool:
        return self._turns.opens and speaker_of(self._turns.slot) == self._number

    @property
    def stamp(self) -> int:
        """For a message that is said now."""
        return round_of(self._turns.slot) % STAMPS

    def write(self, message: Message) -> str:
        return self._alphabet.encode(message, self._signature)

    def _receive(self, heard: Heard) -> Reception:
        if heard.team and heard.team != self._team_name:
            return Reception(heard, Fate.FOREIGN, None)
        try:
            signature, message = self._alphabet.decode(heard.text)
        except CorruptError:
            # Where the server does not name the speaker's team, only a valid signature shows that a text is ours.
            return Reception(heard, Fate.CORRUPT if heard.team else Fate.FOREIGN, None)
        if signature != self._signature:
            return Reception(heard, Fate.FOREIGN, None)
        said_in = message.stamp * TEAM_SIZE + message.sender - 1
        if (self._turns.slot - said_in) % (STAMPS * TEAM_SIZE) >= TEAM_SIZE:
            return Reception(heard, Fate.STALE, None)
        return Reception(heard, Fate.ECHO if heard.direction is None else Fate.ACCEPTED, message)
