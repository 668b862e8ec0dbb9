"""A user's tactic under the supervisor. It chooses where to beam, so the server sees what is in force."""

import math

import pytest

from basics.files import write_atomically
from lab.matches.match import Match
from soccer.nao import Joint
from team.settings.config import load_config
from tests.team.running_team import both_modes, patient, play, running_team, shipped_config
from tests.team.scripted_server import ScriptedServer, until

TACTIC = """from eleven.api import Beam, Perform, Pose, Tactic
class Mine(Tactic):
    def decide(self, situation, intent):
        {}
TACTIC = Mine
"""
SWALLOWS = """while True:
            try: __import__("time").sleep(100000)
            except: pass"""


@pytest.fixture
def tactic(tmp_path):
    (tmp_path / "team.yaml").write_text("tactics: {module: strategy.py}")
    (tmp_path / "strategy.py").write_text(beaming_to(-3.5))
    return tmp_path / "strategy.py"


def beaming_to(x):
    return TACTIC.format(f"return Beam(Pose({x}, situation.number, 0))")


async def all_beam_to(server, x):
    def has_beamed(robot):
        return any(b"(beam %.3f" % x in answer for answer in robot.answers)

    await until(lambda: all(map(has_beamed, server.on_field.values())))


def warnings(team):
    return [(notice.event, notice.detail) for notice in team.stream.notices if notice.level == "warning"]


@both_modes
async def test_a_save_reloads_it_and_one_that_cannot_load_leaves_the_last_good_one(nursery, tactic, processes):
    server = await nursery.start(ScriptedServer(period=0.01).run)
    async with running_team(server.port, processes=processes, config=patient(load_config(tactic.parent))) as team:
        await all_beam_to(server, -3.5)
        write_atomically(tactic, beaming_to(-6.5))
        await all_beam_to(server, -6.5)
        good = team.config.current
        for count, (text, cause) in enumerate(
            [(TACTIC.format("return )"), "line 4: SyntaxError"), ("import os; os._exit(3)", "ended with status 3")], 1
        ):
            write_atomically(tactic, text)
            assert cause in (await team.notice("reload failed", count=count)).detail
        assert team.config.current is good
        write_atomically(tactic, beaming_to(-9.5))
        await all_beam_to(server, -9.5)
        assert len(server.robots) == 3


@both_modes
@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("return {}[situation.number]", "line 4: KeyError"),
        ("return 'run!'", "line 3: the answer of `decide` is wrong"),
        ("while True: pass", "line 4: Hang: no answer after"),
        (SWALLOWS, "line 5: Hang: no answer after"),
    ],
    ids=["raises", "nonsense", "hangs", "catches everything"],
)
async def test_a_fault_is_logged_once_and_all_play_on_as_shipped(nursery, tactic, processes, line, problem):
    tactic.write_text(TACTIC.format(line))
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, processes=processes, config=patient(load_config(tactic.parent))) as team:
        await team.notice("tactic failed")
        await play(server, 60)
        ((_, detail),) = warnings(team)
        assert detail.startswith(f"{tactic}, {problem}")
        assert len(server.robots) == 3
        assert all(any(b"(beam " in answer for answer in robot.answers) for robot in server.robots)
    assert int(team.notices("tactic calls failed")[-1].detail) >= 1


@both_modes
async def test_saving_or_creating_any_of_its_modules_reloads_it(nursery, tactic, processes):
    aid, more, began = (tactic.with_name(name) for name in ("aid.py", "more.py", "began"))
    aid.write_text("X = -3.5")
    tactic.write_text("import aid\n" + beaming_to("aid.X"))
    server = await nursery.start(ScriptedServer(period=0.01).run)
    async with running_team(server.port, processes=processes, config=patient(load_config(tactic.parent))) as team:
        await all_beam_to(server, -3.5)
        write_atomically(aid, "from more import X")
        assert "aid.py, line 1: ModuleNotFoundError" in (await team.notice("reload failed")).detail
        write_atomically(more, f"import time\nopen({str(began)!r}, 'w')\ntime.sleep(100000)")
        await until(began.exists)
        write_atomically(more, "X = -6.5")
        await all_beam_to(server, -6.5)


async def test_a_slow_tactic_gets_a_warning_and_its_repair_loads(nursery, tactic):
    tactic.write_text(TACTIC.format("__import__('time').sleep(0.05); return intent"))
    server = await nursery.start(ScriptedServer(period=0.005).run)
    async with running_team(server.port, config=patient(load_config(tactic.parent))) as team:
        assert "line 3: warning: `decide` is slow" in (await team.notice("tactic warning")).detail
        write_atomically(tactic, beaming_to(-6.5))
        await all_beam_to(server, -6.5)


def test_a_tactic_performs_its_own_motion_file_on_the_arena(tactic):
    tactic.write_text(TACTIC.format("return Perform('bend')\n    motions = {'bend': 'bend.yaml'}"))
    tactic.with_name("bend.yaml").write_text(
        "version: 1\nkind: keyframes\nframes:\n" + 5 * "  - {seconds: 0.3, angles_deg: {neck_yaw: 70}}\n"
    )
    shipped_config()
    config = load_config(tactic.parent)
    match = Match({5: config.player(5)}, {})
    for _ in range(60):
        match.step()
    assert tactic.with_name("bend.yaml") in config.files()
    assert [percept.joints[Joint.NECK_YAW] for percept in match.percepts.values()] == [
        pytest.approx(math.radians(70), abs=0.03)
    ]
