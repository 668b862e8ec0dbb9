"""A recording that was unpacked, or packed again by another program, has lost its index. This gives it one again."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import msgspec

from basics.errors import UserError
from basics.files import filled_lines
from team.recording import chunks

MAX_UNPACKED_BYTES = 2**31  # a match has a sixth of that

_HEADER = re.compile(rb'\s*\{[^{}]*"kind"\s*:\s*"header"')
_OPENERS: dict[bytes, Callable[[Path], Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError)
_CHUNK_BYTES = 2**18  # unpacked
_CHUNK_SECONDS = 2.0
_CHUNK_KINDS = {"exchanges": "exchange"}  # a line of these is a chunk by itself
_KIND = re.compile("[a-z_]{1,16}")


class _Line(msgspec.Struct):
    kind: str
    time: float = 0.0


def begins_like_recording(path: Path) -> bool:
    """Tell whether the file's text, unpacked if need be, begins with a recording's header."""
    with suppress(*_DAMAGE), _open(path) as text:
        return bool(_HEADER.match(text.read(1000).removeprefix(codecs.BOM_UTF8)))
    return False


def repack(path: Path, target: IO[bytes]) -> bool:
    """Write the lines of the file to `target` in chunks. Return False if it is cut off, and only its start was read."""
    decoder = msgspec.json.Decoder(_Line)
    waiting: dict[str, _Waiting] = defaultdict(_Waiting)
    unpacked_bytes, whole = 0, True
    try:
        with _open(path) as text:
            for _, raw in filled_lines(text, path, chunks.MAX_CHUNK_BYTES // 2):
                unpacked_bytes += len(raw)
                if unpacked_bytes > MAX_UNPACKED_BYTES:
                    raise UserError(f"{path} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**30} GiB.")
                raw = raw.removeprefix(codecs.BOM_UTF8).strip()
                line = decoder.decode(raw)
                if not _KIND.fullmatch(line.kind):
                    raise msgspec.ValidationError(line.kind)
                kind = _CHUNK_KINDS.get(line.kind, line.kind)
                waiting[kind].add(line.time, raw)
                if kind == chunks.HEADER or line.kind in _CHUNK_KINDS or waiting[kind].is_full:
                    target.write(waiting.pop(kind).packed(kind))
    except (*_DAMAGE, msgspec.DecodeError, msgspec.ValidationError):
        whole = False
    target.writelines(lines.packed(kind) for kind, lines in waiting.items())
    target.flush()
    return whole


class _Waiting:
    """The lines of one kind that are not in a chunk yet."""

    def __init__(self) -> None:
        self._times: list[float] = []
        self._lines: list[bytes] = []
        self._size = 0

    @property
    def is_full(self) -> bool:
        return self._size > _CHUNK_BYTES or abs(self._times[-1] - self._times[0]) > _CHUNK_SECONDS

    def add(self, time: float, line: bytes) -> None:
        self._times.append(time)
        self._lines.append(line)
        self._size += len(line)

    def packed(self, kind: str) -> bytes:
        return chunks.pack(kind, min(self._times), max(self._times), self._lines, level=1)


def _open(path: Path) -> IO[bytes]:
    with path.open("rb") as file:
        start = file.read(8)
    opener = next((opener for mark, opener in _OPENERS.items() if start.startswith(mark)), None)
    text: IO[bytes] = opener(path) if opener else path.open("rb")
    return text
