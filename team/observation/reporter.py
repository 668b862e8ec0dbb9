"""One player's counts, and the making of its observations."""

import traceback
from dataclasses import dataclass
from pathlib import Path

from agents.player import Player
from comms.simspark.percept import Percept
from soccer.field import CYCLE
from soccer.play_modes import Side
from team.observation.describe import MindDescriber, describe_body
from team.observation.kinds import Exchange, Health, Notice, Skeleton, Snapshot, Traffic
from team.observation.stream import Outlet

_LONGEST_GAP = 600.0  # seconds between two percepts
_SKELETON_EVERY, _SNAPSHOT_EVERY, _HEALTH_EVERY = 2, 10, 25  # cycles
_SHOWN_CALLERS = 4


@dataclass
class Vitals:
    """One shirt number's counts. They outlive its players, connections and processes."""

    number: int
    time: float = 0.0  # of the last percept answered, on the team's clock
    cycles: int = 0
    missed: int = 0
    restarts: int = 0
    dropped: int = 0
    compiling: bool = False  # its process is silent for a reason

    def health(self, on_field: bool, think_times: list[float] | None = None) -> Health:
        times = think_times or [0.0]
        counts = self.cycles, self.missed, self.restarts, self.dropped
        return Health(
            self.time, self.number, on_field, *counts, round(sum(times) / len(times), 6), round(max(times), 6)
        )


class Reporter:
    def __init__(self, vitals: Vitals, side: Side, seed: int, epoch: float) -> None:
        """`epoch` is the server's time at which the team's clock shows 0."""
        self.vitals, self.side, self.seed = vitals, side, seed
        self._epoch, self._describer = epoch, MindDescriber(vitals.number, side)
        self._turn = vitals.number  # spreads the team's observations over the cycles
        self._think_times: list[float] = []
        self._portrait_failed = False

    def count(self, percepts: list[Percept]) -> None:
        vitals = self.vitals
        time = round(percepts[-1].time - self._epoch, 2)
        if 0 < time - vitals.time < _LONGEST_GAP:  # a frame with no time, or an absurd one, leaves the clock alone
            vitals.time = time
        self._turn += 1
        vitals.cycles += len(percepts)
        vitals.missed += len(percepts) - 1

    def traffic(self, outlet: Outlet, percepts: list[Percept], said: str | None) -> None:
        for age, percept in zip(range(len(percepts) - 1, -1, -1), percepts, strict=True):
            own = said if age == 0 else None
            if own or percept.heard:
                heard = [(team, text, direction is None) for team, _, direction, text in percept.heard]
                time = round(self.vitals.time - age * CYCLE, 2)
                outlet.publish(Traffic(time, self.vitals.number, percept.time, own, heard))

    def health(self, outlet: Outlet, think_time: float) -> None:
        self._think_times.append(think_time)
        if self._turn % _HEALTH_EVERY == 0:
            outlet.publish(self.vitals.health(True, self._think_times))
            self._think_times = []

    def portrait_due(self, outlet: Outlet) -> bool:
        return self._skeleton_due(outlet) or self._snapshot_due(outlet)

    def portray(self, outlet: Outlet, player: Player, robot_type: int) -> None:
        """The observations that take time to make. A fault in them must not cost the player its place."""
        time = self.vitals.time
        try:
            if self._skeleton_due(outlet):
                outlet.publish(describe_body(time, self.vitals.number, robot_type, player.robot.body))
            if self._snapshot_due(outlet):
                outlet.publish(self._describer.describe(time, player))
        except Exception as error:
            if not self._portrait_failed:
                self._portrait_failed = True
                self.failure(outlet, "cannot be observed", error)

    def exchange(self, outlet: Outlet, generation: int, step: int, payloads: list[bytes], reply: bytes | None) -> None:
        percepts = [payload.decode("latin-1") for payload in payloads]
        who = self.vitals.number, self.side.value, self.seed, generation, step
        outlet.publish(Exchange(self.vitals.time, *who, percepts, reply.decode("latin-1") if reply else None))

    def failure(self, outlet: Outlet, event: str, error: Exception) -> None:
        """The error and its innermost callers. Reading their source lines would take the team-mates' time."""
        places = [
            f"{'/'.join(Path(frame.f_code.co_filename).parts[-2:])}:{line} {frame.f_code.co_name}"
            for frame, line in traceback.walk_tb(error.__traceback__)
        ]
        detail = f"{type(error).__name__}: {error} (in {' > '.join(places[-_SHOWN_CALLERS:])})"
        outlet.publish(Notice(self.vitals.time, "warning", event, detail, self.vitals.number, self.vitals.cycles))
        outlet.publish(self.vitals.health(on_field=True))

    def _skeleton_due(self, outlet: Outlet) -> bool:
        wanted = outlet.wanted
        return self._turn % _SKELETON_EVERY == 0 and (Skeleton in wanted or (Skeleton, self.vitals.number) in wanted)

    def _snapshot_due(self, outlet: Outlet) -> bool:
        return self._turn % _SNAPSHOT_EVERY == 0 and Snapshot in outlet.wanted
