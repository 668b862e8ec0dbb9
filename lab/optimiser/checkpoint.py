"""A search between two generations, as JSON. It holds no pickle, so it outlives versions of Eleven and of pycma."""

from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import Field, ValidationError

from basics.documents import Model
from basics.errors import UserError
from basics.files import read_text, write_atomically

FILE_NAME = "checkpoint.json"
MAX_BYTES = 256 * 2**20


class Generation(Model):
    best: float
    median: float
    spread: float  # of the search, in units of the knobs' first spreads


class Replay(Model):
    """Where CMA-ES began, and the costs that it has been told since. All its inner state follows from them."""

    mean: tuple[float, ...] = ()  # both empty for the beginning of a search, or of one of its stages
    covariance: tuple[tuple[float, ...], ...] = ()
    costs: tuple[tuple[float, ...], ...] = ()  # of each generation's candidates


class Checkpoint(Model):
    """What every search keeps. Each kind of search adds what it needs to turn a vector into a candidate."""

    version: Literal[1] = 1
    seed: int
    inputs: dict[str, Any] = Field(default_factory=dict)  # as kept by a release that had no inputs file
    mean: tuple[float, ...] = ()  # how far each knob is turned, in units of its spread; empty at the beginning
    covariance: tuple[tuple[float, ...], ...] = ()
    history: tuple[Generation, ...] = ()
    replay: Replay | None = None  # None until there is a generation, and in older checkpoints


State = TypeVar("State", bound=Checkpoint)


def save(checkpoint: Checkpoint, folder: Path) -> None:
    write_atomically(folder / FILE_NAME, checkpoint.model_dump_json())


def load(folder: Path, kind: type[State]) -> State | None:
    path = folder / FILE_NAME
    if not path.exists():
        return None
    try:
        return kind.model_validate_json(read_text(path, MAX_BYTES))
    except ValidationError as error:
        newer = any(problem["loc"] == ("version",) for problem in error.errors())
        cause = "was written by a newer Eleven" if newer else "is not a checkpoint of this command"
        raise UserError(f"{path} {cause}. Choose another --out folder.") from None
