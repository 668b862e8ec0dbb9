"""The server over real sockets."""

import math
import re
import signal
import socket
import subprocess
import sys
from contextlib import suppress

import pytest
import trio

from arena.ports.server import ServerSettings, serve
from basics.errors import UserError
from comms.framing import FrameReader, frame
from comms.simspark import trainer
from comms.simspark.commands import SYN, init_command, scene_command
from comms.simspark.monitor_reader import MonitorReader
from comms.simspark.percept_reader import read_percept, read_truth
from soccer.play_modes import PlayMode, Side


class Client:
    def __init__(self, stream):
        self.stream, self._reader, self._waiting = stream, FrameReader(), []

    async def send(self, payload):
        await self.stream.send_all(frame(payload))

    async def read(self):
        """The next payload, or None once the server has closed the connection."""
        with trio.fail_after(60), suppress(trio.BrokenResourceError):
            while not self._waiting and (data := await self.stream.receive_some()):
                self._waiting = self._reader.feed(data)
        return self._waiting.pop(0) if self._waiting else None

    async def read_to_end(self):
        while await self.read():
            pass


class Arena:
    """A sync server, and the agents that keep it going."""

    def __init__(self, serving):
        self.serving, self.simulation, self.agents = serving, serving.simulation, []

    async def connect(self, monitor=False):
        port = self.serving.monitor_port if monitor else self.serving.agent_port
        return Client(await trio.open_tcp_stream("127.0.0.1", port))

    async def cycle(self, count=1, replies=None):
        for _ in range(count):
            for agent in self.agents:
                await agent.send((replies or {}).get(agent, b"") + SYN)
            for agent in self.agents:
                agent.text = await agent.read()
                agent.percept = read_percept(agent.text)

    async def join(self, team="A", number=1):
        agent, robots = await self.connect(), self.simulation.roster.robots
        known = set(robots)
        await agent.send(scene_command(0))
        while not any(robots[slot].age > 1 for slot in robots.keys() - known):  # its first percept is on its way
            await (self.cycle() if self.agents else trio.sleep(0.01))
        await agent.read()
        self.agents.append(agent)
        await self.cycle(1, {agent: init_command(number, team)})
        await self.cycle()
        agent.identity = agent.percept.identity
        await self.cycle(4)
        return agent

    async def train(self, *commands):
        monitor = await self.connect(monitor=True)
        await monitor.send(b"".join(commands))
        await self.cycle(3)
        await monitor.stream.aclose()


@pytest.fixture
def start(nursery):
    async def start_arena(**settings):
        defaults = {"agent_port": 0, "monitor_port": 0, "sync": True, "fast": True, "sync_timeout": 60}
        return Arena(await nursery.start(serve, ServerSettings(**defaults | settings)))

    return start_arena


async def test_agents_join_move_and_talk_with_the_real_delay(start):
    arena = await start(truth=True)
    first, second = await arena.join("A", 7), await arena.join("B", 0)
    assert (first.identity, second.identity) == ((7, Side.LEFT), (1, Side.RIGHT))
    await arena.cycle(1, {first: b"(he1 1)(say hello)", second: b"(beam -3 4 0)"})
    assert (first.percept.joints[0], second.percept.heard) == (0, ())
    await arena.cycle()
    assert (first.percept.joints[0], second.percept.heard[0].text) == (pytest.approx(0.02, abs=2e-4), "hello")
    while not second.percept.vision:
        await arena.cycle()
    assert read_truth(second.text).head[:2] == pytest.approx((-3, 4), abs=0.06)


async def test_an_agent_may_join_without_syn(start):
    agent = await (await start()).connect()
    await agent.send(scene_command(1))
    await agent.read()
    await agent.send(init_command(2, "A"))
    await agent.read()
    await agent.send(SYN)
    assert read_percept(await agent.read()).identity == (2, Side.LEFT)


async def test_real_time_waits_for_nobody_and_never_runs_ahead(start):
    agent = await (await start(sync=False, fast=False)).connect()
    began = trio.current_time()
    await agent.send(scene_command(0))
    percepts = [await agent.read() for _ in range(26)]
    assert trio.current_time() - began > 0.48
    assert read_percept(percepts[-1]).time - read_percept(percepts[0]).time == pytest.approx(0.5)
    assert all(read_truth(payload) is None for payload in percepts)


async def test_a_refused_agent_keeps_its_percepts_and_the_log_says_why(start, capsys):
    arena = await start()
    await arena.join("A", 1)
    assert (await arena.join("A", 1)).identity is None
    assert "A cannot have number 1" in capsys.readouterr().err


async def test_a_silent_agent_is_dropped_by_name(start, capsys):
    arena = await start(sync_timeout=1.5)
    await arena.join("A", 1)
    silent = await arena.join("B", 9)
    await silent.stream.send_all(frame(SYN)[:6])
    arena.agents.remove(silent)
    await arena.cycle(3)
    assert await silent.read() is None
    assert re.search(r"robot='B 9'.*no \(syn\) for 1.5 s", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"GET / HTTP/1.1\r\n\r\n", "over the limit of 1 MiB"),
        (frame(b"(" * 100), "nested deeper"),
        (frame(b"") * 3000, "frames in one cycle"),
        (frame(b"(scene rsg/\x1b[2J)"), r"no scene 'rsg/\\x1b[2J'"),
    ],
    ids=range(4),
)
async def test_a_bad_client_loses_only_its_own_connection(start, capsys, data, reason):
    arena = await start()
    good, bad = await arena.join("A", 1), await arena.join("A", 2)
    arena.agents.remove(bad)
    await bad.stream.send_all(data)
    await arena.cycle(3)
    await bad.read_to_end()
    assert reason in capsys.readouterr().err
    assert arena.agents == [good] and (await arena.join("A", 2)).identity == (2, Side.LEFT)


async def test_absurd_commands_leave_the_physics_sound(start):
    arena = await start()
    agent = await arena.join()
    await arena.cycle(5, {agent: b"(he1 1e999)(he2 nan)(lle4 -inf)(beam 1e308 1e308 1e308)\xff\x00(say \xe9)"})
    assert agent.percept.joints[:2] == pytest.approx((4 * 0.02 * 6.14, 0), abs=0.02)
    assert b"nan" not in agent.text and math.isfinite(sum(arena.simulation.pose(0).position))


async def test_readers_that_lag_miss_whole_frames_and_hold_nobody_up(start):
    arena = await start()
    await arena.join()
    monitor = await arena.connect(monitor=True)
    await arena.cycle(5000)
    await arena.train(trainer.set_score(4, 2))
    reader, frames = MonitorReader(), 0
    while reader.read(await monitor.read()).game[2:] != (4, 2):
        frames += 1
        await arena.cycle(2)
    assert 0 < frames < 2500


async def test_trainer_commands(start):
    arena = await start()
    agent, simulation = await arena.join(), arena.simulation
    await arena.train(trainer.kick_off(Side.RIGHT), trainer.set_time(100), trainer.set_score(1, 2))
    assert agent.percept.game == (pytest.approx(100, abs=0.1), PlayMode.PLAY_ON, 1, 2)  # overdue, so a drop ball
    await arena.train(trainer.place_ball((14, 1, 0.042)), trainer.DROP_BALL)
    assert simulation.ball[:2] == pytest.approx((13.2, 3))
    await arena.train(trainer.place_ball(None, (-1, 0, 0)), trainer.set_play_mode(PlayMode.OFFSIDE_LEFT))
    assert simulation.ball[0] < 13.19 and agent.percept.game.mode is PlayMode.OFFSIDE_LEFT
    for command, place in (
        (b"(agent (unum 1) (team Left) (move 3 4 0.4 0))", (3, 4)),
        (trainer.place_robot(Side.LEFT, 1, (1, 2, 0.4)), (1, 2)),
        (b"(agent (unum 1) (team Left) (battery 3))(select)(agent)", (-1.5, 2)),
        (b"(repos)", (-3.6, -10.5)),
    ):
        await arena.train(command)
        assert (*simulation.pose(0).position[:2], simulation.pose(0).heading) == pytest.approx((*place, 1.57), abs=0.01)


async def test_bad_trainer_commands_are_logged_and_skipped(start, capsys):
    arena = await start()
    await arena.join()
    bad = [b"(ball (pos 1 nan 0))", b"(ball (vel 1e30 0 0))", b"(time -1)", b"(score (left 1))", b"(playMode Lunch)"]
    bad += [b"(agent (unum 5) (team Left) (pos 0 0 1))", b"(select (unum -1))(kill)", b"(dance)", b"() x (())"]
    for command in bad:
        await arena.train(command)
    assert capsys.readouterr().err.count("skipped a trainer command") == len(bad)
    assert (arena.simulation.game_state, len(arena.simulation.roster.robots)) == (
        (0, PlayMode.BEFORE_KICK_OFF, 0, 0),
        1,
    )


async def test_a_monitor_gets_full_frames_on_request_and_when_a_robot_goes(start):
    arena = await start()
    await arena.join("A", 1)
    killed, monitor, reader = await arena.join("A", 2), await arena.connect(monitor=True), MonitorReader()
    seen = []
    for command in (b"", b"", trainer.REQUEST_FULL_FRAME, b"", b"(kill (unum 2) (team Left))"):
        await monitor.send(command)
        if b"kill" in command:
            arena.agents.remove(killed)
            await killed.send(SYN)
        await arena.cycle(2)
        payload = await monitor.read()
        seen.append((b"(RSG" in payload, len(reader.read(payload).robots)))
    assert seen == [(True, 2), (False, 2), (True, 2), (False, 2), (True, 1)]


async def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with pytest.raises(UserError, match=f"monitor port 127.0.0.1:{port} is already in use"):
            await serve(ServerSettings(agent_port=0, monitor_port=port))


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, b"(killsim)"])
def test_the_command_ends_cleanly_and_leaves_its_log(tmp_path, ending):
    command = [sys.executable, "-m", "eleven", "arena", "--agent-port=0", "--monitor-port=0", f"--log={tmp_path}/m.log"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            host, port = re.search(r"host=(\S+).*monitor_port=(\d+)", server.stderr.readline()).groups()
            assert host == "127.0.0.1"
            with socket.create_connection((host, int(port)), 60) as monitor:
                assert monitor.recv(100)
                monitor.sendall(frame(ending)) if isinstance(ending, bytes) else server.send_signal(ending)
                assert (server.wait(60), server.stderr.read()) == (0, "")
        finally:
            server.kill()
    assert MonitorReader().read((tmp_path / "m.log").read_bytes().splitlines()[0]).game.time == 0
