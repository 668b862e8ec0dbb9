"""Gymnasium environments for a task: one robot, or many in one compiled call."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from basics.arrays import Bools, Floats
from basics.errors import UserError
from lab.learning.building import build_task
from lab.learning.rewards import checked, weigh
from lab.learning.task import Task

Singles = NDArray[np.float32]
Info = dict[str, Any]

_LARGEST_OBSERVATION = 100.0


class TaskVectorEnv(VectorEnv[Singles, Singles, NDArray[Any]]):
    """An episode that has ended begins again in the next step, which is what Gymnasium's wrappers expect.

    With `AutoresetMode.SAME_STEP` it begins at once, and its last observation is in `info["final_obs"]`. With
    `AutoresetMode.DISABLED` it waits for `reset(options={"reset_mask": mask})`.
    """

    def __init__(self, task: Task, autoreset_mode: AutoresetMode = AutoresetMode.NEXT_STEP) -> None:
        self.task = task
        self.num_envs = task.count
        self.metadata = {"autoreset_mode": AutoresetMode(autoreset_mode)}
        self.single_observation_space = Box(-_LARGEST_OBSERVATION, _LARGEST_OBSERVATION, (task.signature.inputs,))
        self.single_action_space = Box(-1.0, 1.0, (task.signature.outputs,))
        self.observation_space = batch_space(self.single_observation_space, task.count)
        self.action_space = batch_space(self.single_action_space, task.count)
        self._episode_steps = np.zeros(task.count, np.int64)
        self._over = np.zeros(task.count, bool)
        self._observations: Singles | None = None
        self._figures: dict[str, list[float]] = defaultdict(list)

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Singles, Info]:
        """Begin a new episode for every robot, or for those that `options["reset_mask"]` marks."""
        mask = self._checked_mask(options["reset_mask"]) if options and "reset_mask" in options else None
        super().reset(seed=seed)
        self.task.rng = self.task.robots.rng = self.np_random
        if mask is None or self._observations is None:
            self._begin(np.ones(self.num_envs, bool))
            self._observations = self._fit_to_learn(self.task.observe(), self.num_envs)
        else:
            self._begin(mask)
            self._observe_again(mask)
        return self._observations, {}

    def step(self, actions: Singles) -> tuple[Singles, Floats, Bools, Bools, Info]:
        observations, rewards, ended, timed_out = self.advance(actions)
        self.take_figures()  # Nobody reads them here, and they would pile up.
        mode = self.metadata["autoreset_mode"]
        if mode is AutoresetMode.NEXT_STEP:
            going = ~self._over
            observations = self.go_on(self._over)[0]
            self._over = going & (ended | timed_out)
            return observations, going * rewards, going & ended, going & timed_out, {}
        over = (ended | timed_out) & (mode is AutoresetMode.SAME_STEP)
        info = {"final_obs": observations, "_final_obs": over} if over.any() else {}
        return self.go_on(over)[0], rewards, ended, timed_out, info

    def advance(self, actions: Singles) -> tuple[Singles, Floats, Bools, Bools]:
        """Take a step after which no episode begins again. Returns observations, rewards, who ended and timed out."""
        actions = np.asarray(actions)
        if actions.shape != self.action_space.shape or not np.isfinite(actions).all():
            raise ValueError(f"Actions must be finite and of shape {self.action_space.shape}, not {actions.shape}.")
        earned, ended = self.task.step(np.ascontiguousarray(actions, np.float64))
        rewards = self._summed(earned) if isinstance(earned, dict) else checked(earned, self.num_envs)
        self._episode_steps += 1
        self._observations = self._fit_to_learn(self.task.observe(), self.num_envs)
        return self._observations, rewards, ended, ~ended & (self._episode_steps >= self.task.episode_steps)

    def go_on(self, over: Bools) -> tuple[Singles, Bools]:
        """After `advance`, let chance act, and begin the episodes that are `over` again. Also returns who changed."""
        changed = self.task.interrupt() | over
        self._begin(over)
        return self._observe_again(changed), changed

    def gauge(self) -> None:
        """Add the task's gauges of this moment to the figures."""
        for name, value in self.task.gauges().items():
            self._figures[name].append(value)

    def take_figures(self) -> dict[str, float]:
        """Return the means since the last call: of the gauges, of what the task noted, and of each term."""
        noted = {name: np.concatenate(parts) for name, parts in self.task.noted.items()}
        figures = {name: float(np.mean(values)) for name, values in (noted | self._figures).items() if len(values)}
        self._figures.clear()
        self.task.noted.clear()
        return figures

    def _summed(self, terms: dict[str, Floats]) -> Floats:
        shares = weigh(terms, self.task.rewards, self.num_envs)
        for name, mean in zip(self.task.rewards, shares.mean(axis=1).tolist(), strict=True):
            self._figures[f"reward: {name}"].append(mean)
        return np.asarray(shares.sum(axis=0))

    def _begin(self, mask: Bools) -> None:
        if mask.any():
            begin = self.task.begin if self.task.skill else self.task.reset
            begin(np.flatnonzero(mask))
            self._episode_steps[mask] = 0
            self._over = self._over & ~mask

    def _observe_again(self, mask: Bools) -> Singles:
        assert self._observations is not None
        if mask.any():
            chosen = np.flatnonzero(mask)
            self._observations = self._observations.copy()
            self._observations[chosen] = self._fit_to_learn(self.task.observe_again(chosen), len(chosen))
        return self._observations

    def _fit_to_learn(self, observations: Floats, count: int) -> Singles:
        declared = self.task.signature.inputs
        if observations.shape != (count, declared):
            raise UserError(f"The task declares {declared} inputs for each robot, but observes {observations.shape}.")
        if np.isnan(observations).any():
            raise UserError(f"Input {np.argwhere(np.isnan(observations))[0, 1]} of the observation is not a number.")
        return np.clip(observations, -_LARGEST_OBSERVATION, _LARGEST_OBSERVATION).astype(np.float32)

    def _checked_mask(self, mask: object) -> Bools:
        if not (isinstance(mask, np.ndarray) and mask.dtype == bool and mask.shape == (self.num_envs,)):
            raise ValueError(f"The reset_mask must be an array of {self.num_envs} booleans.")
        return mask


class SkillVectorEnv(TaskVectorEnv):
    def __init__(
        self,
        task: type[Task],
        count: int,
        robot_type: int = 1,
        config: Path | None = None,
        workers: int = 1,
        autoreset_mode: AutoresetMode = AutoresetMode.NEXT_STEP,
    ) -> None:
        super().__init__(build_task(task, count, robot_type, config, workers), autoreset_mode)


class SkillEnv(gymnasium.Env[Singles, Singles]):
    def __init__(self, task: type[Task], robot_type: int = 1, config: Path | None = None) -> None:
        self._batch = SkillVectorEnv(task, 1, robot_type, config, autoreset_mode=AutoresetMode.DISABLED)
        self.observation_space = self._batch.single_observation_space
        self.action_space = self._batch.single_action_space

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Singles, Info]:
        super().reset(seed=seed)
        self._batch.np_random = self.np_random
        return self._batch.reset()[0][0], {}

    def step(self, action: Singles) -> tuple[Singles, float, bool, bool, Info]:
        observations, rewards, ended, timed_out, _ = self._batch.step(np.asarray(action)[None])
        return observations[0], float(rewards[0]), bool(ended[0]), bool(timed_out[0]), {}
