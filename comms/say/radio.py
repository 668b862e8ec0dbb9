"""One player's end of the say channel: when it may speak, and what becomes of each message that it hears."""

from enum import Enum
from typing import NamedTuple

from basics.tuples import make
from comms.percept import AnyPercept, Heard
from comms.say.message import Codec, CorruptError, Message
from comms.say.turns import Turns, speaker_of
from soccer.competition import Competition
from soccer.play_modes import Side


class Fate(Enum):
    ACCEPTED = "accepted"
    ECHO = "echo"  # the player's own, which it counts in the same cycle as its team-mates do
    FOREIGN = "foreign"
    CORRUPT = "corrupt"
    STALE = "stale"


_ACCEPTED, _FOREIGN = Fate.ACCEPTED, Fate.FOREIGN  # in every cycle; a member is slow to look up


class Reception(NamedTuple):
    heard: Heard
    fate: Fate
    message: Message | None  # None unless the fate is ACCEPTED or ECHO


class Radio:
    def __init__(self, number: int, side: Side, team_name: str, competition: Competition, codec: Codec) -> None:
        self._number, self._side, self._team_name, self._competition = number, side, team_name, competition
        self._turns = Turns(competition)
        self._said, self._echo_in = "", 0  # cycles
        self.my_turn = False
        self.on_the_beat = False  # every second slot opens on the beat, which is the same cycle for all players
        self.tune(codec)

    def tune(self, codec: Codec) -> None:
        self._codec = codec
        self._signature = codec.signature(self._team_name, self._side)

    def listen(self, percept: AnyPercept) -> list[Reception]:
        """Call once for every percept. Where the server gives no echo, one is made when the others hear the message."""
        turns, heard = self._turns, percept.heard
        turns.tick(percept.time)
        self.on_the_beat = turns.opens and turns.slot % 2 == 0
        self.my_turn = turns.opens and speaker_of(turns.slot, self._competition) == self._number
        self._echo_in -= 1
        if self._echo_in == 0:
            heard += (Heard(self._team_name, percept.game.time, None, self._said),)
        return list(map(self._receive, heard)) if heard else []

    @property
    def stamp(self) -> int:
        """For a message that is said now."""
        return self._turns.slot // self._competition.team_size % self._codec.stamps

    def write(self, message: Message) -> str:
        channel = self._competition.channel
        self._said = self._codec.encode(message, self._signature)
        self._echo_in = 0 if channel.echo else channel.delay_cycles
        return self._said

    def _receive(self, heard: Heard) -> Reception:
        if heard.team and heard.team != self._team_name:
            return make(Reception, (heard, _FOREIGN, None))
        try:
            signature, message = self._codec.decode(heard.text)
        except CorruptError:
            # Where the server does not name the speaker's team, only a valid signature shows that a text is ours.
            return Reception(heard, Fate.CORRUPT if heard.team else Fate.FOREIGN, None)
        if signature != self._signature:
            return Reception(heard, Fate.FOREIGN, None)
        size = self._competition.team_size
        said_in = message.stamp * size + message.sender - 1
        if (self._turns.slot - said_in) % (self._codec.stamps * size) >= size:
            return Reception(heard, Fate.STALE, None)
        return make(Reception, (heard, Fate.ECHO if heard.direction is None else _ACCEPTED, message))
