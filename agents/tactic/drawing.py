"""What a tactic draws on the inspector's pitch, and plots over time."""

import math
from typing import Literal, NamedTuple

from soccer.geometry import Point

# The limits for one player. What is beyond them is left out.
MAX_DRAWINGS = 64
MAX_PLOTS = 16
MAX_TEXT = 80  # characters

_FARTHEST = 1000.0  # m from the centre spot, in x and in y


class Drawing(NamedTuple):
    shape: Literal["line", "arrow", "circle", "text"]
    points: tuple[Point, ...]  # m, in the team's frame
    radius: float  # m
    text: str
    colour: str


def checked_point(value: object) -> Point:
    """Make a `Point` of floats from any pair of numbers. Raises ValueError for anything else."""
    try:
        x, y = value  # type: ignore[misc]
        if abs(x) < _FARTHEST and abs(y) < _FARTHEST:  # type: ignore[has-type]
            return Point(float(x), float(y))  # type: ignore[has-type]
    except (TypeError, ValueError):
        pass
    raise ValueError(f"expected a point within {_FARTHEST:g} m, found {value!r}")


def checked_number(value: object) -> float:
    """Return the value as a float. Raises ValueError for anything but a finite number."""
    if not hasattr(value, "__float__") or not math.isfinite(value):
        raise ValueError(f"expected a finite number, found {value!r}")
    return float(value)


class Canvas:
    """What a tactic draws on. A drawing stays until the method that made it runs again.

    Points and sizes are in metres, in the team's frame. Colours are those of CSS, like "red" or "#ffaa00".
    """

    def __init__(self) -> None:
        self._layers: dict[str, list[Drawing]] = {}  # by the name of the method that drew them
        self._layer: list[Drawing] = []  # of the method that is running
        self._plots: dict[str, float] = {}

    def line(self, start: Point, end: Point, colour: str = "white") -> None:
        self._add("line", (start, end), 0.0, "", colour)

    def arrow(self, start: Point, end: Point, colour: str = "white") -> None:
        self._add("arrow", (start, end), 0.0, "", colour)

    def circle(self, centre: Point, radius: float, colour: str = "white") -> None:
        self._add("circle", (centre,), radius, "", colour)

    def text(self, at: Point, text: object, colour: str = "white") -> None:
        self._add("text", (at,), 0.0, str(text), colour)

    def plot(self, name: str, value: float) -> None:
        """Show `value` over time, under `name`."""
        name = str(name)[:MAX_TEXT]
        if name in self._plots or len(self._plots) < MAX_PLOTS:
            self._plots[name] = checked_number(value)

    def _add(
        self,
        shape: Literal["line", "arrow", "circle", "text"],
        points: tuple[Point, ...],
        radius: float,
        text: str,
        colour: str,
    ) -> None:
        if len(self._layer) < MAX_DRAWINGS:
            radius = abs(checked_number(radius))
            points = tuple(map(checked_point, points))
            self._layer.append(Drawing(shape, points, radius, text[:MAX_TEXT], str(colour)[:MAX_TEXT]))


class Easel(Canvas):
    """A canvas with the methods that Eleven needs, and a tactic does not."""

    def begin(self, method: str) -> None:
        """Replace what this method of the tactic drew last time by what it is about to draw."""
        self._layer = self._layers[method] = []

    def wipe(self, method: str) -> None:
        self._layers.pop(method, None)

    def shown(self) -> tuple[tuple[Drawing, ...], dict[str, float]]:
        """Return the drawings, and the latest value of each plot."""
        drawings = tuple(each for layer in self._layers.values() for each in layer)
        return drawings[:MAX_DRAWINGS], dict(self._plots)
