"""A player's own random numbers, for kernels. numba's generator would be shared by all players in a process."""

import numpy as np

from basics.arrays import Record
from basics.compiled import inner

MODULUS = 2**31 - 1
DICE = np.dtype([("state", np.int64)])  # from 1 to MODULUS - 1


@inner
def uniform(dice: Record) -> float:
    """The next number in (0, 1), by the Park-Miller generator."""
    dice.state = dice.state * 48271 % MODULUS
    return float(dice.state / MODULUS)


@inner
def noise(dice: Record, deviation: float) -> float:
    """Nearly Gaussian: the sum of three uniform numbers, whose variance is 1/4."""
    return 2.0 * deviation * (uniform(dice) + uniform(dice) + uniform(dice) - 1.5)
