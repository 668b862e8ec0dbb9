"""What the readers of HELIOS's formats share: lines of words, checked numbers, and the content that each one gives."""

import math
from typing import NamedTuple

from basics.errors import printable

TEAM_SIZE = 11
NUMBERS_PER_SAMPLE = 2 + 2 * TEAM_SIZE  # x and y of the ball, then of each player
HALF_LENGTH = 52.5  # m, of the 2D league's pitch
HALF_WIDTH = 34.0  # m
MAX_METRES = 4 * HALF_WIDTH

STATIC = "static"
_METHODS = ("delaunaytriangulation", STATIC)


class FormatError(Exception):
    """Its text goes on from the file's name, as in ", line 3: expected ..." """

    def __init__(self, where: str, problem: str) -> None:
        super().__init__(f", {where}: {problem}" if where else f": {problem}")


class Line(NamedTuple):
    number: int  # in the file, from 1
    words: list[str]

    @property
    def where(self) -> str:
        return f"line {self.number}"

    def starts(self, *words: str) -> bool:
        """Return whether the line begins with these lower-case words, in any letter case."""
        return [word.lower() for word in self.words[: len(words)]] == list(words)

    def numbers(self, start: int, count: int) -> list[float]:
        """Return `count` numbers, from the word at index `start` on."""
        words = self.words[start : start + count]
        if len(words) != count:
            raise FormatError(self.where, f"expected {count} numbers, found {len(words)}.")
        return [read_number(word, self.where) for word in words]


class HeliosRole(NamedTuple):
    name: str
    marks: bool = True  # whether it may leave its position to mark an opponent


class HeliosSample(NamedTuple):
    where: str  # in the file, for errors
    numbers: list[float]  # m on HELIOS's pitch, where y points right


class Content(NamedTuple):
    roles: list[HeliosRole]
    samples: list[HeliosSample]

    def for_method(self, method: str) -> "Content":
        """Keep only the first sample of a static formation, as librcsc does."""
        return self._replace(samples=self.samples[:1]) if method == STATIC else self


def static_sample(positions: list[float]) -> HeliosSample:
    """A static formation names no ball, so the ball is put on the centre spot."""
    return HeliosSample("", [0.0, 0.0, *positions])


def read_method(method: str, where: str = "") -> str:
    """Return the method's name in lower case. The learned methods of old versions are refused."""
    if method.lower() not in _METHODS:
        raise FormatError(where, f"the method is '{printable(method, 40)}'. Expected DelaunayTriangulation or Static.")
    return method.lower()


def read_number(word: str, where: str) -> float:
    try:
        value = float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise FormatError(where, f"expected a finite number, found '{printable(word, 30)}'.")
    if abs(value) > MAX_METRES:
        raise FormatError(where, f"{value:g} is far outside the 105 x 68 m pitch.")
    return value


def in_shirt_order(lines: list[Line], words_each: int, where: str = "") -> list[Line]:
    """Return the lines of the players 1 to 11, in that order. Each line begins with its player's number."""
    for line in lines:
        if len(line.words) < words_each:
            raise FormatError(line.where, f"expected {words_each} items, found {len(line.words)}.")
    by_number = {line.words[0].lstrip("0"): line for line in lines}
    numbers = [str(number) for number in range(1, TEAM_SIZE + 1)]
    if len(lines) != TEAM_SIZE or by_number.keys() != set(numbers):
        listed = printable(" ".join(line.words[0] for line in lines), 40)
        raise FormatError(where, f"expected the {TEAM_SIZE} roles 1 to {TEAM_SIZE}, found {len(lines)}: {listed}.")
    return [by_number[number] for number in numbers]
