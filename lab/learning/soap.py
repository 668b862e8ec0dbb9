"""SOAP (Vyas et al., 2024): Adam, run along the principal axes of each layer's gradients.

A robot's inputs are strongly correlated, and so are its joints. Plain Adam treats each weight alone and learns slowly.
"""

from collections.abc import Iterable

import torch

_MOMENTUM = 0.9  # Adam's beta 1: the share of the gradients' running mean that one step keeps
_MEMORY = 0.99  # Adam's beta 2: the same for their squares
_STEPS_PER_AXES = 20  # The principal axes are found anew after so many steps.
_TINY = 1e-8


class Soap:
    def __init__(self, parameters: Iterable[torch.Tensor]) -> None:
        self._parts = [_Part(parameter) for parameter in parameters]
        self._steps = 0

    @torch.no_grad()
    def step(self, rate: float) -> None:
        """Move each parameter against its gradient, and clear the gradient."""
        self._steps += 1
        unbiased = rate * (1 - _MEMORY**self._steps) ** 0.5 / (1 - _MOMENTUM**self._steps)
        for part in self._parts:
            part.step(unbiased, new_axes=self._steps % _STEPS_PER_AXES == 1)


class _Part:
    """One matrix of weights, or a vector taken as a column."""

    def __init__(self, parameter: torch.Tensor) -> None:
        self._parameter = parameter
        self._mean = torch.zeros_like(parameter).reshape(len(parameter), -1)
        self._square = torch.zeros_like(self._mean)  # along the axes
        self._spreads = [torch.zeros(size, size) for size in self._mean.shape]  # of rows and of columns
        self._axes = [torch.eye(size) for size in self._mean.shape]

    def step(self, rate: float, new_axes: bool) -> None:
        """Take one step. With the axes L and R of G G' and G' G: W -= rate L (L' mean(G) R / rms(L' G R)) R'."""
        assert self._parameter.grad is not None
        gradient = self._parameter.grad.reshape(self._mean.shape)
        self._parameter.grad = None
        self._mean.lerp_(gradient, 1 - _MOMENTUM)
        self._spreads[0].addmm_(gradient, gradient.T, beta=_MEMORY)
        self._spreads[1].addmm_(gradient.T, gradient, beta=_MEMORY)
        if new_axes:
            self._turn_axes()
        left, right = self._axes
        self._square.lerp_((left.T @ gradient @ right).square(), 1 - _MEMORY)
        change = left @ (left.T @ self._mean @ right / (self._square.sqrt() + _TINY)) @ right.T
        self._parameter.sub_(change.reshape(self._parameter.shape), alpha=rate)

    def _turn_axes(self) -> None:
        axes = [torch.linalg.eigh(spread.double())[1].float() for spread in self._spreads]
        left, right = ((new.T @ old).square() for new, old in zip(axes, self._axes, strict=True))
        self._square = left @ self._square @ right.T
        self._axes = axes
