"""The optimiser and the advantages against answers from other libraries, and that training raises the reward."""

import numpy as np
import pytest
import torch
from gymnasium.spaces import Box
from stable_baselines3.common.buffers import RolloutBuffer

from agents.neural.signature import Signature
from agents.skills.skill import Skill
from lab.learning.building import build_task
from lab.learning.environments import SkillVectorEnv, TaskVectorEnv
from lab.learning.experience import estimate_advantages, normalised
from lab.learning.finding import find_task
from lab.learning.ppo import Learner
from lab.learning.soap import Soap
from lab.learning.task import Task
from soccer.nao import Joint


def descend(optimiser_of, gradients):
    weights = torch.zeros(gradients[0].shape, requires_grad=True)
    step = optimiser_of(weights)
    for gradient in gradients:
        weights.grad = gradient.clone()
        step()
    return weights.detach().numpy()


def soap(weights):
    optimiser = Soap([weights])
    return lambda: optimiser.step(0.01)


def test_soap_is_pytorchs_adam_in_the_principal_axes_of_the_gradients():
    torch.manual_seed(0)
    left, right = (torch.linalg.qr(torch.randn(4, 4))[0] for _ in range(2))
    diagonals = [torch.diag(torch.tensor([27.0, 9.0, 3.0, 1.0]) * (1 + 0.3 * torch.randn(4).tanh())) for _ in range(15)]
    adam = descend(lambda weights: torch.optim.Adam([weights], 0.01, betas=(0.9, 0.99)).step, diagonals)
    turned = descend(soap, [left @ each @ right.T for each in diagonals])
    # Off the diagonal the gradient is rounding error alone, which Adam's scaling blows up.
    assert np.diag(left.numpy().T @ turned @ right.numpy()) == pytest.approx(np.diag(adam), rel=1e-3)


def test_soap_solves_a_badly_conditioned_problem_on_which_adam_is_slow():
    torch.manual_seed(0)
    inputs = torch.randn(256, 8) * torch.logspace(0, -2, 8) @ torch.linalg.qr(torch.randn(8, 8))[0]
    targets = inputs @ torch.randn(8, 4)
    losses = []
    for optimiser_of in (soap, lambda weights: torch.optim.Adam([weights], 0.01, betas=(0.9, 0.99)).step):
        weights = torch.zeros(8, 4, requires_grad=True)
        step = optimiser_of(weights)
        for _ in range(400):
            weights.grad = None
            loss = (inputs @ weights - targets).square().mean()
            loss.backward()
            step()
        losses.append(loss.item())
    assert losses[0] < 0.3 * losses[1]


def test_the_advantages_are_those_of_stable_baselines():
    rng, steps, robots = np.random.default_rng(0), 20, 5
    rewards, values = rng.normal(size=(steps, robots)), rng.normal(size=(steps + 1, robots))
    ended = rng.random((steps, robots)) < 0.2
    buffer = RolloutBuffer(steps, Box(0, 1), Box(0, 1), gae_lambda=0.9, gamma=0.98, n_envs=robots)
    buffer.rewards[:], buffer.values[:], buffer.episode_starts[1:] = rewards, values[:-1], ended[:-1]
    buffer.compute_returns_and_advantage(torch.tensor(values[-1]), ended[-1])
    arrays = rewards, values[:-1], values[1:] * ~ended, ended
    assert estimate_advantages(*map(torch.tensor, arrays), 0.98, 0.9).numpy() == pytest.approx(
        buffer.advantages, abs=1e-5
    )


def test_a_reward_after_an_interruption_is_not_credited_to_earlier_actions():
    rewards, zeros = torch.tensor([[1.0], [2.0], [100.0]]), torch.zeros(3, 1)
    cut = torch.tensor([[False], [True], [True]])
    assert estimate_advantages(rewards, zeros, zeros, cut, 0.5, 1.0)[:, 0].tolist() == [2.0, 2.0, 100.0]


def test_each_kind_of_practice_has_its_own_scale():
    scaled = normalised(torch.tensor([-1.0, 0.0, 1.0, -100.0, 0.0, 100.0]), torch.tensor([0, 0, 0, 1, 1, 1]), 6.0)
    assert scaled.tolist() == pytest.approx([-1.5, 0.0, 1.5] * 2)


class Look(Skill):
    signature = Signature("look", inputs=2, outputs=1)

    def observe(self, senses):
        return np.stack([senses.ball[..., 1], senses.joints[..., Joint.NECK_YAW]], axis=-1)

    def act(self, senses, outputs):
        targets = senses.targets.copy()
        targets[..., Joint.NECK_YAW] = outputs[..., 0]
        return targets


class LookAtTheBall(Task):
    skill, episode_steps, exploration, discount, exact_physics = Look, 16, 0.3, 0.8, False
    rewards = {"angle_cost": 5.0}  # noqa: RUF012

    def reset(self, chosen):
        self.robots.stand(chosen)
        self.robots.place_ball(chosen, self.rng.uniform((1, -0.8), (1, 0.8), (len(chosen), 2)))

    def reward_angle_cost(self):
        return np.abs(self.robots.senses.joints[:, Joint.NECK_YAW] - np.arctan(self.robots.ball_position[:, 1]))


def test_training_raises_the_reward_and_learns_the_right_answer():
    learner = Learner(TaskVectorEnv(build_task(LookAtTheBall, 48)), [16], seed=1)
    rewards = [learner.learn_round(0.05)["reward"] for _ in range(25)]
    assert np.mean(rewards[-3:]) > 0.6 * np.mean(rewards[:3])  # Both are negative.
    looks = learner.export({})(np.array([[0.6, 0.5], [-0.6, -0.5]]))[:, 0]
    assert looks == pytest.approx([0.54, -0.54], abs=0.25)


def test_the_export_equals_pytorchs_actor(balance):
    learner = Learner(SkillVectorEnv(find_task(balance), 16), [16], 1)
    untrained = learner.export({})
    learner.learn_round(0.02)
    rows = np.random.default_rng(0).normal(size=(9, 4)).astype(np.float32)
    assert learner.export({}).parameters != untrained.parameters
    expected = learner.policy.actor(torch.tensor(rows)).numpy(force=True)
    assert learner.export({})(rows) == pytest.approx(expected, abs=1e-5)
