"""Turns an ONNX graph into a chain of dense layers, with all scaling and shifting folded into their weights.

Only the path from the input to the first output is read. So the value and the probabilities that a whole policy of
Stable-Baselines3 also computes are left out.
"""

from collections.abc import Mapping

import numpy as np

from agents.neural.network import NORMALISING_EPSILON, Activation, Layer, Network
from agents.neural.onnx_file import Node, NotAChain, OnnxFile, TensorType
from basics.arrays import Floats

MAX_WIDTH = 1024  # values in one layer
MAX_STEPS = 64  # nodes that compute the first output, apart from those that only reshape
_MAX_PATH = 256  # nodes from the input to the first output

_ARITHMETIC = ("Add", "Sub", "Mul", "Div")
_COMMUTATIVE = ("Add", "Mul", "Min", "Max")
_RESHAPING = ("Identity", "Flatten", "Reshape", "Expand", "Squeeze", "Unsqueeze", "Cast", "Dropout")
_OPERATORS = ("Gemm", "MatMul", "Split", "Clip", "Min", "Max", "LeakyRelu", *_ARITHMETIC, *Activation.__members__)
_NO_BOUND = 1e12  # a clip at a value beyond this is no clip


def read_onnx(data: bytes, weight_files: Mapping[str, bytes] | None = None) -> Network:
    """Read a chain of dense layers. Raises `NotAChain` for another graph, and `ValueError` for a damaged file."""
    file = OnnxFile(data, weight_files)
    if any(size != 1 for size in file.input_shape[1:-1]):
        raise NotAChain("its input is a table, and not a row of values")
    layers = [_identity(file.input_shape[-1] if file.input_shape else 0)]
    with np.errstate(all="ignore"):
        for node, output in _chain(file):
            operands = _operands(node, file)
            if node.operator == "Split":
                _split(layers, node, output, operands[0])
            else:
                _apply(node, operands, layers)
    if not all(np.isfinite(layer.weights).all() and np.isfinite(layer.biases).all() for layer in layers):
        raise ValueError("some of its weights are not finite")
    return Network.of(layers, file.notes)


def _chain(file: OnnxFile) -> list[tuple[Node, str]]:
    """Return the nodes that compute the first output, in order, each with the name of the result that is used.

    Each node's first input is the result of the node before it.
    """
    chain: list[tuple[Node, str]] = []
    name = file.outputs[0]
    for _ in range(_MAX_PATH + 1):
        if len(chain) > MAX_STEPS:
            raise NotAChain(f"more than {MAX_STEPS} nodes compute its output")
        if name == file.input:
            return chain[::-1]
        node = file.producer(name)
        if node is None or not node.inputs or (node.operator != "Split" and name != node.outputs[0]):
            break
        if node.operator not in (*_OPERATORS, *_RESHAPING):
            raise NotAChain(f"its operator {node.operator[:40]!r} is not supported in a chain of dense layers")
        if node.operator == "Cast" and node.attributes.get("to") not in (TensorType.FLOAT, TensorType.DOUBLE):
            raise NotAChain("it casts its values to something other than 32-bit or 64-bit floats")
        if node.operator == "Reshape" and any(later.operator == "Split" for later, _ in chain):
            raise NotAChain("it reshapes its values before it splits them")
        if node.operator in _COMMUTATIVE and file.constant(node.inputs[0]) is not None:
            node = node._replace(inputs=node.inputs[::-1])
        if node.operator not in _RESHAPING:
            node = _as_swish(node, file) or node
            chain.append((node, name))
        name = node.inputs[0]
    raise NotAChain("its first output does not come from its input by a plain chain of layers")


def _as_swish(node: Node, file: OnnxFile) -> Node | None:
    """Recognise x * Sigmoid(x), which is how PyTorch and TensorFlow write the SiLU activation."""
    if node.operator == "Mul" and len(node.inputs) == 2:
        for value, gate_name in (node.inputs, node.inputs[::-1]):
            gate = file.producer(gate_name)
            if gate and (gate.operator, gate.inputs) == ("Sigmoid", [value]):
                return node._replace(operator="Swish", inputs=[value])
    return None


def _operands(node: Node, file: OnnxFile) -> list[Floats | None]:
    """Return the constants that are the node's second and third input. One that is left out is None."""
    names = [*node.inputs[1:], "", ""][:2]
    operands = [file.constant(name) if name else None for name in names]
    is_computed = any(name and operand is None for name, operand in zip(names, operands, strict=True))
    if is_computed or len(node.inputs) > 3:
        raise NotAChain(f"its {node.operator} node is not part of a plain chain of layers")
    return operands


def _apply(node: Node, operands: list[Floats | None], layers: list[Layer]) -> None:
    """Extend `layers` so that they also compute `node`."""
    operator, attributes = node.operator, node.attributes
    first, second = operands
    if operator == "Clip":  # before opset 11 its bounds were attributes
        _bound(layers, np.array(attributes.get("min", -np.inf)) if first is None else first, from_below=True)
        _bound(layers, np.array(attributes.get("max", np.inf)) if second is None else second, from_below=False)
    elif operator == "LeakyRelu":
        _leaky_relu(layers, attributes.get("alpha", 0.01))
    elif operator == "LayerNormalization":
        _normalise(layers, attributes, first, second)
    elif operator in Activation.__members__:
        if attributes.get("alpha", 1.0) != 1.0:
            raise NotAChain(f"its {operator} has an alpha other than 1")
        layers.append(_linear_end(layers)._replace(activation=Activation[operator]))
    elif first is None:
        raise NotAChain(f"its {operator} node has no weights")
    elif operator in ("Min", "Max"):
        for bound in (first,) if second is None else (first, second):
            _bound(layers, bound, from_below=operator == "Max")
    elif operator in _ARITHMETIC:
        layers.append(_folded(_linear_end(layers), operator, first))
    else:
        layers.append(_multiplied(_linear_end(layers), first, second, attributes))


def _linear_end(layers: list[Layer]) -> Layer:
    """Return a layer with no activation, to fold more into and then append.

    That is the last layer, taken off the list, or a new one if the last already has its activation.
    """
    return _identity(len(layers[-1].biases)) if layers[-1].activation else layers.pop()


def _split(layers: list[Layer], node: Node, output: str, sizes: Floats | None) -> None:
    """Keep the one part of a `Split` that is used. Brax splits a policy's outputs into means and deviations."""
    weights, biases, _ = _linear_end(layers)
    listed = node.lists.get("split", []) if sizes is None else sizes.ravel().astype(int).tolist()
    parts = listed or [len(biases) // len(node.outputs)] * len(node.outputs)
    if node.attributes.get("axis", 0) not in (-1, 1) or len(parts) != len(node.outputs) or sum(parts) != len(biases):
        raise NotAChain("its Split node does not divide the values of one layer")
    index = node.outputs.index(output)
    rows = slice(sum(parts[:index]), sum(parts[: index + 1]))
    _check_width(len(biases[rows]))
    layers.append(Layer(weights[rows], biases[rows]))


def _bound(layers: list[Layer], bound: Floats, from_below: bool) -> None:
    """Clip the values: max(x, b) = b + relu(x - b) from below, and min(x, b) = b - relu(b - x) from above."""
    sign = np.array(1.0 if from_below else -1.0)
    if (sign * bound < -_NO_BOUND).all():
        return
    bound = bound.clip(-_NO_BOUND, _NO_BOUND)
    margin = _folded(_folded(_linear_end(layers), "Sub", bound), "Mul", sign)
    layers.append(margin._replace(activation=Activation.Relu))
    layers.append(_folded(_folded(_linear_end(layers), "Mul", sign), "Add", bound))


def _leaky_relu(layers: list[Layer], slope: float) -> None:
    """LeakyRelu(x) = relu(x) - slope * relu(-x), which takes a layer of twice the width."""
    weights, biases, _ = _linear_end(layers)
    _check_width(2 * len(biases))
    identity = np.eye(len(biases))
    layers.append(Layer(np.vstack([weights, -weights]), np.hstack([biases, -biases]), Activation.Relu))
    layers.append(Layer(np.hstack([identity, -slope * identity]), np.zeros(len(biases))))


def _normalise(layers: list[Layer], attributes: dict[str, float], gain: Floats | None, shift: Floats | None) -> None:
    """Add a layer normalisation. Scaling the values first turns the file's epsilon into the one that `forward` uses."""
    epsilon = max(attributes.get("epsilon", 1e-5), 1e-20)
    scaled = _folded(_linear_end(layers), "Mul", np.sqrt(np.array(NORMALISING_EPSILON / epsilon)))
    layers.append(scaled._replace(activation=Activation.LayerNormalization))
    for operator, operand in (("Mul", gain), ("Add", shift)):
        if operand is not None:
            layers.append(_folded(_linear_end(layers), operator, operand))


def _multiplied(layer: Layer, weights: Floats, biases: Floats | None, attributes: dict[str, float]) -> Layer:
    """Fold a Gemm, alpha x B + beta C, into the layer. MatMul is the same without C and without attributes."""
    matrix = attributes.get("alpha", 1.0) * (weights if attributes.get("transB") else weights.T)
    if attributes.get("transA") or matrix.ndim != 2 or matrix.shape[1] != len(layer.biases):
        raise NotAChain(f"weights of shape {weights.shape} do not fit {len(layer.biases)} values")
    _check_width(len(matrix))
    product = Layer(matrix @ layer.weights, matrix @ layer.biases)
    return product if biases is None else _folded(product, "Add", attributes.get("beta", 1.0) * biases)


def _folded(layer: Layer, operator: str, operand: Floats) -> Layer:
    """Return the layer followed by an Add, Sub, Mul or Div with a constant."""
    if operand.size != 1 and not operand.size == operand.shape[-1] == len(layer.biases):
        raise NotAChain(f"a constant of shape {operand.shape} does not fit {len(layer.biases)} values")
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
        raise NotAChain(f"its input and each layer must have a fixed size of 1 to {MAX_WIDTH}, not {width}")
