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
from basics.errors import UserError
from lab.learning.environments import TaskVectorEnv
from lab.learning.experience import Experience, Gatherer
from lab.learning.soap import Soap
from lab.learning.threads import Threads

_EPOCHS = 2  # Passes over a round's experience.
_MINIBATCHES = 4  # Updates in each pass.
_CLIP_RANGE = 0.2  # How far an action's probability ratio may move from 1 before it stops counting.
_LARGEST_LOG_RATIO = 3.0

_CRITIC_RATE = 1e-3
_FIRST_RATE = 3e-4
_FIRST_RATE_OF_TRAINED_ACTOR = 1e-4  # A trained actor explores little, so the same step changes it more.
_RATE_LIMITS = (1e-5, 3e-3)
_RATE_CHANGE_LIMITS = (0.7, 1.2)  # From one round to the next.


class Policy(nn.Module):
    """The actor gives the mean of the actions, and the critic gives what a state is worth."""

    def __init__(self, inputs: int, hidden: list[int], outputs: int, exploration: float) -> None:
        super().__init__()
        self.actor = _perceptron([inputs, *hidden, outputs], last_gain=0.01)
        self.critic = _perceptron([inputs, *hidden, 1], last_gain=1.0)
        self.log_std = nn.Parameter(torch.full((outputs,), math.log(exploration)))

    def log_density(self, observations: Tensor, actions: Tensor) -> Tensor:
        """Return the actions' log probability density under the policy's Gaussian, without its constant."""
        deviations: Tensor = (actions - self.actor(observations)) / self.log_std.exp()
        return -0.5 * deviations.square().sum(1) - self.log_std.sum()


class Learner:
    """The actor's learning rate adapts, so that each round changes the policy by about the target KL divergence."""

    def __init__(self, environment: TaskVectorEnv, hidden: list[int], seed: int, workers: int = 1) -> None:
        torch.manual_seed(seed)
        task = environment.task
        self.policy = Policy(task.signature.inputs, hidden, task.signature.outputs, task.exploration)
        self.rate = _FIRST_RATE
        self._gatherer = Gatherer(environment, seed)
        self._actor_optimiser = Soap([*self.policy.actor.parameters(), self.policy.log_std])
        self._critic_optimiser = Soap(self.policy.critic.parameters())
        self._threads = Threads(min(workers, 2))
        self._value_loss = 0.0

    def explore_at_most(self, std: float) -> None:
        self.policy.log_std.data.clamp_(max=math.log(std))

    def export(self, notes: dict[str, str]) -> Network:
        """Return the actor as a player runs it, with its exploration among the notes."""
        return as_network(self.policy.actor, notes | {"exploration": f"{self._exploration:.4f}"})

    def adopt(self, actor: Network, critic: Network | None = None) -> None:
        """Take over the weights of networks that have the same layers."""
        self.rate = _FIRST_RATE_OF_TRAINED_ACTOR
        _load_weights(self.policy.actor, actor)
        if critic is not None:
            _load_weights(self.policy.critic, critic)

    def learn_round(self, target_kl: float, critic_only: bool = False) -> dict[str, float]:
        """Gather a round of steps and learn from it. Returns the round's figures.

        Raises UserError if a weight is no longer finite.
        """
        began = time.process_time()
        policy = self.policy
        experience, figures = self._gatherer.gather(policy.actor, policy.log_std.exp(), policy.critic)
        rows = len(experience.actions)
        minibatches = [part for _ in range(_EPOCHS) for part in torch.randperm(rows).chunk(_MINIBATCHES)]
        jobs = [lambda: self._teach_critic(experience, minibatches)]
        if not critic_only:
            jobs.append(lambda: self._teach_actor(experience, minibatches, target_kl))
        self._threads.run(jobs)
        for name, weights in policy.named_parameters():
            if not weights.isfinite().all():
                raise UserError(f"The network's weights {name} are no longer finite. Scale large rewards down.")
        return figures | {
            "value loss": self._value_loss,
            "exploration": self._exploration,
            "learning rate": self.rate,
            "seconds": time.process_time() - began,
        }

    @property
    def _exploration(self) -> float:
        return self.policy.log_std.exp().mean().item()

    def _teach_critic(self, experience: Experience, minibatches: list[Tensor]) -> None:
        """Lower the mean squared error between the critic's values and the returns."""
        losses = []
        for rows in minibatches:
            values = self.policy.critic(experience.observations[rows])[:, 0]
            loss = (values - experience.returns[rows]).square().mean()
            if not loss.isfinite():
                raise UserError("The critic's loss is no longer finite. Scale large rewards down.")
            loss.backward()
            self._critic_optimiser.step(_CRITIC_RATE)
            losses.append(loss.item())
        self._value_loss = float(np.mean(losses))

    def _teach_actor(self, experience: Experience, minibatches: list[Tensor], target_kl: float) -> None:
        """Raise PPO's clipped objective, and then adapt the learning rate."""
        approximate_kl = 0.0
        for rows in minibatches:
            log_density = self.policy.log_density(experience.observations[rows], experience.actions[rows])
            log_ratio = (log_density - experience.log_densities[rows]).clamp(max=_LARGEST_LOG_RATIO)
            ratio = log_ratio.exp()
            clipped_ratio = ratio.clamp(1 - _CLIP_RANGE, 1 + _CLIP_RANGE)
            advantages = experience.advantages[rows]
            objective = torch.minimum(ratio * advantages, clipped_ratio * advantages).mean()
            if not objective.isfinite():
                raise UserError("The actor's objective is no longer finite. Scale large rewards down.")
            torch.autograd.backward(-objective)
            self._actor_optimiser.step(self.rate)
            approximate_kl = (ratio - 1 - log_ratio).mean().item()
        change = np.clip((target_kl / max(approximate_kl, 1e-9)) ** 0.3, *_RATE_CHANGE_LIMITS)
        self.rate = float(np.clip(self.rate * change, *_RATE_LIMITS))


def as_network(perceptron: nn.Sequential, notes: dict[str, str]) -> Network:
    layers = [
        Layer(part.weight.numpy(force=True), part.bias.numpy(force=True), Activation.Relu)
        for part in _dense_layers(perceptron)
    ]
    layers[-1] = layers[-1]._replace(activation=Activation.Identity)
    return Network.of(layers, notes)


def _load_weights(perceptron: nn.Sequential, network: Network) -> None:
    for part, layer in zip(_dense_layers(perceptron), network.layers, strict=True):
        part.load_state_dict({"weight": torch.tensor(layer.weights), "bias": torch.tensor(layer.biases)})


def _dense_layers(perceptron: nn.Sequential) -> list[nn.Linear]:
    return [part for part in perceptron if isinstance(part, nn.Linear)]


def _perceptron(sizes: list[int], last_gain: float) -> nn.Sequential:
    """Return dense layers of these sizes with a ReLU between each two, and with orthogonal weights."""
    layers = [nn.Linear(inputs, outputs) for inputs, outputs in pairwise(sizes)]
    parts: list[nn.Module] = []
    for layer in layers:
        nn.init.orthogonal_(layer.weight, last_gain if layer is layers[-1] else math.sqrt(2))
        nn.init.zeros_(layer.bias)
        parts += [layer, nn.ReLU(inplace=True)]
    return nn.Sequential(*parts[:-1])
