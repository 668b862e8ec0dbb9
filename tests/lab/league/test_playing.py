import json
import shlex
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from unittest.mock import Mock

import psutil
import pytest
from distributed import LocalCluster

from basics.errors import UserError
from comms.monitor.snapshot import RobotSnapshot, Snapshot
from comms.percept import GameState
from lab.analysis.analyser import analyse_log
from lab.common.parcels import unpack
from lab.league import keeper, over_sockets
from lab.league.attempt import Kit, attempt_far_away, attempt_match
from lab.league.league_file import Fixture, Job, League
from lab.league.outcome import LOG, Outcome
from lab.league.results import open_results
from lab.league.runner import own_teams, run_league, travelling_files
from soccer.play_modes import PlayMode, Side

STAND_IN = shlex.join([sys.executable, "-S", str(Path(__file__).with_name("stand_ins.py"))])


def stand_in_league(fault="", **keys):
    teams = {name: {"command": f"{STAND_IN} team {{port}} {{team}} {goals}"} for name, goals in (("a", 2), ("b", 1))}
    server = {"command": f"{STAND_IN} server {{agent_port}} {{monitor_port}} {fault}"}
    return League.model_validate({"teams": teams, "server": server, "duration": 10, "players": 1, "games": 1} | keys)


def play(league, folder, game=1):
    (match := folder / "match").mkdir()
    return attempt_match(Kit(league, folder, {}), Fixture(*league.teams, game), match), match


def survivors(pids):
    def alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(alive, pids))


def players_left(folder):
    return survivors(map(int, (folder / "pids").read_text().split()))


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_ten_matches_survive_a_kill_with_none_lost_or_doubled_and_no_orphans(tmp_path):
    (tmp_path / "ab.yaml").write_text(stand_in_league(games=10).model_dump_json())
    (tmp_path / "pids").touch()
    (tmp_path / "hold").touch()  # the third match waits
    command = [sys.executable, "-m", "eleven", "league", "ab.yaml", "--workers", "1", "--json"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as first:
        try:
            wait_until((tmp_path / "holding").exists)
            family = [each.pid for each in psutil.Process(first.pid).children(recursive=True)]
        finally:
            first.kill()
    wait_until(lambda: not survivors(family))
    (tmp_path / "hold").unlink()
    with closing(sqlite3.connect(tmp_path / "ab-results" / "results.sqlite")) as store, store:
        store.execute("DELETE FROM matches WHERE game = 2")  # as if the kill had come just before it was recorded

    report = json.loads(subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, check=True).stdout)
    assert [(each["game"], each["left"], each["score"]) for each in report["matches"]] == [
        (game, "a", [2, 1]) if game % 2 else (game, "b", [1, 2]) for game in range(1, 11)
    ]
    assert "a is significantly better than b, by 1.00" in report["comparisons"][0]["statement"]
    assert len((tmp_path / "pids").read_text().split()) == 20
    assert players_left(tmp_path) == []


@pytest.mark.parametrize(("fault", "cause"), [("die", "monitor"), ("desert", "b left the field")])
def test_a_fault_is_a_crash_with_its_cause_and_never_a_score(tmp_path, fault, cause):
    outcome, _ = play(stand_in_league(fault), tmp_path)
    assert outcome.score is None
    assert cause in outcome.note
    assert players_left(tmp_path) == []


def test_a_hung_match_ends_at_its_time_limit(tmp_path):
    outcome, _ = play(stand_in_league("hang", time_limit=2), tmp_path)
    assert (outcome.score, outcome.note) == (None, "It passed its time limit of 2 s.")


def test_the_second_half_is_kicked_off_and_a_swap_of_sides_is_undone(tmp_path):
    outcome, folder = play(stand_in_league("swap"), tmp_path)
    assert outcome.score == analyse_log(folder / LOG).score == (2, 1)


def test_a_team_with_too_many_players_is_noted(tmp_path, monkeypatch):
    monkeypatch.setattr(over_sockets, "_LINE_UP_FRAMES", 1)
    first, second = (RobotSnapshot(Side.LEFT, number, 0, None, None, None) for number in (1, 2))
    robots = (first, second, first._replace(side=Side.RIGHT))
    frame = Snapshot(GameState(10.0, PlayMode.PLAY_ON, 1, 0), 1, "a", "b", (0, 0, 0), robots, (), {})
    job = Job(league=stand_in_league(), base=tmp_path, fixture=Fixture("a", "b", 1), configs={})
    outcome = over_sockets._Watch(Mock(read=lambda: frame), Mock(), job).play()
    assert (outcome.score, outcome.note) == ((1, 0), "a had 2 players, where the league has 1.")


def test_a_lost_full_frame_is_asked_for_again(tmp_path):
    assert play(stand_in_league("drop"), tmp_path)[0].score == (2, 1)


def test_a_child_that_ignores_sigterm_is_killed(tmp_path):
    script = "trap '' TERM; setsid sleep 600 & echo $! > pids"
    with subprocess.Popen(
        [sys.executable, keeper.__file__, "60", "sh", "-c", script], cwd=tmp_path, stdin=-1
    ) as process:
        assert process.wait() == 0
    assert players_left(tmp_path) == []


def test_on_a_scheduler_a_crash_is_stored_without_goals_and_can_be_retried(tmp_path):
    league = stand_in_league()
    broken = stand_in_league(server={"command": "./missing {agent_port} {monitor_port}"})
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, **options) as cluster, open_results(tmp_path / "out") as results:
        run_league(broken, tmp_path, results, scheduler=cluster.scheduler_address)
        [(outcome, _)] = results.played().values()
        assert outcome.score is None
        assert "./missing: No such file" in outcome.note
        run_league(league, tmp_path, results, scheduler=cluster.scheduler_address, retry=True)
        [(outcome, folder)] = results.played().values()
        assert outcome.score == analyse_log(folder / LOG).score == (2, 1)
        assert folder.parent == tmp_path / "out" / "matches"


def test_a_league_stops_when_the_answer_is_in(tmp_path):
    league = stand_in_league(games=100, stop_early=True)
    with open_results(tmp_path) as results:
        for fixture in league.fixtures[:12]:
            results.record(fixture, Outcome(score=(2, 1) if fixture.game % 2 else (1, 2)), tmp_path / fixture.label)
        run_league(league, tmp_path, results, worker_count=1)
        assert len(results.played()) == 14


def test_games_that_were_under_way_when_the_answer_came_in_are_not_entered(tmp_path):
    league = stand_in_league(games=100, stop_early=True)
    for fixture in league.fixtures[:17]:
        outcome = Outcome(score=(2, 1) if fixture.game % 2 else (1, 2), wall_seconds=1)
        outcome.save(tmp_path / "matches" / f"{fixture.label}.{100 - fixture.game}")
    with open_results(tmp_path) as results:
        run_league(league, tmp_path, results, worker_count=1)
        assert list(results.played()) == league.fixtures[:14]


def test_results_refuse_other_conditions_a_second_player_and_a_newer_version(tmp_path):
    league = stand_in_league()
    with open_results(tmp_path) as results:
        results.record(league.fixtures[0], Outcome(score=(0, 0)), tmp_path)
        run_league(league, tmp_path, results)
        with pytest.raises(UserError, match=r"duration was 10\.0 and is now 5\.0"):
            run_league(stand_in_league(duration=5), tmp_path, results)
        with pytest.raises(UserError, match="Another run"), open_results(tmp_path):
            pass
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as store:
        store.execute("PRAGMA user_version = 2")
    with pytest.raises(UserError, match="version 2"), open_results(tmp_path):
        pass


@pytest.mark.parametrize("by_command", [False, True])
def test_our_team_plays_on_a_worker_that_lacks_our_files_and_its_tactics_fault_comes_back(tmp_path, by_command):
    (home := tmp_path / "home").mkdir()
    (home / "team.yaml").write_text("tactics: {module: odd.py}")
    (home / "odd.py").write_text(
        "from eleven.api import Tactic\nclass Odd(Tactic):\n    def decide(self, *_): 1 / 0\nTACTIC = Odd\n"
    )
    start = shlex.join([sys.executable, "-m", "eleven", "start", "--players", "11"]) + " --port {port} --name {team}"
    league = League(
        teams={"a": {"config": "team.yaml"}, "b": {"command": start} if by_command else {}}, duration=1, players=1
    )
    kit = Kit(league, home, own_teams(league, home))
    kit = kit._replace(files=travelling_files(kit))
    shutil.rmtree(home)
    outcome, files = attempt_far_away(kit, Fixture("a", "b", 2))
    assert (outcome.score, outcome.note) == ((0, 0), "")
    assert [fault.rpartition("/")[2].split(": ")[0] for fault in outcome.faults] == ["odd.py, line 3"]
    assert outcome.failed_calls[0] == 0 < outcome.failed_calls[1]
    unpack(files, tmp_path)
    report = analyse_log(tmp_path / LOG)
    assert (list(report.names.values()), len(report.players), report.warnings) == (["b", "a"], 2, [])
    assert report.end == pytest.approx(1, abs=0.25)
