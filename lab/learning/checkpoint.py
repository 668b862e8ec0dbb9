"""A training between two rounds: actor, critic and history, in a NumPy archive that holds no pickle."""

import zipfile
from pathlib import Path
from typing import Literal

import numpy as np
import torch
from pydantic import Field, ValidationError

from basics.documents import Model
from basics.errors import UserError
from basics.files import replacing

FILE_NAME = "checkpoint.npz"

Weights = dict[str, torch.Tensor]


class Checkpoint(Model):
    version: Literal[1] = 1
    skill: str
    robot_type: int
    hidden: list[int]
    from_policy: bool  # it began with a trained actor, so only the critic was new
    steps: int = 0
    history: list[dict[str, float]] = Field(default_factory=list)  # the figures of each round


def save(checkpoint: Checkpoint, weights: Weights, folder: Path) -> None:
    arrays = {name: tensor.numpy() for name, tensor in weights.items()}
    state = np.frombuffer(checkpoint.model_dump_json().encode(), np.uint8)
    with replacing(folder / FILE_NAME) as scratch:
        np.savez_compressed(scratch, allow_pickle=False, state=state, **arrays)


def load(folder: Path) -> tuple[Checkpoint, Weights] | None:
    path = folder / FILE_NAME
    if not path.exists():
        return None
    try:
        with np.load(path, allow_pickle=False) as archive:
            weights = {name: torch.tensor(archive[name]) for name in archive if name != "state"}
            return Checkpoint.model_validate_json(archive["state"].tobytes()), weights
    except (OSError, EOFError, ValueError, KeyError, TypeError, zipfile.BadZipFile) as error:
        newer = isinstance(error, ValidationError) and any(each["loc"] == ("version",) for each in error.errors())
        cause = "was written by a newer Eleven" if newer else "is not a checkpoint"
        raise UserError(f"{path} {cause}. Choose another --out folder.") from None
