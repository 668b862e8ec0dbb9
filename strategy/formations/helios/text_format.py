"""Reads HELIOS's text formats, which begin with the word `Formation`: the static one, and versions 1 to 3.

Either method may come in any layout. Like librcsc, this passes over whatever follows a line's last item.
"""

import itertools

from basics.errors import printable
from strategy.formations.helios.reading import (
    NUMBERS_PER_SAMPLE,
    STATIC,
    TEAM_SIZE,
    Content,
    FormatError,
    HeliosRole,
    HeliosSample,
    Line,
    in_shirt_order,
    read_method,
    static_sample,
)


def read(rows: list[str]) -> Content:
    lines = [Line(number, words) for number, row in enumerate(rows, 1) if (words := row.partition("#")[0].split())]
    if not lines:
        raise FormatError("", "the file is empty.")
    header, *body = lines
    if not header.starts("formation") or len(header.words) < 2:
        raise FormatError(
            header.where,
            f"'{printable(' '.join(header.words), 50)}' starts no HELIOS formation. Expected 'Formation Static', "
            "'Formation DelaunayTriangulation' of version 1 to 3, 'Method,...' or JSON.",
        )
    method = read_method(header.words[1], header.where)
    if method == STATIC and (not body or body[0].words[0].isdecimal()):
        return _read_static(body)

    version = header.words[2].lstrip("0") if len(header.words) > 2 else ""
    if version.isdecimal() and version not in ("1", "2", "3"):
        raise FormatError(header.where, f"expected version 1 to 3, found {printable(version, 20)}.")
    if version == "3":
        return _read_version_3(body).for_method(method)
    if version == "2" or any(line.starts("begin", "roles") for line in body):
        return _read_version_2(body).for_method(method)
    return _read_version_1(body).for_method(method)


def _read_static(lines: list[Line]) -> Content:
    """Each line is `number name x y`."""
    players = in_shirt_order(_until(lines, "end"), words_each=4)
    positions = [value for line in players for value in line.numbers(start=2, count=2)]
    return Content([HeliosRole(line.words[1]) for line in players], [static_sample(positions)])


def _read_version_1(lines: list[Line]) -> Content:
    """One line has `name pair` for each role, and each later line is a sample."""
    role_line, *sample_lines = _until(lines, "end") or [Line(0, [])]
    roles = [HeliosRole(name) for name in role_line.words[: 2 * TEAM_SIZE : 2]]
    samples = [HeliosSample(line.where, line.numbers(start=0, count=NUMBERS_PER_SAMPLE)) for line in sample_lines]
    return Content(roles, samples)


def _read_version_2(lines: list[Line]) -> Content:
    """A role's line is `number name pair`."""
    _, role_lines = _block(lines, "roles")
    roles = [HeliosRole(line.words[1]) for line in in_shirt_order(role_lines, words_each=3)]
    return Content(roles, _read_samples(lines))


def _read_version_3(lines: list[Line]) -> Content:
    """A role's line is `number type name pair marker setplay_marker`."""
    _, role_lines = _block(lines, "roles")
    roles = [
        HeliosRole(name=line.words[2], marks=line.words[4].lower() == "marker")
        for line in in_shirt_order(role_lines, words_each=6)
    ]
    return Content(roles, _read_samples(lines))


def _read_samples(lines: list[Line]) -> list[HeliosSample]:
    """A sample is a line `Ball x y`, and then a line `number x y` for each player."""
    begin, block = _block(lines, "samples")
    groups: list[list[Line]] = []
    for line in block:
        if line.starts("ball"):
            groups.append([line])
        elif not line.words[0].startswith("--"):  # a rule between two samples
            if not groups:
                raise FormatError(line.where, "expected 'Ball x y'.")
            groups[-1].append(line)

    # The block begins with `Begin Samples VERSION COUNT`. If all of them are there, its last line may be missing.
    is_complete = begin.words[3:4] == [str(len(groups))] and all(len(group) > TEAM_SIZE for group in groups)
    if not (is_complete or any(line.starts("end", "samples") for line in lines)):
        raise FormatError("", "the line 'End Samples' is missing. Is the file cut off?")

    samples = []
    for ball, *players in groups:
        points = [ball, *in_shirt_order(players, words_each=3, where=ball.where)]
        samples.append(HeliosSample(ball.where, [value for line in points for value in line.numbers(start=1, count=2)]))
    return samples


def _block(lines: list[Line], name: str) -> tuple[Line, list[Line]]:
    """Return the line `Begin NAME`, and the lines after it up to the next that begins or ends something."""
    start = next((index for index, line in enumerate(lines) if line.starts("begin", name)), None)
    if start is None:
        raise FormatError("", f"the line 'Begin {name.title()}' is missing.")
    return lines[start], _until(lines[start + 1 :], "begin", "end")


def _until(lines: list[Line], *words: str) -> list[Line]:
    """Return the lines before the first that begins with one of `words`."""
    return list(itertools.takewhile(lambda line: line.words[0].lower() not in words, lines))
