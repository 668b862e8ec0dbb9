"""The batches of robots, and the Gymnasium environments round them."""

from random import Random

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode
from gymnasium.wrappers import vector as wrappers

from agents.nao.body.model import BodyModel
from agents.nao.motion.joint_control import JointControl
from agents.nao.skills.settings import Networks
from agents.nao.skills.stride import step_primitive
from agents.neural.signature import Signature
from agents.skills.skill import Gains, Skill
from arena.physics.world import World
from arena.sensors import Sensors
from comms.percept import GameState
from comms.simspark.percept import Percept
from lab.learning.building import build_task
from lab.learning.environments import SkillEnv, SkillVectorEnv, TaskVectorEnv
from lab.learning.finding import find_task
from lab.learning.inference import batched
from lab.learning.nao.robots import NaoRobots, standing
from lab.learning.task import Task
from soccer.nao import Joint, robot_model
from soccer.play_modes import PlayMode
from team.settings.config import load_config


def short(path):
    return type("Short", (find_task(path),), {"episode_steps": 3})


@pytest.mark.filterwarnings("error", "ignore:.*alternative render modes")
def test_environments_pass_gymnasiums_checker(balance):
    check_env(SkillEnv(type("Alone", (find_task("run"),), {"relay_share": 0.0})))
    check_env(SkillEnv(find_task(balance), 4))


def test_a_batch_senses_what_a_player_on_the_arena_does():
    robots, world, control, body_model = NaoRobots(2, 4), World(), JointControl(4), BodyModel(4)
    slot = world.add_robot(4)
    world.place_robot(slot, (0.0, 0.0, robot_model(4).standing_height), 0.0)
    world.place_ball((5.0, 5.0, 0.04))
    sensors, joints = Sensors(Random(0)), np.zeros(24)
    for cycle in range(40):
        targets = step_primitive(4)["standing"] * (cycle / 30)
        robots.cycle(np.tile(targets, (2, 1)))
        speeds = control.speeds(joints, targets[0])
        world.step()
        (feeling,) = sensors.feel(world, np.array([slot]))
        world.command(slot, speeds.round(4))
        body = body_model.update(Percept(0.0, GameState(0.0, PlayMode.PLAY_ON, 0, 0), None, *feeling, None, ()))
        assert robots.senses.joint_speeds[1] == pytest.approx((body.joints - joints) / 0.02, abs=1e-6)
        joints = body.joints
        for own, other in zip(robots.senses.body(1), body, strict=True):
            assert own == pytest.approx(other, abs=1e-9)


def test_the_faster_physics_takes_nearly_the_exact_step_from_the_strides_of_a_sprint():
    task = build_task(find_task("run"), 32, partners=Networks())
    policy, everyone = batched(load_config(None).player(11).networks.run), np.arange(32)
    exact, fast, errors, changes = NaoRobots(32, 1), NaoRobots(32, 1, exact=False), [], []
    task.begin(everyone)
    for _ in range(50):
        task.step(policy(task.observe()))
        for robots in (exact, fast):
            robots.copy(everyone, task.robots, everyone)
            robots.cycle(task.robots.senses.targets)
        errors += list(np.linalg.norm(exact.velocity - fast.velocity, axis=1))
        changes += list(np.linalg.norm(exact.velocity - task.robots.velocity, axis=1))
    assert 0 < np.median(errors) < 0.01 * np.median(changes)
    assert np.quantile(errors, 0.99) < 0.05


def test_a_placed_ball_can_be_knocked_away():
    robots, both = NaoRobots(2, 1), np.arange(2)
    robots.stand(both)
    robots.place_ball(both, np.array([[0.15, 0.055], [3.0, 0.0]]))
    targets = robots.senses.joints.copy()
    targets[:, Joint.LEFT_HIP_PITCH : Joint.LEFT_ANKLE_PITCH] += 0.5, 0.8
    for _ in range(40):
        robots.cycle(targets)
    assert np.hypot(*(robots.ball["position"][0, :2] - (0.15, 0.055))) > 0.05
    assert robots.ball["position"][1, :2] == pytest.approx((3.0, 0.0))
    assert robots.failed.all()


def test_a_rival_stands_still_until_a_robot_falls_against_it():
    robots, both, model = NaoRobots(2, 1, exact=False), np.arange(2), standing(1)
    robots.stand(both)
    robots.place_rival(both, model, np.array([[0.25, 0.0], [3.0, 0.0]]))
    robots.push(both, np.array([[0.8, 0.0]] * 2))
    for _ in range(25):
        robots.cycle(np.tile(model.senses.joints, (2, 1)))
    blocked, free = robots.position[:, 0]
    assert blocked < free - 0.02
    assert robots.rival_position[1, :2].tolist() == [3.0, 0.0]


class Hold(Skill):
    signature = Signature("hold", inputs=2, outputs=1)

    def start(self, senses):
        self.pose = senses.targets.copy()
        self.cycles = 0

    def observe(self, senses):
        return np.stack([senses.up[..., 2], self.cycles], axis=-1)

    def act(self, senses, outputs):
        self.cycles += 1
        return self.pose


class HoldOne(Hold):
    def observe(self, senses):
        return [senses.up[2], self.cycles]


def holding(skill, platform="simspark", **attributes):
    skill = type(skill.__name__, (skill,), {"signature": skill.signature._replace(platform=platform)} | attributes)
    return type("Holding", (Task,), {"skill": skill, "rewards": {"alive": 1.0}, "reward_alive": lambda _: 1.0})


@pytest.mark.parametrize("platform", ["simspark", "mujoco"])
def test_the_believed_ball_is_the_true_one_with_a_player_s_errors(platform):
    task, everyone = build_task(holding(Hold, platform), 40), np.arange(40)
    robots = task.robots
    task.begin(everyone)
    assert not robots.senses.knows_ball.any() and not robots.senses.ball.any()
    robots.place_ball(everyone, np.tile((1.0, 0.5), (40, 1)))
    robots.roll_ball(everyone, np.tile((0.0, -1.0), (40, 1)))
    for _ in range(15):
        task.step(np.zeros((40, 1)))
    errors = robots.senses.ball[:, :2] - (robots.ball_position - robots.position)[:, :2]
    assert 0.003 < errors.std() < 0.02
    assert np.abs(errors.mean(axis=0)).max() < 0.015
    assert robots.senses.ball_velocity.mean(axis=0) == pytest.approx(robots.ball_velocity[0, :2], abs=0.1)


@pytest.mark.parametrize("skill", [Hold, HoldOne])
@pytest.mark.parametrize("count", [3, 5])  # With 3, one robot's vector has as many numbers as there are robots.
def test_each_robot_has_its_own_memory_whether_or_not_the_skill_takes_a_batch(skill, count, capsys):
    environment = TaskVectorEnv(build_task(holding(skill, cycles_per_decision=2), count), AutoresetMode.DISABLED)
    environment.reset(seed=1)
    environment.step(np.zeros((count, 1)))
    observations, _ = environment.reset(options={"reset_mask": np.arange(count) == 1})
    assert observations[:3, 1].tolist() == [2, 0, 2]
    assert environment.step(np.zeros((count, 1)))[0][:3, 1].tolist() == [4, 2, 4]
    assert ("one robot at a time" in capsys.readouterr().err) == (skill is HoldOne)


def test_a_batch_is_observed_once_in_a_step():
    rows = []
    skill = type(
        "Counted", (Hold,), {"observe": lambda self, senses: rows.append(senses.up.shape) or Hold.observe(self, senses)}
    )
    task = type("Pushed", (holding(skill),), {"interrupt": lambda self: np.arange(self.count) == 2})
    environment = TaskVectorEnv(build_task(task, 6))
    environment.reset(seed=1)
    rows.clear()
    environment.step(np.zeros((6, 1)))
    assert rows == [(6, 3), (1, 3)]


def test_a_t1_trains_on_the_gains_of_its_skill():
    heights = []
    for gains in (None, Gains(5.0, 0.1)):
        task = build_task(holding(Hold, "mujoco", gains=gains), 1)
        task.begin(np.arange(1))
        for _ in range(40):
            task.step(np.zeros((1, 1)))
        heights.append(task.robots.position[0, 2])
    assert heights[0] > 0.48 > 0.35 > heights[1]


def test_the_t1_s_workers_do_not_change_the_steps():
    results = []
    for workers in (1, 3):
        environment = TaskVectorEnv(build_task(find_task("strike", "mujoco"), 7, workers=workers))
        environment.reset(seed=1)
        results.append([environment.step(np.zeros((7, 13)))[0] for _ in range(30)])
    assert np.array_equal(*results)


def test_the_vector_form_can_begin_again_in_the_step_that_ends_an_episode(balance):
    environment = SkillVectorEnv(short(balance), 4, autoreset_mode=AutoresetMode.SAME_STEP)
    first, _ = environment.reset(seed=1)
    steps = [environment.step(np.ones((4, 1), np.float32)) for _ in range(3)]
    assert [step[3].tolist() for step in steps] == [[False] * 4, [False] * 4, [True] * 4]
    assert steps[2][0] == pytest.approx(first)
    assert steps[2][4]["final_obs"] != pytest.approx(first)
    with pytest.raises(ValueError, match="finite"):
        environment.step(np.full((4, 1), np.nan))


def test_a_reset_mask_leaves_the_other_robots_as_they_were(balance):
    environment = SkillVectorEnv(short(balance), 3)
    first, _ = environment.reset(seed=1)
    moved = [environment.step(np.ones((3, 1), np.float32))[0] for _ in range(2)][-1]
    observations, _ = environment.reset(options={"reset_mask": np.array([False, True, False])})
    assert np.array_equal(observations, [moved[0], first[1], moved[2]])
    assert environment.step(np.ones((3, 1), np.float32))[3].tolist() == [True, False, True]
    with pytest.raises(ValueError, match="3 booleans"):
        environment.reset(options={"reset_mask": np.array([1, 0])})


def test_gymnasiums_wrappers_accept_the_vector_form(balance):
    environment = wrappers.RecordEpisodeStatistics(SkillVectorEnv(short(balance), 4))
    environment = wrappers.NormalizeReward(wrappers.NormalizeObservation(wrappers.ClipAction(environment)))
    environment.reset(seed=1)
    steps = [environment.step(np.zeros((4, 1), np.float32)) for _ in range(7)]
    assert [step[3].all() for step in steps] == [False, False, True, False, False, False, True]
    assert steps[3][1].tolist() == [0.0] * 4
    assert steps[6][4]["episode"]["l"].tolist() == [3] * 4
