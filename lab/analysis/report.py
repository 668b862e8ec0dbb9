"""What the analysis of one match holds. Teams are known by the side on which they began."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.play_modes import Side


class Shirt(NamedTuple):
    side: Side
    number: int


class Kind(StrEnum):
    GOAL = "goal"
    KICK = "kick"
    PASS = "pass"
    SHOT = "shot"
    FALL = "fall"
    FOUL = "foul"
    RESTART = "restart"


class Event(NamedTuple):
    time: float
    kind: Kind
    side: Side
    number: int | None = None
    detail: str = ""  # the type of a foul or a restart, a pass's receiver, ON_TARGET or OWN_GOAL


ON_TARGET = "on target"
OWN_GOAL = "own goal"


@dataclass
class HeatMap:
    """Seconds spent in each square metre, with the team that began on the left attacking positive x throughout."""

    seconds: Floats = field(default_factory=lambda: np.zeros((int(2 * HALF_WIDTH), int(2 * HALF_LENGTH))))

    def add(self, x: float, y: float, seconds: float) -> None:
        rows, columns = self.seconds.shape
        row, column = min(max(y + HALF_WIDTH, 0), rows - 1), min(max(x + HALF_LENGTH, 0), columns - 1)
        self.seconds[int(row), int(column)] += seconds


@dataclass
class PlayerRecord:
    distance: float = 0.0
    possession: float = 0.0  # seconds
    heat: HeatMap = field(default_factory=HeatMap)


@dataclass
class Report:
    log: str
    names: dict[Side, str] = field(default_factory=dict)
    score: tuple[int, int] = (0, 0)  # as the server last gave it
    start: float = 0.0  # game times
    end: float = 0.0
    events: list[Event] = field(default_factory=list)
    players: dict[Shirt, PlayerRecord] = field(default_factory=dict)
    ball_heat: HeatMap = field(default_factory=HeatMap)
    ball_course: list[tuple[float, float]] = field(default_factory=list)  # time and x
    warnings: list[str] = field(default_factory=list)

    def name(self, side: Side) -> str:
        return self.names.get(side, side.value.title())

    def shirts(self, side: Side) -> list[Shirt]:
        return sorted((shirt for shirt in self.players if shirt.side is side), key=lambda shirt: shirt.number)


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
    """Of one player, or with no number of the team."""
    events = [event for event in report.events if event.side is side and number in (None, event.number)]
    records = [report.players[shirt] for shirt in report.shirts(side) if number in (None, shirt.number)]
    counts, possession = Counter(event.kind for event in events), sum(record.possession for record in records)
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
