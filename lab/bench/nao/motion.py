"""The motions of every robot type that the team fields, on the arena or a real server."""

import math
import statistics
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from agents.intents import GoTo, Stand
from agents.motion.requests import Gait, Halt, Walk
from basics.progress import progress
from lab.bench import Options
from lab.rig import errands
from lab.rig.robots import robot_settings
from lab.rig.trial import Trial, open_rig
from soccer.field import CYCLE, HALF_LENGTH
from soccer.geometry import Point, wrap
from soccer.nao import HEAD, ROBOT_TYPES
from team.settings.config import load_config

DOWN = 0.3  # m; a head below this counts as down
Figures = dict[str, float]


class Series:
    """Gives fresh trials, and counts the self-collision fouls in all of them."""

    def __init__(self, new_trial: Callable[[int], Trial], seed: int, quick: bool) -> None:
        self._new_trial = new_trial
        self._seed = 1000 * seed
        self._quick = quick
        self._last: Trial | None = None
        self._fouls = 0

    def count(self, full: int) -> int:
        return max(full // 5, 1) if self._quick else full

    def trial(self) -> Trial:
        self._fouls = self.fouls
        self._seed += 1
        self._last = self._new_trial(self._seed)
        return self._last

    @property
    def fouls(self) -> int:
        return self._fouls + (self._last.rig.self_collisions if self._last else 0)


def run(options: Options) -> Figures:
    """Measure each type. Those not fielded get only the short checks. The learned run is in `eleven bench run`."""
    fielded = set(load_config(options.config).robot_types.values())
    short_checks = [speeds, get_ups, long_kicks]
    all_checks = [*short_checks, measured_kicks, conducting, falls]
    plan = {robot_type: all_checks if robot_type in fielded else short_checks for robot_type in ROBOT_TYPES}
    figures: Figures = {}
    with progress("motion", sum(map(len, plan.values()))) as advance:
        for robot_type, measures in plan.items():
            settings = robot_settings(options.config, robot_type)
            with open_rig(robot_type, options.server) as rig:
                quick = options.quick or robot_type not in fielded
                series = Series(partial(Trial, rig, settings), options.seed, quick)
                for measure in measures:
                    figures |= {f"type{robot_type}_{name}": value for name, value in measure(series).items()}
                    advance(note=f"type {robot_type}, {measure.__name__}")
                figures[f"type{robot_type}_self_collisions"] = series.fouls
    return figures


def speeds(series: Series) -> Figures:
    """Measure the head's best speed, or the torso's best rate of turn, over 5 s of an 8 s walk."""
    requests = {
        "forward_m_s": Walk(9.0, 0.0, 0.0, Gait.SPRINT),
        "backward_m_s": Walk(-9.0, 0.0, 0.0),
        "sideways_m_s": Walk(0.0, 9.0, 0.0),
        "turn_deg_s": Walk(0.0, 0.0, 99.0),
    }
    figures = {}
    window = round(5 / CYCLE)
    for name, request in requests.items():
        trial = series.trial()
        trial.settle()
        heads = []
        headings = [trial.rig.pose.heading]
        while trial.seconds < 8:
            trial.move(request if not trial.fallen else Halt())
            heads.append(trial.rig.part(HEAD).position[:2])
            headings.append(headings[-1] + wrap(trial.rig.pose.heading - headings[-1]))
        if request.turn:
            figures[name] = math.degrees(max(b - a for a, b in zip(headings, headings[window:], strict=False))) / 5
        else:
            figures[name] = max(map(math.dist, heads, heads[window:])) / 5
    return figures


def get_ups(series: Series) -> Figures:
    """Measure falls in all directions. A get-up works if the head goes down only once, and the robot walks off."""
    count = max(series.count(40), 4)
    downs = []  # s that the head was down, in each fall
    worked = 0
    for index in range(count):
        trial = series.trial()
        trial.settle()
        heights: list[float] = []
        trial.watch = lambda _: heights.append(trial.rig.part(HEAD).position[2])  # noqa: B023 (used in this turn only)
        trial.topple(math.tau * index / count)
        walked = 0
        while walked < 60 and trial.seconds < 12:
            trial.move(Walk(0.5, 0.0, 0.0), get_up=True)
            walked = 0 if trial.fallen or trial.motion.busy else walked + 1
        if min(heights) < DOWN:
            downs.append(CYCLE * sum(height < DOWN for height in heights))
            worked += walked == 60 and downs[-1] < 3 and sum(a > 0.42 >= b for a, b in pairwise(heights)) == 1
    return {"down_per_fall_s": statistics.mean(downs), "get_up_share": worked / len(downs)}


def _kick(series: Series, distance: float) -> tuple[float, Point, bool]:
    """Kick from 1 m behind the ball. Return the seconds to contact, where it stops, and whether the robot falls."""
    trial = series.trial()
    attempt = errands.kick(trial, errands.set_ball(trial, 1.0), trial.random.uniform(-0.15, 0.15), distance)
    fell, _ = errands.recover(trial)
    return attempt.seconds, attempt.ball.to_local(trial.rig.resting_place()), fell


def long_kicks(series: Series) -> Figures:
    seconds, rests, fell = zip(*(_kick(series, 30.0) for _ in range(series.count(20))), strict=True)
    return {
        "long_kick_m": statistics.mean(rest.length for rest in rests),
        "long_kick_aside_m": statistics.mean(abs(rest.y) for rest in rests),
        "long_kick_fall_share": statistics.fmean(fell),
        "approach_s": statistics.mean(seconds),
    }


def measured_kicks(series: Series) -> Figures:
    count = series.count(20)
    distances = [3 + 7 * (index + 0.5) / count for index in range(count)]
    _, rests, fell = zip(*(_kick(series, distance) for distance in distances), strict=True)
    misses = [rest.distance_to(Point(distance, 0.0)) for rest, distance in zip(rests, distances, strict=True)]
    return {"kick_miss_m": statistics.mean(misses), "kick_fall_share": statistics.fmean(fell)}


def conducting(series: Series) -> Figures:
    """Measure the ball's speed towards the goal over 15 s, from a standing start 0.5 m behind it."""
    ways = []
    for _ in range(series.count(5)):
        trial = series.trial()
        errands.set_ball(trial, 0.5)
        ways.append(errands.conduct(trial, Point(HALF_LENGTH, 0.0), 15.0))
    return {"conduct_m_s": statistics.mean(ways) / 15.0}


def falls(series: Series) -> Figures:
    """Count falls while the robot gets a new random target every 1 to 5 s. One order in four is a sudden stop."""
    trial = series.trial()
    minutes = series.count(10)
    count = 0
    errands.look_round(trial)
    while trial.seconds < 60 * minutes:
        x, y, heading, seconds, stop = trial.random.uniform((-12, -7, -math.pi, 1, 0), (12, 7, math.pi, 5, 4)).tolist()
        for _ in range(round(seconds / CYCLE)):
            stood = not trial.fallen
            trial.follow(Stand() if stop < 1 else GoTo(Point(x, y), heading))
            count += stood and trial.fallen
    return {"falls_per_10_min": count * 10 / minutes}
