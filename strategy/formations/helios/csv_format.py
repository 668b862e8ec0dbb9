"""Reads HELIOS's CSV format, in which each row begins with a label such as `Method` or `RoleName`."""

import csv
import re
from collections.abc import Iterator

from strategy.formations.helios.reading import (
    NUMBERS_PER_SAMPLE,
    STATIC,
    TEAM_SIZE,
    Content,
    FormatError,
    HeliosRole,
    HeliosSample,
    Line,
    read_method,
    static_sample,
)

_METHOD_ROW = re.compile(r'^[ \t]*"?method"? *([,;\t])', re.IGNORECASE | re.MULTILINE)


def separator_in(text: str) -> str | None:
    """Return the character between the cells, or None if the text is not in this format."""
    method_row = _METHOD_ROW.search(text)
    return method_row[1] if method_row else None


def read(rows: list[str], separator: str) -> Content:
    lines = list(_lines(rows, separator))
    by_label = {line.words[0].lower(): line for line in lines}
    method = read_method("".join(by_label["method"].words[1:2]) if "method" in by_label else "")
    has_one_position_row = method == STATIC and "sampledata" not in by_label
    for label in ("RoleName", "Position" if has_one_position_row else "SampleData"):
        if label.lower() not in by_label:
            raise FormatError("", f"the row '{label}' is missing.")

    names = by_label["rolename"].words[1:]
    marker_flags = dict(enumerate(by_label["marker"].words[1:])) if "marker" in by_label else {}
    roles = [HeliosRole(name, marks=marker_flags.get(index) != "0") for index, name in enumerate(names)]
    if has_one_position_row:
        return Content(roles, [static_sample(_numbers_after_label(by_label["position"], 2 * TEAM_SIZE))])

    below = [line for line in lines if line.number > by_label["sampledata"].number]
    sample_lines = [line for line in below if line.words[0].lower() not in ("size", "idx", "end")]
    if "size" in by_label:
        (size,) = by_label["size"].numbers(start=1, count=1)
        if size != len(sample_lines):
            raise FormatError(
                by_label["size"].where, f"{size:g} samples are announced, but {len(sample_lines)} follow."
            )
    samples = [HeliosSample(line.where, _numbers_after_label(line, NUMBERS_PER_SAMPLE)) for line in sample_lines]
    return Content(roles, samples).for_method(method)


def _lines(rows: list[str], separator: str) -> Iterator[Line]:
    """A spreadsheet that separates by semicolons writes decimal commas, and pads short rows with empty cells."""
    for number, row in enumerate(rows, 1):
        try:
            cells = next(csv.reader([row], delimiter=separator, skipinitialspace=True), [])
        except csv.Error as error:
            raise FormatError(f"line {number}", f"not valid CSV: {error}.") from None
        if words := [cell.strip().replace(",", ".") for cell in cells if cell.strip()]:
            yield Line(number, words)


def _numbers_after_label(line: Line, count: int) -> list[float]:
    """A row with more than `count` numbers is refused, since decimal commas must have shifted its cells."""
    surplus = line.words[count + 1 :]
    if surplus and surplus[0].lstrip("-")[:1].isdecimal():
        raise FormatError(line.where, f"expected {count} numbers, found more. Write decimal points.")
    return line.numbers(start=1, count=count)
