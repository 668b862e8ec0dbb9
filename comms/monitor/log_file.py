"""Monitor logs as snapshots, read as a stream: plain, gzip, bzip2 or xz, or the first file in a zip or tar archive."""

import bz2
import codecs
import gzip
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

from basics.errors import UserError
from comms.framing import MAX_FRAME_BYTES, ProtocolError
from comms.monitor.snapshot import Snapshot
from comms.simspark.monitor_reader import MonitorReader

_MOST_BAD_LINES = 200  # in a row; a log has a full frame to start again from every 16 lines
_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_UNREADABLE = {
    b"\x28\xb5\x2f\xfd": "is compressed with zstd. Unpack it first",
    b"7z\xbc\xaf": "is a 7-Zip archive. Unpack it first",
    codecs.BOM_UTF16_LE: "is UTF-16 text. If it is a monitor log, save it as UTF-8",
    codecs.BOM_UTF16_BE: "is UTF-16 text. If it is a monitor log, save it as UTF-8",
}
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)


class MonitorLog:
    """Iterate once. What cannot be read is passed over, and told in `warnings` afterwards."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.warnings: list[str] = []
        self.bytes_read = 0  # of the file as it is stored

    def __iter__(self) -> Iterator[Snapshot]:
        reader, frames, skipped, first_skipped, bad_in_a_row = MonitorReader(), 0, 0, 0, 0
        for number, line in enumerate(self._lines(), 1):
            try:
                snapshot = reader.read(line) if line.strip() else None
            except ProtocolError:
                snapshot = None
                if line.endswith(b"\n") or len(line) == MAX_FRAME_BYTES:
                    skipped, first_skipped = skipped + 1, first_skipped or number
                elif not self.warnings:
                    self.warnings.append(f"It is cut off in line {number}, and was read as far as it goes.")
            if snapshot:
                frames, bad_in_a_row = frames + 1, 0
                yield snapshot
            elif (bad_in_a_row := bad_in_a_row + 1) == _MOST_BAD_LINES:
                self.warnings.append(f"Reading stopped at line {number}, after {_MOST_BAD_LINES} lines with no frame.")
                break
        if not frames:
            raise UserError(
                f"{self.path} is not a monitor log: it has no whole frame. The server writes sparkmonitor.log;"
                " `eleven arena` and `eleven play` take --log."
            )
        if skipped:
            self.warnings.append(f"{skipped} lines could not be read and were skipped, first line {first_skipped}.")

    def _lines(self) -> Iterator[bytes]:
        with ExitStack() as stack:
            try:
                stored = stack.enter_context(self.path.open("rb"))
            except OSError as error:
                raise UserError(f"Cannot read {self.path}: {error.strerror}.") from None
            try:
                text = self._unpacked(stored, stack)
                while line := text.readline(MAX_FRAME_BYTES):
                    self.bytes_read = stored.tell() if stored.seekable() else 0
                    yield line
            except _DAMAGE:
                self.warnings.append("It is cut off or damaged, and was read as far as it goes.")

    def _unpacked(self, file: Any, stack: ExitStack) -> IO[bytes]:
        """By content, not by name."""
        start = file.peek(8)
        for mark, problem in _UNREADABLE.items():
            if start.startswith(mark):
                raise UserError(f"{self.path} {problem}.")
        if start.startswith(b"PK\x03\x04"):
            file = self._from_zip(file, stack)
        for mark, decompress in _DECOMPRESSORS.items():
            if file.peek(8).startswith(mark):
                file = stack.enter_context(decompress(file))
        if file.peek(512)[257:262] == b"ustar":
            archive = stack.enter_context(tarfile.open(fileobj=file, mode="r|"))  # noqa: SIM115 (it is one)
            members = (archive.extractfile(each) for each in archive if each.isfile() and _is_visible(each.name))
            file = next(members, file)
        unpacked: IO[bytes] = file
        return unpacked

    def _from_zip(self, file: IO[bytes], stack: ExitStack) -> IO[bytes]:
        try:
            archive = stack.enter_context(zipfile.ZipFile(file))
            names = [each.filename for each in archive.infolist() if not each.is_dir() and _is_visible(each.filename)]
            return stack.enter_context(archive.open(names[0]))
        except (zipfile.BadZipFile, IndexError, RuntimeError):
            raise UserError(f"{self.path} is a zip archive that is cut off, empty or encrypted.") from None


def _is_visible(name: str) -> bool:
    return not Path(name).name.startswith(".")
