"""From an ONNX file to a network: a chain of dense layers, with scaling and shifting folded into them.

Only the way from the input to the first output is read. So the value and the probabilities that a whole policy of
Stable-Baselines3 also computes are left out.
"""

import numpy as np

from agents.neural.network import NORMALISING_EPSILON, Activation, Layer, Network
from agents.neural.onnx_file import MAX_NODES, Node, OnnxFile
from basics.arrays import Floats

MAX_WIDTH = 1024
MAX_STEPS = 64  # nodes that compute the first output

_ARITHMETIC = ("Add", "Sub", "Mul", "Div")
_RESHAPING = ("Identity", "Flatten", "Reshape", "Expand", "Squeeze", "Unsqueeze", "Cast", "Dropout")
_OPERATORS = ("Gemm", "MatMul", *_ARITHMETIC, "Clip", "Min", "Max", "LeakyRelu", *Activation.__members__, *_RESHAPING)
_FLOAT_TYPES = (1, 11)
_NO_BOUND = 1e12


def read_onnx(data: bytes) -> Network:
    """Raises `ValueError`, with the reason, for a file that is damaged or that holds anything else."""
    file = OnnxFile(data)
    layers = [_identity(file.width)]
    with np.errstate(all="ignore"):
        for node in _chain(file):
            _apply(node, _operands(node, file), layers)
    if not all(np.isfinite(layer.weights).all() and np.isfinite(layer.biases).all() for layer in layers):
        raise ValueError("some of its weights are not finite")
    return Network.of(layers, file.notes)


def _chain(file: OnnxFile) -> list[Node]:
    """The nodes that compute the first output, in order. Each one's first input is the result of the one before."""
    chain, name = list[Node](), file.outputs[0]
    for _ in range(MAX_NODES + 1):
        if len(chain) > MAX_STEPS:
            raise ValueError(f"more than {MAX_STEPS} nodes compute its output")
        if name == file.input:
            return chain[::-1]
        if (node := file.maker(name)) is None or not node.inputs:
            break
        if node.operator not in _OPERATORS:
            raise ValueError(f"its operator {node.operator[:40]!r} is not supported. Use only {', '.join(_OPERATORS)}")
        if node.operator == "Cast" and node.options.get("to") not in _FLOAT_TYPES:
            raise ValueError("it casts its values to something other than 32-bit or 64-bit floats")
        if node.operator in ("Add", "Mul", "Min", "Max") and file.constant(node.inputs[0]) is not None:
            node = node._replace(inputs=node.inputs[::-1])
        if node.operator not in _RESHAPING:
            node = _as_swish(node, file) or node
            chain.append(node)
        name = node.inputs[0]
    raise ValueError("its first output does not come from its input by a plain chain of layers")


def _as_swish(node: Node, file: OnnxFile) -> Node | None:
    """PyTorch writes its SiLU as x * Sigmoid(x)."""
    if node.operator == "Mul" and len(node.inputs) == 2:
        for value, gate in (node.inputs, node.inputs[::-1]):
            if file.maker(gate) == Node("Sigmoid", [value], {}):
                return Node("Swish", [value], {})
    return None


def _operands(node: Node, file: OnnxFile) -> list[Floats | None]:
    """The node's second and third input, each None if it is left out."""
    names = [*node.inputs[1:], "", ""][:2]
    operands = [file.constant(name) if name else None for name in names]
    if len(node.inputs) > 3 or any(name and operand is None for name, operand in zip(names, operands, strict=True)):
        hint = ". Export a policy's deterministic actions" if node.operator == "Add" else ""
        raise ValueError(f"its {node.operator} node is not part of a plain chain of layers{hint}")
    return operands


def _apply(node: Node, operands: list[Floats | None], layers: list[Layer]) -> None:
    (operator, _, options), (first, second) = node, operands
    if operator == "Clip":  # before opset 11 its bounds were options
        _bound(layers, np.array(options.get("min", -np.inf)) if first is None else first, 1.0)
        _bound(layers, np.array(options.get("max", np.inf)) if second is None else second, -1.0)
    elif operator == "LeakyRelu":
        _leak(layers, options.get("alpha", 0.01))
    elif operator == "LayerNormalization":
        _normalise(layers, options, first, second)
    elif operator in Activation.__members__:
        if options.get("alpha", 1.0) != 1.0:
            raise ValueError(f"its {operator} has an alpha other than 1")
        layers.append(_open(layers)._replace(activation=Activation[operator]))
    elif first is None:
        raise ValueError(f"its {operator} node has no weights")
    elif operator in ("Min", "Max"):
        for bound in (first,) if second is None else (first, second):
            _bound(layers, bound, 1.0 if operator == "Max" else -1.0)
    elif operator in _ARITHMETIC:
        layers.append(_shifted_or_scaled(_open(layers), operator, first))
    else:
        layers.append(_multiplied(_open(layers), first, second, options))


def _open(layers: list[Layer]) -> Layer:
    """The layer to fold more into: the last, taken off the list, or a new one if that has its activation already."""
    return _identity(len(layers[-1].biases)) if layers[-1].activation else layers.pop()


def _bound(layers: list[Layer], bound: Floats, side: float) -> None:
    """max(x, b) = b + relu(x - b) for the `side` 1, and min(x, b) = b - relu(b - x) for -1."""
    if (side * bound < -_NO_BOUND).all():
        return
    bound, sign = bound.clip(-_NO_BOUND, _NO_BOUND), np.array(side)
    inside = _shifted_or_scaled(_shifted_or_scaled(_open(layers), "Sub", bound), "Mul", sign)
    layers.append(inside._replace(activation=Activation.Relu))
    layers.append(_shifted_or_scaled(_shifted_or_scaled(_open(layers), "Mul", sign), "Add", bound))


def _leak(layers: list[Layer], slope: float) -> None:
    """LeakyRelu(x) = relu(x) - slope * relu(-x)."""
    weights, biases, _ = _open(layers)
    _check_width(2 * len(biases))
    same = np.eye(len(biases))
    layers.append(Layer(np.vstack([weights, -weights]), np.hstack([biases, -biases]), Activation.Relu))
    layers.append(Layer(np.hstack([same, -slope * same]), np.zeros(len(biases))))


def _normalise(layers: list[Layer], options: dict[str, float], gain: Floats | None, shift: Floats | None) -> None:
    """Scaling the values first turns the file's epsilon into ours."""
    scale = np.sqrt(NORMALISING_EPSILON / np.array(max(options.get("epsilon", 1e-5), 1e-20)))
    layers.append(_shifted_or_scaled(_open(layers), "Mul", scale)._replace(activation=Activation.LayerNormalization))
    for operator, operand in (("Mul", gain), ("Add", shift)):
        if operand is not None:
            layers.append(_shifted_or_scaled(_open(layers), operator, operand))


def _multiplied(layer: Layer, weights: Floats, biases: Floats | None, options: dict[str, float]) -> Layer:
    """Gemm gives alpha x B + beta C. MatMul is the same without options."""
    matrix = options.get("alpha", 1.0) * (weights if options.get("transB") else weights.T)
    if options.get("transA") or matrix.ndim != 2 or matrix.shape[1] != len(layer.biases):
        raise ValueError(f"weights of shape {weights.shape} do not fit {len(layer.biases)} values")
    _check_width(len(matrix))
    product = Layer(matrix @ layer.weights, matrix @ layer.biases)
    return _shifted_or_scaled(product, "Add", options.get("beta", 1.0) * biases) if biases is not None else product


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
