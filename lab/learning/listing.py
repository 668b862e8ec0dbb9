"""`eleven train TASK --list`: the table of a task's reward, and its settings."""

import inspect
import re
from contextlib import suppress
from typing import Any

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table
from rich.text import Text

from basics.errors import printable
from lab.learning.rewards import terms_of
from lab.learning.task import Task
from lab.learning.task_settings import settings_of


def listing_as_json(task: type[Task]) -> dict[str, Any]:
    return {
        "rewards": {term.name: {"weight": term.weight, "meaning": term.meaning} for term in terms_of(task)},
        "settings": {
            name: {"value": value, "meaning": _meaning(task, name)} for name, value in settings_of(task).items()
        },
    }


def print_listing(task: type[Task]) -> None:
    console = Console()
    listing = listing_as_json(task)
    for title, value_title in (("rewards", "weight"), ("settings", "value")):
        table = Table(title, value_title, "meaning", box=SIMPLE_HEAD)
        for name, entry in listing[title].items():
            cells = name, f"{entry[value_title]:.10g}", entry["meaning"]
            table.add_row(*(Text(printable(cell)) for cell in cells))
        console.print(table)
    print("A reward whose name ends in _cost is subtracted. --set NAME=NUMBER changes a weight or a setting.")


def _meaning(task: type[Task], name: str) -> str:
    """Return the comment beside the setting, from the first class that has one."""
    for kind in task.__mro__:
        with suppress(OSError, TypeError):  # A class that was made while running has no source.
            if found := re.search(rf"^    {name}\b.*  # (.*)$", inspect.getsource(kind), re.MULTILINE):
                return found[1]
    return ""
