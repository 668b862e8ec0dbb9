"""A program that we start, and that never outlives the thread that started it."""

import ctypes
import os
import re
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from basics.errors import UserError, printable

_SET_PARENT_DEATH_SIGNAL = 1  # Linux's PR_SET_PDEATHSIG
_END_BYTES = 2**16  # of the output, in which its last lines are looked for


class Child:
    def __init__(self, command: Sequence[str], folder: Path | None = None) -> None:
        self._name = printable(" ".join(command), 100)
        self._output = tempfile.TemporaryFile()  # noqa: SIM115
        prctl = getattr(ctypes.CDLL(None), "prctl", None)
        try:
            self._process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=subprocess.STDOUT,
                process_group=0,
                preexec_fn=(lambda: prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)) if prctl else None,
            )
        except OSError as error:
            self._output.close()
            raise UserError(f"Cannot start `{self._name}`: {error.strerror}.") from None
        self.pid = self._process.pid

    def output(self) -> str:
        return os.pread(self._output.fileno(), 2**20, 0).decode(errors="replace")

    def last_lines(self, count: int, leaving_out: re.Pattern[str] | None = None) -> str:
        """Return the end of the program's output, indented and safe for a terminal."""
        descriptor = self._output.fileno()
        end = os.pread(descriptor, _END_BYTES, max(0, os.fstat(descriptor).st_size - _END_BYTES))
        lines = [line for line in end.decode(errors="replace").splitlines() if line.strip()]
        if leaving_out:
            lines = [line for line in lines if not leaving_out.match(line)]
        return "\n".join(f"  {printable(line, 300)}" for line in lines[-count:])

    @property
    def status(self) -> int | None:
        """The child's exit status, or None while it runs. A negative one is the signal that ended it."""
        return self._process.poll()

    def check(self) -> None:
        """Raise UserError if the program has failed."""
        if self._process.poll():
            last = self.output().strip().rpartition("\n")[2]
            raise UserError(f"`{self._name}` ended with status {self._process.returncode}: {printable(last)}")

    def interrupt(self, patience: float = 3.0) -> None:
        """Ask the program to end, as Ctrl-C would, and wait for up to `patience` seconds."""
        self._process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(patience)

    def close(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        self._process.wait()
        self._output.close()
