"""Reads the formation formats of Akiyama's librcsc and HELIOS, and scales their 105 x 68 m pitch to SimSpark's."""

import csv
import itertools
import json
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from basics.errors import UserError, printable
from basics.files import read_text
from soccer.competitions import SIMSPARK
from strategy.formations.formation_file import MAX_METRES, FormationFile, Role, Sample, find_problems

TEAM_SIZE = 11
_SCALE = (SIMSPARK.field.half_length / 52.5, -SIMSPARK.field.half_width / 34.0)  # their y points right
_NUMBERS = 2 + 2 * TEAM_SIZE  # in a sample: the ball, then the players
_CSV_METHOD = re.compile(r'^[ \t]*"?method"? *([,;\t])', re.IGNORECASE | re.MULTILINE)
_START = re.compile(r'formation[ \t]+\w|\{.*"method"\s*:', re.IGNORECASE | re.DOTALL)


class _Line(NamedTuple):
    number: int
    words: list[str]

    def starts(self, *words: str) -> bool:
        return [word.lower() for word in self.words[: len(words)]] == list(words)


class _Sample(NamedTuple):
    where: str
    numbers: list[float]


class _Content(NamedTuple):
    roles: list[tuple[str, bool]]  # the name, and whether it marks
    samples: list[_Sample]

    def for_method(self, method: str) -> "_Content":
        """Of a static formation's samples only the first counts."""
        return self._replace(samples=self.samples[:1]) if method == "static" else self


class _FormatError(Exception):
    def __init__(self, where: str, problem: str) -> None:
        super().__init__(f", {where}: {problem}" if where else f": {problem}")


def import_helios(path: Path) -> FormationFile:
    try:
        return _convert(_read(read_text(path)))
    except _FormatError as error:
        raise UserError(f"{path}{error}") from None


def is_helios(text: str) -> bool:
    content = "\n".join(_without_comments(text)).lstrip()
    return bool(_START.match(content) or _CSV_METHOD.search(content))


def _without_comments(text: str) -> list[str]:
    return ["" if row.lstrip(' \t"').startswith(("#", "//")) else row for row in text.split("\n")]


def _read(text: str) -> _Content:
    """The first line that is neither blank nor a comment tells the formats apart."""
    rows = _without_comments(text)
    if "".join(rows).lstrip().startswith("{"):
        return _read_json("\n".join(rows))
    if method := _CSV_METHOD.search("\n".join(rows)):
        return _read_csv(list(_csv_lines(rows, method[1])))
    lines = [_Line(number, words) for number, row in enumerate(rows, 1) if (words := row.partition("#")[0].split())]
    if not lines:
        raise _FormatError("", "the file is empty.")
    header, *body = lines
    if not header.starts("formation") or len(header.words) < 2:
        raise _FormatError(
            f"line {header.number}",
            f"'{printable(' '.join(header.words), 50)}' starts no HELIOS formation. Expected 'Formation Static', "
            "'Formation DelaunayTriangulation' of version 1 to 3, 'Method,...' or JSON.",
        )
    return _read_text_format(header, body)


def _read_text_format(header: _Line, lines: list[_Line]) -> _Content:
    """Either method may come in any layout. Like librcsc, this passes over what follows a line's last item."""
    method = _known_method(header.words[1], f"line {header.number}")
    if method == "static" and (not lines or lines[0].words[0].isdecimal()):
        return _read_static(lines)
    version = "".join(header.words[2:3]).lstrip("0")
    if version.isdecimal() and version not in ("1", "2", "3"):
        raise _FormatError(f"line {header.number}", f"expected version 1 to 3, found {printable(version, 20)}.")
    if version == "3":
        return _read_version_3(lines).for_method(method)
    if version == "2" or any(line.starts("begin", "roles") for line in lines):
        return _read_version_2(lines).for_method(method)
    return _read_version_1(lines).for_method(method)


def _read_static(lines: list[_Line]) -> _Content:
    players = _by_number(_until(lines, "end"), words=4)
    numbers = [value for line in players for value in _numbers(line, 2, 2)]
    return _Content([(line.words[1], True) for line in players], [_Sample("", [0.0, 0.0, *numbers])])


def _read_version_1(lines: list[_Line]) -> _Content:
    roles, *rows = _until(lines, "end") or [_Line(0, [])]
    samples = [_Sample(f"line {line.number}", _numbers(line, 0, _NUMBERS)) for line in rows]
    return _Content([(name, True) for name in roles.words[: 2 * TEAM_SIZE : 2]], samples)


def _read_version_2(lines: list[_Line]) -> _Content:
    roles = _by_number(_block(lines, "roles")[1], words=3)
    return _Content([(line.words[1], True) for line in roles], _sample_block(lines))


def _read_version_3(lines: list[_Line]) -> _Content:
    roles = _by_number(_block(lines, "roles")[1], words=6)
    return _Content([(line.words[2], line.words[4].lower() == "marker") for line in roles], _sample_block(lines))


def _sample_block(lines: list[_Line]) -> list[_Sample]:
    groups: list[list[_Line]] = []
    begin, block = _block(lines, "samples")
    for line in block:
        if line.starts("ball"):
            groups.append([line])
        elif not line.words[0].startswith("--"):
            if not groups:
                raise _FormatError(f"line {line.number}", "expected 'Ball x y'.")
            groups[-1].append(line)
    as_announced = begin.words[3:4] == [str(len(groups))] and all(len(group) > TEAM_SIZE for group in groups)
    if not (as_announced or any(line.starts("end", "samples") for line in lines)):
        raise _FormatError("", "the line 'End Samples' is missing. Is the file cut off?")
    samples = []
    for ball, *players in groups:
        where = f"line {ball.number}"
        rows = [ball, *_by_number(players, words=3, where=where)]
        samples.append(_Sample(where, [value for line in rows for value in _numbers(line, 1, 2)]))
    return samples


def _csv_lines(rows: list[str], separator: str) -> Iterator[_Line]:
    """A spreadsheet that separates by semicolons writes decimal commas, and pads short rows with empty cells."""
    for number, row in enumerate(rows, 1):
        try:
            cells = next(csv.reader([row], delimiter=separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise _FormatError(f"line {number}", f"not valid CSV: {error}.") from None
        if words := [cell.strip().replace(",", ".") for cell in cells if cell.strip()]:
            yield _Line(number, words)


def _read_csv(lines: list[_Line]) -> _Content:
    labelled = {line.words[0].lower(): line for line in lines}
    method = _known_method("".join(labelled["method"].words[1:2]) if "method" in labelled else "")
    by_position = method == "static" and "sampledata" not in labelled
    for label in ("RoleName", "Position" if by_position else "SampleData"):
        if label.lower() not in labelled:
            raise _FormatError("", f"the row '{label}' is missing.")
    markers = labelled["marker"].words[1:] if "marker" in labelled else []
    roles = [(name, markers[n : n + 1] != ["0"]) for n, name in enumerate(labelled["rolename"].words[1:])]
    if by_position:
        return _Content(roles, [_Sample("", [0.0, 0.0, *_cells(labelled["position"], 2 * TEAM_SIZE)])])
    rows = [line for line in lines if line.number > labelled["sampledata"].number]
    rows = [line for line in rows if not line.starts("size") and not line.starts("idx") and not line.starts("end")]
    if "size" in labelled and (size := _numbers(labelled["size"], 1, 1)[0]) != len(rows):
        raise _FormatError(
            f"line {labelled['size'].number}", f"{size:g} samples are announced, but {len(rows)} follow."
        )
    samples = [_Sample(f"line {line.number}", _cells(line, _NUMBERS)) for line in rows]
    return _Content(roles, samples).for_method(method)


def _cells(line: _Line, count: int) -> list[float]:
    """The numbers after a row's label. More of them would mean that decimal commas have shifted the cells."""
    if "".join(line.words[count + 1 : count + 2]).lstrip("-")[:1].isdecimal():
        raise _FormatError(f"line {line.number}", f"expected {count} numbers, found more. Write decimal points.")
    return _numbers(line, 1, count)


def _read_json(text: str) -> _Content:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise _FormatError(f"line {error.lineno}", f"not valid JSON: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise _FormatError("", "the JSON is nested too deeply, or has a number that is too long.") from None
    method = _known_method(_member(document, "method", str, ""))
    ball = {"ball": {"x": 0, "y": 0}} if method == "static" else {}  # a static one needs no ball
    roles = [
        _Line(n, [str(_member(role, key, int | str, f"role {n}")) for key in ("number", "name")])
        for n, role in enumerate(_array(document, "role"), 1)
    ]
    samples = [
        _json_sample(ball | sample if isinstance(sample, dict) else sample, f"sample {n}")
        for n, sample in enumerate(_array(document, "data"), 1)
    ]
    return _Content([(line.words[1], True) for line in _by_number(roles, words=2)], samples).for_method(method)


def _json_sample(sample: object, where: str) -> _Sample:
    points = [_member(sample, key, dict, where) for key in ("ball", *map(str, range(1, TEAM_SIZE + 1)))]
    words = [str(_member(point, axis, int | float | str, where)) for point in points for axis in "xy"]
    return _Sample(where, [_number(word, where) for word in words])


def _array(document: object, key: str) -> list[Any]:
    """librcsc takes an object's values as it takes an array's."""
    array = _member(document, key, list | dict, "")
    return list(array.values() if isinstance(array, dict) else array)


def _member(parent: object, key: str, kind: Any, where: str) -> Any:
    if not isinstance(parent, dict) or not isinstance(parent.get(key), kind):
        raise _FormatError(where, f"'{key}' is missing, or is of the wrong kind.")
    return parent[key]


def _known_method(method: str, where: str = "") -> str:
    if method.lower() not in ("delaunaytriangulation", "static"):
        raise _FormatError(where, f"the method is '{printable(method, 40)}'. Expected DelaunayTriangulation or Static.")
    return method.lower()


def _block(lines: list[_Line], name: str) -> tuple[_Line, list[_Line]]:
    """The line `Begin NAME`, and those after it up to the next that begins or ends something."""
    start = next((index for index, line in enumerate(lines) if line.starts("begin", name)), None)
    if start is None:
        raise _FormatError("", f"the line 'Begin {name.title()}' is missing.")
    return lines[start], _until(lines[start + 1 :], "begin", "end")


def _until(lines: list[_Line], *words: str) -> list[_Line]:
    return list(itertools.takewhile(lambda line: line.words[0].lower() not in words, lines))


def _by_number(lines: list[_Line], words: int, where: str = "") -> list[_Line]:
    """The lines of players 1 to 11, in that order."""
    for line in lines:
        if len(line.words) < words:
            raise _FormatError(f"line {line.number}", f"expected {words} items, found {len(line.words)}.")
    found = {line.words[0].lstrip("0"): line for line in lines}
    numbers = [str(number) for number in range(1, TEAM_SIZE + 1)]
    if len(lines) != TEAM_SIZE or found.keys() != set(numbers):
        listed = printable(" ".join(line.words[0] for line in lines), 40)
        raise _FormatError(where, f"expected the {TEAM_SIZE} roles 1 to {TEAM_SIZE}, found {len(lines)}: {listed}.")
    return [found[number] for number in numbers]


def _numbers(line: _Line, start: int, count: int) -> list[float]:
    where, words = f"line {line.number}", line.words[start : start + count]
    if len(words) != count:
        raise _FormatError(where, f"expected {count} numbers, found {len(words)}.")
    return [_number(word, where) for word in words]


def _number(word: str, where: str) -> float:
    try:
        value = float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise _FormatError(where, f"expected a finite number, found '{printable(word, 30)}'.")
    if abs(value) * -_SCALE[1] > MAX_METRES:
        raise _FormatError(where, f"{value:g} is far outside the 105 x 68 m pitch.")
    return value


def _convert(content: _Content) -> FormationFile:
    if len(content.roles) != TEAM_SIZE:
        raise _FormatError("", f"expected {TEAM_SIZE} roles, found {len(content.roles)}.")
    names = _unique([name for name, _ in content.roles])
    roles = [Role(name=name, marks=marks) for name, (_, marks) in zip(names, content.roles, strict=True)]
    samples = []
    for _, numbers in content.samples:
        ball, *players = [(x * _SCALE[0], y * _SCALE[1]) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
        samples.append(Sample(ball=ball, positions=dict(zip(names, players, strict=True))))
    file = FormationFile(roles=tuple(roles), samples=tuple(samples))
    for keys, problem in find_problems(file):
        raise _FormatError(content.samples[int(keys[1])].where if keys[0] == "samples" and keys[1:] else "", problem)
    return file


def _unique(names: Sequence[str]) -> list[str]:
    """HELIOS gives the two of a pair one name; here each gets its number."""
    cleaned = [re.sub(r"\W", "_", unicodedata.normalize("NFKC", name).strip())[:30] or "role" for name in names]
    counts = Counter(cleaned)
    return [f"{name}_{number}" if counts[name] > 1 else name for number, name in enumerate(cleaned, 1)]
