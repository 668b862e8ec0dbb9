"""A limit of wall time for work in this thread, so that a user's endless loop ends a trial and not the whole run."""

from collections.abc import Callable
from typing import TypeVar

from team.processes.time_limit import run_limited
from team.settings.config import TeamConfig

T = TypeVar("T")


def run_with_time_limit(work: Callable[[], T], seconds: float, what: str, *teams: TeamConfig) -> T:
    """Return the result of `work`, in which `teams` play. Raises a UserError that names `what` and the line that hung.

    The work may take `seconds` of wall time. It ends sooner if one call of a team's tactic does not return.
    """
    return run_limited(work, seconds, what, [team.file.supervisor.hang_seconds for team in teams])
