"""What the readers take and give."""

import math
from pathlib import Path
from typing import Any, NamedTuple

from agents.motion.keyframes import Interpolation
from basics.errors import UserError, printable
from soccer.nao import Joint

JOINT_NAMES = [joint.name.lower() for joint in Joint]


class Options(NamedTuple):
    seconds: float = 0.2  # between the rows of a table
    parameters: tuple[Path, ...] = ()  # UT's parameter files; a later one wins
    skill: str | None = None  # which of a UT file's skills


class Reading(NamedTuple):
    interpolation: Interpolation
    frames: list[dict[str, Any]]
    notes: list[str]
    start: dict[str, float] | None = None  # the pose that the team's own code takes up before the frames


def frame(seconds: float, angles: dict[str, float]) -> dict[str, Any]:
    return {"seconds": round(seconds, 6), "angles_deg": {name: round(angle, 3) + 0.0 for name, angle in angles.items()}}


def number(text: str | None, where: str) -> float:
    try:
        value = float(text or "")
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise UserError(f"{where}: expected a number, found '{printable(text or '', 40)}'.")
    return value
