"""Reads the parts of an ONNX file that a network needs.

The `onnx` library would read them too, but importing it costs every player's process 13 MB and a longer start. The
file is a protobuf message, which `protobuf.py` takes apart.
"""

import math
from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from agents.neural.protobuf import Message
from basics.arrays import Floats

MAX_NODES = 4096
MAX_NESTING = 4  # of graphs inside graphs, such as the branches of an `If`
_MAX_ALIASES = 16  # `Identity` and `Cast` nodes between a constant and its use
_MAX_DIMENSIONS = 8  # of a tensor
_ZIP_AND_PICKLE_STARTS = (b"PK", b"\x80")  # PyTorch's own files begin with one of these


# The classes below hold the numbers that onnx.proto gives to the fields of its messages.
class _Model(IntEnum):
    GRAPH = 7
    METADATA = 14
    FUNCTIONS = 25


class _Function(IntEnum):
    NODES = 7


class _Entry(IntEnum):
    KEY = 1
    VALUE = 2


class _Graph(IntEnum):
    NODES = 1
    INITIALIZERS = 5
    INPUTS = 11
    OUTPUTS = 12
    SPARSE_INITIALIZERS = 15


class _Node(IntEnum):
    INPUTS = 1
    OUTPUTS = 2
    OPERATOR = 4
    ATTRIBUTES = 5
    DOMAIN = 7


class _Attribute(IntEnum):
    NAME = 1
    FLOAT = 2
    INTEGER = 3
    TENSOR = 5
    GRAPH = 6
    FLOATS = 7
    INTEGERS = 8
    SPARSE_TENSOR = 22


class _ValueInfo(IntEnum):
    """The shape of an input lies at the end of a path through these fields."""

    NAME = 1
    TYPE = 2
    TENSOR_TYPE = 1
    SHAPE = 2
    DIMENSIONS = 1
    SIZE = 1


class _Tensor(IntEnum):
    SHAPE = 1
    TYPE = 2
    FLOATS = 4
    INTEGERS = 7
    NAME = 8
    RAW_BYTES = 9
    DOUBLES = 10
    EXTERNAL_DATA = 13
    IS_EXTERNAL = 14


class TensorType(IntEnum):
    FLOAT = 1
    INT64 = 7
    DOUBLE = 11


_NUMPY_TYPES: dict[int, str] = {TensorType.FLOAT: "<f4", TensorType.INT64: "<i8", TensorType.DOUBLE: "<f8"}


class NotAChain(ValueError):
    """The graph may be sound, but it is not a chain of dense layers that our own `forward` can run."""


class Node(NamedTuple):
    operator: str
    inputs: list[str]  # an optional input that is left out is ""
    outputs: list[str]
    attributes: dict[str, float]  # those that are a single number
    lists: dict[str, list[int]]  # the attributes that are lists of whole numbers


class OnnxFile:
    """A parsed ONNX file. Raises `ValueError`, with the reason, for one that is damaged or too large.

    `weight_files` has the content of each file in which it keeps weights, under the name that it uses for the file.
    """

    def __init__(self, data: bytes, weight_files: Mapping[str, bytes] | None = None) -> None:
        if data.startswith(_ZIP_AND_PICKLE_STARTS):
            raise ValueError("it is a zip archive or a pickle, not an ONNX file. docs/networks.md shows how to export")
        model = Message(data)
        graph = model.message(_Model.GRAPH)
        if not graph.blobs(_Graph.NODES):
            raise ValueError("it holds no ONNX graph")
        if max(len(graph.blobs(_Graph.NODES)), len(graph.blobs(_Graph.INITIALIZERS))) > MAX_NODES:
            raise ValueError(f"it has more than {MAX_NODES} nodes or tensors")

        self.notes = _entries(model, _Model.METADATA)  # the metadata, by key
        self._model = model
        self._weight_files = weight_files or {}
        self._nodes = graph.messages(_Graph.NODES)
        self._producers = {name: node for node in self._nodes for name in node.texts(_Node.OUTPUTS)}
        self._tensors = {tensor.text(_Tensor.NAME): tensor for tensor in graph.messages(_Graph.INITIALIZERS)}

        inputs = [value for value in graph.messages(_Graph.INPUTS) if value.text(_ValueInfo.NAME) not in self._tensors]
        self.outputs = [value.text(_ValueInfo.NAME) for value in graph.messages(_Graph.OUTPUTS)]
        if len(inputs) != 1 or not self.outputs:
            raise ValueError(f"it needs one input and an output, but has {len(inputs)} and {len(self.outputs)}")
        self.input = inputs[0].text(_ValueInfo.NAME)
        self.input_shape = _shape(inputs[0])  # 0 stands for a size that is left open, such as the batch's

    def producer(self, name: str) -> Node | None:
        """Return the node that computes the value with this name."""
        node = self._producers.get(name)
        return None if node is None else _read_node(node)

    def constant(self, name: str) -> Floats | None:
        """Return the numbers with this name, or None if they have to be computed."""
        for _ in range(_MAX_ALIASES):
            if name in self._tensors:
                return self._numbers(self._tensors[name])
            node = self.producer(name)
            if node and node.operator == "Constant":
                return self._value_of(self._producers[name].message(_Node.ATTRIBUTES))
            if not (node and node.inputs and node.operator in ("Identity", "Cast", "CastLike")):
                break
            name = node.inputs[0]
        return None

    def weight_file_names(self) -> list[str]:
        """Return the names of the other files in which this one keeps weights, as it spells them."""
        tensors = [*self._tensors.values(), *_tensors_in(self._nodes)]
        external = [tensor for tensor in tensors if tensor.integer(_Tensor.IS_EXTERNAL)]
        return sorted({_entries(tensor, _Tensor.EXTERNAL_DATA).get("location", "") for tensor in external})

    def operators(self) -> set[str]:
        """Return every operator in the file, also those in branches and functions.

        Raises `ValueError` for tensors that could name a file which `weight_file_names` does not list.
        """
        functions = self._model.messages(_Model.FUNCTIONS)
        nodes = [node for function in functions for node in function.messages(_Function.NODES)]
        graphs = list(_graphs_in([*self._nodes, *nodes]))
        nodes += [node for graph in graphs for node in graph.messages(_Graph.NODES)]

        tensors = [*_tensors_in(nodes), *(each for graph in graphs for each in graph.messages(_Graph.INITIALIZERS))]
        if any(tensor.integer(_Tensor.IS_EXTERNAL) for tensor in tensors):
            raise ValueError("a branch or a function of it keeps weights in another file")
        nodes += self._nodes
        graphs.append(self._model.message(_Model.GRAPH))
        has_sparse_constant = any(each.blobs(_Attribute.SPARSE_TENSOR) for each in _attributes_of(nodes))
        if has_sparse_constant or any(graph.blobs(_Graph.SPARSE_INITIALIZERS) for graph in graphs):
            raise ValueError("it has sparse tensors")
        return {node.text(_Node.OPERATOR) for node in nodes}

    def _value_of(self, attribute: Message) -> Floats:
        """Return the numbers of a `Constant` node, which may give them in several forms."""
        form = attribute.text(_Attribute.NAME)
        if form == "value_floats":
            return np.frombuffer(attribute.blob(_Attribute.FLOATS), "<f4").astype(np.float64)
        if form == "value_float":
            return np.array(attribute.real(_Attribute.FLOAT))
        return self._numbers(attribute.message(_Attribute.TENSOR))

    def _numbers(self, tensor: Message) -> Floats:
        """Return a tensor's numbers as an array of floats, wherever the file keeps them."""
        if tensor.integer(_Tensor.TYPE) not in _NUMPY_TYPES:
            raise NotAChain("its weights are not 32-bit or 64-bit floats")
        number_type = np.dtype(_NUMPY_TYPES[tensor.integer(_Tensor.TYPE)])
        shape = tensor.integers(_Tensor.SHAPE)[:_MAX_DIMENSIONS]
        size = math.prod(shape) * number_type.itemsize
        if tensor.integer(_Tensor.IS_EXTERNAL):
            data = self._external_bytes(tensor, size)
        elif integers := tensor.integers(_Tensor.INTEGERS):
            data = np.array(integers, "<i8").tobytes()
        else:
            data = tensor.blob(_Tensor.RAW_BYTES) or tensor.blob(_Tensor.FLOATS) or tensor.blob(_Tensor.DOUBLES)
        if len(data) != size:
            raise ValueError("a tensor has the wrong amount of data for its shape")
        return np.frombuffer(data, number_type).astype(np.float64).reshape(shape)

    def _external_bytes(self, tensor: Message, size: int) -> bytes:
        place = _entries(tensor, _Tensor.EXTERNAL_DATA)
        name, offset = place.get("location", ""), place.get("offset", "0")
        content = self._weight_files.get(name, b"")
        if not offset.isdecimal() or int(offset) + size > len(content):
            raise ValueError(f"{name[:80]!r} does not hold all of its weights. Export both files again")
        return content[int(offset) : int(offset) + size]


def _entries(message: Message, field: int) -> dict[str, str]:
    return {entry.text(_Entry.KEY): entry.text(_Entry.VALUE) for entry in message.messages(field)}


def _shape(value: Message) -> tuple[int, ...]:
    shape = value.message(_ValueInfo.TYPE).message(_ValueInfo.TENSOR_TYPE).message(_ValueInfo.SHAPE)
    return tuple(max(dimension.integer(_ValueInfo.SIZE), 0) for dimension in shape.messages(_ValueInfo.DIMENSIONS))


def _read_node(node: Message) -> Node:
    domain, operator = node.text(_Node.DOMAIN), node.text(_Node.OPERATOR)
    if domain not in ("", "ai.onnx"):
        operator = f"{domain}.{operator}"
    attributes, lists = {}, {}
    for attribute in node.messages(_Node.ATTRIBUTES):
        name = attribute.text(_Attribute.NAME)
        if integers := attribute.integers(_Attribute.INTEGERS):
            lists[name] = integers
        else:
            attributes[name] = attribute.real(_Attribute.FLOAT) or attribute.integer(_Attribute.INTEGER)
    return Node(operator, node.texts(_Node.INPUTS), node.texts(_Node.OUTPUTS), attributes, lists)


def _attributes_of(nodes: list[Message]) -> list[Message]:
    return [attribute for node in nodes for attribute in node.messages(_Node.ATTRIBUTES)]


def _tensors_in(nodes: list[Message]) -> list[Message]:
    """Return the tensors that the nodes have as attributes. An attribute of another kind gives an empty message."""
    return [attribute.message(_Attribute.TENSOR) for attribute in _attributes_of(nodes)]


def _graphs_in(nodes: list[Message], depth: int = 1) -> Iterator[Message]:
    """Yield the graphs that the nodes have as attributes, and the graphs inside those."""
    for attribute in _attributes_of(nodes):
        if attribute.blobs(_Attribute.GRAPH):
            if depth > MAX_NESTING:
                raise ValueError(f"its branches are nested more than {MAX_NESTING} deep")
            graph = attribute.message(_Attribute.GRAPH)
            yield graph
            yield from _graphs_in(graph.messages(_Graph.NODES), depth + 1)
