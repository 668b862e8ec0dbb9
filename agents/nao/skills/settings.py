"""The `networks` section of team.yaml, and the networks that it gives one robot."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field, ValidationError

from agents.nao.skills.autoencoder import POSE_FILTER
from agents.nao.skills.measured import Measured
from agents.nao.skills.run import RUN
from agents.nao.skills.strike import STRIKE
from agents.neural.loading import load_network
from agents.neural.network import Network
from agents.neural.signature import Signature
from basics.documents import FileName, Model
from basics.errors import UserError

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
        _load_skill(folder / run, RUN, robot_type) if run else None,
        load_network(folder / pose_filter, POSE_FILTER) if pose_filter else None,
        _load_skill(folder / strike, STRIKE, robot_type) if run and strike else None,
    )


def _load_skill(path: Path, signature: Signature, robot_type: int) -> Network:
    network = load_network(path, signature, robot_type)
    try:
        Measured.of(network)
    except ValidationError as error:
        raise UserError(f"In the metadata of {path}, {error.errors()[0]['loc'][0]} must be from 0 to 100.") from None
    return network
