"""A round of practice, and how much better than expected each of its actions turned out."""

import time
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from lab.learning.environments import TaskVectorEnv

ROUND_STEPS = 32  # of each robot

_REWARD_SCALE = 0.05  # brings returns near 1
_LARGEST_ADVANTAGE = 6.0  # in mean deviations, so that a few falls do not drown all else


class Experience(NamedTuple):
    """A row for each step of each robot."""

    observations: Tensor
    actions: Tensor
    log_densities: Tensor  # of the actions, without the Gaussian's constant
    returns: Tensor
    advantages: Tensor


class Gatherer:
    def __init__(self, environment: TaskVectorEnv, seed: int) -> None:
        self._environment = environment
        self._observations = environment.reset(seed=seed)[0]

    @torch.no_grad()
    def gather(self, actor: nn.Module, spread: Tensor, critic: nn.Module) -> tuple[Experience, dict[str, float]]:
        """Act for a round, with noise of that `spread`. Also returns the means of the task's figures."""
        environment, shape = self._environment, (ROUND_STEPS, self._environment.num_envs)
        seen, seen_after = torch.empty(2, *shape, self._observations.shape[1])
        noise = torch.randn(*shape, len(spread))
        actions, rewards, kinds = noise * spread, torch.empty(shape), torch.empty(shape, dtype=torch.int64)
        ended, broken = torch.empty(2, *shape, dtype=torch.bool)
        figures, seconds = defaultdict[str, list[float]](list), 0.0
        for step in range(ROUND_STEPS):
            seen[step], kinds[step] = torch.from_numpy(self._observations), torch.from_numpy(environment.task.kinds())
            actions[step] += actor(seen[step])
            began = time.process_time()
            after, earned, failed, timed_out = environment.advance(actions[step].clamp(-1.0, 1.0).numpy())
            seen_after[step], rewards[step], ended[step] = map(torch.from_numpy, (after, earned, failed))
            self._observations, changed = environment.go_on(after, failed | timed_out)
            broken[step] = torch.from_numpy(changed)
            seconds += time.process_time() - began
            for name, value in environment.task.gauges().items():
                figures[name].append(value)
        broken[-1] = True
        values = critic(seen)[..., 0]
        values_after = values.roll(-1, 0)
        values_after[broken] = critic(seen_after[broken])[:, 0]
        surprises = _REWARD_SCALE * rewards + environment.task.discount * values_after * ~ended - values
        advantages = _advantages(surprises, environment.task.discount * environment.task.trace * ~broken)
        log_densities = -0.5 * noise.square().sum(2) - spread.log().sum()
        columns = seen, actions, log_densities, values + advantages, _standardised(advantages, kinds)
        return Experience(*(column.flatten(0, 1) for column in columns)), {
            "reward": rewards.mean().item(),
            "endings per 1000 steps": 1000 * ended.float().mean().item(),
            **{name: float(np.mean(each)) for name, each in figures.items()},
            "environment seconds": seconds,
        }


def _advantages(surprises: Tensor, carried: Tensor) -> Tensor:
    """A[t] = surprise[t] + carried[t] * A[t + 1]: generalised advantage estimation (Schulman et al., 2016)."""
    advantages = surprises.clone()
    for step in reversed(range(len(surprises) - 1)):
        advantages[step] += carried[step] * advantages[step + 1]
    return advantages


def _standardised(advantages: Tensor, kinds: Tensor) -> Tensor:
    """Each kind of practice on its own scale: a kick's luck would otherwise hide a slightly faster step."""
    scaled = torch.empty_like(advantages)
    for kind in kinds.unique():  # type: ignore[no-untyped-call]
        own = advantages[kinds == kind]
        own = own - own.median()
        own = (own / (own.abs().mean() + 1e-8)).clamp(-_LARGEST_ADVANTAGE, _LARGEST_ADVANTAGE)
        scaled[kinds == kind] = own - own.mean()
    return scaled
