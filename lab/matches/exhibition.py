"""`eleven play`: a server on real ports, our team, an opponent and the inspector, all in one trio and in real time."""

import os
import sys
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import trio

from agents.tactic.faults import fault_kind, fault_title
from basics.errors import UserError, printable
from basics.standard_output import output_to_standard_error
from basics.stop_signals import delayed_stop
from lab.matches.match import Result, SimulatedMatch, play_match, warm_match
from lab.matches.venues import Booking, Venue, open_venue
from soccer.play_modes import PlayMode
from team.inspector.live import serve_live, show_finished_match
from team.launch import Observers, run_team, run_until_stopped
from team.observation.kinds import Notice, Observation
from team.observation.log import STANDARD_ERROR
from team.observation.stream import Stream
from team.processes.watchdog import Watchdog
from team.settings.config import TeamConfig, load_config
from team.settings.reload import LiveConfig
from team.supervisor import Entry, supervise

_LINE_UP_SECONDS = 2.0
_STOP_PATIENCE_SECONDS = 10.0  # for a cycle that hangs
_REFEREE_SECONDS = 0.02  # between two looks at the game's state


class Exhibition(NamedTuple):
    config: TeamConfig
    opponent: LiveConfig | None
    duration: float
    seed: int
    log: Path | None
    agent_port: int = 0  # 0 takes any free one
    monitor_port: int = 0

    def warm_up(self) -> None:
        warm_match(self.config, *([self.opponent.current] if self.opponent else []))


def load_opponent(who: str, ours: TeamConfig) -> LiveConfig | None:
    """Load the team that `--opponent` names. Only a copy of our own team follows the reloads."""
    word = who.lower()
    paths = {"self": ours.path, "shipped": None}
    if word == "none":
        return None
    if word not in paths and not os.path.exists(who):  # noqa: PTH110 (never raises)
        raise UserError(f"--opponent takes self, shipped, none or a team.yaml, and there is no '{printable(who)}'.")
    config = load_config(paths.get(word, Path(who)), platform=ours.file.platform)
    if config.name == ours.name:
        name = "Rival" if ours.name == "Opponent" else "Opponent"
        config = load_config(config.path, name=name, platform=ours.file.platform)
    return LiveConfig(config, reloads=word == "self")


def play_headless(exhibition: Exhibition, record: Path | None) -> Result:
    """Play as fast as possible, with no sockets and no inspector."""
    exhibition.warm_up()
    ours, opponent, duration, seed, log, *_ = exhibition
    right = opponent.current.players() if opponent else {}
    watchdog = Watchdog(ours.file.supervisor.hang_seconds, only_tactics=True)
    reported: set[tuple[str, ...]] = set()

    def after_each_cycle(match: SimulatedMatch[Any]) -> None:
        if stop.is_wanted:  # between two cycles, so that the log and the recording are whole
            stop.now()
        watchdog.postpone()
        watchdog.arm()
        for fault in match.faults:
            if fault_kind(fault) not in reported:
                reported.add(fault_kind(fault))
                _announce(f"{fault_title(fault)}: {fault}")

    with delayed_stop(_STOP_PATIENCE_SECONDS) as stop, watchdog.running(), output_to_standard_error():
        watchdog.arm()
        recording = (record, ours) if record else None
        return play_match(ours.players(), right, duration, seed, log, after_each_cycle, recording)


def play_live(exhibition: Exhibition, observers: Observers, keep_page: bool = False) -> Result:
    """Play in real time, until the match is over or Ctrl-C ends it.

    The server is in sync mode, so a slow machine slows the match and costs nobody a cycle.
    With `keep_page`, it returns only once no page shows the finished match.
    """
    match = _LiveMatch(exhibition, observers, keep_page)  # before compiling, so that an edit meanwhile is noticed
    exhibition.warm_up()
    started = time.perf_counter()
    run_until_stopped(match.play)
    return Result(match.score, match.game_seconds, match.wall_seconds or time.perf_counter() - started)


class _LiveMatch:
    def __init__(self, exhibition: Exhibition, observers: Observers, keep_page: bool) -> None:
        self.wall_seconds: float | None = None  # once the match has been played to its end
        self._keep_page = keep_page
        self.score = (0, 0)
        self.game_seconds = 0.0
        self._exhibition = exhibition
        self._observers = observers._replace(log_to=STANDARD_ERROR)
        self._ours = LiveConfig(exhibition.config)
        self._stream = Stream()

    async def play(self) -> None:
        """Play the match. The inspector is started here, so that it can outlive the team and the server."""
        started = time.perf_counter()
        config, _, duration, seed, log, *ports = self._exhibition
        booking = Booking(config.platform, self._stream, duration, seed, log, *ports)
        async with trio.open_nursery() as nursery:
            async with open_venue(booking) as venue:
                host, _, monitor_port = venue.address
                page = self._observers.inspect_host, self._observers.inspect_port or 0, self._observers.open_browser
                url = await nursery.start(serve_live, self._stream, self._ours, (host, monitor_port), *page)
                ended_at = await self._play_halves(venue, url)
            score = "{}:{}".format(*self.score)
            self.wall_seconds = time.perf_counter() - started
            stay = partial(
                _announce, f"The match is over, {score}. It stays until you close its page, or press Ctrl-C."
            )
            await show_finished_match(self._stream, ended_at, score, stay if self._keep_page else None)
            nursery.cancel_scope.cancel()

    async def _play_halves(self, venue: Venue, url: str) -> float:
        """Return the team's time at the final whistle."""
        host, agent_port, monitor_port = venue.address
        entry = Entry(host, agent_port, seed=self._exhibition.seed)
        observers = self._observers._replace(monitor_port=monitor_port, inspect_port=None)
        async with trio.open_nursery() as nursery:
            await nursery.start(run_team, self._ours, entry, observers, self._stream)
            while True:
                async with self._opponent_on_field(entry._replace(seed=entry.seed + 1)):
                    _announce(f"Watch the match at {url}  (Ctrl-C ends it)")
                    await self._referee(venue)
                    ended_at = self._stream.time
                if self.game_seconds >= self._exhibition.duration or not await venue.continue_after_game_over():
                    break
            nursery.cancel_scope.cancel()
        return ended_at

    @asynccontextmanager
    async def _opponent_on_field(self, entry: Entry) -> AsyncIterator[None]:
        opponent = self._exhibition.opponent
        stream = Stream()
        async with trio.open_nursery() as nursery:
            if opponent and not opponent.reloads:  # a copy of ours would only repeat our warnings
                nursery.start_soon(self._pass_on_warnings, stream, opponent.current.name)
            if opponent:
                await nursery.start(supervise, entry, opponent, stream)
            yield
            nursery.cancel_scope.cancel()

    async def _pass_on_warnings(self, stream: Stream, name: str) -> None:
        async def announce(notices: list[Observation]) -> None:
            for notice in notices:
                if isinstance(notice, Notice) and notice.level == "warning":
                    _announce(printable(f"{name}: {notice.event}: {notice.detail}", 1000))

        with stream.subscribe(Notice) as subscription:
            await subscription.feed(announce, _LINE_UP_SECONDS)

    async def _referee(self, venue: Venue) -> None:
        """Kick off when the players are in place, and return when the time or the server's game is over."""
        left, right = self.score  # from the earlier half, if that had another server
        epoch = self.game_seconds - venue.game().time
        while True:
            game = venue.game()
            self.game_seconds = epoch + game.time
            if self.score != (score := (left + game.score_left, right + game.score_right)):
                self.score = score
                _announce(f"Goal: {score[0]}:{score[1]} after {self.game_seconds:.0f} s")
            if self.game_seconds >= self._exhibition.duration or game.mode is PlayMode.GAME_OVER:
                return
            if game.mode is PlayMode.BEFORE_KICK_OFF:
                await trio.sleep(_LINE_UP_SECONDS)
                if venue.game().mode is PlayMode.BEFORE_KICK_OFF:  # unless the page's button came first
                    await venue.kick_off()
            await trio.sleep(_REFEREE_SECONDS)


def _announce(line: str) -> None:
    with suppress(OSError):  # a closed terminal is no reason to stop a match
        print(line, file=sys.stderr)
