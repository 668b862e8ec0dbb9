"""Which trial of a run is meant, and how it ended."""

from enum import StrEnum
from typing import NamedTuple


class Team(StrEnum):
    """A team that is put through a drill. The value is the flag that names its configuration."""

    OURS = "--config"
    COMPARED = "--compare"


class Key(NamedTuple):
    drill: str
    team: Team
    trial: int


class Ending(StrEnum):
    GOAL = "goal"
    GOAL_AGAINST = "goal against"
    ZONE = "ball in the zone"
    OUR_RESTART = "our restart"
    THEIR_RESTART = "their restart"
    TIME = "time"


class Outcome(NamedTuple):
    trial: int  # counts from 1
    success: bool
    ending: Ending
    seconds: float  # of game time
    ball: tuple[float, float]  # where it was at the end, in our frame
    ball_is_ours: bool  # we scored, have the restart, or touched it last
    faults: tuple[str, ...] = ()  # what went wrong in users' tactics, each kind once
    failed_calls: int = 0  # of our tactic
    opponent_failed_calls: int = 0
    fingerprint: str = ""  # of the exact last state; trials with the same one are copies. Empty if it is not known.
