"""Whether threat predicts goals, and how often a team is called different from itself.

It reads the monitor logs in `--data`, or else plays some games of the team against itself. The threat's weights are
fitted to every other game, and all that is said of them is measured on the rest.
"""

import sys
import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from basics.arrays import Floats
from basics.errors import UserError
from basics.progress import progress
from comms.monitor.events import Kind, is_open
from comms.monitor.log_file import MonitorLog
from lab.analysis import threat
from lab.analysis.analyser import Analyser
from lab.analysis.measures import MEASURES, Values, measure_all
from lab.bench import Options
from lab.common.proportions import ALPHA
from lab.league.sequential import judge_sequentially
from lab.league.significance import judge
from lab.matches.match import play_match
from lab.matches.teams import SHIPPED, other_team
from soccer.play_modes import Side
from team.settings.config import load_config

_LEAST_GAMES = 4
_RIDGE = 1.0  # keeps the weights finite where there are few goals


class _Game(NamedTuple):
    measures: Values
    moments: Floats  # a row for each team at each moment: 1, then its `threat.Position`
    goal_followed: Floats  # 1 or 0 for each row; NaN where the log ends too soon to tell
    signed_seconds: Floats  # of each row; negative for the right team's

    def difference(self, measure: str) -> float:
        left, right = self.measures[measure]
        return left - right


def run(options: Options) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        logs = sorted(options.data.rglob("*.log*")) if options.data else []
        logs = logs if len(logs) >= _LEAST_GAMES else _play_logs(options, Path(scratch))
        with progress("Logs", len(logs)) as advance:
            games = []
            for log in logs:
                games.append(_read(log))
                advance()
    return _prediction(games[::2], games[1::2]) | _false_alarms(games, 5 if options.quick else 1000, options.seed)


def _play_logs(options: Options, folder: Path) -> list[Path]:
    print(f"Playing games, since --data does not name a folder of {_LEAST_GAMES} logs or more.", file=sys.stderr)
    ours = load_config(options.config)
    theirs = other_team(str(options.config or SHIPPED), ours)
    count, duration = (_LEAST_GAMES, 1.0) if options.quick else (24, 300.0)
    logs = [folder / f"{game:02}.log.gz" for game in range(count)]
    for game, log in enumerate(logs):
        play_match(ours.players(), theirs.players(), duration, options.seed * 1000 + game, log)
    return logs


def _read(path: Path) -> _Game:
    log = MonitorLog(path)
    analyser = None
    moments = []
    for before, snapshot in pairwise(log):
        analyser = analyser or Analyser(str(path), log.competition)
        analyser.add(before)
        if is_open(before.game.mode) and 0 < (seconds := snapshot.game.time - before.game.time) < 1:
            for team in Side:
                position = threat.position_of(before, team, team is analyser.on_left, log.competition.field)
                moments.append((before.game.time, team.sign * seconds, 1.0, *position))
    if analyser is None:
        raise UserError(f"{path} has only one frame.")
    analyser.add(snapshot)
    report = analyser.finish()
    table = np.array(moments).reshape(-1, 3 + len(threat.WEIGHTS))
    times = table[:, 0]
    signed_seconds = table[:, 1]
    followed = np.zeros(len(table))
    for goal in (event for event in report.events if event.kind is Kind.GOAL):
        soon = (times < goal.time) & (goal.time <= times + threat.HORIZON)
        followed[soon & (np.sign(signed_seconds) == goal.side.sign)] = 1.0
    followed[times > report.end - threat.HORIZON] = np.nan
    return _Game(measure_all(report), table[:, 2:], followed, signed_seconds)


def _prediction(fitted_to: Sequence[_Game], others: Sequence[_Game]) -> dict[str, float]:
    weights = _fit(
        np.vstack([each.moments for each in fitted_to]), np.hstack([each.goal_followed for each in fitted_to])
    )
    goals = [game.difference("goals") for game in others]
    refitted = [float(expit(game.moments @ weights) @ game.signed_seconds) / threat.HORIZON for game in others]
    figures = {
        "threat_games_fitted": len(fitted_to),
        "threat_games_tested": len(others),
        "threat_goals_tested": sum(sum(game.measures["goals"]) for game in others),
        "threat_expected_goals_tested": sum(sum(game.measures["threat"]) for game in others),
        "threat_refitted_correlation": _correlation(refitted, goals),
    }
    figures |= {f"threat_weight_{name}": w for name, w in zip(("bias", *threat.Position._fields), weights, strict=True)}
    return figures | {
        f"{name}_correlation": _correlation([game.difference(name) for game in others], goals)
        for name in ("threat", "territory", "shots")
    }


def _fit(moments: Floats, followed: Floats) -> Floats:
    """Return the weights of a logistic regression with a ridge penalty."""
    known = ~np.isnan(followed)
    moments = moments[known]
    followed = followed[known]

    def loss(weights: Floats) -> tuple[float, Floats]:
        log_odds = moments @ weights
        value = np.logaddexp(0, log_odds).sum() - followed @ log_odds + _RIDGE * weights @ weights / 2
        return value, moments.T @ (expit(log_odds) - followed) + _RIDGE * weights

    weights: Floats = minimize(loss, np.zeros(moments.shape[1]), jac=True).x
    return weights


def _correlation(first: Sequence[float], second: Sequence[float]) -> float:
    return float(np.corrcoef(first, second)[0, 1]) if np.std(first) and np.std(second) else np.nan


def _false_alarms(games: Sequence[_Game], leagues: int, seed: int) -> dict[str, float]:
    """Count false alarms in leagues of a team against itself, which are drawn from the games.

    Each game keeps its sides, and the teams take turns.
    The sequential test looks after every round of 200 games. The fixed test looks once, after 20.
    """
    random = np.random.default_rng(seed)
    figures = {}
    for name in ("goals", "threat"):
        drawn = random.choice([game.difference(name) for game in games], (leagues, 100, 2)) * (1, -1)
        step = MEASURES[name].step
        sequential = [judge_sequentially(each.mean(axis=1).tolist(), ALPHA, step).decided for each in drawn]
        fixed = [judge(each[:10].ravel().tolist(), ALPHA, step).significant for each in drawn]
        figures[f"false_alarms_{name}_sequential"] = float(np.mean(sequential))
        figures[f"false_alarms_{name}_fixed"] = float(np.mean(fixed))
    return figures
