"""Makes one player's observations, each when it is due and only if somebody wants it."""

import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from agents.beliefs import Game
from agents.decisions.decision import Decision
from agents.player import Player
from comms.percept import AnyPercept
from soccer.play_modes import Side
from team.observation.clock import LEAP_SECONDS
from team.observation.describe import describe_mind, unpacked
from team.observation.footwork import Footwork
from team.observation.influence import Influence
from team.observation.kinds import Exchange, Health, Notice, PackedSnapshot, Skeleton, Snapshot, Traffic, Whistle
from team.observation.plain import pack, unpack
from team.observation.stance import sensed_stance
from team.observation.stream import Outlet, Topic

_SKELETON_EVERY = 4  # cycles
_SNAPSHOT_EVERY = 10  # cycles
_HEALTH_EVERY = 25  # cycles
_SHOWN_CALLERS = 4  # of a function that has failed


@dataclass
class Counts:
    """One shirt number's counts. They outlive its players, connections and processes."""

    number: int
    time: float = 0.0  # of the last percept answered, on the team's clock
    cycles: int = 0
    missed: int = 0  # cycles that got no answer of their own
    restarts: int = 0
    dropped: int = 0  # observations that its process could not hand over in time
    failed_calls: int = 0  # of the user's tactic
    compiling: bool = False  # its process is compiling kernels, and has not hung

    def health(self, on_field: bool, think_times: list[float] | None = None) -> Health:
        times = think_times or [0.0]
        return Health(
            time=self.time,
            number=self.number,
            on_field=on_field,
            cycles=self.cycles,
            missed=self.missed,
            restarts=self.restarts,
            dropped=self.dropped,
            think_mean=round(sum(times) / len(times), 6),
            think_worst=round(max(times), 6),
        )


class Reporter:
    """Reports on one player during one stay on the field. Its methods are called around each of its answers."""

    def __init__(self, counts: Counts, side: Side, seed: int, epoch: float, cycle: float) -> None:
        """`epoch` is the server's time at which the team's clock shows 0."""
        self.counts = counts
        self.side = side
        self.seed = seed
        self._epoch = epoch
        self._cycle = cycle  # seconds
        self._turn = counts.number  # counts answers from the shirt number, to spread the team's reports over the cycles
        self._influence = Influence(counts.number)
        self._think_times: list[float] = []
        self._description_failed = False
        self._footwork = Footwork()
        self._game: Game | None = None  # as the last whistle told it
        self._planned_for: Decision | None = None
        self._due: list[Topic] = []  # what `describe` has yet to make

    def count(self, percepts: Sequence[AnyPercept]) -> None:
        """Move the player's clock and counts on, for the percepts that one answer is about to cover."""
        counts = self.counts
        step = percepts[-1].time - self._epoch - counts.time
        if not abs(step) < LEAP_SECONDS:  # no time, an absurd one, or a server's clock that was set: count cycles
            step = len(percepts) * self._cycle
        counts.time = round(counts.time + max(step, 0.0), 2)
        self._turn += 1
        counts.cycles += len(percepts)
        counts.missed += len(percepts) - 1

    def traffic(self, outlet: Outlet, percepts: Sequence[AnyPercept], said: str | None, player: Player) -> None:
        """Report what `player` heard in the `percepts` that it has just answered, and what it `said`."""
        time, last = self.counts.time, percepts[-1]
        if len(percepts) > 1:
            self._late_traffic(outlet, percepts)
        has_thought = player.decision is not self._planned_for
        changed = self._influence.changes(player) if last.heard or has_thought else None
        if said or changed or last.heard:
            fields = dict(player.decision.fields) if said else None
            outlet.publish(Traffic(time, self.counts.number, last.time, said, _heard(last), changed, fields or None))

    def _late_traffic(self, outlet: Outlet, percepts: Sequence[AnyPercept]) -> None:
        """Report what was heard in the percepts that got no answer of their own."""
        for percept in percepts[:-1]:
            if percept.heard and 0 < (age := percepts[-1].time - percept.time) < LEAP_SECONDS:
                time = round(self.counts.time - age, 2)
                outlet.publish(Traffic(time, self.counts.number, percept.time, None, _heard(percept)))

    def health(self, outlet: Outlet, think_time: float) -> None:
        self._think_times.append(think_time)
        if self._turn % _HEALTH_EVERY == 0:
            outlet.publish(self.counts.health(True, self._think_times))
            self._think_times = []

    @property
    def description_due(self) -> bool:
        return bool(self._due)

    def plan_description(self, outlet: Outlet, player: Player) -> None:
        """Note what `describe` is to make once the answer is on its way. Call this after each answer."""
        has_thought = player.decision is not self._planned_for
        if not (has_thought or self._turn % 2 == 0 or self._footwork.is_at_the_ball):
            return  # all the regular observations fall on even turns
        self._planned_for = player.decision
        wanted = outlet.wanted
        if (PackedSnapshot in wanted or Snapshot in wanted) and self._is_snapshot_due(player, wanted):
            self._due.append(Snapshot)
        if self._turn % _SKELETON_EVERY == 0 and Skeleton in wanted:
            self._due.append(Skeleton)
        if has_thought and Whistle in wanted and _is_news(player.beliefs.game, self._game):
            self._due.append(Whistle)

    def _is_snapshot_due(self, player: Player, wanted: frozenset[Topic]) -> bool:
        """Return whether the player's state should be described in this turn.

        A live page that has the truth draws the robots by that, and needs fewer snapshots of a player away from the
        ball.
        """
        if self._footwork.has_changed(self.counts.time, player):
            return True
        if self._turn % _SNAPSHOT_EVERY:
            return False
        decision = player.decision
        is_involved = decision.reason.goes_for_ball or decision.move.alert or decision.move.ready
        needs_all = Skeleton in wanted or Snapshot in wanted
        return is_involved or needs_all or self._turn % (2 * _SNAPSHOT_EVERY) == 0

    def describe(self, outlet: Outlet, player: Player, robot_type: int) -> None:
        """Make the observations that are due and take time. A fault in them must not cost the player its place."""
        time, number = self.counts.time, self.counts.number
        due, self._due = self._due, []
        try:
            if Skeleton in due:
                body = player.robot.body
                outlet.publish(Skeleton(time, number, robot_type, sensed_stance(body.up, body.joints)))
            if Whistle in due:
                self._game = player.beliefs.game
                outlet.publish(Whistle(time, number, self.side.value, unpack(pack(self._game), Game)))
            if Snapshot in due:
                packed = describe_mind(time, number, self.side, player, self._footwork.state)
                if PackedSnapshot in outlet.wanted:
                    outlet.publish(packed)
                if Snapshot in outlet.wanted:
                    outlet.publish(unpacked(packed))
        except Exception as error:
            if not self._description_failed:
                self._description_failed = True
                self.failure(outlet, "cannot be observed", error)

    def exchange(self, outlet: Outlet, generation: int, step: int, payloads: list[bytes], reply: bytes | None) -> None:
        """Report one answer and its percepts byte for byte, so that it can be replayed."""
        exchange = Exchange(
            time=self.counts.time,
            number=self.counts.number,
            side=self.side.value,
            seed=self.seed,
            generation=generation,
            step=step,
            percepts=[payload.decode("latin-1") for payload in payloads],
            reply=reply.decode("latin-1") if reply else None,
        )
        outlet.publish(exchange)

    def failure(self, outlet: Outlet, event: str, error: BaseException) -> None:
        """Report an error with its innermost callers. Their source is not read, which would delay team-mates."""
        places = [
            f"{'/'.join(Path(frame.f_code.co_filename).parts[-2:])}:{line} {frame.f_code.co_name}"
            for frame, line in traceback.walk_tb(error.__traceback__)
        ]
        detail = f"{type(error).__name__}: {error} (in {' > '.join(places[-_SHOWN_CALLERS:])})"
        outlet.publish(Notice(self.counts.time, "warning", event, detail, self.counts.number, self.counts.cycles))
        outlet.publish(self.counts.health(on_field=True))


def _is_news(game: Game, told: Game | None) -> bool:
    """Tell whether anything but the time has changed."""
    return told is None or game != told._replace(time=game.time)


def _heard(percept: AnyPercept) -> list[tuple[str, str, bool]]:
    """Return each message's team and text, and whether it is the player's own echo, which has no direction."""
    return [(team, text, direction is None) for team, _, direction, text in percept.heard]
