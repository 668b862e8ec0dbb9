"""Back-propagation (Rumelhart, Hinton and Williams, 1986), compiled, for learning during a match."""

from agents.neural.network import Activation, forward
from basics.arrays import Floats, Ints
from basics.compiled import inner, lean_kernel

LEARNABLE = (Activation.Identity, Activation.Relu, Activation.Elu, Activation.Tanh, Activation.Sigmoid)


@lean_kernel
def learn(shapes: Ints, parameters: Floats, values: Floats, wanted: Floats, rate: float, errors: Floats) -> float:
    """One step of gradient descent from the inputs at the start of `values`. Returns the loss before it.

    The loss is Huber's: e^2 / 2 for each error e up to 1, and |e| - 1/2 beyond, so one bad sample does little harm.
    `errors` is scratch space, as long as `values`.
    """
    forward(shapes, parameters, values)
    end, last, loss = len(values), len(parameters), 0.0
    for index in range(len(wanted)):
        error = values[end - len(wanted) + index] - wanted[index]
        slope = errors[end - len(wanted) + index] = min(max(error, -1.0), 1.0)
        loss += slope * (error - slope / 2)
    for layer in range(len(shapes) - 1, -1, -1):
        inputs, outputs = shapes[layer, 0], shapes[layer, 1]
        end, last = end - outputs, last - (inputs + 1) * outputs
        _descend(shapes[layer], parameters[last:], values[end - inputs :], errors[end - inputs :], rate)
    return loss


@inner
def _descend(shape: Ints, parameters: Floats, values: Floats, errors: Floats, rate: float) -> None:
    """d = f'(y) dL/dy; then dL/dx = W' d, W -= rate d x' and b -= rate d."""
    inputs, outputs = shape[0], shape[1]
    for column in range(inputs):
        errors[column] = 0.0
    for row in range(outputs):
        weights, delta = parameters[row * inputs :], errors[inputs + row] * _slope(values[inputs + row], shape[2])
        for column in range(inputs):
            errors[column] += weights[column] * delta
            weights[column] -= rate * delta * values[column]
        parameters[inputs * outputs + row] -= rate * delta


@inner
def _slope(y: float, activation: int) -> float:
    """The activation's derivative, from its value."""
    if activation == Activation.Relu.value:
        return 1.0 if y > 0.0 else 0.0
    if activation == Activation.Elu.value:
        return min(y + 1.0, 1.0)
    if activation == Activation.Tanh.value:
        return 1.0 - y * y
    if activation == Activation.Sigmoid.value:
        return y * (1.0 - y)
    return 1.0
