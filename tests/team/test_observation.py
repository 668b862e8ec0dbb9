import json
import math
import os
from typing import NamedTuple

import numpy as np
import trio

from agents.intents import KickBall
from agents.motion.status import Posture
from soccer.geometry import Point
from team.observation.kinds import Health, Notice, Skeleton, Snapshot, to_json
from team.observation.log import write_log
from team.observation.plain import pack, tagged, unpack
from team.observation.stream import Stream
from tests.team.running_team import both_modes, play, running_team
from tests.team.scripted_server import ScriptedServer, until


def notice(time):
    return Notice(time, "info", "event")


def test_a_slow_observer_loses_the_oldest_and_the_others_lose_nothing():
    stream = Stream()
    with stream.subscribe(Notice, capacity=3) as slow, stream.subscribe(Notice) as quick:
        for time in range(10):
            stream.publish(notice(time))
        assert ([each.time for each in slow.drain()], slow.dropped) == ([7, 8, 9], 7)
        assert (len(quick.drain()), quick.dropped) == (10, 0)
    assert stream.wanted == frozenset()


async def test_unobserved_players_describe_nothing(nursery, monkeypatch):
    described = []
    for name in ("describe_mind", "sensed_stance", "Traffic", "Exchange", "Health"):
        monkeypatch.setattr(f"team.observation.reporter.{name}", lambda *arguments: described.append(arguments))
    server = await nursery.start(ScriptedServer(period=0.002).run)
    async with running_team(server.port):
        await play(server, 30)
    assert described == []


@both_modes
async def test_an_observer_that_comes_late_sees_every_player(nursery, processes):
    server = await nursery.start(ScriptedServer(side="right", period=0.005).run)
    async with running_team(server.port, processes=processes) as team:
        seen = []
        with team.stream.subscribe(Snapshot, Skeleton, Health) as subscription:
            await until(lambda: seen.extend(subscription.drain()) or len({(type(e), e.number) for e in seen}) == 9)
    latest = {(each["kind"], each["number"]): each for each in json.loads(to_json(seen))}
    assert latest["snapshot", 2]["side"] == "right"
    assert latest["snapshot", 2]["game"]["phase"] == "BeforeKickOff"
    assert latest["snapshot", 2]["decision"]["move"]["intent"]["kind"] == "Beam"
    assert 0 < latest["health", 3]["think_mean"] <= latest["health", 3]["think_worst"]
    assert (latest["health", 3]["missed"], latest["health", 3]["restarts"]) == (0, 0)


async def test_a_fault_in_an_observation_is_reported_once_and_the_player_plays_on(nursery, monkeypatch):
    monkeypatch.setattr("team.observation.reporter.sensed_stance", lambda *_: 1 / 0)
    server = await nursery.start(ScriptedServer(period=0.002).run)
    async with running_team(server.port, [2], observe=[Skeleton]) as team:
        await play(server, 20)
    assert [each.event for each in team.stream.notices if each.level == "warning"] == ["cannot be observed"]


def test_packed_values_get_their_names_back():
    class Whole(NamedTuple):
        kicks: tuple[KickBall, ...]
        nothing: KickBall | None
        either: KickBall | Point
        others: dict

    kick, others = (
        KickBall(Point(1.23456, -0.0004), 0.15),
        (np.float64(2.0006), np.array([math.nan, 1e308]), Posture.FRONT),
    )
    described = unpack(pack(Whole((kick,), None, tagged(kick), {3: others})), Whole)
    assert described["kicks"][0].items() >= {"target": [1.235, 0], "tolerance": 0.15}.items()
    assert described["either"] == {"kind": "KickBall", **described["kicks"][0]}
    assert (described["nothing"], described["others"]) == (None, {"3": [2.001, [None, None], "front"]})


async def test_the_log_has_number_and_cycle_and_keeps_foreign_text_harmless(nursery, capfd):
    stream = Stream()
    async with trio.open_nursery() as logging:
        await logging.start(write_log, stream, 1)
        stream.publish(Notice(0, "info", "joined", "on the left", 7, 120))
        stream.notify("warning", "reload failed", "\x1b[2J\nforged")
        logging.cancel_scope.cancel()
    output, errors = capfd.readouterr()
    assert output.split()[1:] == ["[info]", "joined:", "on", "the", "left", "number=7", "cycle=120"]
    assert errors.endswith("[warning] reload failed: \\x1b[2J forged\n")


async def test_a_log_that_nobody_reads_holds_up_nothing():
    stream, (unread, full) = Stream(), os.pipe()
    async with trio.open_nursery() as logging:
        await logging.start(write_log, stream, full)
        for _ in range(3):
            for _ in range(200):
                stream.notify("info", "event", "x" * 900)
            await trio.sleep(0.11)
        logging.cancel_scope.cancel()
    assert b"event: xxx" in os.read(unread, 100)
    os.close(unread)  # `full` stays open, since the abandoned thread still has lines for it
