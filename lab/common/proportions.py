"""Success rates and their 95% intervals. None has zero width, even when every trial ends alike."""

import math
from collections.abc import Sequence
from typing import NamedTuple

_Z = 1.959964  # standard deviations that hold 95% of a normal distribution
ALPHA = 0.05  # the significance level


class PairedDifference(NamedTuple):
    difference: float  # the first rate less the second
    interval: tuple[float, float]
    only_first: int  # trials in which only the first succeeded
    only_second: int
    p_value: float
    significant: bool


def rate_interval(successes: float, trials: int) -> tuple[float, float]:
    """Return Wilson's score interval of the success rate."""
    centre = (successes + _Z**2 / 2) / (trials + _Z**2)
    margin = _Z * math.sqrt(successes * (trials - successes) / trials + _Z**2 / 4) / (trials + _Z**2)
    return max(centre - margin, 0.0), min(centre + margin, 1.0)


def paired_difference(first: Sequence[bool], second: Sequence[bool]) -> PairedDifference:
    """Compare two teams' successes on the same starts.

    The difference is significant only if Bonett and Price's interval and McNemar's exact test both say so.
    """
    wins = sum(a and not b for a, b in zip(first, second, strict=True))
    losses = sum(b and not a for a, b in zip(first, second, strict=True))
    count = len(first) + 2
    won = (wins + 1) / count
    lost = (losses + 1) / count
    margin = _Z * math.sqrt((won + lost - (won - lost) ** 2) / count)
    low = max(won - lost - margin, -1.0)
    high = min(won - lost + margin, 1.0)
    tail = sum(math.comb(wins + losses, fewer) for fewer in range(min(wins, losses) + 1))
    p_value = min(1.0, 2 * tail / 2 ** (wins + losses))
    significant = p_value < ALPHA and not low <= 0 <= high
    return PairedDifference((wins - losses) / len(first), (low, high), wins, losses, p_value, significant)
