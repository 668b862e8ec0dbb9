"""Reads CSV tables as spreadsheets save them: with any common separator, a title, or decimal commas."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator

HEADER_WITHIN = 20  # the header must be among this many first lines

Rows = Iterator[tuple[int, list[str]]]  # each row's line number and trimmed cells


def find_table(text: str, is_header: Callable[[list[str]], bool]) -> tuple[list[str], Rows] | None:
    """Return the header and the rows under it, or None if there is no header.

    The header is the first line that `is_header` accepts, with any separator. Its cells are normalised, so that "X (m)"
    becomes `x_m`.
    """
    lines = text.split("\n", HEADER_WITHIN)
    for skipped, line in enumerate(lines[:HEADER_WITHIN]):
        for separator in ",;\t|":
            cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True), [])
            header = ["_".join(re.findall(r"[a-z0-9]+", cell.lower())) for cell in cells]
            if is_header(header):
                body = io.StringIO("\n".join(lines[skipped + 1 :]))
                reader = csv.reader(body, delimiter=separator, skipinitialspace=True)
                return header, ((skipped + 1 + reader.line_num, [cell.strip() for cell in row]) for row in reader)
    return None


def cell_number(cell: str) -> float:
    """Return the number in a cell, or NaN. It may have a decimal comma or a degree sign."""
    try:
        return float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-").removeprefix("'").removesuffix("°"))
    except ValueError:
        return math.nan
