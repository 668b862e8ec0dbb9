"""A round of practice, and how much better than expected each of its actions turned out."""

import time
from typing import NamedTuple

import torch
from torch import Tensor, nn

from lab.learning.environments import TaskVectorEnv

REWARD_SCALE = 0.05  # This brings returns near 1.


class Experience(NamedTuple):
    """Each tensor has a row for each step of each robot."""

    observations: Tensor
    actions: Tensor
    log_densities: Tensor  # The actions' log probability densities, without the Gaussian's constant.
    returns: Tensor
    advantages: Tensor


class _Rollout:
    """What happened in a round. Each tensor is indexed by the step and then by the robot."""

    def __init__(self, steps: int, robots: int, inputs: int, outputs: int) -> None:
        self.observations = torch.empty(steps, robots, inputs)
        self.next_observations = torch.empty(steps, robots, inputs)  # Before any reset or interruption.
        self.noise = torch.randn(steps, robots, outputs)  # In standard deviations.
        self.actions = torch.empty(steps, robots, outputs)
        self.rewards = torch.empty(steps, robots)
        self.kinds = torch.empty(steps, robots, dtype=torch.int64)
        self.ended = torch.empty(steps, robots, dtype=torch.bool)  # The episode ended, and nothing more is earned.
        self.cut = torch.empty(steps, robots, dtype=torch.bool)  # The next step does not follow from this one.


class Gatherer:
    def __init__(self, environment: TaskVectorEnv, seed: int) -> None:
        self._environment = environment
        self._observations = environment.reset(seed=seed)[0]

    @torch.no_grad()
    def gather(self, actor: nn.Module, std: Tensor, critic: nn.Module) -> tuple[Experience, dict[str, float]]:
        """Act for a round, with noise of the standard deviation `std`. Also returns the round's figures."""
        task = self._environment.task
        rollout = _Rollout(task.round_steps, task.count, task.signature.inputs, task.signature.outputs)
        seconds = sum(self._step(rollout, step, actor, std) for step in range(task.round_steps))
        rollout.cut[-1] = True

        values = critic(rollout.observations)[..., 0]
        next_values = values.roll(-1, 0)
        next_values[rollout.cut] = critic(rollout.next_observations[rollout.cut])[:, 0]
        next_values[rollout.ended] = 0.0
        rewards = REWARD_SCALE * rollout.rewards
        advantages = estimate_advantages(rewards, values, next_values, rollout.cut, task.discount, task.gae_lambda)
        experience = Experience(
            observations=rollout.observations.flatten(0, 1),
            actions=rollout.actions.flatten(0, 1),
            log_densities=(-0.5 * rollout.noise.square().sum(2) - std.log().sum()).flatten(),
            returns=(values + advantages).flatten(),
            advantages=normalised(advantages, rollout.kinds, task.advantage_limit).flatten(),
        )
        return experience, {
            "reward": rollout.rewards.mean().item(),
            "endings per 1000 steps": 1000 * rollout.ended.float().mean().item(),
            **self._environment.take_figures(),
            "environment seconds": seconds,
        }

    def _step(self, rollout: _Rollout, step: int, actor: nn.Module, std: Tensor) -> float:
        """Take and record one step of every robot. Returns the CPU seconds that the environment took."""
        environment = self._environment
        rollout.observations[step] = torch.from_numpy(self._observations)
        rollout.kinds[step] = torch.from_numpy(environment.task.kinds())
        rollout.actions[step] = actor(rollout.observations[step]) + std * rollout.noise[step]
        began = time.process_time()
        observations, rewards, ended, timed_out = environment.advance(rollout.actions[step].clamp(-1.0, 1.0).numpy())
        rollout.next_observations[step] = torch.from_numpy(observations)
        rollout.rewards[step] = torch.from_numpy(rewards)
        rollout.ended[step] = torch.from_numpy(ended)
        self._observations, changed = environment.go_on(ended | timed_out)
        rollout.cut[step] = torch.from_numpy(changed)
        environment.gauge()
        return time.process_time() - began


def estimate_advantages(
    rewards: Tensor, values: Tensor, next_values: Tensor, cut: Tensor, discount: float, gae_lambda: float
) -> Tensor:
    """Generalised advantage estimation (Schulman et al., 2016), along the first axis.

    delta[t] = reward[t] + discount * next_value[t] - value[t]
    A[t] = delta[t] + discount * gae_lambda * A[t + 1], where the last term is left out after a cut
    """
    advantages = rewards + discount * next_values - values
    for step in reversed(range(len(rewards) - 1)):
        advantages[step] += discount * gae_lambda * ~cut[step] * advantages[step + 1]
    return advantages


def normalised(advantages: Tensor, kinds: Tensor, limit: float) -> Tensor:
    """Put each kind of practice on its own scale. A kick's luck would otherwise hide a slightly faster step."""
    scaled = torch.empty_like(advantages)
    for kind in kinds.unique():  # type: ignore[no-untyped-call]
        own = advantages[kinds == kind]
        own = own - own.median()
        own = (own / (own.abs().mean() + 1e-8)).clamp(-limit, limit)
        scaled[kinds == kind] = own - own.mean()
    return scaled
