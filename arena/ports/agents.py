"""The agent port, which has one connection for each robot.

In sync mode the server waits in every cycle until each agent has sent `(syn)`, which says that its answer is complete.
"""

from dataclasses import dataclass

import trio

from arena.ports.link import MAX_CONNECTIONS, Closed, Link, Listener
from arena.ports.log import log
from arena.roster import Refused
from arena.simulation import Simulation
from basics.errors import UserError
from comms.simspark.command_reader import Commands, read_commands
from comms.simspark.percept import Percept
from comms.simspark.percept_writer import write_percept

# While they join, some agents answer without `(syn)` or not at all, since the real server does not insist on it yet.
_JOINING_PERCEPTS = 5  # an agent counts as joining for this many percepts
_JOINING_PATIENCE = 1.0  # s to wait for a joining agent's answer
_JOINING_SYN_PATIENCE = 0.05  # s to wait for its `(syn)`, once it has sent something else


@dataclass(slots=True, eq=False)
class _Agent:
    link: Link
    slot: int | None = None  # of its robot, once it has asked for one
    percept: bytes | None = None  # its next one, held back until this cycle's commands are in
    percepts_sent: int = 0
    owes_syn: bool = False
    has_spoken: bool = False  # in this cycle
    was_refused: bool = False


class AgentPort:
    def __init__(self, listener: Listener, simulation: Simulation, truth: bool) -> None:
        self._listener = listener
        self._simulation = simulation
        self._truth = truth
        self._agents: list[_Agent] = []

    def read(self) -> None:
        """Apply the commands that have arrived, in the order in which the agents connected."""
        if link := self._listener.accept():
            self._agents.append(_Agent(link))
            if len(self._agents) > MAX_CONNECTIONS:
                idle = next(agent for agent in self._agents if agent.slot is None)
                self._drop(idle, f"It has no robot, and there are over {MAX_CONNECTIONS} connections.")
        for agent in self._agents.copy():
            if not agent.owes_syn:
                self._read(agent)

    async def await_replies(self, patience: float) -> None:
        """Wait for each `(syn)` that is owed. Drop the agents that send none in `patience` seconds."""
        began = trio.current_time()
        awaited = [agent for agent in self._agents if agent.owes_syn]
        if len(awaited) > 1:
            # Being woken for each agent costs more than the physics. Most answer in order, so wait for the last.
            with trio.move_on_at(began + min(patience, _JOINING_PATIENCE)):
                await awaited[-1].link.wait_for_data()
        for agent in awaited:
            self._read(agent)
            while agent.owes_syn:
                await self._await_more(agent, began, patience)

    async def _await_more(self, agent: _Agent, began: float, patience: float) -> None:
        joining = agent.percepts_sent <= _JOINING_PERCEPTS
        deadline = began + (_JOINING_PATIENCE if joining else patience)
        if joining and agent.has_spoken:
            deadline = min(deadline, trio.current_time() + _JOINING_SYN_PATIENCE)
        with trio.move_on_at(deadline):
            await agent.link.wait_for_data()
        self._read(agent)
        if agent.owes_syn and trio.current_time() >= deadline:
            agent.owes_syn = False
            if not joining:
                self._drop(agent, f"It sent no (syn) for {patience:g} s.")

    def send(self, sync: bool) -> None:
        """Send the held percepts. The newest agent's goes first, since a joining team waits for that one."""
        for agent in reversed(self._agents):
            if agent.link.end_cycle() and agent.percept:
                agent.link.send(agent.percept)
            agent.percepts_sent += agent.percept is not None
            agent.owes_syn = sync and agent.percept is not None
            agent.has_spoken = False
            agent.percept = None

    def hold(self, percepts: dict[int, Percept]) -> None:
        """Write each agent's percept as text, and keep it for the next `send`."""
        for agent in self._agents:
            if agent.slot is not None:
                percept = percepts[agent.slot]
                robot_type = self._simulation.roster.robots[agent.slot].robot_type
                truth = self._simulation.truth(agent.slot) if self._truth and percept.vision else None
                agent.percept = write_percept(percept, robot_type, truth)

    def remove_robot(self, slot: int) -> None:
        """Take a robot off the field. Its agent's connection stays open."""
        self._simulation.leave(slot)
        for agent in self._agents:
            if agent.slot == slot:
                agent.slot = agent.percept = None
                agent.owes_syn = False

    def close(self) -> None:
        for agent in self._agents:
            agent.link.close()

    def _read(self, agent: _Agent) -> None:
        try:
            for payload in agent.link.receive():
                self._obey(agent, read_commands(payload))
        except Closed:
            self._drop(agent, None)
        except UserError as error:
            self._drop(agent, str(error))

    def _obey(self, agent: _Agent, commands: Commands) -> None:
        agent.has_spoken = True
        agent.owes_syn &= not commands.syn
        if agent.slot is None:
            if commands.scene is not None:
                agent.slot = self._simulation.add_robot(commands.scene)
                agent.percepts_sent = 0
        elif agent.percepts_sent:  # as on the real server, the other commands exist only from the first percept on
            if commands.init and agent.slot not in self._simulation.roster.players:
                self._enrol(agent, agent.slot, *commands.init)
            self._simulation.act(agent.slot, commands.action)

    def _enrol(self, agent: _Agent, slot: int, number: int, team_name: str) -> None:
        try:
            self._simulation.enrol(slot, team_name, number)
            log.info("joined", robot=self._simulation.roster.name(slot), side=self._simulation.side(slot).value)
        except Refused as refusal:
            if not agent.was_refused:
                self._simulation.place_robot(slot, (self._simulation.pose(slot).position[0], 0.0, 10.0))
                log.warning("refused", address=agent.link.address, reason=str(refusal))
            agent.was_refused = True

    def _drop(self, agent: _Agent, reason: str | None) -> None:
        """Close a connection and remove its robot. With no `reason`, the agent has left by itself."""
        name = "none" if agent.slot is None else self._simulation.roster.name(agent.slot)
        if reason:
            log.warning("dropped", robot=name, address=agent.link.address, reason=reason)
        elif agent.slot is not None:
            log.info("left", robot=name)
        if agent.slot is not None:
            self.remove_robot(agent.slot)
        agent.link.close()
        self._agents.remove(agent)
