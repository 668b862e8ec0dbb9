"""Reading a recording, or any span of one."""

import base64
import json
import math
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import msgspec

from basics.errors import UserError
from soccer.competitions import COMPETITIONS, SIMSPARK
from team.observation.kinds import Configuration, Exchange, Observation, Snapshot
from team.recording import chunks
from team.recording.repack import begins_like_recording, repack
from team.recording.upgrade import FIRST_WITH_REASONS, with_reason

Kind = TypeVar("Kind", bound=Observation)


class Recording:
    """A recording that is open for reading.

    Opening reads only the chunks' headers. A file that is cut off, or still growing, is read as far as it goes.
    """

    def __init__(self, path: Path) -> None:
        """`path` is a recording, or a folder of them, which stands for its newest."""
        self.path = _newest(path) if path.is_dir() else path
        self._indexed = self.path  # the file that has the chunks
        whole = True
        with blaming(self.path):
            if not _has_chunks(self.path) and begins_like_recording(self.path):
                whole = self._repack()
        with blaming(self.path), self._indexed.open("rb") as file:
            size = self._indexed.stat().st_size
            found = list(chunks.scan(file, size))
            if not found or found[0].kind != chunks.HEADER:
                raise UserError(f"{self.path} is not a recording. `eleven start --record DIR` makes one.")
            header = json.loads(b"".join(chunks.unpack(file, found[0])))
            self.version = int(header["version"])
            self.started = str(header["started"])
            if self.version > chunks.VERSION:
                raise UserError(f"{self.path} is a recording of version {self.version}. Update Eleven to read it.")
            self.competition = COMPETITIONS[header.get("platform", SIMSPARK.name)]
        self._chunks = found[1:]
        self.end = max((chunk.end for chunk in self._chunks if math.isfinite(chunk.end)), default=0.0)
        self.readable_bytes = found[-1].offset + found[-1].size
        self.cut_off = self.readable_bytes < size or not whole

    @cached_property
    def team_name(self) -> str:
        return next((each.name for each in self.read(Configuration)), "")

    def starts(self, seconds: int) -> list[int]:
        """Divide the recording into spans of `seconds`, and return the start of each that holds anything."""
        times = (time for chunk in self._chunks for time in (chunk.start, chunk.end) if math.isfinite(time))
        return sorted({int(time // seconds) * seconds for time in times})

    def read(self, kind: type[Kind], start: float = -math.inf, end: float = math.inf) -> Iterator[Kind]:
        """Yield the observations of one kind with `start <= time < end`. Each player's are in order of time."""
        decoder = msgspec.json.Decoder(kind)
        with blaming(self.path), self._indexed.open("rb") as file:
            for chunk in self._chunks:
                if chunk.kind == kind.kind and chunk.end >= start and chunk.start < end:
                    lines = chunks.unpack(file, chunk)
                    if kind is Exchange and self.version > 1:
                        lines = _expanded(b"".join(lines))
                    yield from (each for each in map(decoder.decode, lines) if start <= each.time < end)

    def minds(self, start: float = -math.inf, end: float = math.inf) -> Iterator[Snapshot]:
        """Yield the players' snapshots in a span, with all the fields of today's version. See `upgrade`."""
        with blaming(self.path):
            snapshots = self.read(Snapshot, start, end)
            yield from snapshots if self.has_reasons else map(with_reason, snapshots)

    @property
    def has_reasons(self) -> bool:
        """Whether this version of the format records why the players acted."""
        return self.version >= FIRST_WITH_REASONS

    def _repack(self) -> bool:
        """Read from a temporary copy, which lives as long as this object. Return whether the file was whole."""
        with tempfile.NamedTemporaryFile(prefix="eleven-", suffix=chunks.SUFFIX, delete=False) as copy:
            self._indexed = Path(copy.name)
            weakref.finalize(self, self._indexed.unlink, missing_ok=True)
            return repack(self.path, copy)


def is_recording(path: Path) -> bool:
    """Return whether `path` is meant for `Recording`, and is no monitor log or capture."""
    if path.is_dir():
        return True
    with blaming(path):
        return _has_chunks(path) or begins_like_recording(path)


def _has_chunks(path: Path) -> bool:
    with path.open("rb") as file:
        return any(chunks.scan(file, path.stat().st_size))


def _expanded(line: bytes) -> list[bytes]:
    from team.recording.squeeze import expand  # imports Numba, which only a replay needs

    return expand(base64.b64decode(json.loads(line)["packed"]), chunks.MAX_CHUNK_BYTES)


def _newest(folder: Path) -> Path:
    named = [*folder.glob(f"*{chunks.SUFFIX}"), *folder.glob(f"*{chunks.SUFFIX.removesuffix('.gz')}")]
    recordings = sorted(path for path in named if path.is_file() and is_recording(path))
    if not recordings:
        raise UserError(f"There is no recording in {folder}. `eleven start --record DIR` makes one.")
    return recordings[-1]


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Report an error inside the block as damage to `path`. Use it around code that trusts the file's contents."""
    try:
        yield
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError, msgspec.DecodeError) as error:
        raise UserError(f"{path} is damaged: a part of it cannot be read.") from error
