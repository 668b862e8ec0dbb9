"""One half on the real server. Our seven play in this process, where they can be watched; the opponent in its own."""

from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack, closing

from agents.player import Player
from basics.progress import progress
from comms.mujoco import trainer
from lab.bench import Options
from lab.bench._staging import cpu_seconds, family
from lab.common.child import Child
from lab.matches.mujoco.remote import RemoteRobots
from lab.matches.mujoco.server import running_server, send_to_monitor
from lab.matches.mujoco.tally import Tally
from lab.matches.server_address import ServerAddress
from soccer.competitions import MUJOCO
from soccer.play_modes import Side
from team.processes.warming import warm_team
from team.settings.config import load_config

OPPONENT = "Opponent"
QUICK_SECONDS = 5
_LINE_UP_CYCLES = 100


def play_half(options: Options, side: Side, start: Callable[[ServerAddress], Child] | None, seed: int) -> Counter[str]:
    """Play a half, and return the counts of a `Tally` with the opponent's CPU time. The left team kicks off.

    `start` starts the opponent under the name `OPPONENT`. With None the field is empty.
    """
    config = load_config(options.config, name="Eleven", platform=MUJOCO.name)
    warm_team(config)
    with running_server() as server, closing(RemoteRobots(server)) as robots, ExitStack() as stack:
        opponent = None
        present = 0  # robots on the field
        for joining in Side:
            if joining is side:
                for number in MUJOCO.numbers:
                    robots.join(config.name, number)
                present += MUJOCO.team_size
            elif start:
                opponent = stack.enter_context(closing(start(server)))
                present += MUJOCO.team_size
                robots.await_robots(present, opponent.check)
            elif joining is Side.LEFT:
                _take_the_left_side(server)
        players = enumerate(config.players().items())
        team = {slot: Player(number, side, settings, 100 * seed + slot) for slot, (number, settings) in players}
        for _ in range(_LINE_UP_CYCLES):
            _step(robots, team)
        send_to_monitor(server, trainer.kick_off(Side.LEFT))
        spent = _cpu_milliseconds(opponent)
        counts = _play(robots, team, QUICK_SECONDS if options.quick else round(MUJOCO.rules.half_seconds))
        counts["opponent_cpu_ms"] = _cpu_milliseconds(opponent) - spent
        return counts


def _take_the_left_side(server: ServerAddress) -> None:
    """Join and leave under the opponent's name. The server keeps the left side for the first name that it hears."""
    with closing(RemoteRobots(server)) as visitor:
        visitor.join(OPPONENT, 1)


def _play(robots: RemoteRobots, team: dict[int, Player], seconds: int) -> Counter[str]:
    tally = Tally()
    with progress("Half", seconds) as advance:
        for second in range(1, seconds + 1):
            while robots.percepts[0].game.time < second:
                _step(robots, team)
                tally.add(team)
            advance(note=f"{tally.counts['goals_for']}:{tally.counts['goals_against']}")
    return tally.counts


def _step(robots: RemoteRobots, team: dict[int, Player]) -> None:
    robots.step({slot: player.step(robots.percepts[slot]) for slot, player in team.items()})


def _cpu_milliseconds(team: Child | None) -> int:
    return round(1000 * sum(map(cpu_seconds, family(team)))) if team else 0
