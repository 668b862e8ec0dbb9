"""Measuring the figures that players plan with. `eleven train` notes them in the network's file."""

import math

import numpy as np

from agents.settings import PlayerSettings
from agents.skills.measured import Measured
from lab.skills.attempts import Plan, make_attempts, values_of
from lab.skills.measure import Attempt, Conditions
from lab.skills.running import STRAIGHT_EVERY

_SHORTEST_STRIKE = 2.0  # m that are asked for
_SHORTEST_KICK = 3.0
_LONGEST_STRIKE = 40.0
_BRAKING_SHARE = 0.7  # of an emergency stop's. A runner follows a falling order less sharply.
_LEAST_BRAKING = 0.5  # m/s^2
_DEVIATION_PER_MEDIAN = 1.48  # A normal distribution's standard deviation, over its median absolute deviation.


def measure_abilities(skill: str, settings: PlayerSettings, count: int) -> Measured:
    """Measure the robot's "run", "walk", "strike" or "kick" in `count` attempts of each kind."""

    def attempts(name: str, length: float | None = None) -> list[Attempt]:
        return make_attempts(Plan(name, Conditions(length), count), settings)

    if skill in ("run", "walk"):
        sprints = make_attempts(Plan("run", attempts=count, every=STRAIGHT_EVERY), settings)
        if skill == "walk":
            return Measured(run_speed=_median(sprints, "speed"))
        braking = _BRAKING_SHARE * _median(attempts("stop"), "braking")
        return Measured(run_speed=_median(sprints, "speed"), run_braking=max(braking, _LEAST_BRAKING))
    if skill == "strike":
        longest = _median(attempts("strike", _LONGEST_STRIKE), "length")
        shortest = _median(attempts("strike", _SHORTEST_STRIKE), "length")
        return Measured(shortest_strike=min(shortest, longest), longest_strike=longest)
    kicks = attempts("kick")
    longest = _median(kicks, "length")
    length_errors = np.abs(np.array(values_of(kicks, "length")) / longest - 1)
    return Measured(
        running_kick_scatter=min(_DEVIATION_PER_MEDIAN * float(np.median(length_errors)), 1.0),
        shortest_running_kick=min(_median(attempts("kick", _SHORTEST_KICK), "length"), longest),
        longest_running_kick=longest,
        running_kick_delay=max(_median(kicks, "seconds") - _median(attempts("strike"), "seconds"), 0.0),
        running_kick_error=_DEVIATION_PER_MEDIAN * math.radians(_median(kicks, "error_deg")),
    )


def _median(attempts: list[Attempt], figure: str) -> float:
    """Return the median of a figure, but always more than 0, which would mean that the robot lacks the skill."""
    return max(float(np.median(values_of(attempts, figure))), 0.01)
