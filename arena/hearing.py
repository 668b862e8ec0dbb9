"""Say and hear: who gets which message."""

import math
import re
from collections.abc import Sequence
from typing import TypeAlias

from arena.referee.game import Footballer
from basics.tuples import make
from comms.percept import Heard

_SAYABLE = re.compile(r"[\x21-\x27\x2a-\x7e]{1,20}")  # printable ASCII without space and parentheses
_RANGE = 50.0
_CYCLES_PER_MESSAGE = 2
_STEP = math.radians(0.01)  # to which a direction is rounded

_Message: TypeAlias = tuple[str, float | None, str]  # team name, direction and text


class _Channel:
    """A listener takes one message from it every two cycles. The first speaker wins; the rest are lost."""

    def __init__(self) -> None:
        self.waiting: dict[Footballer, _Message] = {}
        self.deaf_until: dict[Footballer, int] = {}


class Hearing:
    def __init__(self) -> None:
        self._own, self._mates, self._opponents = self._channels = _Channel(), _Channel(), _Channel()

    def say(self, speaker: Footballer, team_name: str, text: str, players: Sequence[Footballer], cycle: int) -> None:
        if not _SAYABLE.fullmatch(text):
            return
        self._own.waiting[speaker] = team_name, None, text
        (x, y), side, sign = speaker.position, speaker.side, speaker.side.sign
        for listener in players:
            channel, own_sign = (self._mates, sign) if listener.side is side else (self._opponents, -sign)
            ahead, aside = own_sign * (x - listener.position.x), own_sign * (y - listener.position.y)
            free = listener is not speaker and cycle >= channel.deaf_until.get(listener, 0)
            if free and ahead * ahead + aside * aside <= _RANGE**2:
                channel.waiting[listener] = team_name, round(math.atan2(aside, ahead) / _STEP) * _STEP, text
                channel.deaf_until[listener] = cycle + _CYCLES_PER_MESSAGE

    def deliver(self, game_time: float) -> dict[Footballer | None, tuple[Heard, ...]]:
        """For each listener its own message, then a team-mate's, then an opponent's."""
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
