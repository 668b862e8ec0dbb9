"""`eleven train` for a task: rounds of PPO, with a checkpoint, curves and the policy written as it goes."""

import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import torch

from agents.neural.loading import load_network
from agents.neural.network import Activation, Network
from basics.errors import UserError
from basics.progress import progress
from lab.learning import checkpoint, curves
from lab.learning.checkpoint import Checkpoint, Weights
from lab.learning.environments import SkillVectorEnv
from lab.learning.onnx_writer import write_onnx
from lab.learning.ppo import ROUND_STEPS, Learner
from lab.learning.result import Result
from lab.learning.skills import find_task
from lab.learning.task import Task
from lab.learning.widening import widen

STEPS = 20_000_000
SAVE_SECONDS = 60.0

_EASY_STEPS, _RAMP_STEPS = 1_200_000, 2_900_000  # from nothing, the task's difficulty stays at 0, then rises to 1
_CRITIC_STEPS = 80_000  # from a policy, the new critic first catches up alone
_DIVERGENCE = 0.025
_CALMING = 0.6  # the share of the exploration that is gone by the end
_SETTLING = 0.3  # the share of a training, at its end, in which the divergence falls to half


@dataclass(frozen=True)
class Options:
    skill: str
    robot_type: int
    out: Path
    steps: int  # in all, with those already done
    start: Path | None = None
    config: Path | None = None
    robots: int = 128
    seed: int = 1


def train(options: Options) -> Result:
    torch.set_num_threads(1)
    task = find_task(options.skill)
    state, weights, start = _origin(options, task)
    environment = SkillVectorEnv(task, options.robots, options.robot_type, options.config)
    learner = Learner(environment, state.hidden, options.seed + state.steps)
    if weights:
        try:
            learner.policy.load_state_dict(weights)
        except RuntimeError:
            raise UserError(f"{options.out} holds a network of other sizes. Choose another --out.") from None
        learner.rate = state.history[-1]["learning rate"]
    elif start:
        learner.adopt(start)
    saved = time.monotonic()
    with progress(f"Training {state.skill}", options.steps, min(state.steps, options.steps)) as advance:
        while state.steps < options.steps:
            before, state = state.steps, _after_round(state, learner, environment, options.steps)
            advance(min(state.steps, options.steps) - before, f"reward {state.history[-1]['reward']:.3f}")
            if time.monotonic() - saved > SAVE_SECONDS:
                _save(state, learner, task, options.out)
                saved = time.monotonic()
    return _save(state, learner, task, options.out)


def _origin(options: Options, task: type[Task]) -> tuple[Checkpoint, Weights | None, Network | None]:
    """The checkpoint to resume; or else a new one, and the policy to begin from."""
    skill, robot_type = task.signature.skill, options.robot_type
    if found := checkpoint.load(options.out):
        state, weights = found
        if (state.skill, state.robot_type) != (skill, robot_type):
            raise UserError(f"{options.out} holds {state.skill} for type {state.robot_type}. Choose another --out.")
        if options.start and not state.from_policy:
            raise UserError(f"{options.out} holds a training that did not begin --from a policy. Choose another --out.")
        return state, weights, None
    start = _first_policy(options.start, task) if options.start else None
    hidden = [outputs for _, outputs, _ in start.shapes[:-1]] if start else list(task.hidden)
    if start and [shape[2] for shape in start.shapes] != [Activation.Relu] * len(hidden) + [Activation.Identity]:
        raise UserError(f"{options.start} can play, but to train on it must have a Relu between each two layers.")
    return Checkpoint(skill=skill, robot_type=robot_type, hidden=hidden, from_policy=bool(start)), None, start


def _first_policy(path: Path, task: type[Task]) -> Network:
    """A policy of the task's own skill, or else of the one that it builds on."""
    try:
        return load_network(path, task.signature)
    except UserError:
        if task.builds_on:
            with suppress(UserError):
                return widen(load_network(path, task.builds_on), task.signature.inputs, task.hidden)
        raise


def _after_round(state: Checkpoint, learner: Learner, environment: SkillVectorEnv, total: int) -> Checkpoint:
    if not state.from_policy:
        environment.task.difficulty = min(max(state.steps - _EASY_STEPS, 0) / _RAMP_STEPS, 1.0)
    divergence = _DIVERGENCE * min(0.5 + 0.5 * (1 - state.steps / total) / _SETTLING, 1.0)
    learner.explore_at_most(environment.task.exploration * (1 - _CALMING * state.steps / total))
    figures = learner.learn_round(divergence, critic_only=state.from_policy and state.steps < _CRITIC_STEPS)
    steps = state.steps + environment.num_envs * ROUND_STEPS
    return state.model_copy(update={"steps": steps, "history": [*state.history, {"steps": float(steps), **figures}]})


def _save(state: Checkpoint, learner: Learner, task: type[Task], folder: Path) -> Result:
    figures, path = state.history[-1], folder / f"{state.skill}-type{state.robot_type}.onnx"
    checkpoint.save(state, learner.policy.state_dict(), folder)
    write_onnx(learner.export(task.signature.notes | {"robot_type": str(state.robot_type)}), path)
    curves.draw_curves(f"{state.skill}, robot type {state.robot_type}", state.history, folder)
    return Result(path, folder / curves.FILE_NAME, figures)
