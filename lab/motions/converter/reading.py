"""The options that every format's reader takes, and the result that it gives."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, NamedTuple, TypedDict

from agents.motion.keyframes import Interpolation
from basics.errors import UserError, printable

# Each robot, by the name of its platform.
NAO = "simspark"
T1 = "mujoco"

AngleUnit = Literal["degrees", "radians"]


class Options(NamedTuple):
    seconds: float | None = None  # between the rows of a table, in place of its time column
    parameters: tuple[Path, ...] = ()  # UT's parameter files; a later one wins
    skill: str | None = None  # which of a UT file's skills
    platform: str | None = None  # None leaves it to the format, or to a table's joint names
    unit: AngleUnit | None = None  # of the columns of a table that name no unit themselves


class Frame(TypedDict):
    """One frame, as it will stand in the keyframe file."""

    seconds: float
    angles_deg: dict[str, float]


class Reading(NamedTuple):
    interpolation: Interpolation
    frames: list[Frame]
    notes: list[str]  # for the user: what was left out, and what was assumed
    start: dict[str, float] | None = None  # degrees: a pose that the robot takes up before the frames
    platform: str = NAO


def frame(seconds: float, angles_deg: Mapping[str, float]) -> Frame:
    """Return a frame with its numbers rounded for people to read. Adding 0.0 turns -0.0 into 0.0."""
    rounded = {name: round(angle, 3) + 0.0 for name, angle in angles_deg.items()}
    return Frame(seconds=round(seconds, 6), angles_deg=rounded)


def number(text: str | None, where: str) -> float:
    """Return the finite number in `text`, or raise a `UserError` that begins with `where`."""
    try:
        value = float(text or "")
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise UserError(f"{where}: expected a number, found '{printable(text or '', 40)}'.")
    return value
