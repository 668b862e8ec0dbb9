"""One robot's time on the field, from percept bytes to command bytes. It does no I/O, so any process can run it."""

from collections.abc import Sequence
from time import perf_counter
from typing import NamedTuple

from agents.player import Player
from agents.settings import PlayerSettings
from agents.tactic.guard import Hang
from comms.action import Action
from comms.percept import AnyPercept
from team.connection.backoff import Backoff
from team.observation.kinds import Exchange, Health, Traffic
from team.observation.reporter import Reporter
from team.observation.stream import Outlet
from team.processes.watchdog import Watchdog


class Revision(NamedTuple):
    """A player's settings as of one reload."""

    settings: PlayerSettings
    generation: int  # counts the reloads


class Agent:
    """Runs one player. If it raises or hangs, it is replaced after a back-off, and its robot stands still meanwhile."""

    def __init__(self, reporter: Reporter, revision: Revision, watchdog: Watchdog) -> None:
        self.counts = reporter.counts
        self._reporter = reporter
        self._revision = revision
        self._watchdog = watchdog
        self._platform = revision.settings.platform
        self._player: Player | None = None
        self._generation = revision.generation  # of the settings that the player has
        self._steps = 0  # exchanges since the player was made
        self._backoff = Backoff()
        self._resting_cycles = 0  # until a player that has failed is replaced
        self._faults_taken = 0
        self._failed_calls_counted = 0

    def reconfigure(self, revision: Revision) -> None:
        """Keep the new settings, which the player gets before its next percept."""
        self._revision = revision

    def take_faults(self) -> list[str]:
        """Return what has gone wrong in the user's tactic since the last call, and count its failed calls."""
        if self._player is None:
            return []
        self.counts.failed_calls += self._player.failed_calls - self._failed_calls_counted
        self._failed_calls_counted = self._player.failed_calls
        faults = self._player.faults[self._faults_taken :]
        self._faults_taken += len(faults)
        return faults

    def answer(self, payloads: list[bytes], outlet: Outlet) -> bytes:
        """Return one reply to all the percepts that were waiting. Commands for the earlier ones would come too late."""
        started = perf_counter()
        percepts = list(map(self._platform.decode, payloads))
        self._reporter.count(percepts)
        if self._resting_cycles > 0:
            self._resting_cycles -= len(percepts)
            return self._platform.idle
        try:
            self._watchdog.arm()
            player = self._current_player()
            action = think(player, percepts)
            self._reporter.side = player.robot.side
            reply = self._platform.encode(action, self._reporter.side)
            self._watchdog.disarm()
        except (Exception, Hang) as error:
            self._watchdog.disarm()
            self._report_exchange(outlet, payloads, None)
            return self._rest(outlet, error)
        if Health in outlet.wanted:
            self._reporter.health(outlet, perf_counter() - started)
        if Traffic in outlet.wanted:
            self._reporter.traffic(outlet, percepts, action.say, player)
        self._reporter.plan_description(outlet, player)
        self._report_exchange(outlet, payloads, reply)
        return reply

    def description_due(self, outlet: Outlet) -> bool:
        return self._reporter.description_due

    def describe(self, outlet: Outlet) -> None:
        """Describe the player for observers. Call this once the answer is on its way."""
        if self._player:
            self._reporter.describe(outlet, self._player, self._revision.settings.robot_type)

    def _current_player(self) -> Player:
        """Return the player with the latest settings. Make a new one at the start, and after a failure."""
        settings, generation = self._revision
        changed = generation != self._generation
        self._generation = generation
        if self._player is None:
            self._steps = self._faults_taken = self._failed_calls_counted = 0
            self._player = Player(self.counts.number, self._reporter.side, settings, self._reporter.seed)
        elif changed:
            self._player.reconfigure(settings)
        return self._player

    def _report_exchange(self, outlet: Outlet, payloads: list[bytes], reply: bytes | None) -> None:
        if Exchange in outlet.wanted:
            self._reporter.exchange(outlet, self._generation, self._steps, payloads, reply)
        self._steps += 1

    def _rest(self, outlet: Outlet, error: BaseException) -> bytes:
        """Drop the player, and keep its robot still."""
        self._player = None
        cycle = self._platform.competition.cycle
        self._resting_cycles = round(self._backoff.wait_after_failure(self.counts.cycles * cycle) / cycle)
        self.counts.restarts += 1
        self._reporter.failure(outlet, "player hung" if isinstance(error, Hang) else "player failed", error)
        action = self._platform.freeze(self._revision.settings.robot_type)
        return self._platform.encode(action, self._reporter.side)


def think(player: Player, percepts: Sequence[AnyPercept]) -> Action:
    """Give the player all the percepts, and return its action after the last."""
    for percept in percepts:
        player.sense(percept)
    return player.act()
