"""Gymnasium environments for a task: one robot, or many in one compiled call."""

from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from agents.nao.motion.library import load_motions
from agents.nao.skills.settings import load_networks
from basics.arrays import Bools, Floats
from basics.errors import UserError
from lab.learning.robots import Robots
from lab.learning.task import Practice, Task
from team.settings.config import load_config
from team.settings.simspark import nao_file

Singles = NDArray[np.float32]
Info = dict[str, Any]

_BOUND = 100.0  # of an observation


class TaskVectorEnv(VectorEnv[Singles, Singles, NDArray[Any]]):
    """An episode that has ended begins again in the next step, which is what Gymnasium's wrappers expect.

    With `AutoresetMode.SAME_STEP` it begins at once, and its last observation is in `info["final_obs"]`.
    """

    def __init__(self, task: Practice, autoreset_mode: AutoresetMode = AutoresetMode.NEXT_STEP) -> None:
        if autoreset_mode not in (AutoresetMode.NEXT_STEP, AutoresetMode.SAME_STEP):
            raise ValueError("The autoreset_mode must be AutoresetMode.NEXT_STEP or AutoresetMode.SAME_STEP.")
        self.task, count = task, task.count
        self.num_envs, self.metadata = count, {"autoreset_mode": autoreset_mode}
        self.single_observation_space = Box(-_BOUND, _BOUND, (task.signature.inputs,))
        self.single_action_space = Box(-1.0, 1.0, (task.signature.outputs,))
        self.observation_space = batch_space(self.single_observation_space, count)
        self.action_space = batch_space(self.single_action_space, count)
        self._ages, self._over = np.zeros(count, np.int64), np.zeros(count, bool)

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Singles, Info]:
        super().reset(seed=seed)
        self.task.rng = self.np_random
        self.task.reset(np.arange(self.num_envs))
        self._ages[:], self._over[:] = 0, False
        return self._observe(), {}

    def step(self, actions: Singles) -> tuple[Singles, Floats, Bools, Bools, Info]:
        observations, rewards, ended, timed_out = self.advance(actions)
        if self.metadata["autoreset_mode"] is AutoresetMode.NEXT_STEP:
            going = ~self._over
            observations, self._over = self.go_on(observations, self._over)[0], going & (ended | timed_out)
            return observations, going * rewards, going & ended, going & timed_out, {}
        over = ended | timed_out
        info = {"final_obs": observations, "_final_obs": over} if over.any() else {}
        return self.go_on(observations, over)[0], rewards, ended, timed_out, info

    def go_on(self, observations: Singles, over: Bools) -> tuple[Singles, Bools]:
        """After `advance`, let chance act, and begin the episodes that are `over` again. Also returns who changed."""
        changed = self.task.interrupt() | over
        if over.any():
            self.task.reset(np.flatnonzero(over))
            self._ages[over] = 0
        return np.where(changed[:, None], self._observe(), observations) if changed.any() else observations, changed

    def advance(self, actions: Singles) -> tuple[Singles, Floats, Bools, Bools]:
        """A step after which no episode begins again."""
        actions = np.asarray(actions)
        if actions.shape != self.action_space.shape or not np.isfinite(actions).all():
            raise ValueError(f"Actions must be finite and of shape {self.action_space.shape}, not {actions.shape}.")
        rewards, ended = self.task.step(np.ascontiguousarray(actions, np.float64))
        self._ages += 1
        return self._observe(), rewards, ended, ~ended & (self._ages >= self.task.episode_steps)

    def _observe(self) -> Singles:
        observations, declared = self.task.observe(), self.task.signature.inputs
        if observations.shape != (self.num_envs, declared):
            raise UserError(f"The task declares {declared} inputs for each robot, but observes {observations.shape}.")
        if np.isnan(observations).any():
            raise UserError("The task observes values that are not numbers.")
        return np.clip(observations, -_BOUND, _BOUND).astype(np.float32)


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
        team = load_config(config)
        motions = load_motions(nao_file(team).motions, team.path.parent, robot_type)
        practice = task(Robots(count, robot_type, workers), motions)
        practice.meet(load_networks(nao_file(team).networks, team.path.parent, robot_type))
        super().__init__(practice, autoreset_mode)


class SkillEnv(gymnasium.Env[Singles, Singles]):
    def __init__(self, task: type[Task], robot_type: int = 1, config: Path | None = None) -> None:
        self._batch = SkillVectorEnv(task, 1, robot_type, config)
        self.observation_space = self._batch.single_observation_space
        self.action_space = self._batch.single_action_space

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Singles, Info]:
        super().reset(seed=seed)
        self._batch.np_random = self.np_random
        return self._batch.reset()[0][0], {}

    def step(self, action: Singles) -> tuple[Singles, float, bool, bool, Info]:
        observations, rewards, ended, timed_out = self._batch.advance(np.asarray(action)[None])
        observations = self._batch.go_on(observations, np.zeros(1, bool))[0]
        return observations[0], float(rewards[0]), bool(ended[0]), bool(timed_out[0]), {}
