"""Running a frozen network on a whole batch, for robots that practise with another skill."""

from collections.abc import Callable

import numpy as np

from agents.neural.network import Activation, Network
from basics.arrays import Floats


def batched(network: Network) -> Callable[[Floats], Floats]:
    """Return a function from rows of inputs to rows of outputs. It takes one matrix product for each layer."""
    layers = network.layers
    if any(layer.activation not in (Activation.Relu, Activation.Identity) for layer in layers):
        return network
    singles = [
        (layer.weights.T.astype(np.float32), layer.biases.astype(np.float32), layer.activation) for layer in layers
    ]

    def forward(inputs: Floats) -> Floats:
        values = inputs.astype(np.float32)
        for weights, biases, activation in singles:
            values = values @ weights + biases
            if activation is Activation.Relu:
                np.maximum(values, 0.0, out=values)
        return values.astype(np.float64)

    return forward
