"""The networks that a training begins `--from`: a policy's file, or another training's checkpoint."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from agents.neural.loading import load_network
from agents.neural.network import Activation, Network
from basics.errors import UserError
from lab.learning import checkpoint
from lab.learning.ppo import Policy, as_network
from lab.learning.task import Task
from lab.learning.widening import widen


class FirstWeights(NamedTuple):
    actor: Network
    critic: Network | None = None
    learning_rate: float | None = None

    @property
    def hidden(self) -> list[int]:
        return [outputs for _, outputs, _ in self.actor.shapes[:-1]]


def first_weights(path: Path, task: type[Task], hidden: list[int] | None) -> FirstWeights:
    """Read the networks, and widen them to the task's inputs and to the `hidden` sizes, if those are given.

    A network of the skill that the task builds on is widened to the task's own sizes.
    """
    found = _from_checkpoint(path, task) if path.suffix == ".npz" else FirstWeights(_from_policy(path, task))
    activations = [activation for _, _, activation in found.actor.shapes]
    if activations != [Activation.Relu] * len(found.hidden) + [Activation.Identity]:
        raise UserError(f"{path} can play, but to train on it must have a Relu between each two layers.")
    inputs = task.signature.inputs
    if hidden is None:
        hidden = list(task.hidden) if found.actor.inputs < inputs else found.hidden
    elif len(hidden) != len(found.hidden) or any(new < old for new, old in zip(hidden, found.hidden, strict=True)):
        raise UserError(f"{path} has layers of {found.hidden}. They can be widened, but cannot become {hidden}.")
    critic = found.critic and _resized(found.critic, inputs, hidden)
    return FirstWeights(_resized(found.actor, inputs, hidden), critic, found.learning_rate)


def _resized(network: Network, inputs: int, hidden: list[int]) -> Network:
    """Inputs that the task lacks are dropped, which is as if they were 0."""
    return widen(network.with_inputs(min(inputs, network.inputs)), inputs, hidden)


def _from_checkpoint(path: Path, task: type[Task]) -> FirstWeights:
    state, weights = checkpoint.load(path)
    for signature in filter(None, (task.signature, task.builds_on)):
        policy = Policy(signature.inputs, state.hidden, signature.outputs, task.exploration)
        with suppress(RuntimeError):  # This is how PyTorch reports other sizes.
            policy.load_state_dict(checkpoint.with_inputs_of(signature, weights))
            rate = state.history[-1].get("learning rate") if state.history else None
            return FirstWeights(as_network(policy.actor, {}), as_network(policy.critic, {}), rate)
    raise UserError(f"{path} holds a network of other sizes than the task's.")


def _from_policy(path: Path, task: type[Task]) -> Network:
    """Return a policy of the task's own skill, or else of one that it builds on or also trains."""
    try:
        return load_network(path, task.signature)
    except UserError:
        for signature in filter(None, (task.builds_on, *task.also_trains)):
            with suppress(UserError):
                return load_network(path, signature)
        raise
