"""The team as eleven processes on a server, and then the same percepts through eleven Players in this process."""

from collections import defaultdict
from functools import partial

import trio

from agents.player import Player
from arena.ports.server import ServerSettings, serve
from basics.progress import progress
from comms.simspark.commands import write_action
from comms.simspark.percept_reader import read_percept
from comms.simspark.trainer import kick_off
from lab.bench._agreement import Agreement, Glimpse, share
from lab.matches.match import LINE_UP_SECONDS
from lab.matches.server_address import ServerAddress
from soccer.field import TEAM_SIZE
from soccer.play_modes import PlayMode, Side
from team.agent import think
from team.launch import run_until_stopped
from team.observation.kinds import Exchange, Scene
from team.observation.monitor import MonitorLink
from team.observation.stream import Stream
from team.settings.config import TeamConfig
from team.settings.reload import LiveConfig
from team.supervisor import Entry, supervise


def over_sockets(config: TeamConfig, server: ServerAddress | None, seconds: float, seed: int) -> dict[str, float]:
    """Play on `server`, or else on an arena of its own. Return the agreement, and the share of identical replies."""
    exchanges: list[Exchange] = []
    run_until_stopped(partial(_play, config, server, seconds, seed, exchanges))
    players: dict[int, Player] = {}
    cycles: dict[float, dict[int, Glimpse]] = defaultdict(dict)
    open_play = set()  # the times of its cycles
    same = 0
    for exchange in sorted(exchanges, key=lambda each: (each.time, each.number, each.step)):
        if exchange.step == 0:
            settings = config.player(exchange.number)
            players[exchange.number] = Player(exchange.number, Side(exchange.side), settings, exchange.seed)
        player = players[exchange.number]
        percepts = [read_percept(text.encode("latin-1")) for text in exchange.percepts]
        same += write_action(think(player, percepts)).decode("latin-1") == exchange.reply
        cycles[percepts[-1].time][exchange.number] = Glimpse.of(player)
        if percepts[-1].game.mode is PlayMode.PLAY_ON:
            open_play.add(percepts[-1].time)
    agreement = Agreement()
    complete = [time for time, team in cycles.items() if len(team) == TEAM_SIZE]
    for time in sorted(time for time in cycles if complete and min(complete) + 1 < time <= max(complete)):
        agreement.add(cycles[time], time in open_play)
    return agreement.figures("sockets_") | {"same_bytes_share": share(same, len(exchanges))}


async def _play(
    config: TeamConfig, server: ServerAddress | None, seconds: float, seed: int, exchanges: list[Exchange]
) -> None:
    stream = Stream()
    with stream.subscribe(Exchange, capacity=10**7) as answers:
        async with trio.open_nursery() as nursery:
            if server is None:
                arena = await nursery.start(serve, ServerSettings(agent_port=0, monitor_port=0, sync=True, fast=True))
                server = ServerAddress("127.0.0.1", arena.agent_port, arena.monitor_port)
            entry = Entry(server.host, server.agent_port, seed=seed, processes=True)
            await nursery.start(supervise, entry, LiveConfig(config), stream)
            await _wait(stream, LINE_UP_SECONDS)
            monitor = MonitorLink(server.host, server.monitor_port)
            nursery.start_soon(monitor.run, stream)
            with stream.subscribe(Scene), trio.move_on_after(10):
                while not monitor.send(kick_off()):
                    await trio.sleep(0.1)
                await _wait(stream, 1.0)
            with progress("On the server", round(seconds)) as advance:
                for _ in range(round(seconds)):
                    await _wait(stream, 1.0)
                    advance()
            nursery.cancel_scope.cancel()
        exchanges += [each for each in answers.drain() if isinstance(each, Exchange)]


async def _wait(stream: Stream, seconds: float) -> None:
    """Wait for `seconds` on the team's clock."""
    until = stream.time + seconds
    while stream.time < until:
        await trio.sleep(0.02)
