"""A short match through the arena's ports, with a process for each player, and what its recording proves."""

from collections import defaultdict
from dataclasses import replace

import pytest
import trio

from arena.ports.server import ServerSettings, serve
from team.launch import Observers, run_team
from team.observation.kinds import Configuration, Exchange, Notice, Scene, Snapshot, Traffic
from team.recording.reader import Recording
from team.recording.replay import replay
from team.settings.config import copy_shipped_config, load_config
from team.settings.reload import LiveConfig
from team.supervisor import Entry
from tests.team.running_team import both_modes, patient, running_team, shipped_config
from tests.team.scripted_server import ScriptedServer, until


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    """A moment of play, and then a reload."""
    folder = tmp_path_factory.mktemp("match")
    team_yaml = copy_shipped_config(folder / "config")
    shipped_config()

    async def play():
        async with trio.open_nursery() as nursery:
            arena = await nursery.start(serve, ServerSettings(agent_port=0, monitor_port=0, sync=True))
            simulation, config = arena.simulation, LiveConfig(patient(load_config(team_yaml)))
            entry = Entry("127.0.0.1", arena.agent_port, processes=True)
            await nursery.start(run_team, config, entry, Observers(record=folder, monitor_port=arena.monitor_port))
            lined_up = simulation.cycle + 40
            await until(lambda: simulation.cycle > lined_up)
            simulation.kick_off()
            await until(lambda: simulation.game_state.time > 1.5)
            team_yaml.write_text("tactics: {alphabet: base64}")
            await until(lambda: config.generation)
            end = simulation.cycle + 40
            await until(lambda: simulation.cycle > end)
            nursery.cancel_scope.cancel()

    trio.run(play)
    return Recording(folder)


def test_nothing_is_left_to_compile_during_a_match(recording):
    assert [each.detail for each in recording.read(Notice) if each.event == "compiling"] == []


def test_replaying_reproduces_every_action_across_a_reload(recording):
    replayed = list(replay(recording))
    assert len(replayed) > 11 * 150
    assert [each for each in replayed if not each.same][:1] == []
    assert {each.exchange.generation for each in replayed} == {0, 1}
    assert "base64" in list(recording.read(Configuration))[1].files["team.yaml"]


def test_replaying_notices_a_changed_percept_and_a_gap(recording, monkeypatch):
    exchanges = [each for each in recording.read(Exchange) if each.number == 5][:60]
    exchanges[20] = replace(exchanges[20], percepts=[exchanges[20].percepts[0].replace("(n llj4)", "(n other)")])
    del exchanges[40]
    read = recording.read
    monkeypatch.setattr(recording, "read", lambda kind: exchanges if kind is Exchange else read(kind))
    replayed = list(replay(recording))
    assert [each.same for each in replayed[:21]] == [True] * 20 + [False]
    assert [each.reply is None for each in replayed] == [False] * 40 + [True] * 19


@both_modes
async def test_one_process_and_eleven_send_the_same_bytes_for_the_same_percepts(nursery, recording, processes):
    script, recorded = defaultdict(list), defaultdict(list)
    for exchange in recording.read(Exchange):
        if exchange.generation == 0:
            script[exchange.number].append([percept.encode() for percept in exchange.percepts])
            recorded[exchange.number].append(exchange.reply.encode())
    server = await nursery.start(ScriptedServer(period=0, script=script).run)
    async with running_team(server.port, range(1, 12), processes):
        await until(lambda: all(len(robot.answers) == len(script[robot.number]) for robot in server.robots))
    assert {robot.number: robot.answers for robot in server.robots} == recorded
    assert all(any(b"(say " in reply for reply in replies) for replies in recorded.values())


def test_what_one_says_the_others_hear_two_cycles_later(recording):
    traffic = list(recording.read(Traffic, recording.end - 2, recording.end - 0.5))
    said = next(each for each in traffic if each.said)
    heard = [each for each in traffic if ("Eleven", said.said, each.number == said.number) in each.heard]
    assert sorted(each.number for each in heard if each.time == pytest.approx(said.time + 0.04)) == list(range(1, 12))


def test_the_truth_reaches_observers_and_agrees_with_the_beliefs(recording):
    scene = list(recording.read(Scene, end=recording.end - 1))[-1]
    believed = {each.number: each.pose[:2] for each in recording.read(Snapshot, scene.time - 0.2, scene.time + 0.1)}
    assert (scene.teams[0], len(scene.robots)) == ("Eleven", 11)
    for _, number, x, y, *_ in scene.robots:
        assert believed[number] == pytest.approx([x, y], abs=1.0)
