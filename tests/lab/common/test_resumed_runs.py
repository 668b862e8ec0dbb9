"""Drills, leagues and searches end as an unbroken run does, and go on in folders that a release wrote."""

import json
import multiprocessing
import os
import re
import shutil
import signal
import tarfile
from functools import reduce
from importlib import import_module
from itertools import count
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from basics.errors import UserError
from lab.optimiser.checkpoint import Checkpoint
from lab.optimiser.search import evolve

DATA = Path(__file__).parents[2] / "data"
FAILS_SOMETIMES = """
from eleven.api import Tactic
class Shaky(Tactic):
    def decide(self, situation, intent):
        return intent if situation.beliefs.time < 0.8 else 1 / 0
TACTIC = Shaky
"""
TUNE = "tune marking.distance --drill touch.yaml --config team.yaml --population 4 --trials 1 --retests 1 --workers 0"
OPTIMISE = "optimise block --only seconds --population 4 --retests 1 --workers 0"
DRILL = "drill touch.yaml --config team.yaml --compare shipped --workers 0"


def run(command):
    name, *arguments = command.split()
    app = import_module(f"eleven.commands.{name}").app
    return CliRunner().invoke(app, [*arguments, "--json"], catch_exceptions=False)


def report_of(command):
    return json.loads(run(command).stdout)


def kill_in_call(command, function, fatal_call):
    """Run the command in a process of its own, which gets `kill -9` as it is about to make that call."""

    def work():
        module, _, name = function.partition(":")
        *path, attribute = name.split(".")
        owner = reduce(getattr, path, import_module(module))
        original, calls = getattr(owner, attribute), count(1)

        def deadly(*arguments):
            if next(calls) == fatal_call:
                os.kill(os.getpid(), signal.SIGKILL)
            return original(*arguments)

        setattr(owner, attribute, deadly)
        run(command)

    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    process.join()
    assert process.exitcode == -signal.SIGKILL


def without_timing_and_folders(text):
    return re.sub(r'"(wall_seconds|episodes_per_second|folder)": [^,}\n]*|unbroken|killed', "", text)


@pytest.fixture
def released(tmp_path, monkeypatch):
    """`released(name)` goes into a copy of a folder of test data."""
    return lambda name: monkeypatch.chdir(shutil.copytree(DATA / name, tmp_path / "copy"))


@pytest.fixture(autouse=True)
def no_plots(monkeypatch):
    monkeypatch.setattr("lab.optimiser.search.plot_convergence", lambda *_: None)


@pytest.mark.parametrize(
    ("command", "function", "fatal_call", "files"),
    [
        (f"{DRILL} --trials 4", "lab.drills.run:play_trial", 4, []),
        ("league ab.yaml --workers 1", "lab.league.results:Results.record", 2, []),
        (f"{TUNE} --generations 4", "lab.tuning.scoring:score", 6, ["settings.yaml", "checkpoint.json"]),
        (f"{OPTIMISE} --generations 4", "lab.optimiser.checkpoint:save", 2, ["block.yaml", "checkpoint.json"]),
    ],
    ids=["drill", "league", "tune", "optimise"],
)
def test_a_run_that_is_killed_twice_ends_as_an_unbroken_one(released, command, function, fatal_call, files):
    released("ca0d230/drill")
    Path("shaky.py").write_text(FAILS_SOMETIMES)
    Path("team.yaml").write_text("tactics: {module: shaky.py}")
    Path("ab.yaml").write_text("games: 4\nduration: 0.2\nplayers: 1\nteams: {a: {config: team.yaml}, b: }")
    unbroken = run(f"{command} --out unbroken").stdout
    for _ in range(2):
        kill_in_call(f"{command} --out killed", function, fatal_call)
    resumed = run(f"{command} --out killed")
    assert "going on from" in resumed.stderr
    assert without_timing_and_folders(resumed.stdout) == without_timing_and_folders(unbroken)
    for name in files:
        assert Path("killed", name).read_text() == Path("unbroken", name).read_text()


@pytest.mark.parametrize(("size", "population"), [(2, 4), (30, 5), (12, 32)])
def test_a_search_that_is_restored_before_every_generation_is_the_same_search(size, population):
    def states_after(state):
        def costs(candidates, generation):
            return [float(np.arange(1, size + 1) @ (each - 1) ** 2) for each in candidates]

        return evolve(state, size, population, 1.0, lambda turns: (turns, 0.0), costs)

    state = Checkpoint(seed=3)
    unbroken = states_after(state)
    for _ in range(12):
        state = next(states_after(Checkpoint.model_validate_json(state.model_dump_json())))
        assert state == next(unbroken)


def test_a_released_drill_keeps_its_trials_and_goes_on(released):
    released("ca0d230/drill")
    printed = json.loads(Path("printed.json").read_text())
    with pytest.raises(UserError, match="--seed was 1 and is now 2"):
        run(f"{DRILL} --out stored --seed 2")
    result = run(f"{DRILL} --out stored --trials 3")
    outcomes = json.loads(result.stdout)["outcomes"]
    assert [old.items() <= new.items() for old, new in zip(printed["outcomes"], outcomes[:-1], strict=True)] == [
        True
    ] * 2
    assert "going on from 2 of 3" in result.stderr
    assert "began under another release" in result.stderr


@pytest.mark.parametrize("name", ["version1/league", "ca0d230/league"])
def test_a_released_league_keeps_its_games_and_goes_on_under_a_new_baseline(released, name):
    released(name)
    before = report_of("league ab.yaml --out stored --table")
    assert [each["games"] for each in before["table"]] == [2, 2]
    Path("ab.yaml").write_text(Path("ab.yaml").read_text().replace("games: 2", "games: 3\nbaseline: a"))
    after = report_of("league ab.yaml --out stored")
    assert (after["matches"][:2], len(after["matches"])) == (before["matches"], 3)


@pytest.mark.parametrize("has_gone_on", [False, True])
@pytest.mark.parametrize(
    ("file", "old", "new", "told"),
    [
        ("team.yaml", "2", "3", r"a's configuration\.tactics\.settings\.marking\.distance was 2\.0 and is now 3\.0"),
        ("ab.yaml", "duration: 1", "duration: 2", r"duration was 1\.0 and is now 2\.0"),
    ],
)
def test_the_table_of_a_changed_league_is_refused(released, has_gone_on, file, old, new, told):
    released("ca0d230/league")
    if has_gone_on:
        run("league ab.yaml --out stored")
    Path(file).write_text(Path(file).read_text().replace(old, new))
    with pytest.raises(UserError, match=told):
        run("league ab.yaml --out stored --table")


def test_a_released_mujoco_league_was_copies_and_a_new_one_is_not(tmp_path, monkeypatch):
    with tarfile.open(DATA / "ca0d230/mujoco-league.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    assert report_of("league ab.yaml --out stored --table")["comparisons"][0]["copies"] == 2
    Path("ab.yaml").write_text(Path("ab.yaml").read_text().replace("games: 4\nduration: 3", "games: 3\nduration: 0.2"))
    assert report_of("league ab.yaml --out new")["comparisons"][0]["copies"] == 0


@pytest.mark.parametrize("command", [TUNE, OPTIMISE], ids=["tune", "optimise"])
def test_a_released_search_keeps_its_generations_and_goes_on(released, command):
    released(f"ca0d230/{command.split()[0]}")
    before = json.loads(Path("stored/checkpoint.json").read_text())["history"]
    with pytest.raises(UserError, match=r"--spread was 1\.0 and is now 2\.0"):
        run(f"{command} --out stored --spread 2")
    run(f"{command} --out stored --generations 2")
    assert json.loads(Path("stored/checkpoint.json").read_text())["history"][:-1] == before


@pytest.mark.parametrize(
    ("folder", "command", "flags"),
    [
        ("tune", f"{TUNE} --generations 1 --measure goals --opponent shipped", ["--measure", "--opponent"]),
        (
            "optimise",
            "optimise block --only seconds --population 4 --retests 1 --generations 0",
            ["--population", "--generations"],
        ),
        ("league", "league ab.yaml --record --retry", ["--retry", "--record"]),
        ("league", "league ab.yaml --table --workers 2", ["--workers"]),
        ("league", "league ab.yaml --workers 2", []),
    ],
)
def test_a_flag_that_can_have_no_effect_says_so(released, folder, command, flags):
    released(f"ca0d230/{folder}")
    result = run(f"{command} --out stored")
    assert (re.findall(r"Warning: (--\w+)[ \d]* has no effect", result.stderr), result.exit_code) == (flags, 0)
