"""`eleven play`: the arena on real ports, our team, an opponent and the inspector, all in one trio and in real time."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import trio

from arena.ports.server import ServerSettings, serve, warm_up
from arena.referee.game import Rules
from arena.simulation import Simulation
from lab.matches.match import HALF_SECONDS, Result, play_match
from soccer.play_modes import PlayMode
from team.launch import Observers, run_team, run_until_stopped
from team.observation.log import STANDARD_ERROR
from team.observation.stream import Stream
from team.processes.warming import warm_team
from team.settings.config import TeamConfig, load_config
from team.settings.reload import LiveConfig
from team.supervisor import Entry, supervise

_HOST = "127.0.0.1"
_LINE_UP_SECONDS = 2.0
_REFEREE_SECONDS = 0.02
_SYNC_TIMEOUT = 86_400.0  # the teams are in this process, so a silence means that it was suspended


class Exhibition(NamedTuple):
    config: TeamConfig
    against_self: bool
    duration: float
    seed: int
    log: Path | None

    def opponent(self) -> TeamConfig | None:
        name = "Rival" if self.config.name == "Opponent" else "Opponent"
        return load_config(self.config.path, name=name) if self.against_self else None


def play_headless(exhibition: Exhibition) -> Result:
    """Flat out, with no sockets."""
    config, opponent = exhibition.config, exhibition.opponent()
    warm_team(config, also=warm_up)
    right = opponent.players() if opponent else {}
    return play_match(config.players(), right, exhibition.duration, exhibition.seed, exhibition.log)


def play_live(exhibition: Exhibition, observers: Observers) -> Result:
    """Ctrl-C ends it early. The arena is in sync mode, so a slow machine slows the match and costs nobody a cycle."""
    ours, opponent = LiveConfig(exhibition.config), exhibition.opponent()
    theirs = LiveConfig(opponent) if opponent else None
    warm_team(exhibition.config, also=warm_up)
    rules = Rules(max(HALF_SECONDS, exhibition.duration / 2))
    settings = ServerSettings(
        _HOST, 0, 0, sync=True, sync_timeout=_SYNC_TIMEOUT, log=exhibition.log, seed=exhibition.seed, rules=rules
    )
    result, started = Result((0, 0), 0.0, 0.0), time.perf_counter()

    async def play() -> None:
        nonlocal result
        async with trio.open_nursery() as nursery:
            arena = await nursery.start(serve, settings)
            entry = Entry(_HOST, arena.agent_port, seed=exhibition.seed)
            watched = observers._replace(log_to=STANDARD_ERROR, monitor_port=arena.monitor_port)
            url = await nursery.start(run_team, ours, entry, watched)
            if theirs:
                await nursery.start(supervise, entry._replace(seed=exhibition.seed + 1), theirs, Stream())
            _announce(f"Watch the match at {url}  (Ctrl-C ends it)")
            try:
                await _referee(arena.simulation, exhibition.duration)
            finally:
                game = arena.simulation.game_state
                result = Result((game.score_left, game.score_right), game.time, time.perf_counter() - started)
            nursery.cancel_scope.cancel()

    run_until_stopped(play)
    return result


async def _referee(simulation: Simulation, duration: float) -> None:
    """Kick off each half, and return at the end."""
    score = (0, 0)
    while (game := simulation.game_state).time < duration and game.mode is not PlayMode.GAME_OVER:
        if score != (score := (game.score_left, game.score_right)):
            _announce(f"Goal: {game.score_left}:{game.score_right} after {game.time:.0f} s")
        if game.mode is PlayMode.BEFORE_KICK_OFF:
            await trio.sleep(_LINE_UP_SECONDS)
            if simulation.game_state.mode is PlayMode.BEFORE_KICK_OFF:  # unless the page's button came first
                simulation.kick_off()
        await trio.sleep(_REFEREE_SECONDS)


def _announce(line: str) -> None:
    with suppress(OSError):  # a closed terminal is no reason to stop a match
        print(line, file=sys.stderr)
