"""The YAML file of a formation: its model, its checks and its text."""

import json
import math
import re
from collections.abc import Iterator
from typing import Annotated, TypeAlias

import numpy as np
from pydantic import AfterValidator, BeforeValidator, ValidationInfo, field_validator

from basics.documents import Model, error_at, parse_document
from basics.errors import printable
from basics.spelling import respelt
from soccer.competition import Competition
from soccer.competitions import COMPETITIONS

VERSION = 1
MAX_SAMPLES = 500
MAX_METRES = 40.0  # from the centre spot, along either axis
MIN_SPACING = 0.001  # m between two samples' balls, and from the line through the others

Problem: TypeAlias = tuple[tuple[str | int, ...], str]  # the keys that lead to a value, and what is wrong with it


def _known_version(version: int) -> int:
    if version != VERSION:
        raise ValueError(f"this Eleven reads version {VERSION}, not {version}. A newer file needs a newer Eleven")
    return version


def _pair(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError(f"expected [x, y], found {printable(repr(value), 40)}")
    return value


def _near_the_field(metres: float) -> float:
    if abs(metres) > MAX_METRES:
        raise ValueError(f"{metres:g} is further than {MAX_METRES:g} m from the centre. Positions are in metres")
    return metres


def _plain_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w -]{0,39}", name):
        raise ValueError(f"expected up to 40 letters, digits, spaces, _ and -, found '{printable(name, 50)}'")
    return name


Version = Annotated[int, AfterValidator(_known_version)]
Metres = Annotated[float, AfterValidator(_near_the_field)]
Coordinates = Annotated[tuple[Metres, Metres], BeforeValidator(_pair)]


class Role(Model):
    name: Annotated[str, AfterValidator(_plain_name)]
    importance: float = 0.0  # with players missing, the roles with the least stay empty; among equals, the last
    marks: bool = True  # whether it may leave its position to mark an opponent


class Sample(Model):
    """Where each role stands, by its name, when the ball is at one place."""

    ball: Coordinates
    positions: dict[str, Coordinates]


class FormationFile(Model):
    version: Version = VERSION
    roles: tuple[Role, ...]  # the goalkeeper's is the first
    samples: tuple[Sample, ...]

    @field_validator("roles", mode="before")
    @classmethod
    def _allow_a_name_alone(cls, roles: object) -> object:
        if not isinstance(roles, list):
            return roles
        return [{"name": role} if isinstance(role, str) else role for role in roles]

    @field_validator("samples")
    @classmethod
    def _allow_any_letter_case(cls, samples: tuple[Sample, ...], info: ValidationInfo) -> tuple[Sample, ...]:
        names = [role.name for role in info.data.get("roles", ())]
        return tuple(_respelt_roles(sample, names) for sample in samples)

    @property
    def competition(self) -> Competition | None:
        """The competition whose teams have as many players as this formation has roles."""
        return next((each for each in COMPETITIONS.values() if each.team_size == len(self.roles)), None)


def _respelt_roles(sample: Sample, names: list[str]) -> Sample:
    """Return the sample with its roles spelt as in `names`.

    A sample that gives one role in two spellings stays as it is, so that one of them is refused as unknown.
    """
    meant = {typed: typed if typed in names else respelt(typed, names) for typed in sample.positions}
    if len(set(meant.values())) < len(meant):
        return sample
    return sample.model_copy(update={"positions": {meant[typed]: at for typed, at in sample.positions.items()}})


def parse_formation(text: str, source: str, competition: Competition | None = None) -> FormationFile:
    """Read and check the YAML `text`. `source` names it in errors. With no `competition`, any will do."""
    file = parse_document(text, FormationFile, source)
    for keys, problem in find_problems(file, competition):
        raise error_at(text, source, keys, problem)
    return file


def find_problems(file: FormationFile, competition: Competition | None = None) -> Iterator[Problem]:
    """Yield the problems that checking each value alone cannot find. Report the first, which may cause the others."""
    names = [role.name for role in file.roles]
    if file.competition is None:
        sizes = " or ".join(str(each.team_size) for each in ([competition] if competition else COMPETITIONS.values()))
        yield ("roles",), f"expected {sizes} roles, found {len(names)}."
    elif competition and competition.team_size != len(names):
        yield ("roles",), f"this formation is for {_described(file.competition)}, not for {_described(competition)}."
    for index, name in enumerate(names):
        if name in names[:index]:
            yield ("roles", index), f"a second role is named '{name}'."
    if not 1 <= len(file.samples) <= MAX_SAMPLES:
        yield ("samples",), f"expected 1 to {MAX_SAMPLES} samples, found {len(file.samples)}."
        return
    for index, sample in enumerate(file.samples):
        for name in sorted(sample.positions.keys() - names):
            yield ("samples", index, "positions", name), "there is no such role."
        for name in sorted(names - sample.positions.keys()):
            yield ("samples", index, "positions"), f"the role '{name}' has no position."
    yield from _triangulation_problems([sample.ball for sample in file.samples])


def _described(competition: Competition) -> str:
    length, width = 2 * competition.field.half_length, 2 * competition.field.half_width
    return f"the platform {competition.name} ({competition.team_size} roles on {length:g} x {width:g} m)"


def _triangulation_problems(balls: list[tuple[float, float]]) -> Iterator[Problem]:
    for index, ball in enumerate(balls):
        if any(math.dist(ball, earlier) < MIN_SPACING for earlier in balls[:index]):
            yield ("samples", index, "ball"), f"duplicate sample: an earlier one has the ball at {_text(ball)} too."
    if len(balls) > 1 and _spread_off_their_line(balls) < MIN_SPACING:
        yield ("samples",), "the balls are collinear. Add a sample off their line, or keep just one."


def _spread_off_their_line(points: list[tuple[float, float]]) -> float:
    """Return how far the points lie from the line that fits them best, which is their smaller singular value."""
    centred = np.array(points) - np.mean(points, axis=0)
    return float(np.linalg.svd(centred, compute_uv=False)[1])


def write_formation(file: FormationFile, comment: str) -> str:
    """Return the file as YAML text that starts with the lines of `comment`."""
    lines = [f"# {line}" for line in comment.splitlines()] + [f"version: {VERSION}", "roles:"]
    for role in file.roles:
        importance = f", importance: {role.importance:g}" if role.importance else ""
        marks = "" if role.marks else ", marks: false"
        lines.append(f"  - {{name: {_quoted(role.name)}{importance}{marks}}}")
    lines.append("samples:")
    for sample in file.samples:
        lines += [f"  - ball: {_text(sample.ball)}", "    positions:"]
        lines += [f"      {_quoted(role.name)}: {_text(sample.positions[role.name])}" for role in file.roles]
    return "\n".join(lines) + "\n"


def _quoted(name: str) -> str:
    """Put the name in quotes if YAML would otherwise read a number, a truth value or nothing."""
    plain = re.fullmatch(r"[A-Za-z]\w*", name) and name.lower() not in ("true", "false", "null")
    return name if plain else json.dumps(name, ensure_ascii=False)


def _text(point: tuple[float, float]) -> str:
    """Return the point as `[x, y]`, to a micrometre and without trailing zeros. Adding 0.0 turns -0.0 into 0.0."""
    x, y = (f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".") for value in point)
    return f"[{x}, {y}]"
