"""A test that may be looked at after every game, and stopped as soon as it has an answer: testing by betting.

Games count in rounds of two, one on each side. Between equal teams a round's difference x is as likely as -x. A gambler
who multiplies his capital by 1 + tanh(b x) after each round then plays a fair game, whatever b he derives from the
sizes of the differences. By Ville's inequality the chance that he ever has 1 / alpha times his stake is under alpha.
The stake is shared between cautious and bold gamblers, half of them on each team.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

from basics.arrays import Floats
from lab.league.significance import Difference

_BOLDNESS = np.array([0.25, 0.5, 1.0, 2.0])  # b, times the root mean square of the differences so far
_BETS = np.concatenate([_BOLDNESS, -_BOLDNESS])
_CANDIDATES = 201  # true differences that are tried for the interval


class Sequential(NamedTuple):
    rounds: int  # that were needed; all of them while there is no answer
    difference: Difference  # over those rounds
    negligible: bool = False  # the difference is shown to be too small to matter

    @property
    def decided(self) -> bool:
        return self.difference.significant or self.negligible


def judge_sequentially(rounds: Sequence[float], alpha: float, step: float, negligible: float = 0.0) -> Sequential:
    """Test `rounds`, which are mean differences in the order of play. Rounds after the first answer change nothing.

    There is an answer when the difference is significant, or lies within `negligible` of 0.
    """
    if not rounds:
        return Sequential(0, Difference(0.0, None, 1.0, False))
    values = np.array(rounds)
    bar = -np.log(alpha)  # the log of the capital that counts as significant
    capital = _log_capital(values)
    significant = capital >= bar
    small = np.zeros(len(values), bool)
    if negligible:
        counts = np.arange(1, len(values) + 1)
        inside = np.abs(np.cumsum(values) / counts) + _least_margin(step, counts) < negligible
        small = inside & (np.minimum(_log_capital(values - negligible), _log_capital(values + negligible)) >= bar)
    count = int(np.argmax(significant | small)) + 1 if (significant | small).any() else len(values)
    p_value = min(1.0, float(np.exp(-capital[:count].max())))
    interval = _interval(values[:count], bar, step)
    difference = Difference(float(values[:count].mean()), interval, p_value, bool(significant[count - 1]))
    return Sequential(count, difference, bool(small[count - 1]))


def _log_capital(differences: Floats) -> Floats:
    """Return the log of the gamblers' capital after each round, from a stake of 1. Rounds run along the last axis."""
    sizes = np.sqrt(np.cumsum(differences**2, axis=-1) / np.arange(1, differences.shape[-1] + 1))
    wagers = np.multiply.outer(_BETS, np.divide(differences, sizes, out=np.zeros_like(sizes), where=sizes > 0))
    each_gambler = np.cumsum(np.log(2) - np.logaddexp(0, -2 * wagers), axis=-1)
    capital: Floats = logsumexp(each_gambler, axis=0, b=1 / len(_BETS))
    return capital


def _interval(differences: Floats, bar: float, step: float) -> tuple[float, float] | None:
    """Return the range of true differences against which the gamblers would not have won, or None if it is open."""
    mean = float(differences.mean())
    reach = 4 * float(differences.std()) + step
    candidates = mean + np.linspace(-reach, reach, _CANDIDATES)
    kept = _log_capital(differences - candidates[:, None])[:, -1] < bar
    if kept[0] or kept[-1]:
        return None
    margin = _least_margin(step, len(differences))
    low = candidates[kept].min(initial=mean - margin)
    high = candidates[kept].max(initial=mean + margin)
    return float(low), float(high)


def _least_margin(step: float, rounds: Any) -> Any:
    """Return the margin by the rule of three: what never happened in n games may still happen in 3 of every n."""
    return 3 * step / (2 * rounds)
