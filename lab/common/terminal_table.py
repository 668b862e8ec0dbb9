"""A table in the terminal, whose cells stay text whoever wrote them."""

from collections.abc import Sequence

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table
from rich.text import Text

from basics.errors import printable


def print_table(console: Console, rows: Sequence[Sequence[str]]) -> None:
    """Print the rows. The first row is the header, and the first column holds names."""
    header, *body = ([Text(printable(cell, 70)) for cell in row] for row in rows)
    table = Table(box=SIMPLE_HEAD, padding=0)
    for index, title in enumerate(header):
        table.add_column(title, justify="right" if index else "left", overflow="fold")
    for row in body:
        table.add_row(*row)
    console.print(table)
