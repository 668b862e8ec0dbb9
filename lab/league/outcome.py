"""How a match ended, and the files in its folder."""

import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pydantic import Field, ValidationError

from basics.documents import Model
from basics.files import write_atomically
from lab.analysis.measures import Values

JOB = "job.json"
LOG = "monitor.log.gz"
OUTPUT = "match.txt"
OUTCOME = "outcome.json"
_TACTIC_FAULT = re.compile(r"tactic (?:failed|warning): (.*?)(?: +number=\d+ cycle=\d+)?$", re.MULTILINE)
_FAILED_CALLS = re.compile(r"tactic calls failed: ([0-9]{1,12})")


class Outcome(Model):
    score: tuple[int, int] | None = None  # left and right; None for a crashed match
    note: str = ""  # why it crashed, or what was odd about it
    wall_seconds: float = 0.0
    cpu_seconds: tuple[float, float] = (0.0, 0.0)  # of the left and the right team in play, if they were processes
    measures: Values = Field(default_factory=dict)  # empty where there is no log to read
    faults: tuple[str, ...] = ()  # what went wrong in users' tactics, each kind once
    failed_calls: tuple[int, int] = (0, 0)  # of the left and the right team's tactic
    fingerprint: str | None = None  # of the play, the same for exact copies; None until the log has been read

    def save(self, folder: Path) -> None:
        write_atomically(folder / OUTCOME, self.model_dump_json())

    @staticmethod
    def find(folder: Path) -> "Outcome | None":
        with suppress(OSError, ValidationError):
            return Outcome.model_validate_json((folder / OUTCOME).read_bytes())
        return None


def last_words(output: Path) -> str:
    """Return the last line of a process's output, which usually says why it ended."""
    with suppress(OSError), output.open("rb") as file:
        file.seek(max(0, output.stat().st_size - 400))
        return file.read().decode(errors="replace").strip().rpartition("\n")[2].strip()
    return ""


class TacticReport(NamedTuple):
    faults: tuple[str, ...] = ()
    failed_calls: int = 0


def tactic_report(output: Path) -> TacticReport:
    """Return what our team has logged about a user's tactic. It logs the failed calls as a running total."""
    try:
        text = output.read_text(errors="replace")
    except OSError:
        return TacticReport()
    return TacticReport(tuple(_TACTIC_FAULT.findall(text)), max(map(int, _FAILED_CALLS.findall(text)), default=0))
