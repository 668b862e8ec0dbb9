"""What can go wrong on tournament day. Waits are counted in the server's cycles, which a busy machine slows too."""

import gc
import os
import signal
import time
from itertools import pairwise

import numba
import pytest

from agents.player import Player
from comms.framing import frame
from team.agent import Agent
from team.connection.backoff import Backoff
from team.observation.kinds import Exchange, Health
from tests.team.faulty_proxy import FaultyProxy
from tests.team.running_team import both_modes, is_alive, play, running_team, shipped_config
from tests.team.scripted_server import ScriptedServer

TWO_SECONDS = 100  # cycles


async def behind_proxy(nursery, on_connect=lambda link: None, **options):
    server = await nursery.start(ScriptedServer(**options).run)
    return server, await nursery.start(FaultyProxy(server.port, on_connect).run)


async def assert_only_2_rejoins(server, team, cause):
    """In sync mode, where the server only gets on if all answer."""
    fault = server.cycle
    assert cause in (await team.notice("left the field", 2)).detail
    await team.notice("joined", 2, count=2)
    assert server.cycle - fault < TWO_SECONDS
    await play(server, 5)
    assert [server.joins(number) for number in (1, 2, 3)] == [1, 2, 1]
    assert all(len(robot.answers) >= robot.percepts - 1 > 0 for robot in server.on_field.values())


def sabotage(monkeypatch, fault, when):
    """Player 2 runs into `fault` at each percept whose server time `when` accepts."""

    class Sabotaged(Player):
        def __init__(self, number, *arguments):
            super().__init__(number, *arguments)
            self.chosen = number == 2

        def sense(self, percept):
            if self.chosen and when(percept.time):
                fault()
            super().sense(percept)

    monkeypatch.setattr("team.agent.Player", Sabotaged)


def divide_by_zero():
    return 1 / 0


def spin():
    while True:
        pass


@both_modes
async def test_split_and_delayed_frames_cost_nothing(nursery, processes):
    def mistreat(link):
        link.split, link.delay = True, 0.01

    server, proxy = await behind_proxy(nursery, mistreat)
    async with running_team(proxy.port, processes=processes) as team:
        await play(server, 10)
        assert all(len(robot.answers) >= robot.percepts - 1 for robot in server.robots)
        assert [notice for notice in team.stream.notices if notice.level == "warning"] == []


@both_modes
async def test_merged_frames_are_all_digested_and_answered_once(nursery, processes):
    server, proxy = await behind_proxy(nursery, sync=False)
    async with running_team(proxy.port, [2], processes, observe=[Exchange, Health]) as team:
        proxy.link(2).held = True
        await play(server, 6)
        proxy.link(2).held = False
        await play(server, 40)
        seen = team.subscription.drain()
    exchanges = [each for each in seen if isinstance(each, Exchange)]
    times = [float(percept[11:15]) for exchange in exchanges for percept in exchange.percepts]
    assert max(len(exchange.percepts) for exchange in exchanges) >= 6
    assert {round(later - earlier, 2) for earlier, later in pairwise(times)} == {0.02}
    assert [each for each in seen if isinstance(each, Health)][-1].missed >= 5


@both_modes
@pytest.mark.parametrize(
    ("garbage", "cause"),
    [(b"\x7f\xff\xff\xffnoise", "over the limit of 1 MiB"), (frame(b"(" * 65), "deeper than the limit of 64")],
    ids=["too long", "too deep"],
)
async def test_a_frame_past_the_limits_ends_that_connection_alone(nursery, processes, garbage, cause):
    server, proxy = await behind_proxy(nursery)
    async with running_team(proxy.port, processes=processes) as team:
        proxy.link(2).injected = garbage
        await assert_only_2_rejoins(server, team, cause)


@both_modes
async def test_well_framed_nonsense_is_borne(nursery, processes):
    server, proxy = await behind_proxy(nursery)
    async with running_team(proxy.port, processes=processes) as team:
        nonsense = (b"", b"\xff\0)))", b"(time (now nan))(GS (pm Lunch))(See (B (pol 1", b"(time (now 1e8))")
        proxy.link(2).injected = b"".join(map(frame, nonsense))
        await play(server, 10)
        assert [notice for notice in team.stream.notices if notice.level == "warning"] == []
        assert len(server.robots) == 3


@both_modes
async def test_a_reset(nursery, processes):
    server, proxy = await behind_proxy(nursery)
    async with running_team(proxy.port, processes=processes) as team:
        proxy.link(2).reset()
        await assert_only_2_rejoins(server, team, "reset")


@both_modes
async def test_a_stalled_link_does_not_stall_a_sync_server(nursery, processes):
    server, proxy = await behind_proxy(nursery)
    async with running_team(proxy.port, processes=processes, config=shipped_config()) as team:
        proxy.link(2).held = True
        await assert_only_2_rejoins(server, team, "the connection stalled")


async def test_a_link_that_stalls_while_joining_is_tried_again(nursery):
    def stall_the_second(link):
        link.held = len(proxy.links) == 2

    server, proxy = await behind_proxy(nursery, stall_the_second)
    async with running_team(proxy.port) as team:
        assert "no percept came" in team.notices("cannot join yet", 2)[0].detail
        assert sorted(server.on_field) == [1, 2, 3]


async def test_nobody_leaves_while_a_sync_server_waits_for_the_other_team_or_when_it_goes_on(nursery):
    server, proxy = await behind_proxy(nursery)
    async with running_team(proxy.port, config=shipped_config()):
        server.period = 1.5
        await play(server, 1)
        server.period, proxy.link(2).delay = 0.02, 0.3
        await play(server, 3)
        assert [robot.gone for robot in server.robots] == [False] * 3


@both_modes
@pytest.mark.parametrize(
    ("fault", "event", "cause"),
    [
        (divide_by_zero, "player failed", "ZeroDivisionError: division by zero"),
        (spin, "player hung", "spin"),
        (lambda: time.sleep(60), "player hung", "no answer after 0.3 s"),
    ],
    ids=["raises", "spins", "sleeps"],
)
async def test_a_failing_player_is_replaced_where_it_stands(nursery, monkeypatch, processes, fault, event, cause):
    sabotage(monkeypatch, fault, when=lambda now: now == 1.0)
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, processes=processes) as team:
        notice = await team.notice(event, 2)
        assert cause in notice.detail
        assert "team/test_faults.py" in notice.detail
        await play(server, 10)
        stop, *later = server.on_field[2].answers[notice.cycle - 1 :]
        assert stop.startswith(b"(he1 0")
        assert any(b"(lle4 " in answer for answer in later[:6])
        assert len(server.robots) == 3
        assert all(len(robot.answers) >= robot.percepts - 1 for robot in server.robots)


async def test_a_process_that_has_to_compile_is_given_the_time(nursery, monkeypatch):
    def compile_slowly():
        numba.njit(lambda: 1)()
        time.sleep(1.3)

    sabotage(monkeypatch, compile_slowly, when=lambda now: now == 1.0)
    monkeypatch.setattr("team.processes.watchdog.Watchdog.arm", lambda self: None)  # it knows sleeping from compiling
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, processes=True, config=shipped_config()) as team:
        assert "missing from the warm-up" in (await team.notice("compiling", 2)).detail
        await play(server, 5)
        assert len(server.robots) == 3


async def test_a_player_that_always_fails_is_retried_less_and_less_often(nursery, monkeypatch):
    sabotage(monkeypatch, divide_by_zero, when=lambda now: True)
    server = await nursery.start(ScriptedServer(period=0.001).run)
    async with running_team(server.port, [2]) as team:
        await team.notice("player failed", count=8)
    cycles = [notice.cycle for notice in team.notices("player failed")[:8]]
    assert [later - earlier for earlier, later in pairwise(cycles)] == [3, 6, 11, 21, 41, 51, 51]


def test_the_back_off_starts_afresh_after_a_quiet_spell():
    backoff = Backoff()
    assert [backoff.wait_after_failure(now) for now in (0, 1, 2, 60)] == [0.05, 0.1, 0.2, 0.05]


@pytest.mark.parametrize(
    ("sent", "cause"), [(signal.SIGKILL, "ended by signal 9"), (signal.SIGSTOP, "no sign of life")], ids=str
)
async def test_a_process_that_dies_or_freezes_is_replaced(nursery, sent, cause):
    server = await nursery.start(ScriptedServer().run)
    async with running_team(server.port, processes=True, config=shipped_config()) as team:
        victim = team.pid(2)
        os.kill(victim, sent)
        await assert_only_2_rejoins(server, team, cause)
        assert not is_alive(victim)
        children = [team.pid(number) for number in (1, 2, 3)]
    assert not any(map(is_alive, children))


async def test_ten_matches_in_a_row_leave_no_process_descriptor_or_player_behind(nursery, free_port, monkeypatch):
    monkeypatch.setattr("team.connection.backoff._LONGEST_SECONDS", 0.05)
    port = free_port()
    server = await nursery.start(ScriptedServer(period=0.002).run, port)
    async with running_team(port, processes=True) as team:
        descriptors, children = [], set()
        for match in range(1, 11):
            await play(server, 3)
            descriptors.append(len(os.listdir("/dev/fd")))  # noqa: PTH208
            children |= {team.pid(number) for number in (1, 2, 3)}
            team.stream.notices.clear()
            server.scope.cancel()
            await team.notice("left the field", count=3)
            server = await nursery.start(ScriptedServer(period=0.002, side=("left", "right")[match % 2]).run, port)
            await team.notice("joined", count=3)
        assert descriptors[-1] <= descriptors[0]
        assert len(children) == 30
        gc.collect()
        assert sum(type(each) is Agent for each in gc.get_objects()) == 3
        assert not any(map(is_alive, children))
