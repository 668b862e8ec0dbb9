"""Checking the skills that a user's file declares, and loading their networks."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from agents.neural.loading import AnyNetwork, load_any_network
from agents.neural.signature import Signature
from agents.skills.measured import Measured, check_figures
from agents.skills.parts import PARTS, RUN
from agents.skills.skill import Skill
from agents.tactic.base import Tactic
from basics.errors import UserError, printable
from soccer import t1


class OwnSkills(NamedTuple):
    networks: dict[str, AnyNetwork]  # by the skill's name
    replacements: dict[str, str]  # the skill's name, by the part that it replaces
    measured: dict[str, Measured]  # by the part


def is_skill(kind: Any) -> bool:
    has_file = isinstance(getattr(kind, "file", None), str | Path)
    has_signature = isinstance(getattr(kind, "signature", None), Signature)
    return has_file and has_signature and isinstance(kind, type) and issubclass(kind, Skill)


def tactic_of_skills(skills: Iterable[Any]) -> type[Tactic]:
    """Return a tactic that changes no decision and has these skills. Each is called what its signature calls it."""
    named = {getattr(getattr(skill, "signature", None), "skill", "skill"): skill for skill in skills}
    return type("OwnSkills", (Tactic,), {"skills": named})


def load_own_skills(skills: Mapping[str, type[Skill]], path: Path, platform: str) -> OwnSkills:
    """Load the networks of the skills that the file at `path` declares. Raises UserError."""
    own = OwnSkills({}, {}, {})
    for name, skill in skills.items():
        if problem := _problem_of(skill, platform):
            raise UserError(f"{path}: the skill '{printable(name)}' {problem}.")
        own.networks[name] = network = load_any_network(path.parent / skill.file, skill.signature)
        if skill.replaces is None:
            continue
        part = PARTS[skill.replaces]
        if part in own.replacements:
            raise UserError(
                f"{path}: two skills replace the {part}: '{own.replacements[part]}' and '{printable(name)}'."
            )
        check_figures(network, path.parent / skill.file)
        stated = {"run_speed": skill.top_speeds[0]} if skill.top_speeds and part == RUN else {}
        own.replacements[part] = name
        own.measured[part] = Measured.model_validate(stated | dict(network.notes))
    return own


def _problem_of(skill: type[Skill], platform: str) -> str | None:
    if skill.replaces is not None and not (isinstance(skill.replaces, str) and skill.replaces in PARTS):
        return f"cannot replace {printable(repr(skill.replaces), 40)}. Choose run, walk, strike, kick or get-up"
    if skill.replaces is not None and skill.signature.platform != platform:
        return (
            f"is for the platform {printable(skill.signature.platform)} by its signature,"
            f' and the team plays on {platform}. A skill for that has Signature(..., platform="{platform}")'
        )
    if not (isinstance(skill.cycles_per_decision, int) and skill.cycles_per_decision >= 1):
        return "must have a whole number of 1 or more as its `cycles_per_decision`"
    if skill.gains is not None and not _are_numbers(skill.gains, 2, (1, t1.JOINT_COUNT), least=0.0):
        return (
            f"must have Gains(stiffness, damping) as its `gains`: each one number or {t1.JOINT_COUNT}, and none below 0"
        )
    if skill.top_speeds is not None and not _are_numbers(skill.top_speeds, 4, (1,), least=1e-3):
        return "must have TopSpeeds(forward, backward, sideways, turn) as its `top_speeds`, each above 0"
    return None


def _are_numbers(fields: Any, count: int, sizes: tuple[int, ...], least: float) -> bool:
    """Tell whether there are `count` fields, and each is so many finite numbers of at least `least`."""
    try:
        arrays = [np.asarray(field, float) for field in fields]
    except (TypeError, ValueError):
        return False
    fits = (each.ndim <= 1 and each.size in sizes and np.all((least <= each) & (each < math.inf)) for each in arrays)
    return len(arrays) == count and all(fits)
