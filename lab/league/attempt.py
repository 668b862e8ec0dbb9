"""What a Dask worker does for one match: it runs it in processes of their own, so that it leaves nothing behind."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from lab.league import keeper
from lab.league.league_file import Job
from lab.league.outcome import JOB, OUTPUT, Outcome, last_words


def attempt_match(job: Job, matches: Path) -> tuple[Outcome, Path]:
    """Each attempt gets a new folder under `matches`, so that one left over from a killed run disturbs no other."""
    matches.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix=f"{job.fixture.label}.", dir=matches))
    folder.chmod(matches.stat().st_mode)
    (folder / JOB).write_text(job.model_dump_json(indent=1))
    started, limit = time.monotonic(), job.league.seconds_allowed
    status = _run(["lab.league.keeper", str(limit), *python_module("lab.league.play"), str(folder)], folder / OUTPUT)
    if status == keeper.TIME_IS_UP:
        why = f"It passed its time limit of {limit:g} s."
    else:
        why = f"Its process ended with status {status}. {last_words(folder / OUTPUT)}"
    return Outcome.find(folder) or Outcome(note=why, wall_seconds=time.monotonic() - started), folder


def python_module(name: str) -> list[str]:
    return [sys.executable, "-P", "-m", name]  # -P: a folder named like a package of ours must not be taken for it


def _run(arguments: list[str], output: Path) -> int:
    command = [*python_module(arguments[0]), *arguments[1:]]
    with (
        output.open("wb") as file,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=file, stderr=file, start_new_session=True) as process,
    ):
        status = process.wait()
        with suppress(OSError):  # in case the keeper itself was killed
            os.killpg(process.pid, signal.SIGKILL)
    return status
