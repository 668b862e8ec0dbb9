"""The files beside an ONNX file in which it keeps its weights, such as the `walk.onnx.data` that PyTorch writes.

Whatever watches, copies or records a network must take these along, so it lists its files by `with_weight_files`.
"""

import os
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from agents.neural.onnx_file import OnnxFile

MAX_BYTES = 8 * 2**20  # of a network, with its weight files


def read_network_files(path: Path) -> tuple[bytes, dict[str, bytes]]:
    """Return the content of an ONNX file, and that of each of its weight files by name.

    Raises `OSError` if the ONNX file cannot be read, and `ValueError`, with the reason, for any other problem.
    """
    data = _read(path, MAX_BYTES)
    bytes_left = MAX_BYTES - len(data)
    weight_files = {}
    for name in _names_in(data):
        if not _is_inside(path.parent, name):
            raise ValueError(f"its weights are in {name[:80]!r}, which is not a file inside its folder")
        try:
            weight_files[name] = _read(path.parent / name, bytes_left)
        except OSError as error:
            raise ValueError(f"its weights are in {path.parent / name}: {error.strerror}") from None
        bytes_left -= len(weight_files[name])
    return data, weight_files


def with_weight_files(paths: Iterable[Path]) -> list[Path]:
    """Return `paths` without repeats, and after each network among them its weight files, even those that are missing.

    It never raises, and reads a network again only after it has changed.
    """
    files = []
    for path in paths:
        files.append(path)
        if path.suffix.lower() == ".onnx":
            files += weight_files_of(path)
    return list(dict.fromkeys(files))


def weight_files_of(path: Path) -> list[Path]:
    """Return the weight files of an ONNX file. One that cannot be read has none."""
    try:
        status = path.stat()
        names = _names_at(path, status.st_size, status.st_ctime_ns)
    except (OSError, ValueError):
        return []
    return [path.parent / name for name in names if _is_inside(path.parent, name)]


@lru_cache(maxsize=64)
def _names_at(path: Path, size: int, changed_at: int) -> list[str]:
    """Return the names of the weight files that the ONNX file at `path` uses.

    The file's size and time only keep the cache from answering for a file that has changed.
    """
    return _names_in(_read(path, MAX_BYTES))


@lru_cache(maxsize=16)
def _names_in(data: bytes) -> list[str]:
    return OnnxFile(data).weight_file_names()


def _is_inside(folder: Path, name: str) -> bool:
    """Return whether the file `name` lies within `folder`.

    Neither an absolute path, nor `..`, nor a symbolic link may lead a network to somebody's other files.
    """
    if Path(name).is_absolute() or ".." in Path(name).parts:
        return False
    return Path(os.path.realpath(folder)) in Path(os.path.realpath(folder / name)).parents


def _read(path: Path, max_bytes: int) -> bytes:
    with path.open("rb") as file:
        data = file.read(max_bytes + 1)
    if len(data) > max_bytes:
        raise ValueError(f"it is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data
