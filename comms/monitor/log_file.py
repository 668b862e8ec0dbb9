"""Monitor logs of either server as a stream of snapshots: plain, gzip, bzip2 or xz, or in a zip or tar archive."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from itertools import islice
from pathlib import Path
from typing import IO, Any

from basics.errors import UserError, printable
from basics.files import filled_lines
from comms.framing import MAX_FRAME_BYTES, ProtocolError
from comms.monitor.halves import HalfJoiner
from comms.monitor.protocols import Reader, competition_of, monitor_protocol
from comms.monitor.snapshot import Snapshot
from comms.simspark.monitor_reader import NoBall
from soccer.competitions import MUJOCO, SIMSPARK

_MOST_UNREAD_BYTES = 20 * 2**20  # of lines that give no frame, beyond the size of those that do
_LEAST_LINE_BYTES = 2**13  # that such a line counts for
_MOST_MEMBERS = 1000  # of an archive, that are searched for a log
_MOST_PASSED_BYTES = 2**29  # of a tar archive, likewise
_SNIFFED_BYTES = 2**16  # at the start of a member, in which a frame must begin
_FRAME_START = re.compile(rb"^(?:\xef\xbb\xbf)?\(\((?:RSMP |[^\n]{0,4000}?\)\(R(?:SG|DS) )", re.MULTILINE)
_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_UNREADABLE = {
    b"\x28\xb5\x2f\xfd": "is compressed with zstd. Unpack it first",
    b"7z\xbc\xaf": "is a 7-Zip archive. Unpack it first",
    codecs.BOM_UTF16_LE: "is UTF-16 text. If it is a monitor log, save it as UTF-8",
    codecs.BOM_UTF16_BE: "is UTF-16 text. If it is a monitor log, save it as UTF-8",
}
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)


class MonitorLog:
    """A log's snapshots, to iterate over once. What cannot be read is passed over, and told in `warnings`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.competition = SIMSPARK  # the log's own, once it has given a snapshot
        self.warnings: list[str] = []
        self.bytes_read = 0  # of the file as it is stored
        self._why_no_frame = "is not a monitor log: it has no whole frame"

    def __iter__(self) -> Iterator[Snapshot]:
        joiner = HalfJoiner(MUJOCO.rules.half_seconds)
        for snapshot in self._frames():
            yield joiner.join(snapshot) if self.competition.name == MUJOCO.name else snapshot
        if joiner.other_teams:
            names = printable(", ".join(sorted(joiner.other_teams)), 100)
            self.warnings.append(f"It goes on with other teams ({names}), and all was counted as one match.")

    def _frames(self) -> Iterator[Snapshot]:
        reader: Reader | None = None
        frames = 0
        skipped = []  # the numbers of lines
        unread_allowance = _MOST_UNREAD_BYTES
        for number, line in self._lines():
            if reader is None or (not frames and b"(FieldLength " in line):
                self.competition = competition_of(line)
                reader = monitor_protocol(self.competition).reader()
            try:
                snapshot = reader.read(line)
            except NoBall:  # a server's first frames come before its scene
                self._why_no_frame = "is a monitor log with an unknown ball model, or with no ball"
            except ProtocolError:
                if line.endswith(b"\n"):
                    skipped.append(number)
                elif not self.warnings:
                    self.warnings.append(f"It is cut off in line {number}, and was read as far as it goes.")
            else:
                frames += 1
                unread_allowance += len(line)
                yield snapshot
                continue
            unread_allowance -= max(len(line), _LEAST_LINE_BYTES)
            if unread_allowance < 0:
                self.warnings.append(f"Reading stopped at line {number}, after too many lines with no frame.")
                break
        if not frames:
            raise UserError(
                f"{self.path} {self._why_no_frame}. The server writes sparkmonitor.log;"
                " `eleven arena` and `eleven play` take --log."
            )
        if skipped:
            self.warnings.append(f"{len(skipped)} lines could not be read and were skipped, first line {skipped[0]}.")

    def _lines(self) -> Iterator[tuple[int, bytes]]:
        with ExitStack() as stack:
            try:
                stored = stack.enter_context(self.path.open("rb"))
            except OSError as error:
                raise UserError(f"Cannot read {self.path}: {error.strerror}.") from None
            try:
                logs = self._logs_in(stored, stack)
                name, text = next(logs, ("", io.BytesIO()))
                for numbered_line in self._bounded(text):
                    self.bytes_read = stored.tell() if stored.seekable() else 0
                    yield numbered_line
                for other, _ in islice(logs, 1):
                    self.warnings.append(f"Only its first log, {name}, was read. Unpack it to read {other} too.")
            except _DAMAGE:
                self.warnings.append("It is cut off or damaged, and was read as far as it goes.")

    def _bounded(self, text: IO[bytes]) -> Iterator[tuple[int, bytes]]:
        try:
            yield from filled_lines(text, Path("it"), MAX_FRAME_BYTES)
        except UserError as error:
            self.warnings.append(f"Reading stopped: {error}")
            self._why_no_frame = f"is not a monitor log: {str(error).rstrip('.')}"

    def _logs_in(self, file: Any, stack: ExitStack) -> Iterator[tuple[str, IO[bytes]]]:
        """Yield the file itself, or those of an archive's members that begin like a log, whatever their names."""
        for mark, problem in _UNREADABLE.items():
            if file.peek(8).startswith(mark):
                raise UserError(f"{self.path} {problem}.")
        if file.peek(8).startswith(b"PK\x03\x04"):
            members = self._zip_members(file, stack)
        elif (file := _decompressed(file, stack)).peek(512)[257:262] == b"ustar":
            members = _tar_members(file, stack)
        else:
            yield "", file
            return
        self._why_no_frame = "is not a monitor log, but an archive in which none was found"
        for name, member in islice(members, _MOST_MEMBERS):
            with suppress(*_DAMAGE):
                text = io.BufferedReader(_decompressed(member, stack), _SNIFFED_BYTES)
                if _FRAME_START.search(text.peek(_SNIFFED_BYTES)):
                    yield printable(name), text

    def _zip_members(self, file: IO[bytes], stack: ExitStack) -> Iterator[tuple[str, IO[bytes]]]:
        try:
            archive = stack.enter_context(zipfile.ZipFile(file))
            for member in archive.infolist():
                yield member.filename, stack.enter_context(archive.open(member))
        except (zipfile.BadZipFile, RuntimeError):
            raise UserError(f"{self.path} is a zip archive that is cut off or encrypted.") from None


def _tar_members(file: IO[bytes], stack: ExitStack) -> Iterator[tuple[str, IO[bytes]]]:
    """Yield the name and the content of each file in a tar archive.

    A tar archive can only be read in order, so the search ends before a member that is too large to pass.
    """
    archive = stack.enter_context(tarfile.open(fileobj=file, mode="r|"))  # noqa: SIM115 (it is one)
    for member in islice(archive, _MOST_MEMBERS):
        if member.isfile() and (content := archive.extractfile(member)):
            yield member.name, content
        if member.offset_data + member.size > _MOST_PASSED_BYTES:
            return


def _decompressed(file: Any, stack: ExitStack) -> Any:
    for mark, decompress in _DECOMPRESSORS.items():
        if file.peek(8).startswith(mark):
            return stack.enter_context(decompress(file))
    return file
