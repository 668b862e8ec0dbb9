"""Fit the settings of `strategy.race` to samples, through the very kernels that the players use."""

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
GOAL_MEMORY = 40.0  # seconds: a goal that comes this much later counts 1/e
LEAST_RACES, LEAST_GOALS = 50, 4  # in each half of the logs

S = TypeVar("S")


class Fit(NamedTuple):
    """The losses are on logs that the values were not fitted to: each half of the logs is judged by the other's fit."""

    values: dict[str, float]  # fitted to all the logs
    samples: int
    loss_before: float
    loss_after: float


def fit_logs(paths: Sequence[Path], competition: Competition, settings: Settings) -> dict[str, Fit]:
    """The fits of `race` and `worth`, starting from `settings`."""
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
            found = samples_of(chain([first], snapshots), competition, settings)
            races[index % 2].extend(found[0])
            possessions[index % 2].extend(found[1])
            goals[index % 2] += len({each.goal_time for each in found[1] if each.next_goal})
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
    def best(samples: list[S]) -> dict[str, float]:
        dials = [each for each in start.listed() if each.key in keys]

        def values(vector: Floats) -> dict[str, float]:
            return {dial.key: float(value) for dial, value in zip(dials, vector, strict=True)}

        bounds = [(dial.low, dial.high) for dial in dials]
        found = minimize(
            lambda x: loss(samples, start.changed(values(x))), [dial.value for dial in dials], bounds=bounds
        )
        return values(found.x.round(3))

    first, second = halves
    before = (loss(first, start) + loss(second, start)) / 2
    after = (loss(first, start.changed(best(second))) + loss(second, start.changed(best(first)))) / 2
    return Fit(best(first + second), len(first) + len(second), before, after)


def race_loss(races: list[Race], settings: Settings) -> float:
    """The mean log loss of the predicted winner. A coin has 0.69."""
    model, leads = model_of(settings), []
    for (x, y), left, right, left_won in races:
        lead = quickest(x, y, right, -1.0, model)[0] - quickest(x, y, left, 1.0, model)[0]
        leads.append(lead if left_won else -lead)
    return float(np.logaddexp(0.0, -np.array(leads) / settings.race.doubt).mean())


def worth_loss(possessions: list[Possession], field: Field, settings: Settings) -> float:
    """The mean squared error against the next goal, which counts less the later it comes."""
    x, y, goal, seconds = np.array(
        [(*each.ball, each.next_goal, each.goal_time - each.time) for each in possessions]
    ).T.copy()
    return float(np.mean((_worths(x, y, field, model_of(settings)) - goal * np.exp(-seconds / GOAL_MEMORY)) ** 2))


@kernel
def _worths(x: Floats, y: Floats, field: Field, models: Records) -> Floats:
    worths = np.empty(len(x))
    for n in range(len(x)):
        worths[n] = worth_of(x[n], y[n], 1.0, field, models[0])
    return worths
