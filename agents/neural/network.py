"""A frozen multilayer perceptron, and its compiled forward pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from basics.arrays import Floats, Ints
from basics.compiled import inner, lean_kernel

NORMALISING_EPSILON = 1e-5  # layer normalisation adds it to the variance


class Activation(IntEnum):
    """The function that follows a layer's weighted sums. The names are those of the ONNX operators."""

    Identity = 0
    Relu = 1
    Elu = 2
    Tanh = 3
    Sigmoid = 4
    Swish = 5  # also called SiLU
    LayerNormalization = 6  # to a mean of 0 and a variance of 1, over the layer


class Layer(NamedTuple):
    """A dense layer, which computes y = activation(weights x + biases)."""

    weights: Floats
    biases: Floats
    activation: Activation = Activation.Identity


class Packed(NamedTuple):
    """A network as flat arrays, which is how kernels take it. Each player needs its own, since `values` change."""

    shapes: Ints  # inputs, outputs and activation of each layer
    parameters: Floats  # each layer's weights by rows, then its biases
    values: Floats  # the inputs, then each layer's outputs


@dataclass(frozen=True)
class Network:
    """A chain of dense layers. It cannot change, so players may share it."""

    shapes: tuple[tuple[int, int, int], ...]  # inputs, outputs and activation of each layer
    parameters: bytes = field(repr=False)  # 64-bit floats: each layer's weights by rows, then its biases
    notes: tuple[tuple[str, str], ...] = ()  # the file's metadata

    @staticmethod
    def of(layers: Sequence[Layer], notes: dict[str, str]) -> "Network":
        shapes = tuple((layer.weights.shape[1], len(layer.biases), int(layer.activation)) for layer in layers)
        arrays = [array.ravel() for layer in layers for array in (layer.weights, layer.biases)]
        parameters = np.concatenate(arrays, dtype=np.float64)
        return Network(shapes, parameters.tobytes(), tuple(notes.items()))

    @property
    def inputs(self) -> int:
        return self.shapes[0][0]

    @property
    def outputs(self) -> int:
        return self.shapes[-1][1]

    @property
    def layers(self) -> list[Layer]:
        layers = []
        rest = np.frombuffer(self.parameters)
        for inputs, outputs, activation in self.shapes:
            weights, biases, rest = np.split(rest, [inputs * outputs, (inputs + 1) * outputs])
            layers.append(Layer(weights.reshape(outputs, inputs), biases, Activation(activation)))
        return layers

    def with_inputs(self, count: int) -> "Network":
        """Return this network with `count` inputs. Added ones are ignored, and those taken off the end count as 0."""
        first, *rest = self.layers
        added = max(count - self.inputs, 0)
        weights = np.pad(first.weights[:, :count], ((0, 0), (0, added)))
        return Network.of([first._replace(weights=weights), *rest], dict(self.notes))

    def pack(self, to_train: bool = False) -> Packed:
        """Return the arrays for `forward`.

        The parameters are copied only `to_train` them. Otherwise players share them, as 32-bit floats, which spares the
        processor's cache.
        """
        shapes = np.array(self.shapes, np.int64)
        parameters = np.frombuffer(self.parameters).copy() if to_train else _as_32_bits(self.parameters)
        values = np.zeros(self.inputs + shapes[:, 1].sum())
        return Packed(shapes, parameters, values)

    def __call__(self, rows: NDArray[np.floating]) -> Floats:
        """Return the outputs for each row of inputs. Kernels call `forward` instead."""
        packed = self.pack()
        outputs = np.empty((len(rows), self.outputs))
        for row, output in zip(rows, outputs, strict=True):
            packed.values[: self.inputs] = row
            forward(*packed)
            output[:] = packed.values[-self.outputs :]
        return outputs


@lru_cache(maxsize=64)
def _as_32_bits(parameters: bytes) -> Floats:
    """Return a read-only array. Trainers make 32-bit weights, so those lose nothing."""
    return np.frombuffer(np.frombuffer(parameters).astype(np.float32).tobytes(), np.float32)


@lean_kernel
def forward(shapes: Ints, parameters: Floats, values: Floats) -> None:
    """Run a `Packed` network: read the inputs at the start of `values`, and leave the outputs at its end.

    After each layer, `parameters` and `values` are moved on, so that they begin with the next layer's own.
    """
    for layer in range(len(shapes)):
        inputs, outputs = shapes[layer, 0], shapes[layer, 1]
        for row in range(outputs):
            weights, total = parameters[row * inputs :], 0.0
            for column in range(inputs):
                total += weights[column] * values[column]
            values[inputs + row] = _activate(total + parameters[inputs * outputs + row], shapes[layer, 2])
        if shapes[layer, 2] == Activation.LayerNormalization.value:
            _normalise(values[inputs : inputs + outputs])
        parameters, values = parameters[(inputs + 1) * outputs :], values[inputs:]


@inner
def _activate(x: float, activation: int) -> float:
    if activation == Activation.Relu.value:
        return max(x, 0.0)
    if activation == Activation.Elu.value:
        return x if x > 0.0 else math.exp(x) - 1.0
    if activation == Activation.Tanh.value:
        return math.tanh(x)
    if activation == Activation.Sigmoid.value:
        return 1.0 / (1.0 + math.exp(-x))
    if activation == Activation.Swish.value:
        return x / (1.0 + math.exp(-x))
    return x


@inner
def _normalise(values: Floats) -> None:
    mean, variance = 0.0, 0.0
    for value in values:
        mean += value / len(values)
    for value in values:
        variance += (value - mean) ** 2 / len(values)
    for index in range(len(values)):
        values[index] = (values[index] - mean) / math.sqrt(variance + NORMALISING_EPSILON)
