"""More inputs and units for a trained network, with no change to its outputs."""

from collections.abc import Sequence

import numpy as np

from agents.neural.network import Layer, Network


def widen(network: Network, inputs: int, hidden: Sequence[int]) -> Network:
    """New units have random weights, and no old unit reads a new one or a new input. No layer shrinks."""
    rng, layers = np.random.default_rng(0), []
    for index, (weights, biases, activation) in enumerate(network.layers):
        rows, columns = weights.shape
        outputs = max((rows, *hidden[index : index + 1])) if index < len(network.shapes) - 1 else rows
        wider = rng.normal(0, 1 / np.sqrt(inputs), (outputs, inputs))
        wider[:rows] = np.pad(weights, ((0, 0), (0, inputs - columns)))
        layers.append(Layer(wider, np.pad(biases, (0, outputs - rows)), activation))
        inputs = outputs
    return Network.of(layers, {})
