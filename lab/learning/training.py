"""`eleven train` for a task: rounds of PPO, with a checkpoint, curves and the policy written as it goes."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import torch

from agents.neural.loading import MAX_BYTES, load_network
from agents.neural.network import Activation, Network
from basics.errors import UserError
from basics.progress import progress
from basics.resuming import digest, refuse_changes
from lab.learning import checkpoint, curves
from lab.learning.checkpoint import Checkpoint
from lab.learning.environments import SkillVectorEnv, TaskVectorEnv
from lab.learning.experience import ROUND_STEPS
from lab.learning.measuring import measure
from lab.learning.onnx_writer import write_onnx
from lab.learning.ppo import Learner
from lab.learning.result import Result
from lab.learning.run_task import RunTask
from lab.learning.skills import find_task, with_settings
from lab.learning.task import Practice, Task
from lab.learning.widening import widen

SAVE_SECONDS = 60.0

_CRITIC_STEPS = 160_000  # after `--from` a policy, the new critic first catches up alone
_CALMING = 0.6  # the share of the exploration that is gone by the end
_SETTLING = 0.3  # the share of a training, at its end, in which the divergence falls to a third


@dataclass(frozen=True)
class Options:
    skill: str
    robot_type: int
    out: Path
    steps: int | None = None  # in all, with those already done
    start: Path | None = None
    config: Path | None = None
    robots: int = 128
    seed: int = 1
    platform: str = "simspark"
    settings: dict[str, float] = field(default_factory=dict)  # in place of the task's own numbers
    workers: int = 1


def train(options: Options) -> Result:
    torch.set_num_threads(1)
    task = with_settings(find_task(options.skill, options.platform), options.settings)
    total, environment = options.steps or task.steps, _environment(task, options)
    state, learner = _begin(options, environment)
    saved = time.monotonic()
    with progress(f"Training {state.skill}", total, min(state.steps, total)) as advance:
        while state.steps < total:
            before, state = state.steps, _after_round(state, learner, environment.task, total)
            advance(min(state.steps, total) - before, f"reward {state.history[-1]['reward']:.3f}")
            if time.monotonic() - saved > SAVE_SECONDS:
                _save(state, learner, task, options.out, {})
                saved = time.monotonic()
    measured = measure(environment.task, learner.export({})).notes if isinstance(environment.task, RunTask) else {}
    return _save(state, learner, task, options.out, measured)


def _environment(task: type[Practice], options: Options) -> TaskVectorEnv:
    if issubclass(task, Task):
        return SkillVectorEnv(task, options.robots, options.robot_type, options.config, options.workers)
    return TaskVectorEnv(task(options.robots))


def _begin(options: Options, environment: TaskVectorEnv) -> tuple[Checkpoint, Learner]:
    """Resume the training in the folder, or else begin one: from nothing, from a policy or from a checkpoint."""
    task, start, own = type(environment.task), options.start, options.out / checkpoint.FILE_NAME
    state = Checkpoint(
        skill=task.signature.skill,
        robot_type=options.robot_type,
        hidden=list(task.hidden),
        from_policy=start is not None,
        inputs=_inputs(options, environment.task),
    )
    source = own if own.exists() else start
    if source is None:
        return state, Learner(environment, state.hidden, options.seed)
    if source.suffix != own.suffix:
        policy = _first_policy(source, task)
        hidden = [outputs for _, outputs, _ in policy.shapes[:-1]]
        if [shape[2] for shape in policy.shapes] != [Activation.Relu] * len(hidden) + [Activation.Identity]:
            raise UserError(f"{source} can play, but to train on it must have a Relu between each two layers.")
        learner = Learner(environment, hidden, options.seed)
        learner.adopt(policy)
        return state.model_copy(update={"hidden": hidden}), learner
    found, weights = checkpoint.load(source)
    if source == own:
        _refuse_another(found, state, options.out)
    state = found if source == own else state.model_copy(update={"hidden": found.hidden, "from_critic": True})
    learner = Learner(environment, state.hidden, options.seed + state.steps)
    try:
        learner.policy.load_state_dict(weights)
    except RuntimeError:
        raise UserError(f"{source} holds a network of other sizes than the task's.") from None
    learner.rate = found.history[-1]["learning rate"]
    if source != own:  # that training has ended with little exploration, from which it would hardly learn
        learner.explore(task.exploration)
    return state, learner


def _inputs(options: Options, task: Practice) -> dict[str, Any]:
    """All that decides what a training learns, but for `--steps`, which may be raised."""
    inputs = {"--platform": options.platform, "--robots": options.robots, "--seed": options.seed}
    inputs |= {"--set": options.settings, "--from": options.start and _digest(options.start)}
    if options.skill.endswith(".py"):
        inputs["the task's file"] = _digest(Path(options.skill))
    if isinstance(task, Task):
        inputs["the walk of --config"] = task.motions.walk.model_dump(mode="json")
    return inputs


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return digest(file.read(MAX_BYTES))
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from None


def _refuse_another(found: Checkpoint, wanted: Checkpoint, folder: Path) -> None:
    if (found.skill, found.robot_type) != (wanted.skill, wanted.robot_type):
        raise UserError(f"{folder} holds {found.skill} for type {found.robot_type}. Choose another --out.")
    if wanted.from_policy and not found.from_policy:
        raise UserError(f"{folder} holds a training that did not begin --from a policy. Choose another --out.")
    refuse_changes(folder, found.inputs, {key: value for key, value in wanted.inputs.items() if value is not None})


def _first_policy(path: Path, task: type[Practice]) -> Network:
    """A policy of the task's own skill, or else of the one that it builds on."""
    try:
        return load_network(path, task.signature)
    except UserError:
        if task.builds_on:
            with suppress(UserError):
                return widen(load_network(path, task.builds_on), task.signature.inputs, task.hidden)
        raise


def _after_round(state: Checkpoint, learner: Learner, task: Practice, total: int) -> Checkpoint:
    if not state.from_policy:
        task.difficulty = min(max(state.steps - task.easy_steps, 0) / task.ramp_steps, 1.0)
    divergence = task.divergence * min((1 + 2 * (1 - state.steps / total) / _SETTLING) / 3, 1.0)
    learner.explore_at_most(task.exploration * (1 - _CALMING * state.steps / total))
    critic_only = state.from_policy and not state.from_critic and state.steps < _CRITIC_STEPS
    figures = learner.learn_round(divergence, critic_only)
    steps = state.steps + task.count * ROUND_STEPS
    return state.model_copy(update={"steps": steps, "history": [*state.history, {"steps": float(steps), **figures}]})


def _save(state: Checkpoint, learner: Learner, task: type[Practice], folder: Path, measured: dict[str, str]) -> Result:
    """A skill that builds on another goes on practising it, so its network is also written as one of that skill."""
    typed = issubclass(task, Task)  # only the NAO has types
    suffix, notes = (f"-type{state.robot_type}", {"robot_type": str(state.robot_type)}) if typed else ("", {})
    checkpoint.save(state, learner.policy.state_dict(), folder)
    for signature in filter(None, (task.builds_on, task.signature)):
        network = learner.export(signature.notes | notes | measured).with_inputs(signature.inputs)
        write_onnx(network, folder / f"{signature.skill}{suffix}.onnx")
    curves.draw_curves(state.skill + suffix, state.history, folder)
    return Result(folder / f"{state.skill}{suffix}.onnx", folder / curves.FILE_NAME, state.history[-1])
