"""The arena's main loop, which steps the simulation and serves its two ports."""

import math
import signal
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import trio

from arena.monitor import MonitorStream, monitor_log
from arena.ports.agents import AgentPort
from arena.ports.link import Listener
from arena.ports.log import log
from arena.ports.monitors import MonitorPort
from arena.ports.trainer import Trainer
from arena.referee.game import MatchOptions
from arena.simulation import Simulation
from basics.errors import UserError
from basics.stop_signals import stop_signals
from comms.simspark.command_reader import read_commands
from soccer.field import CYCLE

_SHORTEST_CYCLE = 0.75 * CYCLE  # s; catching up after a late cycle must still leave the agents time to answer


@dataclass(frozen=True)
class ServerSettings:
    host: str = "127.0.0.1"
    agent_port: int = 3100  # 0 takes any free port
    monitor_port: int = 3200
    sync: bool = False  # wait for every agent's `(syn)`
    fast: bool = False  # do not wait for the wall clock
    sync_timeout: float = 10.0  # s after which a silent agent is dropped in sync mode
    truth: bool = False  # add the true places of the head and the ball to vision
    log: Path | None = None  # where to write a monitor log
    seed: int = 0
    rules: MatchOptions = field(default_factory=MatchOptions)

    def __post_init__(self) -> None:
        if math.isnan(self.sync_timeout + self.rules.half_seconds + (self.rules.kick_off_after or 0)):
            raise UserError("A time cannot be nan. Give a number of seconds.")


class Serving(NamedTuple):
    """What a server that has started reports: the ports that it really has, and its simulation."""

    agent_port: int
    monitor_port: int
    simulation: Simulation


async def serve(settings: ServerSettings, task_status: trio.TaskStatus[Serving] = trio.TASK_STATUS_IGNORED) -> None:
    """Run until cancelled, or until a trainer sends `(killsim)`. `nursery.start` returns once the ports listen."""
    with ExitStack() as stack:
        for_agents = stack.enter_context(closing(Listener(settings.host, settings.agent_port, "agent")))
        for_monitors = stack.enter_context(closing(Listener(settings.host, settings.monitor_port, "monitor")))
        await trio.to_thread.run_sync(warm_up, abandon_on_cancel=True)
        for_agents.listen()
        for_monitors.listen()
        simulation = Simulation(settings.seed, settings.rules)
        record = stack.enter_context(monitor_log(simulation, settings.log))
        agents = stack.enter_context(closing(AgentPort(for_agents, simulation, settings.truth)))
        trainer = Trainer(simulation, agents.remove_robot)
        monitors = stack.enter_context(closing(MonitorPort(for_monitors, simulation, trainer)))
        log.info("listening", host=settings.host, agent_port=for_agents.port, monitor_port=for_monitors.port)
        task_status.started(Serving(for_agents.port, for_monitors.port, simulation))
        due = trio.current_time()
        while not trainer.wants_to_quit:
            agents.read()
            await agents.await_replies(settings.sync_timeout)
            monitors.read()
            agents.send(settings.sync)  # before the step, so that the agents think while the physics runs
            due = max(due + CYCLE, trio.current_time() + _SHORTEST_CYCLE)
            agents.hold(simulation.advance())
            monitors.send()
            record()
            if settings.fast and simulation.roster.robots:  # an empty field is no reason to spin a core
                due = trio.current_time()
                await trio.lowlevel.checkpoint()
            else:
                await trio.sleep_until(due)


def run_server(settings: ServerSettings) -> None:
    """Serve until Ctrl-C, SIGTERM or SIGHUP."""

    async def main() -> None:
        token = trio.lowlevel.current_trio_token()
        with trio.CancelScope() as scope:
            for number in stop_signals():
                signal.signal(number, lambda *_: token.run_sync_soon(scope.cancel))
            await serve(settings)

    trio.run(main)


def warm_up() -> None:
    """Compile or load every kernel, with two robots that collide."""
    simulation = Simulation()
    for number in (1, 2):
        slot = simulation.join("Warm", number, 0)
        simulation.place_robot(slot, (-5.0, 0.1 * number, 0.4))
        simulation.act(slot, read_commands(b"(he1 1)").action)
    simulation.advance()
    MonitorStream(simulation).frame()
