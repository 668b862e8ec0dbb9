import pytest
import trio

from basics.errors import UserError
from comms.framing import frame
from team.observation.kinds import Health
from team.settings.config import load_config
from tests.team.running_team import both_modes, patient, play, running_team, shipped_config
from tests.team.scripted_server import ScriptedServer, until


@both_modes
async def test_eleven_join_one_at_a_time_while_the_others_keep_answering(nursery, processes):
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, range(1, 12), processes):
        await play(server, 5)
        assert [robot.number for robot in server.robots] == list(range(1, 12))
        assert [robot.robot_type for robot in server.robots] == list(shipped_config().robot_types.values())
        assert {robot.team for robot in server.robots} == {"Eleven"}
        assert server.most_joining_at_once == 1
        assert all(len(robot.answers) >= robot.percepts - 1 > 0 for robot in server.robots)
    await until(lambda: not server.on_field)


@pytest.mark.parametrize("side", ["left", "right"])
async def test_in_a_shoot_out_both_sides_field_a_goalkeeper_and_a_taker(nursery, side):
    server = await nursery.start(ScriptedServer(side=side).run)
    async with running_team(server.port, [1, 11], config=patient(load_config(None, penalty_shootout=True))):
        await play(server, 10)
        assert list(server.on_field) == [1, 11]


async def test_no_server_names_the_address_and_suggests_play(free_port):
    port = free_port()
    with pytest.raises(UserError, match=rf"(?s)127.0.0.1:{port}: connection refused.*`eleven play`"):
        async with running_team(port, wait=0.2):
            pass


async def test_a_server_that_starts_a_moment_later_is_found(nursery, free_port):
    port, server = free_port(), ScriptedServer()
    shipped_config()

    async def start_late():
        await trio.sleep(0.3)
        await nursery.start(server.run, port)

    nursery.start_soon(start_late)
    async with running_team(port):
        assert list(server.on_field) == [1, 2, 3]


@pytest.mark.parametrize(
    ("refused", "causes"), [(1, "this is a third team, number 1 is taken, or"), (3, "of Eleven: number 3 is taken, or")]
)
async def test_a_refused_init_is_explained(nursery, refused, causes):
    server = await nursery.start(ScriptedServer(refuse=[refused]).run)
    with pytest.raises(UserError, match=f"refused `init` for player {refused} .*quota") as raised:
        async with running_team(server.port):
            pass
    assert causes in str(raised.value)
    await until(lambda: all(robot.gone for robot in server.robots))


@pytest.mark.parametrize(
    ("greeting", "cause", "wait"),
    [
        (frame(b"((FieldLength 30)(FieldWidth 20))(RSG 0 1)()"), "it is a monitor port", 3600),
        (b"HTTP/1.1 400 Bad Request\r\n", "over the limit of 1 MiB", 0),
    ],
)
async def test_another_service_on_the_port_is_named(nursery, greeting, cause, wait):
    async def greet(stream):
        await stream.receive_some()
        await stream.send_all(greeting)

    listeners = await trio.open_tcp_listeners(0, host="127.0.0.1")
    await nursery.start(trio.serve_listeners, greet, listeners)
    with pytest.raises(UserError, match=cause):
        async with running_team(listeners[0].socket.getsockname()[1], wait=wait):
            pass


@both_modes
async def test_after_a_server_restart_the_team_rejoins_on_the_other_side(nursery, processes):
    first = await nursery.start(ScriptedServer(side="left").run)
    async with running_team(first.port, processes=processes, observe=[Health]) as team:
        await until(lambda: team.stream.time > 0.5)
        first.scope.cancel()
        await team.notice("cannot join yet")
        half_time = team.stream.time
        second = await nursery.start(ScriptedServer(side="right").run, first.port)
        await team.notice("joined", count=6)
        await until(lambda: team.stream.time > half_time + 0.2)
        assert sorted(second.on_field) == [1, 2, 3]
        assert all("on the right" in notice.detail for notice in team.notices("joined")[3:])
        times = [health.time for health in team.subscription.drain() if health.number == 1]
        assert times == sorted(times)
