"""Giving freshly trained networks to the whole player, and noting in their files what it then does."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from agents.nao.settings import NaoSettings
from agents.nao.skills.kick import KICK
from agents.nao.skills.run import RUN
from agents.nao.skills.strike import APPROACH, STRIKE
from agents.neural.network import Network
from agents.neural.onnx_reader import read_onnx
from agents.neural.signature import Signature
from agents.settings import PlayerSettings
from agents.t1.settings import T1Settings
from agents.t1.skills.stride import WALK as T1_WALK
from agents.t1.skills.strike import STRIKE as T1_STRIKE
from basics.frozen import FrozenMap
from lab.learning.onnx_writer import write_onnx
from lab.rig.base import TEAM_NAME
from lab.skills.abilities import measure_abilities
from team.settings.config import assemble, load_config

_MEASURED_SKILLS = ("run", "walk", "strike", "kick")  # In this order, since each may need the figures of the earlier.


def is_team_skill(signature: Signature) -> bool:
    """Tell whether the team's own motions can play a network of this signature."""
    return signature in (RUN, STRIKE, APPROACH, KICK, T1_WALK, T1_STRIKE)


def read_network(path: Path) -> Network:
    """Read a file that a training has written."""
    return read_onnx(path.read_bytes(), {})


def robot_with(files: Mapping[str, Path], platform: str, robot_type: int, config: Path | None) -> PlayerSettings:
    """Return a robot of the configuration that plays with these networks, which are given by the skill's name.

    The team need not field that type. A network of the user's own skill goes to the tactic that has the skill.
    """
    team = load_config(config, name=TEAM_NAME, platform=platform)
    if platform == "simspark" and robot_type not in team.settings_by_type:
        team = assemble(team.path, team.file, TEAM_NAME, dict.fromkeys(team.robot_types, robot_type), False)
    settings = team.settings_by_type[robot_type] if platform == "simspark" else team.player(1)
    networks = {skill: read_network(path) for skill, path in files.items()}
    if tactic := settings.tactics.tactic:
        own = {name: networks.pop(skill) for name, skill in tactic.skill_names.items() if skill in networks}
        tactic = replace(tactic, networks=FrozenMap({**tactic.networks, **own}))
        settings = replace(settings, tactics=replace(settings.tactics, tactic=tactic))
    if isinstance(settings, NaoSettings):
        known = {skill: each for skill, each in networks.items() if hasattr(settings.networks, skill)}
        return replace(settings, networks=replace(settings.networks, **known))
    assert isinstance(settings, T1Settings)
    walk = networks.get("walk", settings.skills.walk)
    return replace(
        settings, skills=replace(settings.skills, walk=walk, strike=networks.get("strike", settings.skills.strike))
    )


def note_abilities(
    files: Mapping[str, Path], platform: str, robot_type: int, config: Path | None, attempts: int
) -> None:
    """Measure each of the team's skills among `files`, and write the figures into its file's metadata."""
    for skill in _MEASURED_SKILLS:
        if skill in files:
            robot = robot_with(files, platform, robot_type, config)
            add_notes(files[skill], measure_abilities(skill, robot, attempts).notes, files[skill])


def add_notes(source: Path, notes: Mapping[str, str], target: Path) -> None:
    network = read_network(source)
    write_onnx(Network.of(network.layers, {**dict(network.notes), **notes}), target)
