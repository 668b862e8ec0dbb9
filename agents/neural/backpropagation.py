"""Back-propagation (Rumelhart, Hinton and Williams, 1986), compiled, for learning during a match."""

from agents.neural.network import Activation, forward
from basics.arrays import Floats, Ints
from basics.compiled import inner, lean_kernel

# The activations whose derivative follows from their value alone.
LEARNABLE = (Activation.Identity, Activation.Relu, Activation.Elu, Activation.Tanh, Activation.Sigmoid)


@lean_kernel
def learn(shapes: Ints, parameters: Floats, values: Floats, wanted: Floats, rate: float, gradients: Floats) -> float:
    """Take one step of gradient descent, so that the inputs at the start of `values` give outputs nearer `wanted`.

    Returns the loss before the step. `gradients` is scratch space, as long as `values` and laid out like it.
    """
    forward(shapes, parameters, values)
    outputs_at = len(values) - len(wanted)
    loss = _huber_loss(values[outputs_at:], wanted, gradients[outputs_at:])

    weights_at = len(parameters)
    for layer in range(len(shapes) - 1, -1, -1):
        inputs, outputs = shapes[layer, 0], shapes[layer, 1]
        inputs_at = outputs_at - inputs
        weights_at -= (inputs + 1) * outputs
        _descend(shapes[layer], parameters[weights_at:], values[inputs_at:], gradients[inputs_at:], rate)
        outputs_at = inputs_at
    return loss


@inner
def _huber_loss(outputs: Floats, wanted: Floats, gradients: Floats) -> float:
    """Return Huber's loss, and write its gradient.

    It is e^2 / 2 for each error e up to 1, and |e| - 1/2 beyond, so that one bad sample does little harm.
    """
    loss = 0.0
    for index in range(len(wanted)):
        error = outputs[index] - wanted[index]
        gradients[index] = min(max(error, -1.0), 1.0)
        loss += gradients[index] * (error - gradients[index] / 2)
    return loss


@inner
def _descend(shape: Ints, parameters: Floats, values: Floats, gradients: Floats, rate: float) -> None:
    """Update one layer y = f(W x + b), and pass the gradient of the loss L back from y to x.

    With delta = f'(y) dL/dy: dL/dx = W' delta, W -= rate delta x', and b -= rate delta.
    `values` begins with x and y, `gradients` with dL/dx and dL/dy, and `parameters` with W and b.
    """
    inputs, outputs, activation = shape[0], shape[1], shape[2]
    for column in range(inputs):
        gradients[column] = 0.0
    for row in range(outputs):
        weights = parameters[row * inputs :]
        delta = gradients[inputs + row] * _derivative(values[inputs + row], activation)
        for column in range(inputs):
            gradients[column] += weights[column] * delta
            weights[column] -= rate * delta * values[column]
        parameters[inputs * outputs + row] -= rate * delta


@inner
def _derivative(y: float, activation: int) -> float:
    """Return the activation's derivative at the place where its value is `y`."""
    if activation == Activation.Relu.value:
        return 1.0 if y > 0.0 else 0.0
    if activation == Activation.Elu.value:
        return min(y + 1.0, 1.0)
    if activation == Activation.Tanh.value:
        return 1.0 - y * y
    if activation == Activation.Sigmoid.value:
        return y * (1.0 - y)
    return 1.0
