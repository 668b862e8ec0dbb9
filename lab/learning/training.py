"""Training one task: rounds of PPO, with a checkpoint, curves and the policy written as it goes."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import torch

from agents.nao.skills.settings import Networks
from agents.neural.loading import MAX_BYTES
from agents.neural.signature import Signature
from basics.errors import UserError
from basics.resuming import digest
from lab.common.inputs import PartlyShipped
from lab.common.run_folder import RunFolder, open_run
from lab.learning import checkpoint, curves
from lab.learning.building import build_task, configured_inputs
from lab.learning.checkpoint import Checkpoint
from lab.learning.environments import TaskVectorEnv
from lab.learning.finding import explain_failure, find_task, task_files
from lab.learning.first_weights import first_weights
from lab.learning.onnx_writer import write_onnx
from lab.learning.ppo import Learner, Policy, as_network
from lab.learning.result import Result
from lab.learning.task import Task
from lab.learning.task_settings import with_settings

_CRITIC_STEPS = 160_000  # After `--from` a policy, the new critic first catches up alone for so many steps.
_ROBOTS_OF_SHIPPED_TASK = 256  # With fewer, the part of a step that runs in Python keeps the second core waiting.
_ROBOTS_OF_OWN_TASK = 128  # A small skill gains more from frequent updates.


@dataclass(frozen=True)
class Options:
    skill: str  # The name of a shipped task, or a Python file.
    robot_type: int
    out: Path
    steps: int | None = None  # In all, with those already done.
    start: Path | None = None
    config: Path | None = None
    robots: int | None = None  # By default as many as the training began with, or else the usual number.
    seed: int = 1
    platform: str | None = None
    settings: dict[str, float] = field(default_factory=dict)  # In place of the task's own numbers and weights.
    workers: int = 1
    hidden: list[int] | None = None
    partners: Networks | None = None  # To practise with, in place of the networks of `config`.


def train(options: Options) -> Result:
    """Train until `options.steps` are done. A training in the folder is resumed."""
    task = task_of(options)
    try:
        return _train(task, options)
    except UserError:
        raise
    except Exception as error:
        if explained := explain_failure(error):
            raise explained from error
        raise


def task_of(options: Options) -> type[Task]:
    return with_settings(find_task(options.skill, options.platform), options.settings)


def _train(task: type[Task], options: Options) -> Result:
    torch.set_num_threads(1)
    total = options.steps or task.steps
    with open_run(options.out, "train") as run:
        robots = options.robots or _usual_robots(run, options)
        options = replace(options, robots=robots)
        state, weights = _open_checkpoint(run, task, options)
        if weights is not None and state.steps >= total:
            return _write_results(state, _policy_of(state, weights, task), task, options.out)
        training = _Training(task, robots, options, state, weights)
        with run.progress(f"Training {options.out.name}", total, state.steps, save=training.save) as advance:
            while training.state.steps < total:
                before = training.state.steps
                training.learn_round(total)
                reward = training.state.history[-1]["reward"]
                advance(min(training.state.steps, total) - before, f"reward {reward:.3f}")
        training.save()
        return _write_results(training.state, training.learner.policy, task, options.out)


def network_name(signature: Signature, robot_type: int) -> str:
    """Return the name of a network's file. Only the NAO has types."""
    return f"{signature.skill}-type{robot_type}.onnx" if signature.platform == "simspark" else f"{signature.skill}.onnx"


class _Training:
    def __init__(
        self, kind: type[Task], robots: int, options: Options, state: Checkpoint, weights: checkpoint.Weights | None
    ) -> None:
        self._folder = options.out
        first = None if weights or not options.start else first_weights(options.start, kind, options.hidden)
        if first:
            state = state.model_copy(update={"hidden": first.hidden, "from_critic": first.critic is not None})
        self.state = state
        self._task = build_task(kind, robots, options.robot_type, options.config, options.workers, options.partners)
        self._set_difficulty()
        self.learner = Learner(TaskVectorEnv(self._task), state.hidden, options.seed + state.steps, options.workers)
        if weights:
            self.learner.policy.load_state_dict(_policy_of(state, weights, kind).state_dict())
            self.learner.rate = state.history[-1].get("learning rate", self.learner.rate)
        elif first:
            self.learner.adopt(first.actor, first.critic)
            self.learner.rate = first.learning_rate or self.learner.rate
        self._saves = 0

    def learn_round(self, total: int) -> None:
        task = self._task
        state = self.state
        share_done = state.steps / total
        settling = min((1 + 2 * (1 - share_done) / max(task.settling_share, 1e-9)) / 3, 1.0)
        critic_only = state.from_policy and not state.from_critic and state.steps < _CRITIC_STEPS
        self._set_difficulty()
        self.learner.explore_at_most(task.exploration * (1 - task.exploration_decay * share_done))
        try:
            figures = self.learner.learn_round(task.target_kl * settling, critic_only)
        except UserError as error:
            raise UserError(f"{error}\nThe training has stopped, and its last checkpoint is unchanged.") from None
        steps = state.steps + task.count * task.round_steps
        figures = {name: float(f"{value:.5g}") for name, value in figures.items()}
        self.state = state.model_copy(update={"steps": steps, "history": [*state.history, {"steps": steps, **figures}]})

    def save(self) -> None:
        """Write the checkpoint. Drawing takes seconds, so the networks and the curves follow every fourth time."""
        checkpoint.save(self.state, self.learner.policy.state_dict(), self._folder)
        self._saves += 1
        if self._saves % 4 == 2:
            _write_results(self.state, self.learner.policy, type(self._task), self._folder)

    def _set_difficulty(self) -> None:
        task = self._task
        if not self.state.from_policy:
            task.difficulty = min(max(self.state.steps - task.easy_steps, 0) / max(task.ramp_steps, 1), 1.0)


def _usual_robots(run: RunFolder, options: Options) -> int:
    """Return the number of robots that the folder's training began with, or the default for a new one."""
    path = run.path / checkpoint.FILE_NAME
    began_with = run.kept_inputs(earlier=checkpoint.load(path)[0].inputs) if path.exists() else {}
    default = _ROBOTS_OF_OWN_TASK if options.skill.endswith(".py") else _ROBOTS_OF_SHIPPED_TASK
    return int(began_with.get("--robots", default))


def _open_checkpoint(
    run: RunFolder, task: type[Task], options: Options
) -> tuple[Checkpoint, checkpoint.Weights | None]:
    """Return the training in the folder, or else a new one with no weights. Refuses a folder with other work."""
    path = run.path / checkpoint.FILE_NAME
    if not path.exists():
        run.hold_to(_inputs(task, options), has_work=False)
        hidden = options.hidden or list(task.hidden)
        is_continued = options.start is not None
        return Checkpoint(
            skill=task.signature.skill, robot_type=options.robot_type, hidden=hidden, from_policy=is_continued
        ), None
    found, weights = checkpoint.load(path)
    if (found.skill, found.robot_type) != (task.signature.skill, options.robot_type):
        raise UserError(f"{run.path} holds {found.skill} for type {found.robot_type}. Choose another --out.")
    if options.start and not found.from_policy:
        raise UserError(f"{run.path} holds a training that did not begin --from a policy. Choose another --out.")
    given = {name: value for name, value in _inputs(task, options).items() if value is not None}
    run.hold_to(given, has_work=True, earlier=found.inputs)
    return found, weights


def _inputs(task: type[Task], options: Options) -> dict[str, Any]:
    """Return all that decides what a training learns, but for `--steps`, which may be raised."""
    inputs: dict[str, Any] = {
        "--platform": task.signature.platform,
        "--robots": options.robots,
        "--seed": options.seed,
        "--set": options.settings,
        "--from": options.start and _digest(options.start),
        "the layers' sizes": options.hidden,
    }
    if options.skill.endswith(".py"):
        main_file, *others = task_files(Path(options.skill))
        inputs["the task's file"] = _digest(main_file)
        inputs["the files that the task imports"] = {path.name: _digest(path) for path in others}
    for name, value in configured_inputs(task, options.robot_type, options.config, options.partners).items():
        inputs[name] = value if options.config or options.partners else PartlyShipped(value, {})
    return inputs


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return digest(file.read(MAX_BYTES))
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from None


def _policy_of(state: Checkpoint, weights: checkpoint.Weights, task: type[Task]) -> Policy:
    policy = Policy(task.signature.inputs, state.hidden, task.signature.outputs, task.exploration)
    try:
        policy.load_state_dict(checkpoint.with_inputs_of(task.signature, weights))
    except RuntimeError:
        raise UserError("The folder's checkpoint holds a network of other sizes than the task's.") from None
    return policy


def _write_results(state: Checkpoint, policy: Policy, task: type[Task], folder: Path) -> Result:
    """Write the curves, and the actor as a network of each skill that the task trains."""
    notes = {"exploration": f"{policy.log_std.exp().mean().item():.4f}", "clipped": "yes"}
    if task.signature.platform == "simspark":
        notes["robot_type"] = str(state.robot_type)
    for signature in (*task.also_trains, task.signature):
        network = as_network(policy.actor, signature.notes | notes).with_inputs(signature.inputs)
        write_onnx(network, folder / network_name(signature, state.robot_type))
    path = folder / network_name(task.signature, state.robot_type)
    picture = folder / curves.FILE_NAME
    if not picture.exists() or picture.stat().st_mtime <= (folder / checkpoint.FILE_NAME).stat().st_mtime:
        curves.draw_curves(path.stem, state.history, folder)
    return Result(path, picture, _latest(state.history))


def _latest(history: list[dict[str, float]]) -> dict[str, float]:
    """Return each figure as it was last measured."""
    return {name: value for figures in history for name, value in figures.items()}
