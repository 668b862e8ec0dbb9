"""Before kick-off a player beams to its place in the formation, so the server sees whether an edit has reached it."""

import re

import pytest
import trio

from basics.files import write_atomically
from team.settings.config import load_config
from tests.team.running_team import both_modes, patient, play, running_team
from tests.team.scripted_server import ScriptedServer, until


@pytest.fixture
def formation(team_yaml):
    return team_yaml.parent / "formations/their-kick-off.yaml"


def with_goalkeeper_at(formation, x):
    return re.sub(r"goalkeeper: \[.*\]", f"goalkeeper: [{x}, 0]", formation.read_text())


async def beams_to(server, x):
    await until(lambda: any(b"(beam %.1f" % x in answer for answer in server.on_field[1].answers))


@both_modes
async def test_a_saved_formation_moves_a_running_player(nursery, team_yaml, formation, processes):
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, processes=processes, config=patient(load_config(team_yaml))) as team:
        write_atomically(formation, with_goalkeeper_at(formation, -11.5))
        await beams_to(server, -11.5)
        assert (await team.notice("reloaded")).detail == "their-kick-off.yaml"
        assert len(server.robots) == 3
        assert all(len(robot.answers) >= robot.percepts - 1 for robot in server.robots)


async def test_saves_in_two_writes_and_by_moving_the_old_file_away(nursery, team_yaml, formation):
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, [1], config=patient(load_config(team_yaml))) as team:
        text = with_goalkeeper_at(formation, -11.5)
        with formation.open("w") as file:
            print(text[:200], end="", file=file, flush=True)
            await trio.sleep(0.05)
            file.write(text[200:])
        await beams_to(server, -11.5)
        text = with_goalkeeper_at(formation, -8.5)
        formation.rename(formation.with_suffix(".yaml~"))
        await trio.sleep(0.05)
        formation.write_text(text)
        await beams_to(server, -8.5)
        assert team.config.error is None


async def test_a_bad_file_is_reported_once_by_line_and_the_last_good_one_stays(nursery, team_yaml, formation):
    server = await nursery.start(ScriptedServer().run)
    async with running_team(server.port, [1], config=patient(load_config(team_yaml))) as team:
        good, before = with_goalkeeper_at(formation, -11.5), team.config.current
        write_atomically(formation, good.replace("-11.5", "left"))
        line = good[: good.index("-11.5")].count("\n") + 1
        assert f"{formation}, line {line}" in (await team.notice("reload failed")).detail
        await play(server, 20)
        assert team.config.current is before
        assert f"line {line}" in team.config.error
        assert len(team.notices("reload failed")) == 1
        write_atomically(formation, good)
        await beams_to(server, -11.5)
        assert team.config.error is None


async def test_a_file_that_is_named_before_it_exists_is_picked_up(nursery, team_yaml, formation):
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, [1], config=patient(load_config(team_yaml))) as team:
        write_atomically(team_yaml, "tactics: {formations: {their_kick_off: new/mine.yaml}}")
        assert "there is no" in (await team.notice("reload failed")).detail
        write_atomically(team_yaml.parent / "new/mine.yaml", with_goalkeeper_at(formation, -11.5))
        await beams_to(server, -11.5)


async def test_a_key_that_needs_a_restart_says_so_and_the_others_apply(nursery, team_yaml):
    server = await nursery.start(ScriptedServer().run)
    async with running_team(server.port, [1], config=patient(load_config(team_yaml))) as team:
        unchanged = f"supervisor: {team.config.current.file.supervisor.model_dump_json()}\n"
        write_atomically(team_yaml, unchanged + "name: Other\nserver: {port: 1}\ntactics: {marking: greedy}")
        assert "name, server takes effect at the next start" in (await team.notice("restart needed")).detail
        settings = team.config.current.player(1)
        assert (settings.team_name, settings.tactics.section.marking) == ("Eleven", "greedy")
