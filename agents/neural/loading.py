"""An ONNX file, checked against what a skill declares."""

from functools import lru_cache
from pathlib import Path

from agents.neural.backpropagation import LEARNABLE
from agents.neural.network import Network
from agents.neural.onnx_reader import read_onnx
from agents.neural.signature import Signature
from basics.errors import UserError

MAX_BYTES = 8 * 2**20


def load_network(path: Path, signature: Signature, robot_type: int | None = None) -> Network:
    """`eleven train` notes the skill, its version and the robot type in the file. Other files need only fit in size."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from error
    try:
        if len(data) > MAX_BYTES:
            raise ValueError(f"it is larger than the limit of {MAX_BYTES // 2**20} MiB")
        return _fitted(data, signature, robot_type)
    except ValueError as error:
        raise UserError(f"{path} cannot be the network of '{signature.skill}': {error}.") from None


@lru_cache(maxsize=16)
def _fitted(data: bytes, signature: Signature, robot_type: int | None) -> Network:
    """The network of an earlier version is given the inputs that it lacks, and ignores them."""
    network, expected = read_onnx(data), signature
    if network.inputs in signature.earlier_inputs:
        expected = signature._replace(inputs=network.inputs, version=signature.earlier_inputs.index(network.inputs) + 1)
    _check(network, expected, robot_type)
    return network.with_inputs(signature.inputs)


def _check(network: Network, signature: Signature, robot_type: int | None) -> None:
    notes = dict(network.notes)
    if "skill" in notes:
        notes.setdefault("platform", "simspark")
    for key, wanted in (signature.notes | ({} if robot_type is None else {"robot_type": str(robot_type)})).items():
        if notes.get(key, wanted) != wanted:
            raise ValueError(f"it was trained for {key.replace('_', ' ')} {notes[key][:40]}, not {wanted}")
    if (network.inputs, network.outputs) != (signature.inputs, signature.outputs):
        sizes = f"{network.inputs} inputs and {network.outputs} outputs"
        raise ValueError(f"it has {sizes}, not {signature.inputs} and {signature.outputs}")
    if signature.learns and any(activation not in LEARNABLE for _, _, activation in network.shapes):
        raise ValueError("it goes on learning in a match, and so can have neither SiLU nor layer normalisation")
