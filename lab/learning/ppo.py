"""Proximal policy optimisation (Schulman et al., 2017), one round at a time.

It is written here, and not taken from a library, for three things that let it learn from far fewer steps: the
optimiser in `soap`, advantages that are scaled for each kind of practice, and episodes that chance may interrupt.
"""

import math
import time
from itertools import pairwise

import numpy as np
import torch
from torch import Tensor, nn

from agents.neural.network import Activation, Layer, Network
from lab.learning.environments import TaskVectorEnv
from lab.learning.experience import Experience, Gatherer
from lab.learning.soap import Soap

_EPOCHS, _BATCHES = 2, 4  # passes over a round, and updates in each
_CLIP = 0.2  # how far an action's probability may change before it stops counting
_RATES = (1e-5, 3e-3)
_CRITIC_RATE = 1e-3


class Policy(nn.Module):
    """The actor gives the mean of the actions, and the critic what a state is worth."""

    def __init__(self, inputs: int, hidden: list[int], outputs: int, exploration: float) -> None:
        super().__init__()
        self.actor, self.critic = _perceptron([inputs, *hidden, outputs], 0.01), _perceptron([inputs, *hidden, 1], 1.0)
        self.log_std = nn.Parameter(torch.full((outputs,), math.log(exploration)))

    def log_density(self, observations: Tensor, actions: Tensor) -> Tensor:
        """Of a Gaussian, without its constant."""
        deviations: Tensor = (actions - self.actor(observations)) / self.log_std.exp()
        return -0.5 * deviations.square().sum(1) - self.log_std.sum()


class Learner:
    """The actor's learning rate follows the divergence between the policies before and after a round."""

    def __init__(self, environment: TaskVectorEnv, hidden: list[int], seed: int) -> None:
        torch.manual_seed(seed)
        task = environment.task
        self.policy = Policy(task.signature.inputs, hidden, task.signature.outputs, task.exploration)
        self.rate = 3e-4
        self._gatherer = Gatherer(environment, seed)
        self._actor_steps = Soap([*self.policy.actor.parameters(), self.policy.log_std])
        self._critic_steps = Soap(self.policy.critic.parameters())

    def explore(self, deviation: float) -> None:
        self.policy.log_std.data.fill_(math.log(deviation))

    def explore_at_most(self, deviation: float) -> None:
        self.policy.log_std.data.clamp_(max=math.log(deviation))

    def export(self, notes: dict[str, str]) -> Network:
        """The actor as a player runs it, with its exploration noted for training to continue from."""
        layers = [
            Layer(part.weight.numpy(force=True), part.bias.numpy(force=True), Activation.Relu) for part in self._layers
        ]
        layers[-1] = layers[-1]._replace(activation=Activation.Identity)
        return Network.of(layers, notes | {"exploration": f"{self._exploration:.4f}"})

    def adopt(self, network: Network) -> None:
        """Make the actor that network, which has the same layers."""
        self.rate = 1e-4  # a trained actor explores little, so the same step changes it more
        for part, layer in zip(self._layers, network.layers, strict=True):
            part.load_state_dict({"weight": torch.tensor(layer.weights), "bias": torch.tensor(layer.biases)})

    def learn_round(self, divergence: float, critic_only: bool = False) -> dict[str, float]:
        """Gather a round of steps and learn from it. Returns the round's figures."""
        began, policy = time.process_time(), self.policy
        experience, figures = self._gatherer.gather(policy.actor, policy.log_std.exp(), policy.critic)
        batches = [batch for _ in range(_EPOCHS) for batch in torch.randperm(len(experience.actions)).chunk(_BATCHES)]
        value_loss = self._teach_critic(experience, batches)
        if not critic_only:
            change = (divergence / max(self._teach_actor(experience, batches), 1e-9)) ** 0.3
            self.rate = float(np.clip(self.rate * np.clip(change, 0.7, 1.2), *_RATES))
        return figures | {
            "value loss": value_loss,
            "exploration": self._exploration,
            "learning rate": self.rate,
            "seconds": time.process_time() - began,
        }

    @property
    def _layers(self) -> list[nn.Linear]:
        return [part for part in self.policy.actor if isinstance(part, nn.Linear)]

    @property
    def _exploration(self) -> float:
        return self.policy.log_std.exp().mean().item()

    def _teach_critic(self, experience: Experience, batches: list[Tensor]) -> float:
        """Returns the mean squared error."""
        losses = []
        for batch in batches:
            loss = (
                (self.policy.critic(experience.observations[batch])[:, 0] - experience.returns[batch]).square().mean()
            )
            loss.backward()
            self._critic_steps.step(_CRITIC_RATE)
            losses.append(loss.item())
        return float(np.mean(losses))

    def _teach_actor(self, experience: Experience, batches: list[Tensor]) -> float:
        """Returns the divergence from the policy that acted, as it was at the last update."""
        divergence = 0.0
        for batch in batches:
            now = self.policy.log_density(experience.observations[batch], experience.actions[batch])
            log_ratio, advantages = (now - experience.log_densities[batch]).clamp(max=3.0), experience.advantages[batch]
            ratio = log_ratio.exp()
            gain = torch.minimum(ratio * advantages, ratio.clamp(1 - _CLIP, 1 + _CLIP) * advantages)
            torch.autograd.backward(-gain.mean())
            self._actor_steps.step(self.rate)
            divergence = (ratio - 1 - log_ratio).mean().item()
        return divergence


def _perceptron(sizes: list[int], last_gain: float) -> nn.Sequential:
    layers = [nn.Linear(inputs, outputs) for inputs, outputs in pairwise(sizes)]
    for layer in layers:
        nn.init.orthogonal_(layer.weight, last_gain if layer is layers[-1] else math.sqrt(2))
        nn.init.zeros_(layer.bias)
    return nn.Sequential(*[part for layer in layers for part in (layer, nn.ReLU(inplace=True))][:-1])
