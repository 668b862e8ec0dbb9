"""Fits the settings of `strategy.race` to samples from games, through the very kernels that the players use."""

from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.optimize import minimize

from basics.arrays import Floats, Records
from basics.compiled import kernel
from basics.errors import UserError
from basics.progress import progress
from comms.monitor.log_file import MonitorLog
from lab.fitting.samples import Possession, Race, samples_of
from soccer.competition import Competition, Field
from strategy.on_ball import model_of
from strategy.race import quickest, worth_of
from strategy.settings import Settings

RACE_KEYS = ("race.doubt", "race.momentum", "race.way_round")
WORTH_KEYS = ("worth.chance", "worth.chance_range", "worth.risk", "worth.risk_range", "worth.narrow_angle")
GOAL_MEMORY = 40.0  # s; goals are discounted, and one that comes this much later counts 1/e

# Each half of the logs must show at least this many.
LEAST_RACES = 50
LEAST_GOALS = 4

S = TypeVar("S")


class Fit(NamedTuple):
    """Fitted settings, with their loss by two-fold cross-validation: each half of the logs tests the other's fit."""

    values: dict[str, float]  # fitted to all the logs
    samples: int
    loss_before: float  # with the settings that the fit started from
    loss_after: float


def fit_logs(paths: Sequence[Path], competition: Competition, settings: Settings) -> dict[str, Fit]:
    """Fit the settings under `race` and under `worth` to monitor logs, starting from `settings`."""
    races: tuple[list[Race], list[Race]] = [], []
    possessions: tuple[list[Possession], list[Possession]] = [], []
    goals = [0, 0]
    with progress("Reading logs", len(paths)) as advance:
        for index, path in enumerate(paths):
            log = MonitorLog(path)
            snapshots = iter(log)
            first = next(snapshots)  # after which the log knows its competition
            if log.competition.name != competition.name:
                raise UserError(f"{path} is a log of {log.competition.name}. Give `--platform {log.competition.name}`.")
            new_races, new_possessions = samples_of(chain([first], snapshots), competition, settings)
            half = index % 2
            races[half].extend(new_races)
            possessions[half].extend(new_possessions)
            goals[half] += len({each.goal_time for each in new_possessions if each.next_goal})
            advance()
    if min(map(len, races)) < LEAST_RACES or min(goals) < LEAST_GOALS:
        raise UserError(
            f"These logs show {sum(map(len, races))} races and {sum(goals)} goals. Every second log is a test, "
            f"and each half needs {LEAST_RACES} and {LEAST_GOALS}.\nPlay more games with `eleven league`."
        )
    return {
        "race": fit(RACE_KEYS, race_loss, races, settings),
        "worth": fit(WORTH_KEYS, lambda each, tried: worth_loss(each, competition.field, tried), possessions, settings),
    }


def fit(
    keys: Sequence[str], loss: Callable[[list[S], Settings], float], halves: tuple[list[S], list[S]], start: Settings
) -> Fit:
    """Find the values of the settings `keys` that minimise `loss`, and cross-validate them on the two `halves`."""

    def best(samples: list[S]) -> dict[str, float]:
        fitted = [each for each in start.listed() if each.key in keys]

        def values(vector: Floats) -> dict[str, float]:
            return {setting.key: float(value) for setting, value in zip(fitted, vector, strict=True)}

        bounds = [(setting.low, setting.high) for setting in fitted]
        found = minimize(
            lambda x: loss(samples, start.changed(values(x))), [setting.value for setting in fitted], bounds=bounds
        )
        return values(found.x.round(3))

    first, second = halves
    before = (loss(first, start) + loss(second, start)) / 2
    after = (loss(first, start.changed(best(second))) + loss(second, start.changed(best(first)))) / 2
    return Fit(best(first + second), len(first) + len(second), before, after)


def race_loss(races: list[Race], settings: Settings) -> float:
    """Return the mean log loss of the predicted winners. Tossing a coin would give 0.69."""
    model = model_of(settings)
    leads = []  # s by which each winner was predicted to be first
    for (x, y), left, right, left_won in races:
        lead = quickest(x, y, right, -1.0, model)[0] - quickest(x, y, left, 1.0, model)[0]
        leads.append(lead if left_won else -lead)
    return float(np.logaddexp(0.0, -np.array(leads) / settings.race.doubt).mean())


def worth_loss(possessions: list[Possession], field: Field, settings: Settings) -> float:
    """Return the mean squared error of each position's worth, against the discounted next goal."""
    rows = [(*each.ball, each.next_goal, each.goal_time - each.time) for each in possessions]
    x, y, goal, seconds = np.array(rows).T.copy()
    discounted_goal = goal * np.exp(-seconds / GOAL_MEMORY)
    return float(np.mean((_worths(x, y, field, model_of(settings)) - discounted_goal) ** 2))


@kernel
def _worths(x: Floats, y: Floats, field: Field, models: Records) -> Floats:
    worths = np.empty(len(x))
    for n in range(len(x)):
        worths[n] = worth_of(x[n], y[n], 1.0, field, models[0])
    return worths
