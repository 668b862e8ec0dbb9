"""The parts of an ONNX file that a network needs.

The `onnx` library would read them too, but importing it costs every player's process 13 MB and a longer start.
"""

import math
from typing import NamedTuple

import numpy as np

from agents.neural.protobuf import Message
from basics.arrays import Floats

MAX_NODES = 256

# The fields' numbers in onnx.proto.
_MODEL_GRAPH, _MODEL_NOTES, _NOTE_KEY, _NOTE_VALUE = 7, 14, 1, 2
_GRAPH_NODES, _GRAPH_TENSORS, _GRAPH_INPUTS, _GRAPH_OUTPUTS = 1, 5, 11, 12
_NODE_INPUTS, _NODE_OUTPUTS, _NODE_OPERATOR, _NODE_OPTIONS, _NODE_DOMAIN = 1, 2, 4, 5, 7
_OPTION_NAME, _OPTION_REAL, _OPTION_INTEGER, _OPTION_TENSOR, _OPTION_REALS = 1, 2, 3, 5, 7
_VALUE_NAME, _VALUE_TYPE, _TYPE_TENSOR, _TYPE_SHAPE, _SHAPE_SIZES, _SIZE_VALUE = 1, 2, 1, 2, 1, 1
_TENSOR_SHAPE, _TENSOR_TYPE, _TENSOR_NAME, _TENSOR_BYTES, _TENSOR_IS_EXTERNAL = 1, 2, 8, 9, 14
_NUMBER_TYPES = {1: ("<f4", 4), 11: ("<f8", 10)}  # float and double, and the field that may list them


class Node(NamedTuple):
    operator: str
    inputs: list[str]  # one that is left out is ""
    options: dict[str, float]


class OnnxFile:
    """Raises `ValueError`, with the reason, for a file that is damaged or too large."""

    def __init__(self, data: bytes) -> None:
        if data.startswith((b"PK", b"\x80")):
            raise ValueError("it is a zip archive or a pickle, not an ONNX file")
        model = Message(data)
        graph = model.message(_MODEL_GRAPH)
        if not graph.blobs(_GRAPH_NODES):
            raise ValueError("it holds no ONNX graph")
        if max(len(graph.blobs(_GRAPH_NODES)), len(graph.blobs(_GRAPH_TENSORS))) > MAX_NODES:
            raise ValueError(f"it has more than {MAX_NODES} nodes or tensors")
        self.notes = {note.text(_NOTE_KEY): note.text(_NOTE_VALUE) for note in model.messages(_MODEL_NOTES)}
        self._tensors = {tensor.text(_TENSOR_NAME): tensor for tensor in graph.messages(_GRAPH_TENSORS)}
        self._makers = {name: node for node in graph.messages(_GRAPH_NODES) for name in node.texts(_NODE_OUTPUTS)[:1]}
        inputs = [value for value in graph.messages(_GRAPH_INPUTS) if value.text(_VALUE_NAME) not in self._tensors]
        self.outputs = [value.text(_VALUE_NAME) for value in graph.messages(_GRAPH_OUTPUTS)]
        if len(inputs) != 1 or not self.outputs:
            raise ValueError(f"it needs one input and an output, but has {len(inputs)} and {len(self.outputs)}")
        sizes = inputs[0].message(_VALUE_TYPE).message(_TYPE_TENSOR).message(_TYPE_SHAPE).messages(_SHAPE_SIZES)
        self.input, self.width = inputs[0].text(_VALUE_NAME), sizes[-1].integer(_SIZE_VALUE) if sizes else 0

    def maker(self, name: str) -> Node | None:
        """The node whose first output has this name."""
        if (node := self._makers.get(name)) is None:
            return None
        domain, operator = node.text(_NODE_DOMAIN), node.text(_NODE_OPERATOR)
        options = {
            option.text(_OPTION_NAME): option.real(_OPTION_REAL) or option.integer(_OPTION_INTEGER)
            for option in node.messages(_NODE_OPTIONS)
        }
        return Node(
            operator if domain in ("", "ai.onnx") else f"{domain}.{operator}", node.texts(_NODE_INPUTS), options
        )

    def constant(self, name: str) -> Floats | None:
        """The numbers with this name, or None if they have to be computed."""
        for _ in range(MAX_NODES):
            if name in self._tensors:
                return _numbers(self._tensors[name])
            node = self.maker(name)
            if node and node.operator == "Constant":
                return _given(self._makers[name].message(_NODE_OPTIONS))
            if not (node and node.inputs and node.operator in ("Identity", "Cast", "CastLike")):
                break
            name = node.inputs[0]
        return None


def _given(option: Message) -> Floats:
    kind = option.text(_OPTION_NAME)
    if kind == "value_floats":
        return np.frombuffer(b"".join(option.blobs(_OPTION_REALS)), "<f4").astype(np.float64)
    if kind == "value_float":
        return np.array(option.real(_OPTION_REAL))
    return _numbers(option.message(_OPTION_TENSOR))


def _numbers(tensor: Message) -> Floats:
    if tensor.integer(_TENSOR_IS_EXTERNAL):
        raise ValueError("its weights are in another file. Export it with external_data=False")
    if tensor.integer(_TENSOR_TYPE) not in _NUMBER_TYPES:
        raise ValueError("its weights are not 32-bit or 64-bit floats")
    (kind, listed), shape = _NUMBER_TYPES[tensor.integer(_TENSOR_TYPE)], tensor.integers(_TENSOR_SHAPE)[:8]
    data = tensor.blob(_TENSOR_BYTES) or tensor.blob(listed)
    if len(data) != math.prod(shape) * np.dtype(kind).itemsize:
        raise ValueError("a tensor has the wrong amount of data for its shape")
    return np.frombuffer(data, kind).astype(np.float64).reshape(shape)
