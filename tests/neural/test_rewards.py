"""The named terms of each shipped task add up to the rewards of commit ca0d230, on steps that it recorded."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from agents.nao.skills.settings import Networks
from basics.errors import UserError
from lab.learning.building import build_task
from lab.learning.finding import SHIPPED_TASKS, find_task
from lab.learning.rewards import terms_of, weigh
from lab.learning.t1.kicks import kick_scores
from lab.learning.task_settings import settings_of, with_settings

RECORDED = np.load(Path(__file__).parents[1] / "data" / "ca0d230" / "rewards.npz")


def recorded(task):
    return SimpleNamespace(**{key.split(".")[1]: RECORDED[key] for key in RECORDED if key.startswith(f"{task}.")})


def total(task):
    terms = {name: getattr(task, f"reward_{name}")() for name, weight in task.rewards.items() if weight}
    return weigh(terms, task.rewards, task.count).sum(axis=0)


def nao_after(name, step, monkeypatch):
    monkeypatch.setattr("lab.learning.nao.run_task.starts_from_the_walk", lambda *_: None)
    task = build_task(find_task(name), len(step.reward), partners=Networks())
    robots = task.robots
    task.difficulty, task.actions, task.bearing_before = 0.8, step.actions, step.bearing_before
    task.orders.give(np.arange(task.count), step.direction, step.speed)
    task._centre_of_mass = step.com_before
    robots._worlds.centre_of_mass[:, :2] = step.com
    robots.torso["position"], robots.torso["quaternion"] = step.torso, step.quaternion
    robots.senses.gyro[:], robots.senses.up[:], robots.senses.posture_index[:] = step.gyro, step.up, step.failed
    return task


def test_the_run_s_terms_add_up(monkeypatch):
    step = recorded("run")
    task = nao_after("run", step, monkeypatch)
    task.after_step()
    assert step.failed.any() and (step.speed == 0).any()
    assert total(task) == pytest.approx(step.reward, abs=1e-9)


def test_the_strike_s_terms_add_up(monkeypatch):
    step = recorded("strike")
    task = nao_after("strike", step, monkeypatch)
    robots = task.robots
    robots.ball["position"], robots.ball["velocity"] = step.ball, step.ball_velocity
    robots.feet["position"], robots.feet["rotation"][..., 1] = step.feet, step.feet_sideways
    robots.kick_heading[:], robots.senses.kick_length[:] = step.way, step.length
    task.chasing, task.steps_since_touch, task.touched = step.playing, step.since_contact, step.since_contact > 0
    task.kick_metres = (step.worth + 6.0 * task.touched) / 12.0
    task.work_before, task._ball_velocity, task.ball_at_touch = step.cost, step.ball_velocity_before, step.ball_place
    task.after_step()
    assert step.touching.sum() >= 10
    assert total(task) == pytest.approx(step.reward, abs=1e-6)


@pytest.mark.parametrize("name", ["walk", "strike"])
def test_the_t1_s_terms_add_up(name):
    step = recorded(f"t1_{name}")
    released_weights = {"gait_reward": 0.35, "kick_reward": 100.0} if name == "strike" else {}
    task = build_task(with_settings(find_task(name, "mujoco"), released_weights), len(step.reward))
    task.actions, task.order, task.velocity, task.upright = step.actions, step.order, step.velocity, ~step.failed
    task.correction_changes = step.correction_changes
    task.robots.senses.up[:], task.robots.position[:, 2] = step.up, step.height
    if name == "strike":
        task.scores = step.judged * kick_scores(step.wanted, step.length, step.error, task.aim_weight)
    assert total(task) == pytest.approx(step.reward, abs=1e-9)


@pytest.mark.parametrize(
    ("platform", "name"), [(each, name) for each, names in SHIPPED_TASKS.items() for name in names]
)
def test_every_term_has_a_sentence_and_can_be_set_to_0(platform, name):
    task = find_task(name, platform)
    assert all(term.meaning.endswith(".") for term in terms_of(task))
    assert not set(task.rewards) & set(settings_of(task))
    assert set(with_settings(task, dict.fromkeys(task.rewards, 0.0)).rewards.values()) == {0.0}


RELEASED_SETTINGS = {
    ("simspark", "run"): "crouch_cost fall_cost order_seconds push_seconds relay_share",
    ("simspark", "strike"): "crouch_cost fall_cost order_seconds push_seconds relay_share rival_share runner_share",
    ("mujoco", "walk"): "",
    ("mujoco", "strike"): "aim_weight fall_cost gait_reward kick_reward",
}


@pytest.mark.parametrize(("platform", "name"), RELEASED_SETTINGS)
def test_the_released_settings_still_apply(platform, name):
    names = [*RELEASED_SETTINGS[platform, name].split(), "discount", "divergence", "exploration", "trace"]
    task = with_settings(find_task(name, platform), dict.fromkeys(names, 0.25))
    assert {task.rewards.get(each) or getattr(task, each) for each in names} == {0.25}
    assert (task.gae_lambda, task.target_kl) == (0.25, 0.25)


def test_a_subclass_may_use_the_released_names():
    task = type("Mine", (find_task("run"),), {"trace": 0.5, "divergence": 0.01})
    assert (task.gae_lambda, task.target_kl) == (0.5, 0.01)
    assert with_settings(task, {"gae_lambda": 0.7}).gae_lambda == 0.7


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_term_that_is_not_finite_is_named(bad):
    with pytest.raises(UserError, match=r"'tilt_cost' is .* for robot 1"):
        weigh({"alive": np.ones(2), "tilt_cost": np.array([0.0, bad])}, {"alive": 1.0, "tilt_cost": 2.0}, 2)
