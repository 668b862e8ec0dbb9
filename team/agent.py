"""One robot's time on the field, from percept bytes to command bytes. It does no I/O, so any process can run it."""

from time import perf_counter
from typing import NamedTuple

import numpy as np

from agents.player import Player
from agents.settings import PlayerSettings
from comms.action import Action
from comms.simspark.commands import SYN, write_action
from comms.simspark.percept import Percept
from comms.simspark.percept_reader import read_percept
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, robot_model
from team.connection.backoff import Backoff
from team.observation.kinds import Exchange, Health, Traffic
from team.observation.reporter import Reporter
from team.observation.stream import Outlet
from team.processes.watchdog import Hang, Watchdog


class Briefing(NamedTuple):
    settings: PlayerSettings
    generation: int  # counts the reloads


class Pilot:
    """A player that raises or hangs is replaced after a back-off. Meanwhile its robot stays where it is, and still."""

    def __init__(self, reporter: Reporter, briefing: Briefing, watchdog: Watchdog) -> None:
        self.vitals = reporter.vitals
        self._reporter, self._briefing, self._watchdog = reporter, briefing, watchdog
        self._player: Player | None = None
        self._generation = briefing.generation  # of the settings that the player has
        self._steps = 0
        self._backoff = Backoff()
        self._resting_cycles = 0

    def brief(self, briefing: Briefing) -> None:
        """The player gets the new settings before its next percept."""
        self._briefing = briefing

    def answer(self, payloads: list[bytes], outlet: Outlet) -> bytes:
        """One answer to all the percepts that were waiting: commands for the earlier ones would come too late."""
        started = perf_counter()
        percepts = list(map(read_percept, payloads))
        self._reporter.count(percepts)
        if self._resting_cycles > 0:
            self._resting_cycles -= len(percepts)
            return SYN
        try:
            self._watchdog.arm()
            player = self._current_player()
            action = think(player, percepts)
            reply = write_action(action)
            self._watchdog.disarm()
        except Exception as error:
            self._watchdog.disarm()
            self._report_exchange(outlet, payloads, None)
            return self._rest(outlet, error)
        if Health in outlet.wanted:
            self._reporter.health(outlet, perf_counter() - started)
        if Traffic in outlet.wanted:
            self._reporter.traffic(outlet, percepts, action.say)
        self._report_exchange(outlet, payloads, reply)
        return reply

    def portrait_due(self, outlet: Outlet) -> bool:
        return self._reporter.portrait_due(outlet)

    def portray(self, outlet: Outlet) -> None:
        """Describe the player for observers. Call this once the answer is on its way."""
        if self._player:
            self._reporter.portray(outlet, self._player, self._briefing.settings.robot_type)

    def _current_player(self) -> Player:
        settings, generation = self._briefing
        changed, self._generation = generation != self._generation, generation
        if self._player is None:
            self._steps = 0
            self._player = Player(self.vitals.number, self._reporter.side, settings, self._reporter.seed)
        elif changed:
            self._player.reconfigure(settings)
        return self._player

    def _report_exchange(self, outlet: Outlet, payloads: list[bytes], reply: bytes | None) -> None:
        if Exchange in outlet.wanted:
            self._reporter.exchange(outlet, self._generation, self._steps, payloads, reply)
        self._steps += 1

    def _rest(self, outlet: Outlet, error: Exception) -> bytes:
        """Drop the player, and stop its joints, which would otherwise keep their speeds."""
        self._player = None
        wait = self._backoff.wait_after_failure(self.vitals.cycles * CYCLE)
        self._resting_cycles = round(wait / CYCLE)
        self.vitals.restarts += 1
        self._reporter.failure(outlet, "player hung" if isinstance(error, Hang) else "player failed", error)
        speeds = np.full(JOINT_COUNT, np.nan)
        speeds[: len(robot_model(self._briefing.settings.robot_type).axes)] = 0.0
        return write_action(Action(speeds))


def think(player: Player, percepts: list[Percept]) -> Action:
    for percept in percepts:
        player.sense(percept)
    return player.act()
