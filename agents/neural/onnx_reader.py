"""From an ONNX file to a network: a chain of dense layers, with scaling and shifting folded into them.

The numbers in calls such as `graph.messages(1)` are the field numbers of onnx.proto.
"""

import math
from collections.abc import Iterator

import numpy as np

from agents.neural.network import Activation, Layer, Network
from agents.neural.protobuf import Message
from basics.arrays import Floats

MAX_WIDTH = 1024
MAX_NODES = 64

_ARITHMETIC = ("Add", "Sub", "Mul", "Div")
_OPERATORS = ("Gemm", "MatMul", *_ARITHMETIC, *Activation.__members__, "Flatten", "Constant")
_NUMBER_TYPES = {1: ("<f4", 4), 11: ("<f8", 10)}  # float and double, and the field that may list them


def read_onnx(data: bytes) -> Network:
    """Raises `ValueError`, with the reason, for a file that is damaged or that holds anything else."""
    if data.startswith((b"PK", b"\x80")):
        raise ValueError("it is a zip archive or a pickle, not an ONNX file")
    model = Message(data)
    graph = model.message(7)
    if not graph.blobs(1):
        raise ValueError("it holds no ONNX graph")
    if max(len(graph.blobs(1)), len(graph.blobs(5))) > MAX_NODES:
        raise ValueError(f"it has more than {MAX_NODES} nodes or tensors")
    with np.errstate(all="ignore"):
        layers = _layers(graph)
    if not all(np.isfinite(layer.weights).all() and np.isfinite(layer.biases).all() for layer in layers):
        raise ValueError("some of its weights are not finite")
    return Network.of(layers, {entry.text(1): entry.text(2) for entry in model.messages(14)})


def _layers(graph: Message) -> list[Layer]:
    constants = {tensor.text(8): tensor for tensor in graph.messages(5)}
    inputs = [entry for entry in graph.messages(11) if entry.text(1) not in constants]
    if len(inputs) != 1 or len(graph.blobs(12)) != 1:
        raise ValueError(f"it needs one input and one output, but has {len(inputs)} and {len(graph.blobs(12))}")
    sizes = inputs[0].message(2).message(1).message(2).messages(1)
    layers, flowing = [_identity(sizes[-1].integer(1) if sizes else 0)], inputs[0].text(1)
    for node in _nodes(graph, constants):
        names = [name for name in node.texts(1) if name]
        if node.text(4) in ("Add", "Mul") and names[-1:] == [flowing]:
            names.reverse()
        if names[:1] != [flowing] or not all(name in constants for name in names[1:]):
            raise ValueError(f"its {node.text(4)} node is not part of a plain chain of layers")
        _apply(node, [_numbers(constants[name]) for name in names[1:4]], layers)
        flowing = node.text(2)
    if flowing != graph.message(12).text(1):
        raise ValueError("its last node does not give its output")
    return layers


def _nodes(graph: Message, constants: dict[str, Message]) -> Iterator[Message]:
    """The nodes that compute. Those that only name a constant are added to `constants`."""
    for node in graph.messages(1):
        operator = node.text(4)
        if operator not in _OPERATORS or node.text(7) not in ("", "ai.onnx"):
            raise ValueError(f"its operator {operator[:40]!r} is not supported. Use only {', '.join(_OPERATORS)}")
        if operator == "Constant":
            constants[node.text(2)] = node.message(5).message(5)
        elif operator == "Identity" and node.text(1) in constants:
            constants[node.text(2)] = constants[node.text(1)]
        else:
            yield node


def _apply(node: Message, operands: list[Floats], layers: list[Layer]) -> None:
    """Fold the node into the last layer. After an activation, begin another."""
    operator = node.text(4)
    options = {option.text(1): option.real(2) or option.integer(3) for option in node.messages(5)}
    if operator in ("Identity", "Flatten"):
        return
    if layers[-1].activation:
        layers.append(_identity(len(layers[-1].biases)))
    if operator in Activation.__members__:
        if options.get("alpha", 1.0) != 1.0:
            raise ValueError(f"its {operator} has an alpha other than 1")
        layers[-1] = layers[-1]._replace(activation=Activation[operator])
    elif not operands:
        raise ValueError(f"its {operator} node has no weights")
    elif operator in _ARITHMETIC:
        layers[-1] = _shifted_or_scaled(layers[-1], operator, operands[0])
    else:
        layers[-1] = _multiplied(layers[-1], operands, options)


def _multiplied(layer: Layer, operands: list[Floats], options: dict[str, float]) -> Layer:
    """Gemm gives alpha x B + beta C. MatMul is the same without options."""
    matrix = options.get("alpha", 1.0) * (operands[0] if options.get("transB") else operands[0].T)
    if options.get("transA") or matrix.ndim != 2 or matrix.shape[1] != len(layer.biases):
        raise ValueError(f"weights of shape {operands[0].shape} do not fit {len(layer.biases)} values")
    _check_width(len(matrix))
    product = Layer(matrix @ layer.weights, matrix @ layer.biases)
    return _shifted_or_scaled(product, "Add", options.get("beta", 1.0) * operands[1]) if operands[1:] else product


def _shifted_or_scaled(layer: Layer, operator: str, operand: Floats) -> Layer:
    if operand.size != 1 and not operand.size == operand.shape[-1] == len(layer.biases):
        raise ValueError(f"a constant of shape {operand.shape} does not fit {len(layer.biases)} values")
    row = operand.ravel()
    if operator in ("Add", "Sub"):
        return Layer(layer.weights, layer.biases + (row if operator == "Add" else -row))
    factors = row if operator == "Mul" else 1 / row
    return Layer(layer.weights * factors[:, None], layer.biases * factors)


def _identity(width: int) -> Layer:
    _check_width(width)
    return Layer(np.eye(width), np.zeros(width))


def _check_width(width: int) -> None:
    if not 1 <= width <= MAX_WIDTH:
        raise ValueError(f"its input and each layer must have a fixed size of 1 to {MAX_WIDTH}, not {width}")


def _numbers(tensor: Message) -> Floats:
    if tensor.integer(14):
        raise ValueError("its weights are in another file. Export it with external_data=False")
    if tensor.integer(2) not in _NUMBER_TYPES:
        raise ValueError("its weights are not 32-bit or 64-bit floats")
    (kind, listed), shape = _NUMBER_TYPES[tensor.integer(2)], tensor.integers(1)[:8]
    data = tensor.blob(9) or tensor.blob(listed)
    if len(data) != math.prod(shape) * np.dtype(kind).itemsize:
        raise ValueError("a tensor has the wrong amount of data for its shape")
    return np.frombuffer(data, kind).astype(np.float64).reshape(shape)
