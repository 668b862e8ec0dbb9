"""Goals: a league of halves against each `--peer`; or, with no peer, against an empty field.

A league needs two teams and starts its own servers, so the empty field and `--server` are staged here.
"""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from basics.extras import require
from basics.progress import progress
from lab.bench import Options
from lab.bench._staging import TEAMS, await_robots, kick_off, own_arena, start_peer, start_team
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.competitions import SIMSPARK
from soccer.field import TEAM_SIZE

_HALVES = 8
_HALVES_ON_A_SERVER = 2
_HALF_SECONDS = 299  # at 300 a server has already begun the break
_ALONE_SECONDS = 120
_QUICK_SECONDS = 3


def run(options: Options) -> dict[str, float]:
    if not options.peers:
        seconds = _QUICK_SECONDS if options.quick else _ALONE_SECONDS
        scores = [_staged_half(options, "", game, seconds) for game in range(2)]
        return {"match_alone_goals": sum(ours for ours, _ in scores) / len(scores)}
    figures: dict[str, float] = {}
    for name, command in options.peers.items():
        scores = _scores_against(command, options)
        figures |= {
            f"match_{name}_halves": len(scores),
            f"match_{name}_halves_ahead": sum(ours > theirs for ours, theirs in scores),
            f"match_{name}_goals_for": sum(ours for ours, _ in scores),
            f"match_{name}_goals_against": sum(theirs for _, theirs in scores),
        }
    return figures


def _scores_against(peer: str, options: Options) -> list[tuple[int, int]]:
    halves = _HALVES_ON_A_SERVER if options.server or options.quick else _HALVES
    seconds = _QUICK_SECONDS if options.quick else _HALF_SECONDS
    if options.server:
        return [_staged_half(options, peer, game, seconds) for game in range(halves)]
    require("lab")
    from lab.bench._leagues import halves_against

    played = halves_against(peer, halves, seconds, options, SIMSPARK.name)
    return [(half.goals_for, half.goals_against) for half in played]


def _staged_half(options: Options, peer: str, game: int, seconds: int) -> tuple[int, int]:
    """Return our goals and theirs. A server remembers each name's side, so the teams change names to change sides."""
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
