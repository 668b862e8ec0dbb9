"""The `networks` section of team.yaml, and the networks that it gives one robot."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field

from agents.nao.skills.kick import KICK
from agents.nao.skills.run import RUN
from agents.nao.skills.strike import APPROACH, STRIKE
from agents.nao.world.autoencoder import POSE_FILTER
from agents.neural.loading import load_network
from agents.neural.network import Network
from agents.neural.signature import Signature
from agents.skills.measured import check_figures
from basics.documents import FileName, Model

Policies = dict[Annotated[int, Field(ge=0, le=4)], FileName]  # by robot type


def _shipped(skill: str) -> Policies:
    return {robot_type: f"policies/{skill}-type{robot_type}.onnx" for robot_type in (0, 1, 3)}


class NetworkSection(Model):
    run: Policies = _shipped("run")  # A type with none only walks, and its other networks do not count.
    strike: Policies = _shipped("strike")
    approach: Policies = _shipped("approach")  # The long kick needs a strike, an approach and a kick.
    kick: Policies = _shipped("kick")
    pose_filter: FileName | None = "policies/pose-filter.onnx"

    @property
    def by_skill(self) -> dict[str, Policies]:
        return {"run": self.run, "strike": self.strike, "approach": self.approach, "kick": self.kick}

    def files(self, folder: Path) -> list[Path]:
        names = [name for policies in self.by_skill.values() for name in policies.values()]
        return [folder / name for name in (*names, self.pose_filter) if name]


@dataclass(frozen=True)
class Networks:
    run: Network | None = None
    pose_filter: Network | None = None
    strike: Network | None = None
    approach: Network | None = None
    kick: Network | None = None


def load_networks(section: NetworkSection, folder: Path, robot_type: int) -> Networks:
    """Load the networks of one of the NAO's five body types. Each skill counts only if the one before it is there."""

    def load(policies: Policies, signature: Signature) -> Network | None:
        if robot_type not in policies:
            return None
        path = folder / policies[robot_type]
        network = load_network(path, signature, robot_type)
        check_figures(network, path)
        return network

    run = load(section.run, RUN)
    strike = load(section.strike, STRIKE) if run else None
    approach = load(section.approach, APPROACH) if strike else None
    kick = load(section.kick, KICK) if approach else None
    pose_filter = load_network(folder / section.pose_filter, POSE_FILTER) if section.pose_filter else None
    return Networks(run, pose_filter, strike, approach, kick)
