"""What a measure of a skill is: a way to make one attempt, and the figures that sum many attempts up."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from lab.skills.solo import Solo

SUCCESS = "success"  # Any other outcome says why the attempt failed.
FALL = "a fall"


class Conditions(NamedTuple):
    """What the user may choose of an attempt."""

    length: float | None = None  # m that the ball or the robot should go. None asks for the measure's own choice.
    ball_speed: float = 0.0  # m/s at which the ball rolls, in a random direction, when the robot sets off


class Attempt(NamedTuple):
    outcome: str
    values: Mapping[str, float]  # By the name of the figure. One that this attempt could not give is left out.


class Figure(NamedTuple):
    name: str
    meaning: str  # With its unit.
    is_share: bool = False  # Its values are 0 or 1, and are summed up by their mean. The others are by their median.


class Measure(NamedTuple):
    attempt: Callable[[Solo, int, Conditions], Attempt]  # It is given the attempt's number, from 1.
    figures: tuple[Figure, ...]
    attempts: int  # How many there are unless the user says otherwise.
    conditions: tuple[str, ...] = ()  # The fields of `Conditions` that it reads.


UPRIGHT = Figure("upright", "The robot did not fall", is_share=True)
