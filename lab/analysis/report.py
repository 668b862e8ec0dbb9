"""What the analysis of one match holds. Teams are known by the side on which they began."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from comms.monitor.events import ON_TARGET, Event, Kind
from comms.monitor.touches import Shirt
from soccer.competition import Field
from soccer.play_modes import Side


class HeatMap:
    """Seconds spent in each square metre, with the team that began on the left attacking positive x throughout."""

    def __init__(self, pitch: Field) -> None:
        self.seconds = np.zeros((2 * math.ceil(pitch.half_width), 2 * math.ceil(pitch.half_length)))

    def add(self, x: float, y: float, seconds: float) -> None:
        rows, columns = self.seconds.shape
        row = min(max(y + rows / 2, 0), rows - 1)
        column = min(max(x + columns / 2, 0), columns - 1)
        self.seconds[int(row), int(column)] += seconds


@dataclass
class PlayerRecord:
    heat: HeatMap
    distance: float = 0.0  # metres run
    possession: float = 0.0  # seconds


@dataclass
class Report:
    """The analysis of a match, or of one of its halves."""

    log: str
    pitch: Field
    ball_heat: HeatMap
    names: dict[Side, str] = field(default_factory=dict)
    score: tuple[int, int] = (0, 0)  # as the server gave it; for a half, the goals in that half
    start: float = 0.0  # game times
    end: float = 0.0
    events: list[Event] = field(default_factory=list)
    players: dict[Shirt, PlayerRecord] = field(default_factory=dict)
    ball_course: list[tuple[float, float]] = field(default_factory=list)  # time and x
    threat: dict[Side, float] = field(default_factory=lambda: dict.fromkeys(Side, 0.0))  # expected goals
    attacking: dict[Side, float] = field(default_factory=lambda: dict.fromkeys(Side, 0.0))  # seconds in the far half
    warnings: list[str] = field(default_factory=list)
    halves: list["Report"] = field(default_factory=list)  # empty in the report of a half
    number: int = 1  # of the half

    def record_of(self, shirt: Shirt) -> PlayerRecord:
        """Return a player's record, which is empty the first time."""
        if shirt not in self.players:
            self.players[shirt] = PlayerRecord(HeatMap(self.pitch))
        return self.players[shirt]

    def name(self, side: Side) -> str:
        return self.names.get(side, side.value.title())

    def territory(self, side: Side) -> float:
        """Return the share of open play that the ball spent in the other team's half."""
        total = sum(self.attacking.values())
        return self.attacking[side] / total if total else 0.5

    def shirts(self, side: Side) -> list[Shirt]:
        return sorted((shirt for shirt in self.players if shirt.side is side), key=lambda shirt: shirt.number)


def whole_match(halves: Sequence[Report]) -> Report:
    """Add up the reports of a match's halves."""
    first = halves[0]
    whole = Report(first.log, first.pitch, HeatMap(first.pitch), first.names, halves=list(halves))
    whole.start, whole.end = first.start, max(half.end for half in halves)
    whole.score = sum(half.score[0] for half in halves), sum(half.score[1] for half in halves)
    for half in halves:
        whole.events += half.events
        whole.ball_heat.seconds += half.ball_heat.seconds
        for side in Side:
            whole.threat[side] += half.threat[side]
            whole.attacking[side] += half.attacking[side]
        for shirt, record in half.players.items():
            total = whole.record_of(shirt)
            total.heat.seconds += record.heat.seconds
            total.distance += record.distance
            total.possession += record.possession
    return whole


class Totals(NamedTuple):
    goals: int
    possession_seconds: float
    possession_share: float
    kicks: int
    passes: int
    shots: int
    shots_on_target: int
    falls: int
    distance_m: float
    fouls: dict[str, int]
    restarts: dict[str, int]


def totals(report: Report, side: Side, number: int | None = None) -> Totals:
    """Return the figures of the player with that `number`, or of the whole team if there is none."""
    events = [event for event in report.events if event.side is side and number in (None, event.number)]
    records = [report.players[shirt] for shirt in report.shirts(side) if number in (None, shirt.number)]
    counts = Counter(event.kind for event in events)
    possession = sum(record.possession for record in records)
    return Totals(
        goals=counts[Kind.GOAL],
        possession_seconds=round(float(possession), 1),
        possession_share=round(possession / (sum(record.possession for record in report.players.values()) or 1), 3),
        kicks=counts[Kind.KICK],
        passes=counts[Kind.PASS],
        shots=counts[Kind.SHOT],
        shots_on_target=sum(event.detail == ON_TARGET for event in events),
        falls=counts[Kind.FALL],
        distance_m=round(float(sum(record.distance for record in records)), 1),
        fouls=dict(Counter(event.detail for event in events if event.kind is Kind.FOUL)),
        restarts=dict(Counter(event.detail for event in events if event.kind is Kind.RESTART)),
    )
