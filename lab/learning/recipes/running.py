"""`eleven train RECIPE`: train every stage, gather the networks, and measure them against the recipe's figures."""

import json
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from agents.nao.world.autoencoder import POSE_FILTER
from basics.errors import UserError
from basics.files import write_atomically
from lab.common.run_folder import open_run
from lab.learning.fielding import add_notes, note_abilities, robot_with
from lab.learning.recipes.recipe_file import Promise
from lab.learning.recipes.stages import Stages
from lab.skills.attempts import Plan, find_measure, make_attempts, robot_of
from lab.skills.measure import Conditions
from lab.skills.summary import Estimate, Summary, figures_of, summarise
from team.settings.config import load_config
from team.settings.simspark import nao_file

Files = dict[int, dict[str, Path]]  # by robot type, and then by the skill's name

_TEAM_SKILLS = {"simspark": ("run", "strike", "approach", "kick"), "mujoco": ("walk", "strike")}


class Verdict(NamedTuple):
    promise: Promise
    measured: Estimate | None  # None where no attempt gave the figure.
    met: bool


class RecipeResult(NamedTuple):
    networks: list[Path]
    config: Path | None  # A team.yaml that plays with the networks.
    verdicts: list[Verdict]


def run_recipe(stages: Stages, attempts: int | None = None) -> RecipeResult:
    recipe = stages.recipe
    stages.check()
    _check_promises(stages)
    attempts = attempts or recipe.attempts
    with open_run(stages.out, "train"):
        done: set[Path] = set()
        for stage in recipe.stages:
            stages.train(stage, done)
        files = _gather(stages)
        for robot_type, networks in files.items():
            note_abilities(networks, recipe.platform, robot_type, stages.config, attempts)
        config = _write_config(stages, files)
        verdicts = _measure(stages, files, attempts)
    return RecipeResult([path for networks in files.values() for path in networks.values()], config, verdicts)


def _check_promises(stages: Stages) -> None:
    if not stages.recipe.figures:
        return
    robot = robot_of(load_config(stages.config, platform=stages.recipe.platform), None)
    for promise in stages.recipe.figures:
        names = [figure.name for figure in figures_of(find_measure(promise.measure, robot))]
        if promise.figure not in names:
            raise UserError(f"{stages.path}: the measure {promise.measure} has only the figures {', '.join(names)}.")


def _gather(stages: Stages) -> Files:
    """Copy each skill's network to `policies` from the last stage that gives it, and note the recipe's name in it."""
    latest = {}
    for stage in stages.recipe.stages:
        for skill, path in stages.files_of(stage).items():
            if stage.gives is None or skill in stage.gives:
                latest[path.name] = stage, skill, path
    files: Files = defaultdict(dict)
    for name, (stage, skill, path) in latest.items():
        files[stage.type][skill] = stages.out / "policies" / name
        add_notes(path, {"recipe": stages.path.name, "stage": stage.name}, files[stage.type][skill])
    return files


def _write_config(stages: Stages, files: Files) -> Path | None:
    """Write the shipped team with these networks. A team.yaml that is there already may have the user's changes."""
    platform = stages.recipe.platform
    path = stages.out / "team.yaml"
    if stages.config:
        return None
    lines = []
    for skill in _TEAM_SKILLS[platform]:
        names = {kind: f"policies/{networks[skill].name}" for kind, networks in files.items() if skill in networks}
        if names and platform == "mujoco":
            lines.append(f"  {skill}: {names.popitem()[1]}")
        elif names:
            every_type = _shipped_networks(skill) | names
            lines += [f"  {skill}:", *(f"    {kind}: {json.dumps(name)}" for kind, name in sorted(every_type.items()))]
    if any(POSE_FILTER.skill in networks for networks in files.values()):
        lines.append("  pose_filter: policies/pose-filter.onnx")
    if not lines:
        return None
    if not path.exists():
        section = "skills:" if platform == "mujoco" else "networks:"
        write_atomically(path, "\n".join(["version: 2", f"platform: {platform}", section, *lines, ""]))
    return path


def _shipped_networks(skill: str) -> dict[int, str]:
    team = load_config(None)
    return {kind: str(team.path.parent / name) for kind, name in nao_file(team).networks.by_skill[skill].items()}


def _measure(stages: Stages, files: Files, attempts: int) -> list[Verdict]:
    @cache
    def summary(measure: str, robot_type: int, length: float | None) -> Summary:
        robot = robot_with(files.get(robot_type, {}), stages.recipe.platform, robot_type, stages.config)
        # The seed differs from the one that the figures in the files were measured with.
        plan = Plan(measure, Conditions(length), attempts, seed=2)
        return summarise(find_measure(measure, robot), make_attempts(plan, robot))

    verdicts = []
    for promise in stages.recipe.figures:
        measured = summary(promise.measure, promise.type, promise.length).figures.get(promise.figure)
        is_high_enough = measured is not None and (promise.at_least is None or measured.value >= promise.at_least)
        is_low_enough = measured is not None and (promise.at_most is None or measured.value <= promise.at_most)
        verdicts.append(Verdict(promise, measured, is_high_enough and is_low_enough))
    return verdicts
