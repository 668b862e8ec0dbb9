"""The markings of a field: built in by name, or from a YAML file."""

import math
from functools import cached_property
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from basics.arrays import Floats
from basics.documents import Model, load_document
from basics.errors import UserError, printable
from soccer import field as simspark

CIRCLE_CHORDS = 48  # straight pieces in a circle; they keep within 2 mm of one of radius 0.75 m

Metres = Annotated[float, Field(ge=-100, le=100)]
Line = tuple[Metres, Metres, Metres, Metres]


class FieldPlan(Model):
    """A field's markings, in metres from the centre spot, measured to the middle of each line."""

    version: Literal[1] = 1
    length: float = Field(ge=0.5, le=120)
    width: float = Field(ge=0.5, le=120)
    border: float = Field(default=0.7, ge=0, le=20)  # the width of the carpet outside the lines
    line_width: float = Field(default=0.05, gt=0, le=0.5)
    lines: tuple[Line, ...] = Field(default=(), max_length=200)  # x1, y1, x2, y2; besides the outline
    # Each is its centre's x and y, and its radius.
    circles: tuple[tuple[Metres, Metres, Annotated[float, Field(gt=0, le=50)]], ...] = Field(default=(), max_length=10)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(line[:2] == line[2:] for line in self.lines):
            raise ValueError("a line must have two different ends")
        return self

    @property
    def carpet(self) -> Floats:
        """The largest x and y that the carpet reaches."""
        return np.array([self.length / 2 + self.border, self.width / 2 + self.border])

    @cached_property
    def segments(self) -> Floats:
        """All markings as straight segments, in an array of shape (segments, 2 ends, xyz)."""
        x, y = self.length / 2, self.width / 2
        pieces = [(-x, -y, x, -y), (x, -y, x, y), (x, y, -x, y), (-x, y, -x, -y), *self.lines]
        for centre_x, centre_y, radius in self.circles:
            turns = np.linspace(0, math.tau, CIRCLE_CHORDS + 1)
            rim = np.column_stack([centre_x + radius * np.cos(turns), centre_y + radius * np.sin(turns)])
            pieces += map(tuple, np.hstack([rim[:-1], rim[1:]]))
        return np.pad(np.array(pieces, dtype=float).reshape(-1, 2, 2), ((0, 0), (0, 0), (0, 1)))

    @cached_property
    def pieces(self) -> Floats:
        """The `segments`, cut so short that each looks straight through any lens."""
        longest = self.length / 100
        cut = []
        for start, end in self.segments:
            along = np.linspace(start, end, min(math.ceil(math.dist(start, end) / longest), 200) + 1)
            cut.append(np.stack([along[:-1], along[1:]], axis=1))
        return np.concatenate(cut)


def _league_field(length: float, width: float, radius: float, mark: float, *areas: tuple[float, float]) -> FieldPlan:
    """Build a field with a halfway line, a centre circle of this `radius`, and three marks of 10 cm.

    The penalty marks lie `mark` metres from the goal lines. Each of `areas` is the depth and width of a box before both
    goals.
    """
    lines: list[Line] = [(0, -width / 2, 0, width / 2), (-0.05, 0, 0.05, 0)]
    for end in (-1, 1):
        goal_line = end * length / 2
        spot = end * (length / 2 - mark)
        lines += [(spot - 0.05, 0, spot + 0.05, 0), (spot, -0.05, spot, 0.05)]
        for depth, across in areas:
            front = goal_line - end * depth
            y = across / 2
            lines += [(goal_line, y, front, y), (front, y, front, -y), (front, -y, goal_line, -y)]
    return FieldPlan(length=length, width=width, lines=tuple(lines), circles=((0, 0, radius),))


def _simspark_field() -> FieldPlan:
    on_outline = (np.abs(simspark.LINES) == (simspark.HALF_LENGTH, simspark.HALF_WIDTH)).all(axis=(1, 2))
    lines = tuple(map(tuple, simspark.LINES[~on_outline].reshape(-1, 4).tolist()))
    return FieldPlan(length=2 * simspark.HALF_LENGTH, width=2 * simspark.HALF_WIDTH, border=1.5, lines=lines)


FIELDS = {
    "humanoid": _league_field(6, 4, 0.6, 1.8, (0.6, 2.2)),  # the field of Fu et al.
    "spl": _league_field(9, 6, 0.75, 1.3, (0.6, 2.2), (1.65, 4.0)),
    "simspark": _simspark_field(),
}


def load_field(name: str) -> FieldPlan:
    """Return the built-in field with this name, or else read the file at this path."""
    if name.lower() in FIELDS:
        return FIELDS[name.lower()]
    if not Path(name).exists():
        raise UserError(f"There is no field '{printable(name)}'. Give {', '.join(FIELDS)} or a field file.")
    return load_document(Path(name), FieldPlan)
