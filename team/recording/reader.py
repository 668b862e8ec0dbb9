"""Reading a recording, or any span of one."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from pydantic import TypeAdapter

from basics.errors import UserError
from team.observation.kinds import KINDS, Observation
from team.recording import chunks

Kind = TypeVar("Kind", bound=Observation)


class Recording:
    """Opening reads only the chunks' headers. A file that is cut off, or still growing, is read as far as it goes."""

    def __init__(self, path: Path) -> None:
        """`path` is a recording, or a folder of them, which stands for its newest."""
        self.path = _newest(path) if path.is_dir() else path
        with _opened(self.path) as file:
            size = self.path.stat().st_size
            found = list(chunks.scan(file, size))
            if not found or found[0].kind != chunks.HEADER:
                raise UserError(f"{self.path} is not a recording. `eleven start --record DIR` makes one.")
            header = json.loads(b"".join(chunks.unpack(file, found[0])))
            version, self.started = int(header["version"]), str(header["started"])
        if version > chunks.VERSION:
            raise UserError(f"{self.path} is a recording of version {version}. Update Eleven to read it.")
        self._chunks = found[1:]
        self.end = max((chunk.end for chunk in self._chunks if math.isfinite(chunk.end)), default=0.0)
        self.readable_bytes = found[-1].offset + found[-1].size
        self.cut_off = self.readable_bytes < size

    def read(self, kind: type[Kind], start: float = -math.inf, end: float = math.inf) -> Iterator[Kind]:
        """The observations of one kind with `start <= time < end`. Each player's are in order of time."""
        with _opened(self.path) as file:
            for chunk in self._chunks:
                if chunk.kind == kind.kind and chunk.end >= start and chunk.start < end:
                    observations = map(_adapter(chunk.kind).validate_json, chunks.unpack(file, chunk))
                    yield from (each for each in observations if start <= each.time < end)


def is_recording(path: Path) -> bool:
    """Whether `path` is meant for `Recording`, as against a monitor log or a capture."""
    if path.is_dir():
        return True
    with _opened(path) as file:
        return any(chunks.scan(file, path.stat().st_size))


@cache
def _adapter(name: str) -> TypeAdapter[Any]:
    return TypeAdapter(next(kind for kind in KINDS if kind.kind == name))


def _newest(folder: Path) -> Path:
    recordings = sorted(path for path in folder.glob(f"*{chunks.SUFFIX}") if path.is_file() and is_recording(path))
    if not recordings:
        raise UserError(f"There is no recording in {folder}. `eleven start --record DIR` makes one.")
    return recordings[-1]


@contextmanager
def _opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise UserError(f"{path} is damaged: a part of it cannot be read.") from error
