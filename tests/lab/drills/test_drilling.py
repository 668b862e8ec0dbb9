import json
import os
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import psutil
import pytest
from distributed import LocalCluster
from typer.testing import CliRunner

from basics.documents import parse_document
from basics.errors import UserError
from eleven.commands.drill import app
from lab.analysis.analyser import analyse_file
from lab.common.workers import letting_others_run, workers
from lab.drills.drill_file import DrillFile
from lab.drills.trial import play_trial
from lab.matches.match import SimulatedMatch
from soccer.geometry import Point
from soccer.play_modes import PlayMode
from team.settings.config import load_config

SCRAMBLE = (
    "seconds: 1.5\nball: {at: [9, 0]}\nours: {9: [8.6, 0]}\ntheirs: {9: [9.4, 0]}\njitter: 0.1\nsuccess: ball kept"
)


@pytest.fixture(scope="module")
def teams():
    return load_config(None), load_config(None, name="Opponent")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "scramble.yaml").write_text(SCRAMBLE)
    return tmp_path / "scramble.yaml"


def drill(*arguments):
    return json.loads(CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False).stdout)


@pytest.mark.parametrize(
    ("ball", "success", "expected"),
    [
        ("[13, 0], velocity: [6, 0]", "goal", (True, "goal")),
        ("[13, 5], velocity: [6, 0]", "goal", (False, "time")),
        ("[-13, 0], velocity: [-6, 0]", "no goal against", (False, "goal against")),
        ("[3, 0], velocity: [4, 0]", "ball in a zone\nzone: {x: [6, 4]}", (True, "ball in the zone")),
        ("[14, 0], velocity: [6, 0], height: 2", "goal", (False, "time")),
        ("[3, 10]", "ball kept\nmode: their kick-in", (False, "time")),
        ("[3, 10]", "ball kept\nmode: our kick-in", (True, "time")),
    ],
)
def test_a_trial_is_judged_by_what_the_ball_does(teams, ball, success, expected):
    text = f"seconds: 0.8\nours: {{9: [0, -5]}}\nball: {{at: {ball}}}\nsuccess: {success}"
    assert play_trial(parse_document(text, DrillFile, "drill"), *teams, 1, 1)[1:3] == expected


def test_a_drill_begins_in_pass_mode(teams, monkeypatch):
    def step(match, hold=False):
        original(match, hold)
        modes.append(match.simulation.game_state.mode)

    original, modes = SimulatedMatch.step, []
    monkeypatch.setattr(SimulatedMatch, "step", step)
    text = "seconds: 0.1\nmode: pass_left\nball: {at: [8, 3]}\nours: {9: [7.6, 3]}\nsuccess: goal"
    play_trial(parse_document(text, DrillFile, "drill"), *teams, 1, 1)
    assert modes[-5:] == [PlayMode.PASS_LEFT] * 5


def test_on_mujoco_the_drill_names_the_platform_the_ball_flies_and_trials_differ_without_jitter(tmp_path):
    (file := tmp_path / "lob.yaml").write_text(
        "platform: mujoco\nseconds: 0.5\nball: {at: [20, 0], height: 3, velocity: [4, 0]}\n"
        "ours: {5: [17, 0]}\nsuccess: goal"
    )
    balls = [tuple(each["ball"]) for each in drill(file, "--trials=3", "--workers=0")["outcomes"]]
    assert balls == [pytest.approx((22, 0), abs=0.2)] * 3
    assert len(set(balls)) == 3


def test_players_begin_in_their_places_and_know_where_they_and_the_ball_are(teams, monkeypatch):
    def step(match, hold=False):
        if hold:
            return original(match, hold)
        for slot, (side, number, player) in match.seats.items():
            place = {9: Point(12, 3), 4: Point(-6, -2)}[number]
            assert Point(*match.simulation.pose(slot).position[:2]).distance_to(place) < 0.15
            assert player.beliefs.pose.position == pytest.approx([side.sign * each for each in place], abs=0.3)
            assert player.beliefs.ball.position == pytest.approx((side.sign * 8, side.sign * 3), abs=0.3)
            checked.append(number)
        return None

    original, checked = SimulatedMatch.step, []
    monkeypatch.setattr(SimulatedMatch, "step", step)
    text = "seconds: 0.02\nball: {at: [8, 3]}\nours: {9: [12, 3, 30]}\ntheirs: {4: [-6, -2]}\nsuccess: goal"
    play_trial(parse_document(text, DrillFile, "drill"), *teams, 1, 1)
    assert checked == [9, 4]


def test_a_trial_is_the_same_here_on_processes_on_threads_and_alone(file, teams, tmp_path):
    here = drill(file, "--trials", 4, "--workers", 0)
    assert len({tuple(each["ball"]) for each in here["outcomes"]}) == here["trials"] == 4
    assert here["successes"] == sum(each["success"] for each in here["outcomes"])
    assert drill(file, "--trials", 4, "--workers", 3) == here
    alone = play_trial(parse_document(SCRAMBLE, DrillFile, "drill"), *teams, 1, 3)
    assert list(alone.ball) == here["outcomes"][2]["ball"]
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=3, **options) as cluster:
        assert (
            drill(file, "--trials", 4, "--scheduler", cluster.scheduler_address, "--record", tmp_path / "seen") == here
        )
    assert len(analyse_file(tmp_path / "seen" / "scramble-0003").players) == 2


def test_a_users_tactic_plays_on_the_workers_and_its_fault_is_shown(file, tmp_path):
    (tmp_path / "team.yaml").write_text("tactics: {module: idle.py}")
    (tmp_path / "idle.py").write_text(
        "from eleven.api import Stand, Tactic\n"
        "class Idle(Tactic):\n"
        "    def decide(self, situation, intent):\n"
        "        return Stand() if situation.beliefs.time < 1.9 else 1 / 0\n"
        "TACTIC = Idle\n"
    )
    arguments = [file, "--trials=2", "--workers=2", "--config", tmp_path, "--compare=shipped", "--json"]
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    report = json.loads(result.stdout)
    assert report["outcomes"] != report["compare"]["outcomes"]
    assert result.stderr.count("idle.py, line 4") == len(report["faults"]) == 1
    assert report["failed_calls"] == sum(each["failed_calls"] for each in report["outcomes"]) > 0
    assert report["compare"]["failed_calls"] == report["opponent_failed_calls"] == 0


def test_a_team_compared_with_itself_differs_in_no_trial(file):
    report = drill(file, "--trials", 2, "--workers", 0, "--compare", "shipped")
    assert report["compare"]["outcomes"] == report["outcomes"]
    assert report["paired"]["interval"][0] < report["paired"]["difference"] == 0 < report["paired"]["interval"][1]


def test_one_drill_under_two_names_is_no_more_evidence_than_it_is_once(file, tmp_path):
    (tmp_path / "twin.yaml").write_text(SCRAMBLE)
    report = drill(tmp_path, "--trials", 2, "--workers", 0)
    assert (report["trials"], report["copies"]) == (4, 2)
    assert report["interval"] == report["drills"][0]["interval"]


def test_a_killed_run_loses_no_trial_leaves_no_worker_and_refuses_other_inputs(file, tmp_path):
    def stored():
        with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{out}/trials.sqlite?mode=ro", uri=True)) as store:
            return [json.loads(row[0])["ball"] for row in store.execute("SELECT outcome FROM trials ORDER BY trial")]
        return []

    out = tmp_path / "out"
    command = [sys.executable, "-m", "eleven", "drill", file, "--trials=5000", "--workers=1", "--out", out]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as run:
        while len(stored()) < 2 and run.poll() is None:
            time.sleep(0.05)
        children = psutil.Process(run.pid).children()
        run.kill()
    for child in children:
        with suppress(psutil.NoSuchProcess):
            while child.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.05)
    arguments = [str(file), "--trials=2", "--workers=0", "--out", str(out), "--json"]
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr("lab.drills.run.play_trial")
        assert [each["ball"] for each in drill(*arguments[:-1])["outcomes"]] == stored()[:2]
    file.write_text(SCRAMBLE.replace("0.1", "0.2"))
    with pytest.raises(UserError, match=r"scramble\.jitter was 0\.1 and is now 0\.2; --seed was 1 and is now 2"):
        drill(*arguments[:-1], "--seed=2")


def meet(folder, item):
    """Returns only once two workers are at work together."""
    (folder / str(item)).touch()
    with letting_others_run():
        wait_until(lambda: len(list(folder.iterdir())) == 2)
    return item


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_run_says_that_it_waits_for_a_worker_and_uses_those_that_join_late(tmp_path, capsys):
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with (
        ThreadPoolExecutor() as background,
        LocalCluster(n_workers=0, threads_per_worker=1, **options) as cluster,
        workers(scheduler=cluster.scheduler_address) as pool,
    ):
        results = background.submit(lambda: sorted(pool.each(meet, tmp_path, range(2))))
        wait_until(lambda: "Waiting for a worker" in capsys.readouterr().err)
        cluster.scale(2)
        assert results.result() == [(0, 0), (1, 1)]


def die_once(flag, item):
    if item == 3 and not flag.exists():
        flag.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return item**2


def test_the_calls_of_a_killed_worker_are_made_again(tmp_path):
    with workers(2) as pool:
        assert sorted(pool.each(die_once, tmp_path / "died", range(8))) == [(n, n**2) for n in range(8)]
