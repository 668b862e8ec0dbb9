"""`eleven train` on one task."""

import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from agents.nao.skills.run import RUN
from agents.nao.skills.strike import STRIKE
from agents.neural.loading import load_network
from agents.skills.measured import Measured
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from lab.common.run_folder import open_run
from lab.learning import checkpoint
from lab.learning.finding import find_task

DATA = Path(__file__).parents[1] / "data"
SHIPPED_RUN = SHIPPED_CONFIG / "policies" / "run-type1.onnx"
BRIEF = "--set", "relay_share=0", "--attempts", 1


def task_file(name, folder):
    return shutil.copy(DATA / "tasks" / f"{name}.py.txt", folder / f"{name}.py")


def history_of(folder):
    return checkpoint.load(folder / checkpoint.FILE_NAME)[0].history


def test_the_workers_do_not_change_what_is_learned(tmp_path, train, balance):
    results = [
        train(balance, "--out", tmp_path / str(n), "--robots", 7, "--steps", 600, "--workers", n) for n in (1, 3)
    ]
    assert len({Path(result["network"]).read_bytes() for result in results}) == 1


@pytest.mark.parametrize("change", [("--seed", 2), ("--robots", 3), ("--set", "exploration=0.1")])
def test_a_training_does_not_resume_with_other_inputs(tmp_path, train, balance, change):
    train(balance, "--out", tmp_path, "--robots", 2, "--steps", 1)
    with pytest.raises(UserError, match=change[0]):
        train(balance, "--out", tmp_path, "--robots", 2, "--steps", 100, *change)


def test_a_training_does_not_resume_with_other_networks_to_practise_with(tmp_path, train):
    small = "run", "--out", tmp_path / "out", "--robots", 2, "--config", tmp_path, *BRIEF
    (tmp_path / "team.yaml").write_text("name: Mine")
    train(*small, "--steps", 1)
    (tmp_path / "team.yaml").write_text("networks: {strike: {}}")
    with pytest.raises(UserError, match="the networks of --config"):
        train(*small, "--steps", 100)


def test_two_trainings_cannot_share_a_folder(tmp_path, train, balance):
    with open_run(tmp_path / "out", "train"), pytest.raises(UserError, match="Another run is working"):
        train(balance, "--out", tmp_path / "out", "--steps", 1)


def test_ctrl_c_saves_the_training_and_the_same_command_goes_on(tmp_path, train, balance):
    began = tmp_path / "began"
    with Path(balance).open("a") as file:
        file.write(f"Balance.gauges = lambda self: open({str(began)!r}, 'w').close() or {{}}\n")
    arguments = [balance, "--out", str(tmp_path / "out"), "--robots", "2"]
    with subprocess.Popen([sys.executable, "-m", "eleven", "train", *arguments], stderr=subprocess.DEVNULL) as process:
        while not began.exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
    earlier = history_of(tmp_path / "out")
    assert process.returncode == 130
    train(*arguments, "--steps", int(earlier[-1]["steps"]) + 1)
    assert history_of(tmp_path / "out")[:-1] == earlier


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ("speed=1", "It has .*discount"),
        ("trace=0,9", "NAME=NUMBER"),
        ("trace=2", "at most 1"),
        ("exploration=nan", "finite"),
        ("episode_steps=2.5", "whole number"),
    ],
)
def test_a_bad_setting_is_explained(tmp_path, train, balance, setting, reason):
    with pytest.raises(UserError, match=reason):
        train(balance, "--out", tmp_path, "--set", setting)


@pytest.mark.parametrize(
    ("release", "settings", "steps"), [("version1", (), 128), ("ca0d230", ("--set", "trace=0.8"), 192)]
)
def test_a_released_checkpoint_resumes_with_its_weights(tmp_path, train, balance, release, settings, steps):
    stored = DATA / release / "training"
    shutil.copy(stored / checkpoint.FILE_NAME, tmp_path)
    signature = find_task(balance).signature
    same = balance, "--out", tmp_path, "--robots", 2, *settings
    reopened = load_network(Path(train(*same, "--steps", 1)["network"]), signature)
    assert reopened.parameters == load_network(stored / "balance-type1.onnx", signature).parameters
    assert train(*same, "--steps", steps)["figures"]["steps"] == steps


def test_a_training_resumes_lowers_the_critic_s_loss_and_draws_curves_of_each_term(tmp_path, train):
    same = "run", "--out", tmp_path, "--robots", 32, "--set", "turning=0", *BRIEF
    train(*same, "--steps", 4096)
    earlier = history_of(tmp_path)
    result = train(*same, "--steps", 12288)
    history, figures = history_of(tmp_path), result["figures"]
    assert history[:4] == earlier
    assert [each["steps"] for each in history] == list(range(1024, 12289, 1024))
    assert np.mean([each["value loss"] for each in history[-3:]]) < 0.7 * history[0]["value loss"]
    terms = {name: figures[f"reward: {name}"] for name in find_task("run").rewards}
    assert sum(terms.values()) == pytest.approx(figures["reward"], abs=1e-3)
    assert terms["turning"] == 0
    assert {"speed", "top speed", "endings per 1000 steps", "seconds", "environment seconds"} < set(figures)
    assert Path(result["curves"]).read_bytes().startswith(b"\x89PNG")


def test_a_figure_is_what_was_measured_from_the_first_round_that_has_it(tmp_path, train):
    shipped = SHIPPED_CONFIG / "mujoco" / "policies" / "strike.onnx"
    settings = "--set", "exploration=0.01", "--set", "longest_share=1", "--set", "any_way_share=0"
    train(
        "strike",
        "--platform",
        "mujoco",
        "--from",
        shipped,
        "--out",
        tmp_path,
        "--robots",
        24,
        "--steps",
        3000,
        "--attempts",
        1,
        *settings,
    )
    history = history_of(tmp_path)
    assert "long kick" not in history[0]  # No robot has reached its ball yet.
    assert np.median([each["long kick"] for each in history if "long kick" in each]) > 8


def test_training_continues_from_a_shipped_policy_of_another_type(tmp_path, train):
    result = train("run", "--type", 0, "--from", SHIPPED_RUN, "--out", tmp_path, "--robots", 4, "--steps", 1, *BRIEF)
    before, after = load_network(SHIPPED_RUN, RUN), load_network(Path(result["network"]), RUN, 0)
    assert after.parameters == before.parameters  # The critic learns first.
    assert "run_speed" in Measured.of(after).model_fields_set


def test_a_folder_that_holds_something_else_is_left_alone(tmp_path, train, balance):
    train(balance, "--out", tmp_path, "--robots", 2, "--steps", 1)
    saved = (tmp_path / checkpoint.FILE_NAME).read_bytes()
    with pytest.raises(UserError, match="holds balance for type 1"):
        train("run", "--out", tmp_path)
    with pytest.raises(UserError, match="did not begin --from"):
        train(balance, "--out", tmp_path, "--from", tmp_path / "balance-type1.onnx")
    Path(balance).write_text(Path(balance).read_text().replace("outputs=1", "outputs=2"))
    with pytest.raises(UserError, match="task's file"):
        train(balance, "--out", tmp_path, "--robots", 2)
    with pytest.raises(UserError, match="other sizes"):
        train(balance, "--out", tmp_path / "new", "--from", tmp_path / checkpoint.FILE_NAME)
    assert (tmp_path / checkpoint.FILE_NAME).read_bytes() == saved
    (tmp_path / checkpoint.FILE_NAME).write_bytes(saved[:1000])
    with pytest.raises(UserError, match="is not a checkpoint"):
        train(balance, "--out", tmp_path)
    np.savez(tmp_path / checkpoint.FILE_NAME, state=np.frombuffer(b'{"version": 3}', np.uint8))
    with pytest.raises(UserError, match="newer Eleven"):
        train(balance, "--out", tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("TASK = Balance", "", "must set TASK"),
        ("def observe", "def look", "must define"),
        ("Joint.LEFT_ANKLE_PITCH", "Joint.HEEL", "line 9: AttributeError"),
        ("0.3 * actions", "0.3 * action", r"line \d+: NameError"),
        ("inputs=4", "inputs=5", "declares 5 inputs"),
        ("return 1 - 5", "return 1e38 - 5", "no longer finite"),
    ],
)
def test_a_faulty_task_file_is_explained(tmp_path, train, balance, old, new, reason):
    Path(balance).write_text(Path(balance).read_text().replace(old, new))
    with pytest.raises(UserError, match=reason):
        train(balance, "--out", tmp_path, "--steps", 1, "--robots", 2)
    assert not (tmp_path / checkpoint.FILE_NAME).exists()


def test_a_reward_that_is_no_number_stops_the_training_and_keeps_the_checkpoint(tmp_path, train):
    same = task_file("nan_reward", tmp_path), "--out", tmp_path / "out", "--robots", 32
    train(*same, "--steps", 1024)
    saved = {path: path.read_bytes() for path in (tmp_path / "out").glob("*.[no]*")}
    with pytest.raises(UserError, match=r"reward .* is nan for robot 0"):
        train(*same, "--steps", 3072)
    assert {path: path.read_bytes() for path in saved} == saved
    assert len(saved) == 2


def test_a_released_task_can_observe_the_ball(tmp_path, train):
    assert (
        train(task_file("toe_poke", tmp_path), "--out", tmp_path, "--robots", 4, "--steps", 1)["figures"]["steps"]
        == 128
    )


def test_a_task_for_the_nao_is_not_trained_as_one_for_the_t1(tmp_path, train):
    with pytest.raises(UserError, match=r"derives from eleven\.learning\.T1Task"):
        train(task_file("stand_task", tmp_path), "--platform", "mujoco", "--out", tmp_path / "out")
    with pytest.raises(UserError, match="Add --platform mujoco"):
        train("walk")


def test_the_strike_begins_as_the_run_that_it_builds_on(tmp_path, train):
    result = train("strike", "--from", SHIPPED_RUN, "--out", tmp_path, "--robots", 4, "--steps", 1, *BRIEF)
    rows = np.random.default_rng(0).normal(size=(5, STRIKE.inputs))
    strike, run = load_network(Path(result["network"]), STRIKE, 1), load_network(SHIPPED_RUN, RUN)
    assert strike(rows) == pytest.approx(run(rows[:, : RUN.inputs]), abs=1e-4)


def test_a_training_from_another_s_checkpoint_explores_as_much_as_it_is_told(tmp_path, train, balance):
    small = "--robots", 2, "--steps", 64
    train(balance, "--out", tmp_path / "calm", *small, "--set", "exploration=0.01")
    start = tmp_path / "calm" / checkpoint.FILE_NAME
    result = train(balance, "--out", tmp_path / "bold", *small, "--from", start, "--set", "exploration=0.2")
    assert result["figures"]["exploration"] == pytest.approx(0.2, rel=0.05)


def test_the_list_has_each_weight_and_setting_with_its_meaning(train):
    listing = train("strike", "--platform", "mujoco", "--list", "--set", "fall_cost=5")
    assert listing["rewards"]["fall_cost"] == {"weight": 5.0, "meaning": "1 for a fall."}
    assert [name for name, entry in listing["settings"].items() if not entry["meaning"]] == []


def test_a_flag_that_has_no_effect_says_so(tmp_path, train, balance):
    train(balance, "--out", tmp_path, "--robots", 2, "--steps", 1, "--capture", "x", "--stage", "y")
    assert "--capture has no effect" in train.result.stderr
    assert "--stage has no effect" in train.result.stderr
