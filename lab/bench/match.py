"""Goals: halves against each `--peer`, on either side in turn; or, with no peer, against an empty field."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from basics.progress import progress
from lab.bench import Options
from lab.bench._staging import TEAMS, await_robots, kick_off, own_arena, start_peer, start_team
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.field import TEAM_SIZE

_HALVES, _HALVES_ON_A_SERVER = 8, 2
_HALF, _ALONE, _QUICK = 299, 120, 3  # seconds. At 300 a server has already begun the break


def run(options: Options) -> dict[str, float]:
    if not options.peers:
        scores = [_half(options, "", game, _QUICK if options.quick else _ALONE) for game in range(2)]
        return {"match_alone_goals": sum(ours for ours, _ in scores) / len(scores)}
    figures: dict[str, float] = {}
    halves = _HALVES_ON_A_SERVER if options.server or options.quick else _HALVES
    for name, command in options.peers.items():
        scores = [_half(options, command, game, _QUICK if options.quick else _HALF) for game in range(halves)]
        figures |= {
            f"match_{name}_halves": halves,
            f"match_{name}_halves_ahead": sum(ours > theirs for ours, theirs in scores),
            f"match_{name}_goals_for": sum(ours for ours, _ in scores),
            f"match_{name}_goals_against": sum(theirs for _, theirs in scores),
        }
    return figures


def _half(options: Options, peer: str, game: int, seconds: int) -> tuple[int, int]:
    """Our goals and theirs. A server remembers each name's side, so the teams change names to change sides."""
    our_place = game % 2 if peer else 0
    with _server(options, game) as server, ExitStack() as teams:
        for place, name in enumerate(TEAMS if peer else TEAMS[:1]):
            with closing(MonitorClient(server)) as monitor:
                if place == 0:
                    monitor.until(lambda each: not each.robots, "other robots to leave")
                ours = place == our_place
                team = start_team(server, name, options.config) if ours else start_peer(server, name, peer)
                await_robots(monitor, teams.enter_context(closing(team)), TEAM_SIZE * (place + 1))
        kick_off(server)
        with closing(MonitorClient(server)) as monitor, progress(f"Game {game + 1}", seconds) as advance:
            first = last = monitor.read().game
            for second in range(1, seconds + 1):
                last = monitor.until(lambda each: each.game.time >= second, "the game clock to run").game  # noqa: B023
                advance(note=f"{last.score_left}:{last.score_right}")
    goals = last.score_left - first.score_left, last.score_right - first.score_right
    return goals[our_place], goals[1 - our_place]


@contextmanager
def _server(options: Options, game: int) -> Iterator[ServerAddress]:
    if options.server:
        yield options.server
    else:
        with own_arena(f"--seed={options.seed + game}", "--sync", "--fast") as (arena, _):
            yield arena
