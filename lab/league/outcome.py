"""How a match ended, and the files in its folder."""

import re
from contextlib import suppress
from pathlib import Path

from pydantic import Field, ValidationError

from basics.documents import Model
from basics.files import write_atomically
from lab.analysis.measures import Values

JOB = "job.json"
LOG = "monitor.log.gz"
OUTPUT = "match.txt"
_OUTCOME = "outcome.json"
_TACTIC_FAULT = re.compile(r"tactic failed: (.*?)(?: +number=\d+ cycle=\d+)?$", re.MULTILINE)


class Outcome(Model):
    score: tuple[int, int] | None = None  # left and right; None for a crashed match
    note: str = ""  # why it crashed, or what was odd about it
    wall_seconds: float = 0.0
    measures: Values = Field(default_factory=dict)  # empty where there is no log to read
    faults: tuple[str, ...] = ()  # of users' tactics

    def save(self, folder: Path) -> None:
        write_atomically(folder / _OUTCOME, self.model_dump_json())

    @staticmethod
    def find(folder: Path) -> "Outcome | None":
        with suppress(OSError, ValidationError):
            return Outcome.model_validate_json((folder / _OUTCOME).read_bytes())
        return None


def last_words(output: Path) -> str:
    """The last line of a process's output, which usually says why it ended."""
    with suppress(OSError), output.open("rb") as file:
        file.seek(max(0, output.stat().st_size - 400))
        return file.read().decode(errors="replace").strip().rpartition("\n")[2].strip()
    return ""


def tactic_faults(output: Path) -> list[str]:
    """The faults of a user's tactic that our team has logged."""
    with suppress(OSError):
        return _TACTIC_FAULT.findall(output.read_text(errors="replace"))
    return []
