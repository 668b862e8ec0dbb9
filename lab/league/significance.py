"""Whether the differences in a fixed number of games show that one team is better."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

_LEVELS = 50  # that fractional differences are rounded to, for the exact test


class Difference(NamedTuple):
    mean: float  # per game
    interval: tuple[float, float] | None  # None for too few games
    p_value: float
    significant: bool


def judge(differences: Sequence[float], alpha: float, step: float = 1.0) -> Difference:
    """Judge the mean difference. It is significant only if Student's interval leaves out 0 and the exact test agrees.

    The interval alone would do for many goals. But three wins by 1:0 have no spread, and it would call them certain.
    So the spread is at least that of games which all ended alike, but for two that went a `step` either way.
    """
    count = len(differences)
    mean = float(np.mean(differences)) if differences else 0.0
    p_value = sign_flip_p_value(differences)
    if count < 2:
        return Difference(mean, None, p_value, False)
    spread = max(float(np.std(differences, ddof=1)), step * math.sqrt(2 / (count + 1)))
    margin = float(stdtrit(count - 1, 1 - alpha / 2)) * spread / math.sqrt(count)
    return Difference(mean, (mean - margin, mean + margin), p_value, p_value < alpha and abs(mean) > margin)


def sign_flip_p_value(differences: Sequence[float]) -> float:
    """Return the chance of a total at least this far from 0, if each game could as well have gone the other way."""
    whole = all(each == round(each) for each in differences)
    scale = 1.0 if whole else _LEVELS / max(map(abs, differences))
    counts = [round(each * scale) for each in differences]
    chances = np.ones(1)  # of each total, from the lowest possible to the highest
    for size in map(abs, counts):
        chances = (np.pad(chances, (0, 2 * size)) + np.pad(chances, (2 * size, 0))) / 2
    totals = np.arange(len(chances)) - len(chances) // 2
    return min(1.0, float(chances[np.abs(totals) >= abs(sum(counts))].sum()))
