"""The `skills` section of a T1 team's team.yaml, and the networks and motions that it names."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from agents.neural.loading import load_network
from agents.neural.network import Network
from agents.neural.signature import Signature
from agents.skills.measured import Measured, check_figures
from agents.t1.motion.keyframes import KeyframeFile
from agents.t1.skills.first_strike import FIRST_STRIKE
from agents.t1.skills.stride import WALK
from agents.t1.skills.strike import STRIKE
from agents.t1.skills.swing import SHORTEST
from basics.documents import MAX_BYTES, FileName, Model, parse_document, parse_yaml
from basics.errors import UserError
from basics.files import read_text
from soccer.abilities import Abilities

MOTIONS = ("get_up_front", "get_up_back", "get_up_side", "block", "dive")
# The figures of a network whose metadata gives none, in m/s and m.
_UNMEASURED = {"run_speed": 2.6, "shortest_strike": SHORTEST, "longest_strike": 18.0}


class SkillSection(Model):
    """The files of the networks and motions, relative to team.yaml."""

    walk: FileName = "policies/walk.onnx"
    strike: FileName | None = "policies/strike.onnx"  # without it the robot can only walk the ball along
    get_up_front: FileName = "motions/get-up-front.yaml"
    get_up_back: FileName = "motions/get-up-back.yaml"
    get_up_side: FileName = "motions/get-up-side.yaml"  # from the left side
    block: FileName = "motions/block.yaml"
    dive: FileName = "motions/dive.yaml"  # to the left

    def files(self, folder: Path) -> list[Path]:
        return [folder / name for name in self.model_dump().values() if name]


@dataclass(frozen=True)
class Skills:
    """The networks and keyframe motions that those files hold."""

    walk: Network
    strike: Network | None
    files: Mapping[str, KeyframeFile]  # by the names that `Play` uses

    @property
    def has_first_strike(self) -> bool:
        """Whether the strike is of version 1. A robot with no strike walks at the ball as that version does."""
        return self.strike is None or self.strike.inputs == FIRST_STRIKE.inputs

    def replaced(self, changes: Mapping[str, KeyframeFile]) -> "Skills":
        return replace(self, files={**self.files, **changes})


def load_skills(section: SkillSection, folder: Path) -> Skills:
    return Skills(
        _load_measured(folder / section.walk, WALK),
        load_strike(folder / section.strike) if section.strike else None,
        {name: load_motion(folder / getattr(section, name)) for name in MOTIONS},
    )


def load_strike(path: Path) -> Network:
    """Load a strike of either version.

    A network of version 1 keeps its own inputs, by which the walker knows how to steer for it.
    """
    with suppress(UserError):
        return _load_measured(path, FIRST_STRIKE)
    return _load_measured(path, STRIKE)


def load_motion(path: Path) -> KeyframeFile:
    return _parse(read_text(path, MAX_BYTES), str(path))


def abilities_of(skills: Skills) -> Abilities:
    """Return what a T1 can do, by the figures in its networks' metadata."""
    walk = Measured.model_validate(_UNMEASURED | dict(skills.walk.notes))
    strike = Measured.model_validate(_UNMEASURED | dict(skills.strike.notes)) if skills.strike else None
    shortest, longest = (strike.shortest_strike, strike.longest_strike) if strike else (SHORTEST, SHORTEST)
    return Abilities(
        walk_speed=1.0,
        conduct_speed=0.9,
        shortest_kick=shortest,
        longest_kick=longest,
        kick_seconds=0.6,
        run_speed=walk.run_speed,
        shortest_strike=shortest,
        longest_strike=longest,
        radius=0.3,
        agile=True,
    )


def _load_measured(path: Path, signature: Signature) -> Network:
    network = load_network(path, signature)
    check_figures(network, path)
    return network


@lru_cache(maxsize=32)
def _parse(text: str, source: str) -> KeyframeFile:
    data = parse_yaml(text, source)
    if isinstance(data, dict) and "kind" in data and "platform" not in data:
        raise UserError(f"{source} is a motion for platform simspark, not mujoco. A T1's says `platform: mujoco`.")
    return parse_document(text, KeyframeFile, source, data)
