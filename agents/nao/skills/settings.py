"""The `networks` section of team.yaml, and the networks that it gives one robot."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field

from agents.nao.skills.autoencoder import POSE_FILTER
from agents.nao.skills.run import RUN
from agents.nao.skills.strike import STRIKE
from agents.neural.loading import load_network
from agents.neural.network import Network
from basics.documents import Model

FileName = Annotated[str, Field(pattern=r"^[^\x00]+$")]  # relative to team.yaml

Policies = dict[Annotated[int, Field(ge=0, le=4)], FileName]  # by robot type


def _shipped(skill: str) -> Policies:
    return {robot_type: f"policies/{skill}-type{robot_type}.onnx" for robot_type in (0, 1, 3)}


class NetworkSection(Model):
    run: Policies = _shipped("run")  # other types only walk
    strike: Policies = _shipped("strike")  # it counts only for a type that runs
    pose_filter: FileName | None = "policies/pose-filter.onnx"

    def files(self, folder: Path) -> list[Path]:
        return [folder / name for name in (*self.run.values(), *self.strike.values(), self.pose_filter) if name]


@dataclass(frozen=True)
class Networks:
    run: Network | None = None
    pose_filter: Network | None = None
    strike: Network | None = None


def load_networks(section: NetworkSection, folder: Path, robot_type: int) -> Networks:
    run, strike, pose_filter = section.run.get(robot_type), section.strike.get(robot_type), section.pose_filter
    return Networks(
        load_network(folder / run, RUN, robot_type) if run else None,
        load_network(folder / pose_filter, POSE_FILTER) if pose_filter else None,
        load_network(folder / strike, STRIKE, robot_type) if run and strike else None,
    )
