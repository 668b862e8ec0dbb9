"""CSV tables as spreadsheets save them: any common separator, a title above the header, decimal commas."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator

HEADER_WITHIN = 20  # lines

Rows = Iterator[tuple[int, list[str]]]  # each row's line number and trimmed cells


def find_table(text: str, is_header: Callable[[list[str]], bool]) -> tuple[list[str], Rows] | None:
    """The first line that `is_header` accepts with any separator, as names like `x_m`; and the rows under it."""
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
    """NaN for what is not a number."""
    try:
        return float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-").removeprefix("'").removesuffix("°"))
    except ValueError:
        return math.nan
