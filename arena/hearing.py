"""Say and hear: decides which robot hears which message, as SimSpark does."""

import math
import re
from collections.abc import Sequence
from typing import TypeAlias

from arena.referee.game import Footballer
from basics.tuples import make
from comms.percept import Heard

_SAYABLE = re.compile(r"[\x21-\x27\x2a-\x7e]{1,20}")  # printable ASCII without space and parentheses
_RANGE = 50.0  # m over which a message carries
_CYCLES_PER_MESSAGE = 2
_STEP = math.radians(0.01)  # a heard direction is rounded to this

_Message: TypeAlias = tuple[str, float | None, str]  # team name, direction and text


class _Channel:
    """A listener takes one message from a channel in two cycles. The first speaker wins, and the rest are lost."""

    def __init__(self) -> None:
        self.waiting: dict[Footballer, _Message] = {}
        self.deaf_until: dict[Footballer, int] = {}


class Hearing:
    def __init__(self) -> None:
        # A listener has one channel for its own message, one for its team-mates and one for its opponents.
        self._own = _Channel()
        self._mates = _Channel()
        self._opponents = _Channel()
        self._channels = self._own, self._mates, self._opponents

    def say(self, speaker: Footballer, team_name: str, text: str, players: Sequence[Footballer], cycle: int) -> None:
        """Queue a message for all who can hear it. One that SimSpark would not carry is dropped."""
        if not _SAYABLE.fullmatch(text):
            return
        self._own.waiting[speaker] = team_name, None, text
        x, y = speaker.position
        side = speaker.side
        sign = side.sign
        for listener in players:
            channel, listener_sign = (self._mates, sign) if listener.side is side else (self._opponents, -sign)
            # From the listener to the speaker, in the listener's team frame.
            dx = listener_sign * (x - listener.position.x)
            dy = listener_sign * (y - listener.position.y)
            listening = listener is not speaker and cycle >= channel.deaf_until.get(listener, 0)
            if listening and dx * dx + dy * dy <= _RANGE**2:
                channel.waiting[listener] = team_name, round(math.atan2(dy, dx) / _STEP) * _STEP, text
                channel.deaf_until[listener] = cycle + _CYCLES_PER_MESSAGE

    def deliver(self, game_time: float) -> dict[Footballer | None, tuple[Heard, ...]]:
        """Empty the queues. Each listener gets its own message, then a team-mate's, then an opponent's."""
        heard: dict[Footballer | None, tuple[Heard, ...]] = {}
        for channel in self._channels:
            for listener, (team_name, direction, text) in channel.waiting.items():
                message = make(Heard, (team_name, game_time, direction, text))
                heard[listener] = (*heard[listener], message) if listener in heard else (message,)
            channel.waiting.clear()
        return heard

    def forget(self, listener: Footballer) -> None:
        for channel in self._channels:
            channel.waiting.pop(listener, None)
            channel.deaf_until.pop(listener, None)
