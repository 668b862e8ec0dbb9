"""Whether a run of goal differences shows that one team is better."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit


class Difference(NamedTuple):
    mean: float  # goals per game
    interval: tuple[float, float] | None  # None for fewer than two games
    p_value: float
    significant: bool


def judge(differences: Sequence[int], alpha: float) -> Difference:
    """Significant only if Student's interval leaves out 0 and the exact test agrees.

    The interval alone would do for many goals. But three wins by 1:0 have no spread, and it would call them certain.
    """
    count, mean = len(differences), float(np.mean(differences)) if differences else 0.0
    p_value = sign_flip_p_value(differences)
    if count < 2:
        return Difference(mean, None, p_value, False)
    margin = float(stdtrit(count - 1, 1 - alpha / 2) * np.std(differences, ddof=1) / math.sqrt(count))
    return Difference(mean, (mean - margin, mean + margin), p_value, p_value < alpha and abs(mean) > margin)


def sign_flip_p_value(differences: Sequence[int]) -> float:
    """The chance of a total at least this far from 0, if each game could as well have gone the other way."""
    chances = np.ones(1)  # of each total, from the lowest possible to the highest
    for size in map(abs, differences):
        chances = (np.pad(chances, (0, 2 * size)) + np.pad(chances, (2 * size, 0))) / 2
    totals = np.arange(len(chances)) - len(chances) // 2
    return min(1.0, float(chances[np.abs(totals) >= abs(sum(differences))].sum()))
