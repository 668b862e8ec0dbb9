"""The arena's speed, and how other teams' unchanged agents fare on it, beside the real server if one is given.

A `--peer` command starts one field player. `{host}`, `{port}` and `{team}` in it are filled in.
"""

import time
from contextlib import ExitStack, closing
from copy import deepcopy
from pathlib import Path

from agents.player import Player
from arena.ports.server import warm_up
from arena.simulation import Simulation
from basics.errors import UserError
from basics.progress import progress
from comms.action import Action
from comms.monitor.snapshot import Snapshot
from lab.bench import Options
from lab.bench._staging import TEAMS, await_robots, cpu_seconds, kick_off, own_arena, start_peer, start_team
from lab.bench.nao._peer_trials import Counts, PeerTrials
from lab.matches.monitor_client import MonitorClient
from lab.matches.server_address import ServerAddress
from soccer.field import BALL_RADIUS, CYCLE, TEAM_SIZE
from soccer.play_modes import PlayMode, Side
from team.settings.config import load_config

_WALKER = 9


def run(options: Options) -> dict[str, float]:
    warm_up()
    figures = _in_process(options)
    for name, command in options.peers.items():
        figures |= _fidelity(name, command, options)
    if Path("/proc/self/stat").exists():
        figures |= _match_cost(options)
    return figures


def _in_process(options: Options) -> dict[str, float]:
    """Time the simulation alone, by replaying the actions with which our player walks to a far ball."""
    settings = load_config(options.config).player(_WALKER)
    simulation = Simulation(options.seed)
    slot = simulation.join(settings.team_name, _WALKER, settings.robot_type)
    simulation.set_play_mode(PlayMode.PLAY_ON)
    simulation.place_robot(slot, (-10.0, 0.0, 0.4), 0.0)
    simulation.place_ball((10.0, 0.0, BALL_RADIUS))
    start = simulation.save()
    player = Player(_WALKER, Side.LEFT, settings, options.seed)
    script: list[dict[int, Action]] = [{}]
    for _ in range(100 if options.quick else 750):
        script.append({slot: deepcopy(player.step(simulation.step(script[-1])[slot]))})
    repeats = 2 if options.quick else 20
    began = time.process_time()
    for _ in range(repeats):
        simulation.restore(start)
        for actions in script:
            simulation.step(actions)
    cycle = (time.process_time() - began) / (repeats * len(script))
    figures = {"arena_one_robot_times_real_time": CYCLE / cycle, "arena_reset_one_robot_ms": _reset_ms(simulation)}
    simulation = Simulation(options.seed)
    for team in TEAMS:
        for number in range(1, TEAM_SIZE + 1):
            simulation.join(team, number, number % 5)
    return figures | {"arena_reset_22_robots_ms": _reset_ms(simulation)}


def _reset_ms(simulation: Simulation) -> float:
    checkpoint = simulation.save()
    began = time.process_time()
    for seed in range(200):
        simulation.restore(checkpoint, seed)
    return (time.process_time() - began) * 1000 / 200


def _fidelity(name: str, command: str, options: Options) -> dict[str, float]:
    counts = Counts(1, 1, 1) if options.quick else Counts(walks=3, kicks=20, falls=20)
    with own_arena("--sync", "--fast", f"--seed={options.seed}") as (arena, _):
        ours = _try_peer(f"{name} on the arena", command, arena, counts)
    figures = {f"arena_{name}_{key}": value for key, value in ours.items()}
    if options.server:
        for key, value in _try_peer(f"{name} on the server", command, options.server, counts).items():
            figures[f"server_{name}_{key}"] = value
            if key in ours and not key.endswith(("_samples", "_error")):
                figures[f"arena_{name}_{key}_percent_off"] = 100 * (ours[key] / value - 1)
    return figures


def _try_peer(title: str, command: str, server: ServerAddress, counts: Counts) -> dict[str, float]:
    with closing(MonitorClient(server)) as monitor, progress(title, sum(counts)) as advance:
        monitor.until(lambda each: not each.robots, "other robots to leave")
        with closing(start_peer(server, TEAMS[0], command)) as peer:
            joined = await_robots(monitor, peer, 1)
            return PeerTrials(monitor, joined.robots[0]).measure(counts, advance)


def _match_cost(options: Options) -> dict[str, float]:
    with own_arena("--sync", "--fast", f"--seed={options.seed}") as (arena, pid):
        figures = {"arena_cpu_per_cycle_ms": _cpu_per_cycle("22 robots on the arena", arena, pid, options)}
    if options.server and options.server_pid:
        real = _cpu_per_cycle("22 robots on the server", options.server, options.server_pid, options)
        figures |= {"server_cpu_per_cycle_ms": real, "arena_times_cheaper": real / figures["arena_cpu_per_cycle_ms"]}
    return figures


def _cpu_per_cycle(title: str, server: ServerAddress, pid: int, options: Options) -> float:
    """Return the server's CPU milliseconds in a cycle of two of our teams. No monitor stays connected meanwhile."""
    seconds = 3 if options.quick else 30
    with ExitStack() as stack:
        for index, name in enumerate(TEAMS, 1):
            team = stack.enter_context(closing(start_team(server, name, options.config)))
            with closing(MonitorClient(server, patience=300)) as monitor:
                await_robots(monitor, team, index * TEAM_SIZE)
        kick_off(server)
        first_time = last_time = _glance(server).game.time
        first_cpu = last_cpu = cpu_seconds(pid)
        with progress(title, seconds) as advance:
            while last_time < first_time + seconds:
                time.sleep(1.0)
                shown = int(last_time)
                last_time = _glance(server).game.time
                last_cpu = cpu_seconds(pid)
                advance(int(last_time) - shown)
        if len(_glance(server).robots) < 2 * TEAM_SIZE:
            raise UserError("A robot left the server while its CPU time was being measured.")
    return 1000 * CYCLE * (last_cpu - first_cpu) / (last_time - first_time)


def _glance(server: ServerAddress) -> Snapshot:
    with closing(MonitorClient(server)) as monitor:
        return monitor.read()
