"""The learned run, by the whole player: its speed and its reliability; and the cost of inference and of training."""

import math
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from agents.nao.settings import NaoSettings
from agents.neural.network import Network, forward
from basics import extras
from basics.errors import UserError
from lab.bench import Options
from lab.rig.base import TEAM_NAME
from lab.skills.attempts import Plan, make_attempts
from lab.skills.measure import SUCCESS
from team.settings.config import load_config
from team.settings.simspark import nao_types

_ROBOTS = 128


def run(options: Options) -> dict[str, float]:
    extras.require("learn")
    team = load_config(options.config, name=TEAM_NAME)
    runners = [settings for settings in nao_types(team) if settings.networks.run]
    if not runners or (policy := runners[0].networks.run) is None:
        raise UserError(f"No robot runs: {team.path} names no policy under networks.run.")
    figures = {"forward_pass_us": _forward_pass_us(policy)}
    for settings in runners[:1] if options.quick else runners:
        figures |= {f"type{settings.robot_type}_{name}": value for name, value in _travel(settings, options).items()}
    figures |= _throughput(runners[0].robot_type, policy, options)
    return {f"run_{name}": value for name, value in figures.items()}


def _travel(settings: NaoSettings, options: Options) -> dict[str, float]:
    plan = Plan("run", attempts=3 if options.quick else None, seed=options.seed, server=options.server)
    attempts = make_attempts(plan, settings)
    arrived = [each.values for each in attempts if each.outcome == SUCCESS]
    return {
        "speed": float(np.mean([each.values["speed"] for each in attempts if "speed" in each.values])),
        "success_share": len(arrived) / len(attempts),
        "trip_seconds": float(np.mean([values["seconds"] for values in arrived] or math.nan)),
        "stop_seconds": float(np.mean([values["stop_seconds"] for values in arrived] or math.nan)),
        "self_collisions": sum(each.values["self_collisions"] for each in attempts),
    }


def _forward_pass_us(policy: Network, passes: int = 20_000) -> float:
    packed = policy.pack()
    forward(*packed)
    began = time.process_time()
    for _ in range(passes):
        forward(*packed)
    return (time.process_time() - began) / passes * 1e6


def _throughput(robot_type: int, policy: Network, options: Options) -> dict[str, float]:
    """Time the vector environment, in two processes at once. One step of the run is two cycles."""
    steps = 10 if options.quick else 400
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        jobs = [pool.submit(_practise, robot_type, policy, options.config, steps, seed) for seed in range(2)]
        walls, cpus = zip(*(job.result() for job in jobs), strict=True)
    return {
        "environment_steps_per_second": 2 * _ROBOTS * steps / max(walls),
        "environment_steps_per_cpu_second": 2 * _ROBOTS * steps / sum(cpus),
    }


def _practise(robot_type: int, policy: Network, config: Path | None, steps: int, seed: int) -> tuple[float, float]:
    """Return the wall and CPU seconds spent in the environment, with the policy's actions."""
    from lab.learning.environments import SkillVectorEnv
    from lab.learning.nao.run_task import RunTask

    environment = SkillVectorEnv(RunTask, _ROBOTS, robot_type, config)
    observations = environment.reset(seed=seed)[0]
    spent = np.zeros((1 + steps, 2))
    for step in range(len(spent)):  # The first step loads the kernels, and does not count.
        actions = policy(observations).astype(np.float32)
        began = time.perf_counter(), time.process_time()
        observations = environment.step(actions)[0]
        spent[step] = time.perf_counter() - began[0], time.process_time() - began[1]
    wall, cpu = spent[1:].sum(axis=0).tolist()
    return wall, cpu
