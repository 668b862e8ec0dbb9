"""Loads an ONNX file, and checks it against the signature of the skill that is to use it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import TypeAlias

from agents.neural.backpropagation import LEARNABLE
from agents.neural.graph import Graph
from agents.neural.network import Network
from agents.neural.onnx_file import NotAChain
from agents.neural.onnx_reader import read_onnx
from agents.neural.signature import Signature
from agents.neural.weight_files import MAX_BYTES as MAX_BYTES
from agents.neural.weight_files import read_network_files
from basics.errors import UserError

AnyNetwork: TypeAlias = Network | Graph  # both have `inputs`, `outputs` and `notes`, and are called on rows of inputs
_WeightFiles: TypeAlias = tuple[tuple[str, bytes], ...]  # each one's name and content

_ROBOTS = {"simspark": "the NAO", "mujoco": "the T1"}


def load_network(path: Path, signature: Signature, robot_type: int | None = None) -> Network:
    """Load a chain of dense layers, which kernels can run and training can go on with. Raises `UserError`.

    `eleven train` notes the platform, the skill, its version and the robot type in the file, and these must match.
    A file without such notes needs only the right numbers of inputs and outputs.
    """
    with _explaining(path, signature):
        data, weight_files = read_network_files(path)
        return _dense_network(data, tuple(weight_files.items()), signature, robot_type)


def load_any_network(path: Path, signature: Signature, robot_type: int | None = None) -> AnyNetwork:
    """Load a file as `load_network` does, but give a graph of any other shape to onnxruntime."""
    with _explaining(path, signature):
        data, weight_files = read_network_files(path)
        return _any_network(data, tuple(weight_files.items()), signature, robot_type)


def trained_for_another_robot(network: AnyNetwork, platform: str, robot_types: Collection[int]) -> str | None:
    """Say how the robot that a network was trained for differs from those that play it, or return None.

    This is for a warning about a tactic's network, which the releases played on any robot.
    """
    notes = _notes_of(network)
    trained_type = notes.get("robot_type")
    # A T1's task could leave its signature's platform at "simspark". Only a NAO's network notes a robot type.
    trained_platform = "simspark" if trained_type else notes.get("platform", platform)
    if trained_platform != platform and (trained_type or trained_platform != "simspark"):
        return f"it was trained for {_named(trained_platform)}, but plays on {_named(platform)}"
    other_types = sorted({str(each) for each in robot_types} - {trained_type or ""})
    if trained_type and other_types:
        return f"it was trained for robot type {trained_type[:40]}, but type {' and '.join(other_types)} may play it"
    return None


@contextmanager
def _explaining(path: Path, signature: Signature) -> Iterator[None]:
    """Turn the reason why a file does not load into an error that names the file and the skill."""
    try:
        yield
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from error
    except ValueError as error:
        raise UserError(f"{path} cannot be the network of '{signature.skill}': {error}.") from None


@lru_cache(maxsize=16)
def _any_network(data: bytes, weight_files: _WeightFiles, signature: Signature, robot_type: int | None) -> AnyNetwork:
    try:
        return _dense_network(data, weight_files, signature, robot_type)
    except NotAChain as reason:
        if signature.learns:
            raise
        try:
            graph = Graph(data, weight_files)
        except UserError as missing_extra:
            raise ValueError(f"{reason}, so onnxruntime must run it. {str(missing_extra).rstrip('.')}") from None
    _check_signature(graph, signature, robot_type)
    return graph


@lru_cache(maxsize=16)
def _dense_network(data: bytes, weight_files: _WeightFiles, signature: Signature, robot_type: int | None) -> Network:
    """Read a chain of dense layers, and check it against the signature.

    A network of an earlier version of the skill is given the inputs that it lacks, and ignores them.
    """
    network = read_onnx(data, dict(weight_files))
    expected = signature
    if network.inputs in signature.earlier_inputs:
        version = signature.earlier_inputs.index(network.inputs) + 1
        expected = signature._replace(inputs=network.inputs, version=version)
    _check_signature(network, expected, robot_type)
    if signature.learns and any(activation not in LEARNABLE for _, _, activation in network.shapes):
        raise ValueError("it goes on learning in a match, and so can have neither SiLU nor layer normalisation")
    return network.with_inputs(signature.inputs)


def _check_signature(network: AnyNetwork, signature: Signature, robot_type: int | None) -> None:
    notes = _notes_of(network)
    wanted_notes = signature.notes if robot_type is None else signature.notes | {"robot_type": str(robot_type)}
    for key, wanted in wanted_notes.items():
        if notes.get(key, wanted) != wanted:
            raise ValueError(f"it was trained for {key.replace('_', ' ')} {notes[key][:40]}, not {wanted}")
    if (network.inputs, network.outputs) != (signature.inputs, signature.outputs):
        sizes = f"{network.inputs} inputs and {network.outputs} outputs, not {signature.inputs} and {signature.outputs}"
        hint = "" if "skill" in notes else ". A network from another trainer needs an adapter: see docs/networks.md"
        raise ValueError(f"it has {sizes}{hint}")


def _notes_of(network: AnyNetwork) -> dict[str, str]:
    """Return a network's metadata. A file that names a skill but no platform is for SimSpark."""
    notes = dict(network.notes)
    if "skill" in notes:
        notes.setdefault("platform", "simspark")
    return notes


def _named(platform: str) -> str:
    robot = f" ({_ROBOTS[platform]})" if platform in _ROBOTS else ""
    return f"platform {platform[:40]}{robot}"
