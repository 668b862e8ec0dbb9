"""A training between two rounds: actor, critic and history, in a NumPy archive that holds no pickle."""

import zipfile
from pathlib import Path
from typing import Any, Literal

import numpy as np
import torch
from pydantic import Field, ValidationError

from agents.neural.signature import Signature
from basics.documents import Model
from basics.errors import UserError
from basics.files import replacing

FILE_NAME = "checkpoint.npz"

Weights = dict[str, torch.Tensor]


class Checkpoint(Model):
    version: Literal[1, 2] = 2
    skill: str
    robot_type: int
    hidden: list[int]
    from_policy: bool  # The training began with a trained actor.
    from_critic: bool = False  # It began with a trained critic too.
    inputs: dict[str, Any] = Field(default_factory=dict)  # What the training was started with.
    steps: int = 0
    history: list[dict[str, float]] = Field(default_factory=list)  # The figures of each round.


def save(checkpoint: Checkpoint, weights: Weights, folder: Path) -> None:
    arrays = {name: tensor.numpy() for name, tensor in weights.items()}
    state = np.frombuffer(checkpoint.model_dump_json().encode(), np.uint8)
    with replacing(folder / FILE_NAME) as scratch:
        np.savez_compressed(scratch, allow_pickle=False, state=state, **arrays)


def load(path: Path) -> tuple[Checkpoint, Weights]:
    try:
        with np.load(path, allow_pickle=False) as archive:
            weights = {name: torch.tensor(archive[name]) for name in archive if name != "state"}
            state = Checkpoint.model_validate_json(archive["state"].tobytes())
    except (OSError, EOFError, ValueError, KeyError, TypeError, zipfile.BadZipFile) as error:
        newer = isinstance(error, ValidationError) and any(each["loc"] == ("version",) for each in error.errors())
        cause = "was written by a newer Eleven" if newer else "is not a checkpoint"
        raise UserError(f"{path} {cause}. Choose another --out folder.") from None
    if not all(tensor.isfinite().all() for tensor in weights.values()):
        raise UserError(f"{path} holds weights that are not finite. Choose another --out folder.")
    if state.version == 1:
        return state.model_copy(update={"version": 2}), _renamed(weights, last_layer=2 * len(state.hidden))
    return state, weights


def with_inputs_of(signature: Signature, weights: Weights) -> Weights:
    """Give the networks of an earlier version of the skill the inputs that they lack. They ignore those at first."""
    padded = dict(weights)
    for name in ("actor.0.weight", "critic.0.weight"):
        if name in weights and (inputs := weights[name].shape[-1]) in signature.earlier_inputs:
            padded[name] = torch.nn.functional.pad(weights[name], (0, signature.inputs - inputs))
    return padded


def _renamed(weights: Weights, last_layer: int) -> Weights:
    """Version 1 has the names that Stable-Baselines3 gives its layers."""
    names = {"mlp_extractor.policy_net": "actor", "mlp_extractor.value_net": "critic"}
    names |= {"action_net": f"actor.{last_layer}", "value_net": f"critic.{last_layer}"}
    for old, new in names.items():
        weights = {name.replace(old, new): tensor for name, tensor in weights.items()}
    return weights
