"""A frozen multilayer perceptron, and its compiled forward pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from basics.arrays import Floats, Ints
from basics.compiled import inner, lean_kernel

NORMALISING_EPSILON = 1e-5  # is added to the variance


class Activation(IntEnum):
    """The names are those of the ONNX operators."""

    Identity = 0
    Relu = 1
    Elu = 2
    Tanh = 3
    Sigmoid = 4
    Swish = 5  # also called SiLU
    LayerNormalization = 6  # to a mean of 0 and a variance of 1, over the layer


class Layer(NamedTuple):
    """y = activation(weights x + biases)."""

    weights: Floats
    biases: Floats
    activation: Activation = Activation.Identity


class Packed(NamedTuple):
    """A network as the kernels take it. Its `values` belong to one player."""

    shapes: Ints  # inputs, outputs and activation of each layer
    parameters: Floats  # each layer's weights by rows, then its biases
    values: Floats  # the inputs, then each layer's outputs


@dataclass(frozen=True)
class Network:
    shapes: tuple[tuple[int, int, int], ...]
    parameters: bytes = field(repr=False)
    notes: tuple[tuple[str, str], ...] = ()  # the file's metadata

    @staticmethod
    def of(layers: Sequence[Layer], notes: dict[str, str]) -> "Network":
        shapes = tuple((layer.weights.shape[1], len(layer.biases), int(layer.activation)) for layer in layers)
        parameters = np.concatenate([part.ravel() for layer in layers for part in layer[:2]], dtype=np.float64)
        return Network(shapes, parameters.tobytes(), tuple(notes.items()))

    @property
    def inputs(self) -> int:
        return self.shapes[0][0]

    @property
    def outputs(self) -> int:
        return self.shapes[-1][1]

    @property
    def layers(self) -> list[Layer]:
        layers, rest = [], np.frombuffer(self.parameters)
        for inputs, outputs, activation in self.shapes:
            weights, biases, rest = np.split(rest, [inputs * outputs, (inputs + 1) * outputs])
            layers.append(Layer(weights.reshape(outputs, inputs), biases, Activation(activation)))
        return layers

    def with_inputs(self, count: int) -> "Network":
        """The same network, with inputs at the end added and ignored, or taken away as if they were 0."""
        first, *rest = self.layers
        weights = np.pad(first.weights[:, :count], ((0, 0), (0, max(count - self.inputs, 0))))
        return Network.of([first._replace(weights=weights), *rest], dict(self.notes))

    def pack(self, to_train: bool = False) -> Packed:
        """Unless they are to be trained, the parameters are read-only and no copy, which spares the CPU's cache."""
        shapes, parameters = np.array(self.shapes, np.int64), np.frombuffer(self.parameters)
        return Packed(shapes, parameters.copy() if to_train else parameters, np.zeros(self.inputs + shapes[:, 1].sum()))

    def __call__(self, rows: NDArray[np.floating]) -> Floats:
        """The outputs for each row of inputs. Players call `forward` instead."""
        packed, outputs = self.pack(), np.empty((len(rows), self.outputs))
        for row, output in zip(rows, outputs, strict=True):
            packed.values[: self.inputs] = row
            forward(*packed)
            output[:] = packed.values[-self.outputs :]
        return outputs


@lean_kernel
def forward(shapes: Ints, parameters: Floats, values: Floats) -> None:
    """From the inputs at the start of `values` to the outputs at its end."""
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
