"""The supervisor on the real MuJoCo server, and each platform's team at the other's port."""

import os
import signal
from contextlib import ExitStack, closing, suppress
from functools import cache

import pytest
import trio

from arena.ports.server import ServerSettings, serve
from basics.errors import UserError
from comms.framing import frame
from lab.matches.mujoco.remote import RemoteRobots
from lab.matches.mujoco.server import running_server, server_process
from lab.matches.venues import Booking, open_venue
from soccer.t1 import JOINTS
from team.connection.join_queue import JoinQueue
from team.observation.kinds import Exchange
from team.observation.stream import Stream
from team.processes.warming import warm_team
from team.settings.config import copy_shipped_config, load_config
from tests.team.running_team import patient, running_team
from tests.team.scripted_server import until

ELBOW = JOINTS.index("left_elbow")


@cache
def mujoco_config():
    config = load_config(None, platform="mujoco")
    warm_team(config)
    return patient(config)


@pytest.fixture(scope="module")
def server():
    with running_server(sync=True, realtime=True) as address:
        yield address


def test_init_writes_one_platform_s_files_and_the_other_refuses_them(tmp_path):
    simspark, mujoco = copy_shipped_config(tmp_path / "a"), copy_shipped_config(tmp_path / "b", "mujoco")
    assert not (simspark.parent / "mujoco").exists()
    assert (len(load_config(mujoco).players()), load_config(mujoco).file.server.port) == (7, 60000)
    with pytest.raises(UserError, match=r"line \d+: platform: this configuration is for mujoco, not simspark"):
        load_config(mujoco, platform="simspark")


@pytest.mark.parametrize(
    ("text", "flag"), [("Platform: MuJoCo", None), ("name: Mine", "mujoco"), ("# empty", "mujoco")]
)
def test_the_file_or_the_flag_names_the_platform(tmp_path, text, flag):
    (tmp_path / "team.yaml").write_text(text)
    assert load_config(tmp_path, platform=flag).file.server.port == 60000


async def test_a_simspark_team_at_a_mujoco_port(server):
    with pytest.raises(UserError, match=r"behaves like the platform mujoco.*\nGive `--platform mujoco`"):
        async with running_team(server.agent_port, wait=3600):
            pass


async def test_a_mujoco_team_at_a_simspark_port(nursery):
    config = mujoco_config()
    arena = await nursery.start(serve, ServerSettings(agent_port=0, monitor_port=0))
    with pytest.raises(UserError, match=r"behaves like the platform simspark.*\nGive `--platform simspark`"):
        async with running_team(arena.agent_port, config=config, wait=3600):
            pass


async def test_a_mujoco_team_at_a_simspark_in_sync_mode_is_warned_and_then_told(nursery, monkeypatch):
    """That server answers nobody while it has a connection that has sent no `scene`."""
    greeting_has_left, warnings = trio.Event(), []

    async def serve_robot(stream):
        with suppress(trio.BrokenResourceError):
            is_greeting = b"(init" in await stream.receive_some()
            if not is_greeting:
                await greeting_has_left.wait()
                await stream.send_all(frame(b"(time (now 1.00))"))
            async for _ in stream:
                pass
            if is_greeting:
                greeting_has_left.set()

    config = mujoco_config()
    hurried = config.platform.join(1, "Eleven", 0)._replace(seconds_to_appear=3.0, start_up_seconds=0.0)
    monkeypatch.setattr(type(config.platform), "join", lambda *_: hurried)
    monkeypatch.setattr("team.connection.join_queue._SUSPICIOUS_SILENCE", 0.0)
    monkeypatch.setattr("team.connection.join_queue._WORRYING_SILENCE", 0.0)
    listeners = await trio.open_tcp_listeners(0, host="127.0.0.1")
    await nursery.start(trio.serve_listeners, serve_robot, listeners)
    queue = JoinQueue(config.platform, "127.0.0.1", listeners[0].socket.getsockname()[1], wait=3600)
    with pytest.raises(UserError, match="behaves like the platform simspark"):
        await queue.join(1, config.player(1), lambda event, detail: warnings.append(detail))
    assert "SimSpark in sync mode" in warnings[0]


async def test_a_tunnel_with_nothing_behind_it_is_not_taken_for_the_mujoco_server(nursery):
    listeners = await trio.open_tcp_listeners(0, host="127.0.0.1")
    await nursery.start(trio.serve_listeners, lambda stream: stream.aclose(), listeners)
    with pytest.raises(UserError, match="No SimSpark server answers"):
        async with running_team(listeners[0].socket.getsockname()[1], wait=0):
            pass


async def test_the_fifa_field_is_refused():
    with (
        server_process(flags=["--rules=fifa"], realtime=True) as fifa,
        pytest.raises(UserError, match=r"has the FIFA field of 105 x 68 m.*55 x 36 m.\nStart the server without"),
    ):
        async with running_team(fifa.address.agent_port, [3], config=mujoco_config()):
            pass


async def test_a_robot_moves_on_a_sequential_server_as_on_the_usual_one():
    """Without the added delay, the arms of the two robots are degrees apart as they fold."""
    config, courses, details = mujoco_config(), [], []
    for flags in ([], ["--sequential"]):
        with server_process(flags=flags, realtime=True) as running:
            async with running_team(running.address.agent_port, [2], config=config, observe=[Exchange]) as team:
                await until(lambda: team.stream.time > 0.5)
                percepts = [each.percepts[0].encode() for each in team.subscription.drain()]
                courses.append([config.platform.decode(each).joints[ELBOW] for each in percepts[:15]])
                details.append(team.notices("joined")[0].detail)
    assert ["adding the cycle of delay" in each for each in details] == [False, True]
    assert courses[1] == pytest.approx(courses[0], abs=0.02)
    assert min(courses[0]) < -1


def test_a_server_that_fails_has_its_last_lines_shown():
    """An unknown motor raises an error in the server's simulation."""
    with (
        pytest.raises(UserError, match=r"(?s)The server's last lines:\n.*KeyError.*nonsense"),
        running_server() as address,
        closing(RemoteRobots(address)) as robots,
    ):
        robots.join("Eleven", 2)
        robots._robots[0].send(b"(nonsense 0 0 0 0 0)")
        for _ in range(100):
            robots.step({})


async def test_play_shows_the_server_s_last_lines_when_it_drops_a_player_and_when_it_dies(capfd):
    stream, errors = Stream(), []
    with pytest.raises(UserError, match=r"(?s)The MuJoCo server was ended by signal 9.\nThe server's last.*Listening"):
        async with open_venue(Booking(mujoco_config().platform, stream, 10, 1, None, 0, 0)) as venue:
            stream.notify("warning", "left the field", "the server closed the connection")
            await until(lambda: errors.append(capfd.readouterr().err) or "[INFO]" in "".join(errors))
            os.kill(venue._running.child.pid, signal.SIGKILL)
            await trio.sleep(60)
    assert "A player has lost its connection. The server's last lines:" in "".join(errors)


async def test_a_taken_number_is_named(server):
    async with running_team(server.agent_port, [2], config=mujoco_config()):
        with pytest.raises(UserError, match=r"refused `init` for player 2 of Eleven: .*number 2 is taken"):
            async with running_team(server.agent_port, [2], config=mujoco_config()):
                pass


async def test_the_team_joins_a_restarted_mujoco_server():
    with ExitStack() as servers:
        _, port, _ = servers.enter_context(running_server(sync=True, realtime=True))
        async with running_team(port, [1, 2], processes=True, config=mujoco_config()) as team:
            await trio.to_thread.run_sync(servers.close)
            await team.notice("left the field", count=2)
            before = team.stream.time
            servers.enter_context(running_server(sync=True, realtime=True, agent_port=port))
            await until(lambda: len(team.notices("joined")) == 4 and team.stream.time > before + 0.5, 120)
