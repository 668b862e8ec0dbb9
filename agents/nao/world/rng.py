"""A random number generator for kernels, one for each player.

numba's own generator is shared by all players in a process, so one player's draws would change another's.
"""

import numpy as np

from basics.arrays import Record
from basics.compiled import inner

MODULUS = 2**31 - 1
RNG = np.dtype([("state", np.int64)])  # from 1 to MODULUS - 1


@inner
def uniform(rng: Record) -> float:
    """Return the next number in (0, 1), by the Park-Miller generator."""
    rng.state = rng.state * 48271 % MODULUS
    return float(rng.state / MODULUS)


@inner
def noise(rng: Record, deviation: float) -> float:
    """Return nearly Gaussian noise with this standard deviation.

    It is the sum of three uniform numbers, which has a mean of 1.5 and a variance of 1/4.
    """
    return 2.0 * deviation * (uniform(rng) + uniform(rng) + uniform(rng) - 1.5)
