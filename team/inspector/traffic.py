"""From what each player said and heard to one record for each message, with what became of it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from comms.say.message import CorruptError
from comms.say.report import read_message
from comms.say.turns import Turns, speaker_of
from soccer.competition import Competition
from team.observation.kinds import Traffic
from team.recording.reader import Recording, blaming

Record = dict[str, Any]

_SAME_MESSAGE = 0.2  # seconds within which equal texts are one message
_SETTLE = 0.6  # seconds to wait for the reports of players in other processes
_PRESENT = 1.0  # seconds of silence after which a player is no longer expected to hear
_REMEMBERED_TURNS = 100
_SAME_BALL = 1.0  # metres between what a message says and what its hearer then believes


@dataclass
class _Message:
    time: float
    server_time: float
    team: str
    text: str
    values: Record | None
    problem: str | None  # why it has no values
    sender: int | None = None  # known only if one of our players reported saying it
    fields: dict[str, float] | None = None  # likewise
    heard_by: set[int] = field(default_factory=set)
    changed: dict[str, dict[int, Any]] = field(default_factory=dict)  # what, for whom, and to which value


class Collator:
    """Gathers the players' reports on each message, and gives its record once no more of them can come."""

    def __init__(self, team_name: str, competition: Competition) -> None:
        self._team_name = team_name
        self._competition = competition
        self._delay = competition.channel.delay_cycles * competition.cycle  # from saying to hearing
        self._open: list[_Message] = []  # on which reports may still come
        self._spoken: list[float] = []  # when our latest messages were said
        self._presence: dict[int, tuple[float, float]] = {}  # each player's first and last report of its present stay
        self._now = -math.inf

    def add(self, report: Traffic) -> None:
        self._now = max(self._now, report.time)
        first, last = self._presence.get(report.number, (report.time, report.time))
        has_stayed = report.time - last < _PRESENT
        self._presence[report.number] = (first if has_stayed else report.time), report.time
        if report.said is not None:
            message = self._find(self._team_name, report.said, report.time, report.server_time)
            message.sender = report.number
            message.time = report.time
            message.server_time = report.server_time
            message.fields = report.fields
            self._spoken = [*self._spoken[-_REMEMBERED_TURNS:], report.time]
        for team, text, is_echo in report.heard:
            if not is_echo:
                message = self._find(team, text, report.time - self._delay, report.server_time - self._delay)
                message.heard_by.add(report.number)
        for what, value in (report.changed or {}).items():
            self._credit(report.number, what, value)

    def settled(self) -> list[Record]:
        """Return the messages, in order of time, about which no more reports will come."""
        return self._close(self._now - _SETTLE)

    def rest(self) -> list[Record]:
        """Return the messages that are left at the end. One said too late to be heard is left out, not called lost."""
        return self._close(self._now - 1.5 * self._delay)

    def _find(self, team: str, text: str, time: float, server_time: float) -> _Message:
        """Return the open message with this text, or open one. `team` is empty if the server does not name it."""
        for message in reversed(self._open):
            same_team = message.team == team or not (team and message.team)
            if message.text == text and same_team and abs(message.time - time) < self._same_within(message):
                return message
        self._open.append(_Message(time, server_time, team, text, *_decode(text, self._team_name)))
        return self._open[-1]

    def _credit(self, number: int, what: str, value: Any) -> None:
        """Put a player's change down to the last message that it has heard, or said, and that tells the same."""
        for message in reversed(self._open):
            echoed = message.sender == number and self._now - message.time > 0.75 * self._delay
            values = message.values if echoed or number in message.heard_by else None
            if values and values["from_team"] and _tells(values, number, what, value):
                message.changed.setdefault(what, {})[number] = value
                return

    def _same_within(self, message: _Message) -> float:
        """Return the seconds within which an equal text is this same message.

        Our own texts never repeat soon, and a late answer delays them. Another team may keep saying one text.
        """
        return _SAME_MESSAGE if message.team in (self._team_name, "") else self._delay * 0.75

    def _close(self, before: float) -> list[Record]:
        closed = sorted((message for message in self._open if message.time < before), key=lambda each: each.time)
        self._open = [message for message in self._open if message.time >= before]
        return [self._record(message) for message in closed]

    def _record(self, message: _Message) -> Record:
        values, problem = message.values, message.problem
        signed = values is not None and values["from_team"]
        ours = message.sender is not None or (message.team == self._team_name if message.team else signed)
        sender = message.sender or (values["sender"] if values else None)
        missed_by = sorted(self._present_at(message.time) - message.heard_by - {sender}) if ours else []
        if not ours:
            fate, problem = "foreign", None
        elif not signed:
            fate, problem = "corrupt", problem or "its signature is not ours"
        elif missed_by:
            speakers = sum(abs(time - message.time) < 0.75 * self._competition.slot_seconds for time in self._spoken)
            fate = "collided" if speakers > 1 else "lost"
        else:
            fate = "delivered"
        return {
            "kind": "message",
            "time": round(message.time, 2),
            "team": message.team,
            "sender": sender,
            "turn": self._turn_at(message.server_time),
            "text": message.text,
            "fate": fate,
            "problem": problem,
            "heard_by": sorted(message.heard_by),
            "missed_by": missed_by,
            "values": values,
            "fields": message.fields if values and values["fields"] is not None else None,
            "changed": message.changed,
        }

    def _present_at(self, time: float) -> set[int]:
        """Return the numbers of the players who were on the field at `time`, as far as their reports tell."""
        return {number for number, (first, last) in self._presence.items() if first <= time < last + _PRESENT - _SETTLE}

    def _turn_at(self, server_time: float) -> int:
        """Return the number of the player whose turn to speak it was."""
        turns = Turns(self._competition)
        turns.tick(server_time)
        return speaker_of(turns.slot, self._competition)


def collate(reports: Iterable[Traffic], team_name: str, competition: Competition) -> Iterator[Record]:
    """Yield the record of each message in these reports, in order of time."""
    collator = Collator(team_name, competition)
    due = -math.inf  # when to ask for settled messages next; asking after each report would be slow
    for report in reports:
        collator.add(report)
        if report.time >= due:
            due = report.time + 0.1
            yield from collator.settled()
    yield from collator.rest()


def recorded_messages(recording: Recording) -> Iterator[Record]:
    with blaming(recording.path):
        yield from collate(recording.read(Traffic), recording.team_name, recording.competition)


def _tells(values: Record, number: int, what: str, value: Any) -> bool:
    """Tell whether a message with these `values` gives player `number` this hero, role, ball or pass."""
    if what == "role":
        return bool(values["roles"] and values["roles"][number - 1] == value + 1)
    if what == "ball":
        return bool(values["sender"] != number and values["ball"] and math.dist(values["ball"], value) < _SAME_BALL)
    if what == "pass":
        return bool(values["announced"] and values["announced"]["receiver"] == value)
    return bool(values["hero"] == value)


def _decode(text: str, team_name: str) -> tuple[Record | None, str | None]:
    """Return a message's values, or else why it has none."""
    try:
        return read_message(text, team_name), None
    except CorruptError as error:
        return None, str(error)
