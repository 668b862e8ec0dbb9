"""The learned run, by the whole player: its speed and its reliability; and the cost of inference and of training."""

import math
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from agents.intents import GoTo, Stand
from agents.nao.settings import NaoSettings
from agents.neural.network import Network, forward
from basics import extras
from basics.errors import UserError
from basics.progress import progress
from lab.bench import Options
from lab.rig.base import TEAM_NAME, Rig
from lab.rig.trial import Trial, open_rig
from soccer.field import CYCLE
from soccer.geometry import Point, Pose
from team.settings.config import load_config
from team.settings.simspark import nao_types

_TRIPS, _SPRINTS = 50, 3
_WINDOW = 5.0  # seconds
_PATIENCE = 25.0
_NEAR = 1.0  # m
_ROBOTS = 128


class Trip(NamedTuple):
    succeeded: bool
    seconds: float  # from the order until the robot is near the target
    seconds_to_walk: float  # and until the walk has taken over there
    best_speed: float
    fouls: int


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
    random = np.random.default_rng(options.seed)
    sprints, trips = (1, 2) if options.quick else (_SPRINTS, _TRIPS)
    orders = [(26.0, 0.0)] * sprints + random.uniform((10, -math.pi), (20, math.pi), (trips, 2)).tolist()
    done = []
    with open_rig(settings.robot_type, options.server) as rig, progress("Running", len(orders)) as advance:
        for number, (distance, bearing) in enumerate(orders):
            done.append(trip(rig, settings, distance, bearing, options.seed * 1000 + number))
            advance()
    arrived = [each for each in done[sprints:] if each.succeeded]
    return {
        "speed": float(np.mean([each.best_speed for each in done[:sprints]])),
        "success_share": len(arrived) / trips,
        "trip_seconds": float(np.mean([each.seconds for each in arrived] or math.nan)),
        "stop_seconds": float(np.mean([each.seconds_to_walk - each.seconds for each in arrived] or math.nan)),
        "self_collisions": sum(each.fouls for each in done),
    }


def trip(rig: Rig, settings: NaoSettings, distance: float, bearing: float, seed: int) -> Trip:
    """Walk for a while, then go to a point at about that distance and bearing, and stay there for two seconds."""
    trial = Trial(rig, settings, seed)
    start, target = Pose(-distance / 2, 0.0, -bearing), Point(distance / 2, 0.0)
    behind = start.to_field(Point(-0.8, 0.0))
    rig.place_robot((*behind, rig.part().position[2] + 0.005), start.heading)
    _follow(trial, Stand(), 1.0)
    _follow(trial, GoTo(start.to_field(Point(1.2, 0.0)), start.heading), trial.random.uniform(1.0, 1.8))
    path, near, ran = list[Point](), math.nan, False
    while (
        len(path) * CYCLE < _PATIENCE
        and not trial.fallen
        and (not ran or trial.robot.motion.running or math.isnan(near))
    ):
        trial.follow(GoTo(target, 0.0, hurry=True))
        path.append(rig.pose.position)
        ran |= trial.robot.motion.running
        if math.isnan(near) and path[-1].distance_to(target) < _NEAR:
            near = len(path) * CYCLE
    stopped = ran and not trial.robot.motion.running and rig.pose.position.distance_to(target) < _NEAR
    succeeded = stopped and _follow(trial, GoTo(target, 0.0), 2.0)
    speeds = [a.distance_to(b) / _WINDOW for a, b in zip(path, path[round(_WINDOW / CYCLE) :], strict=False)]
    return Trip(succeeded, near, len(path) * CYCLE, max(speeds, default=0.0), rig.self_collisions)


def _follow(trial: Trial, intent: GoTo | Stand, seconds: float) -> bool:
    """Whether the robot stayed up."""
    for _ in range(round(seconds / CYCLE)):
        trial.follow(intent)
        if trial.fallen:
            return False
    return True


def _forward_pass_us(policy: Network, passes: int = 20_000) -> float:
    packed = policy.pack()
    forward(*packed)
    began = time.process_time()
    for _ in range(passes):
        forward(*packed)
    return (time.process_time() - began) / passes * 1e6


def _throughput(robot_type: int, policy: Network, options: Options) -> dict[str, float]:
    """Of the vector environment, in two processes at once. One step of the run is two cycles."""
    steps = 10 if options.quick else 400
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        jobs = [pool.submit(_practise, robot_type, policy, options.config, steps, seed) for seed in range(2)]
        walls, cpus = zip(*(job.result() for job in jobs), strict=True)
    return {
        "environment_steps_per_second": 2 * _ROBOTS * steps / max(walls),
        "environment_steps_per_cpu_second": 2 * _ROBOTS * steps / sum(cpus),
    }


def _practise(robot_type: int, policy: Network, config: Path | None, steps: int, seed: int) -> tuple[float, float]:
    """The wall and CPU seconds spent in the environment, with the policy's actions."""
    from lab.learning.environments import SkillVectorEnv
    from lab.learning.run_task import RunTask

    environment = SkillVectorEnv(RunTask, _ROBOTS, robot_type, config)
    observations, spent = environment.reset(seed=seed)[0], np.zeros((1 + steps, 2))
    for step in range(len(spent)):  # the first one loads the kernels
        actions = policy(observations).astype(np.float32)
        began = time.perf_counter(), time.process_time()
        observations = environment.step(actions)[0]
        spent[step] = time.perf_counter() - began[0], time.process_time() - began[1]
    wall, cpu = spent[1:].sum(axis=0).tolist()
    return wall, cpu
