"""Summing attempts up: each figure with its 95% interval, and how two robots differ on the same attempts."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.stats import binom

from lab.common.proportions import ALPHA, paired_difference, rate_interval
from lab.skills.measure import SUCCESS, Attempt, Figure, Measure

SUCCESSES = Figure("success", "The attempt succeeded", is_share=True)


class Estimate(NamedTuple):
    value: float
    interval: tuple[float, float] | None  # There is none for a median of fewer than six values.
    attempts: int  # How many gave a value.


class Summary(NamedTuple):
    figures: dict[str, Estimate]
    failures: dict[str, int]  # How many attempts failed for each cause, the commonest first.


def figures_of(measure: Measure) -> tuple[Figure, ...]:
    return (SUCCESSES, *measure.figures)


def summarise(measure: Measure, attempts: Sequence[Attempt]) -> Summary:
    figures = {}
    for figure in figures_of(measure):
        values = [value for attempt in attempts if (value := value_of(attempt, figure)) is not None]
        if values and figure.is_share:
            figures[figure.name] = Estimate(
                float(np.mean(values)), rate_interval(sum(values), len(values)), len(values)
            )
        elif values:
            figures[figure.name] = median_of(values)
    failures = Counter(attempt.outcome for attempt in attempts if attempt.outcome != SUCCESS)
    return Summary(figures, dict(failures.most_common()))


def differences(measure: Measure, first: Sequence[Attempt], second: Sequence[Attempt]) -> dict[str, Estimate]:
    """Return the first robot's figures less the second's, over the attempts in which both have a value."""
    found = {}
    for figure in figures_of(measure):
        pairs = [(value_of(one, figure), value_of(other, figure)) for one, other in zip(first, second, strict=True)]
        known = [(one, other) for one, other in pairs if one is not None and other is not None]
        if known and figure.is_share:
            paired = paired_difference([bool(one) for one, _ in known], [bool(other) for _, other in known])
            found[figure.name] = Estimate(paired.difference, paired.interval, len(known))
        elif known:
            found[figure.name] = median_of([one - other for one, other in known])
    return found


def is_significant(difference: Estimate) -> bool:
    return difference.interval is not None and not difference.interval[0] <= 0 <= difference.interval[1]


def value_of(attempt: Attempt, figure: Figure) -> float | None:
    return float(attempt.outcome == SUCCESS) if figure is SUCCESSES else attempt.values.get(figure.name)


def median_of(values: Sequence[float]) -> Estimate:
    """Return the median with its confidence interval.

    The interval lies between two of the values, chosen by their ranks, so it assumes no shape of distribution.
    """
    ordered = sorted(values)
    rank = int(binom.ppf(ALPHA / 2, len(ordered), 0.5))
    interval = (ordered[rank - 1], ordered[-rank]) if rank > 0 else None
    return Estimate(float(np.median(ordered)), interval, len(ordered))
