"""Say and hear: who gets which message."""

import math
import re
from collections.abc import Sequence

from arena.referee.game import Player
from comms.percept import Heard

_SAYABLE = re.compile(r"[\x21-\x27\x2a-\x7e]{1,20}")  # printable ASCII without space and parentheses
_RANGE = 50.0
_CYCLES_PER_MESSAGE = 2
_OWN, _MATE, _OPPONENT = range(3)  # also their order in a percept


class Hearing:
    """Each listener takes one message per team every two cycles. The first speaker wins; the rest are lost."""

    def __init__(self) -> None:
        self._waiting: dict[Player, dict[int, tuple[str, float | None, str]]] = {}
        self._deaf_until: dict[tuple[Player, int], int] = {}

    def say(self, speaker: Player, team_name: str, text: str, players: Sequence[Player], cycle: int) -> None:
        if not _SAYABLE.fullmatch(text):
            return
        self._waiting.setdefault(speaker, {})[_OWN] = (team_name, None, text)
        for listener in players:
            source = _MATE if listener.side is speaker.side else _OPPONENT
            if listener is speaker or cycle < self._deaf_until.get((listener, source), 0):
                continue
            x, y = speaker.position.x - listener.position.x, speaker.position.y - listener.position.y
            if math.hypot(x, y) <= _RANGE:
                sign = listener.side.sign
                direction = math.radians(round(math.degrees(math.atan2(sign * y, sign * x)), 2))
                self._waiting.setdefault(listener, {})[source] = (team_name, direction, text)
                self._deaf_until[listener, source] = cycle + _CYCLES_PER_MESSAGE

    def deliver(self, listener: Player, game_time: float) -> tuple[Heard, ...]:
        messages = self._waiting.pop(listener, None)
        if messages is None:
            return ()
        return tuple(Heard(team, game_time, direction, text) for _, (team, direction, text) in sorted(messages.items()))

    def forget(self, listener: Player) -> None:
        self._waiting.pop(listener, None)
        for source in (_MATE, _OPPONENT):
            self._deaf_until.pop((listener, source), None)
