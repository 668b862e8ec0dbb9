"""Proximal policy optimisation (Schulman et al., 2017), by Stable-Baselines3, one round at a time."""

import math
import time
from collections import defaultdict
from contextlib import suppress
from typing import Any

import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.logger import Logger
from stable_baselines3.common.vec_env import VecEnv
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices, VecEnvStepReturn

from agents.neural.network import Activation, Layer, Network
from lab.learning.environments import Singles, SkillVectorEnv

ROUND_STEPS = 32  # of each robot
_DISCOUNT = 0.98
_REWARD_SCALE = 0.05  # brings returns near 1
_RATES = (3e-5, 2e-3)


class Learner:
    """The learning rate follows the divergence between the policies before and after a round."""

    def __init__(self, environment: SkillVectorEnv, hidden: list[int], seed: int) -> None:
        torch.distributions.Distribution.set_default_validate_args(False)  # the environment checks the actions
        self._tally = _Tally(environment)
        self.rate = 3e-4
        layout = {"net_arch": hidden, "activation_fn": torch.nn.ReLU, "optimizer_kwargs": {"fused": True, "eps": 1e-6}}
        self._ppo = PPO(
            "MlpPolicy",
            self._tally,
            learning_rate=lambda _: self.rate,
            n_steps=ROUND_STEPS,
            batch_size=environment.num_envs * ROUND_STEPS // 4,
            n_epochs=4,
            gamma=_DISCOUNT,
            gae_lambda=0.9,
            vf_coef=1.0,
            max_grad_norm=2.0,
            policy_kwargs={**layout, "log_std_init": math.log(environment.task.exploration)},
            seed=seed,
            device="cpu",
        )
        self._ppo.set_logger(Logger(None, []))
        self.policy = self._ppo.policy

    @property
    def _actor(self) -> list[torch.nn.Linear]:
        """The layers from observations to the mean action."""
        parts = *self.policy.mlp_extractor.policy_net, self.policy.action_net
        return [part for part in parts if isinstance(part, torch.nn.Linear)]

    def explore_at_most(self, deviation: float) -> None:
        self.policy.log_std.data.clamp_(max=math.log(deviation))

    def export(self, notes: dict[str, str]) -> Network:
        """The actor as a player runs it, with its exploration noted for training to continue from."""
        layers = [
            Layer(part.weight.numpy(force=True), part.bias.numpy(force=True), Activation.Relu) for part in self._actor
        ]
        layers[-1] = layers[-1]._replace(activation=Activation.Identity)
        return Network.of(layers, notes | {"exploration": f"{self.policy.log_std.exp().mean().item():.4f}"})

    def adopt(self, network: Network) -> None:
        """Make the actor that network, which has the same layers."""
        self.rate = 1e-4  # a trained actor explores little, so the same step changes it more
        for part, layer in zip(self._actor, network.layers, strict=True):
            part.load_state_dict({"weight": torch.tensor(layer.weights), "bias": torch.tensor(layer.biases)})
        with suppress(KeyError, ValueError):
            torch.nn.init.constant_(self.policy.log_std, math.log(float(dict(network.notes)["exploration"])))

    def learn_round(self, divergence: float, critic_only: bool = False) -> dict[str, float]:
        """Gather a round of steps and learn from it. Returns the round's figures."""
        torch.nn.ModuleList(self._actor).requires_grad_(not critic_only)
        self.policy.log_std.requires_grad_(not critic_only)
        began = time.process_time()
        self._ppo.learn(1, reset_num_timesteps=False)
        log = self._ppo.logger.name_to_value
        if not critic_only:
            change = (divergence / max(float(log["train/approx_kl"]), 1e-9)) ** 0.3
            self.rate = float(np.clip(self.rate * np.clip(change, 0.7, 1.2), *_RATES))
        return {
            **self._tally.take(),
            "value loss": float(log["train/value_loss"]),
            "exploration": float(log["train/std"]),
            "learning rate": self.rate,
            "seconds": time.process_time() - began,
        }


class _Tally(VecEnv):
    """Stable-Baselines3's form of a vector environment. It also keeps count of what happens."""

    def __init__(self, environment: SkillVectorEnv) -> None:
        self._environment = environment
        self._figures: dict[str, list[float]] = defaultdict(list)
        self._seconds = 0.0
        super().__init__(environment.num_envs, environment.single_observation_space, environment.single_action_space)

    def take(self) -> dict[str, float]:
        figures = {name: float(np.mean(values)) for name, values in self._figures.items()}
        figures["environment seconds"], self._seconds = self._seconds, 0.0
        self._figures.clear()
        return figures

    def reset(self) -> Singles:
        return self._environment.reset(seed=self._seeds[0])[0]

    def step_async(self, actions: Singles) -> None:
        self._actions = actions

    def step_wait(self) -> VecEnvStepReturn:
        began = time.process_time()
        observations, rewards, ended, timed_out, info = self._environment.step(self._actions)
        self._seconds += time.process_time() - began
        figures = {"reward": rewards.mean(), "endings per 1000 steps": 1000 * ended.mean()}
        for name, value in (figures | self._environment.task.gauges()).items():
            self._figures[name].append(value)
        infos: list[dict[str, Any]] = [{}] * self.num_envs
        for index in np.flatnonzero(timed_out):
            infos[index] = {"TimeLimit.truncated": True, "terminal_observation": info["final_obs"][index]}
        return observations, _REWARD_SCALE * rewards, ended | timed_out, infos

    def close(self) -> None:
        self._environment.close()

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        return [getattr(self._environment, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        setattr(self._environment, attr_name, value)

    def env_method(self, method_name: str, *args: Any, indices: VecEnvIndices = None, **kwargs: Any) -> list[Any]:
        return [method(*args, **kwargs) for method in self.get_attr(method_name, indices)]

    def env_is_wrapped(self, wrapper_class: Any, indices: VecEnvIndices = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
