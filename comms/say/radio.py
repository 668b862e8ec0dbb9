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
    """What becomes of a text that a player hears."""

    ACCEPTED = "accepted"  # a team-mate's message
    ECHO = "echo"  # the player's own message, which it counts in the same cycle as its team-mates do
    FOREIGN = "foreign"  # said by another team
    CORRUPT = "corrupt"  # said by our team, but damaged
    STALE = "stale"  # said a round or more ago


# These two are needed in every cycle, and a member of an Enum is slow to look up.
_ACCEPTED = Fate.ACCEPTED
_FOREIGN = Fate.FOREIGN


class Reception(NamedTuple):
    heard: Heard
    fate: Fate
    message: Message | None  # None unless the fate is ACCEPTED or ECHO


class Radio:
    def __init__(self, number: int, side: Side, team_name: str, competition: Competition, codec: Codec) -> None:
        self.my_turn = False  # whether this player speaks in this cycle
        self.on_the_beat = False  # whether an even slot opens in this cycle. All players count the votes then.
        self._number = number
        self._side = side
        self._team_name = team_name
        self._competition = competition
        self._turns = Turns(competition)
        self._last_said = ""
        self._cycles_until_echo = 0
        self.tune(codec)

    def tune(self, codec: Codec) -> None:
        """Speak and listen with this codec from now on."""
        self._codec = codec
        self._signature = codec.signature(self._team_name, self._side)

    def listen(self, percept: AnyPercept) -> list[Reception]:
        """Follow the turns, and judge each text in the percept. Call this once for every percept.

        Where the server does not echo a player's own message, an echo is made up when the others hear it.
        """
        turns = self._turns
        heard = percept.heard
        turns.tick(percept.time)
        self.on_the_beat = turns.opens and turns.slot % 2 == 0
        self.my_turn = turns.opens and speaker_of(turns.slot, self._competition) == self._number
        self._cycles_until_echo -= 1
        if self._cycles_until_echo == 0:
            heard += (Heard(self._team_name, percept.game.time, None, self._last_said),)
        return list(map(self._receive, heard)) if heard else []

    @property
    def stamp(self) -> int:
        """The stamp of a message that is said now: the number of the round, as far as the codec counts."""
        return self._turns.slot // self._competition.team_size % self._codec.stamps

    def write(self, message: Message) -> str:
        """Return the text to say in this cycle."""
        channel = self._competition.channel
        self._last_said = self._codec.encode(message, self._signature)
        self._cycles_until_echo = 0 if channel.echo else channel.delay_cycles
        return self._last_said

    def _receive(self, heard: Heard) -> Reception:
        if heard.team and heard.team != self._team_name:
            return make(Reception, (heard, _FOREIGN, None))
        try:
            signature, message = self._codec.decode(heard.text)
        except CorruptError:
            # Where the server does not name the speaker's team, only a valid signature shows that a text is ours.
            return Reception(heard, Fate.CORRUPT if heard.team else Fate.FOREIGN, None)
        if signature != self._signature:
            return make(Reception, (heard, _FOREIGN, None))
        slots_per_round = self._competition.team_size
        slot_said = message.stamp * slots_per_round + message.sender - 1
        slots_ago = (self._turns.slot - slot_said) % (self._codec.stamps * slots_per_round)
        if slots_ago >= slots_per_round:
            return Reception(heard, Fate.STALE, None)
        fate = Fate.ECHO if heard.direction is None else _ACCEPTED
        return make(Reception, (heard, fate, message))
