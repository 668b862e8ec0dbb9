"""A search between two generations, as JSON. It holds no pickle, so it outlives versions of Eleven and of pycma."""

from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from basics.documents import Model
from basics.errors import UserError
from basics.files import read_text, write_atomically

FILE_NAME = "checkpoint.json"
MAX_BYTES = 256 * 2**20


class Generation(Model):
    best: float
    median: float
    spread: float  # of the search, in units of the knobs' first spreads


class Checkpoint(Model):
    version: Literal[1] = 1
    task: str
    robot_type: int
    seed: int
    command: str
    only: tuple[str, ...] = ()  # the keys that may change; empty for all
    start: dict[str, dict[str, Any]]  # the tuned files as they were at first, by motion name
    base: dict[str, dict[str, Any]]  # and as they were when this stage began
    mean: tuple[float, ...] = ()  # the knobs' turns from `base`; empty when a stage begins
    covariance: tuple[tuple[float, ...], ...] = ()
    history: tuple[Generation, ...] = ()


def save(checkpoint: Checkpoint, folder: Path) -> None:
    write_atomically(folder / FILE_NAME, checkpoint.model_dump_json())


def load(folder: Path) -> Checkpoint | None:
    path = folder / FILE_NAME
    if not path.exists():
        return None
    try:
        return Checkpoint.model_validate_json(read_text(path, MAX_BYTES))
    except ValidationError as error:
        newer = any(problem["loc"] == ("version",) for problem in error.errors())
        cause = "was written by a newer Eleven" if newer else "is not a checkpoint"
        raise UserError(f"{path} {cause}. Choose another --out folder.") from None
