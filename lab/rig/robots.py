"""The settings of one robot of any type, whether the team fields that type or not."""

import dataclasses
from pathlib import Path

from agents.nao.motion.library import load_motions
from agents.nao.settings import NaoSettings
from agents.nao.skills.settings import Networks
from lab.rig.base import TEAM_NAME
from team.settings.config import load_config
from team.settings.simspark import nao_file, nao_settings


def robot_settings(config: Path | None, robot_type: int, engine: str | None = None) -> NaoSettings:
    """Return the settings of a robot without networks, which only walks. `engine` replaces the configured walk."""
    team = load_config(config, name=TEAM_NAME)
    section = nao_file(team).motions.model_copy(update={"engine": engine} if engine else {})
    motions = load_motions(section, team.path.parent, robot_type)
    return dataclasses.replace(nao_settings(team, 1), robot_type=robot_type, motions=motions, networks=Networks())


def platform_name(config: Path | None, chosen: str | None) -> str:
    """Return the platform that --platform names, or else the configuration's."""
    return str(chosen or load_config(config).competition.name)
