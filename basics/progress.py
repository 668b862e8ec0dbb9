"""Shows the progress of long work. It writes to standard error, so that standard output stays clean."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

_LOG_EVERY = 10.0  # seconds between lines, where there is no terminal to draw a bar in


@contextmanager
def progress(title: str, total: int, done: int = 0) -> Iterator[Callable[..., None]]:
    """Show a bar of `total` steps, and yield the function `advance(steps=1, note="")` that moves it on."""
    console = Console(stderr=True)
    text = TextColumn("{task.description}", markup=False)
    note_text = TextColumn("{task.fields[note]}", markup=False)
    columns = (text, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), note_text)
    logged = time.monotonic()
    with Progress(*columns, console=console, disable=not console.is_terminal, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total, completed=done, note="")

        def advance(steps: int = 1, note: str = "") -> None:
            nonlocal logged
            bar.update(task, advance=steps, note=note)
            if not console.is_terminal and time.monotonic() - logged > _LOG_EVERY:
                logged = time.monotonic()
                console.out(f"{title}: {bar.tasks[0].completed:.0f} of {total} {note}".rstrip(), highlight=False)

        yield advance
