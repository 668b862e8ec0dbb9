"""Giving a task its robots, on the platform that its skill is for."""

from importlib import import_module
from pathlib import Path

from agents.nao.motion.library import load_motions
from agents.nao.skills.settings import Networks, load_networks
from basics import extras
from basics.resuming import digest
from lab.learning.nao.robots import NaoRobots
from lab.learning.task import Task
from team.settings.config import load_config
from team.settings.simspark import nao_file


def build_task(
    kind: type[Task],
    count: int,
    robot_type: int = 1,
    config: Path | None = None,
    workers: int = 1,
    partners: Networks | None = None,
) -> Task:
    """Return the task, ready to begin. A NAO practises with the `partners`, or else with the networks of `config`."""
    if kind.signature.platform == "mujoco":
        extras.require("mujoco")
        return kind(import_module(".t1.robots", __package__).robots_for(kind, count, workers))
    team = load_config(config)
    motions = load_motions(nao_file(team).motions, team.path.parent, robot_type)
    task = kind(NaoRobots(count, robot_type, workers, kind.exact_physics), motions)
    task.meet(partners or load_networks(nao_file(team).networks, team.path.parent, robot_type))
    return task


def configured_inputs(
    kind: type[Task], robot_type: int, config: Path | None, partners: Networks | None
) -> dict[str, object]:
    """Return what `build_task` takes from the configuration, by name, for a resumed training to compare."""
    if kind.signature.platform == "mujoco":
        return {}
    team = load_config(config)
    motions = load_motions(nao_file(team).motions, team.path.parent, robot_type)
    inputs: dict[str, object] = {"the walk of --config": motions.walk.model_dump(mode="json")}
    if kind.meet is not Task.meet:
        networks = partners or load_networks(nao_file(team).networks, team.path.parent, robot_type)
        used = {name: network for name, network in vars(networks).items() if network and name != "pose_filter"}
        inputs["the networks of --config"] = {name: digest(network.parameters) for name, network in used.items()}
    return inputs
