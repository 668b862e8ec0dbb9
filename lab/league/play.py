"""Plays the match whose job is in a folder, and leaves the outcome there: `python -m lab.league.play FOLDER`"""

import sys
import time
from pathlib import Path

from basics.errors import UserError
from lab.league.league_file import Job
from lab.league.outcome import JOB, LOG, Outcome
from lab.league.over_sockets import play_over_sockets


def play(folder: Path) -> Outcome:
    job = Job.model_validate_json((folder / JOB).read_bytes())
    league = job.league
    any_command = league.server.command or any(league.teams[name].command for name in job.fixture.sides)
    try:
        return play_over_sockets(job, folder) if any_command or not league.server.sync else _in_process(job, folder)
    except UserError as error:
        return Outcome(note=str(error))


def _in_process(job: Job, folder: Path) -> Outcome:
    """Two of our own teams on the arena need no sockets, which would cost more than the play."""
    from lab.matches.match import play_match
    from team.settings.config import load_config

    configs = [load_config(job.config_of(name), name=name) for name in job.fixture.sides]
    left, right = ({number: each.player(number) for number in job.league.numbers} for each in configs)
    return Outcome(
        score=play_match(left, right, job.league.duration, job.league.seed_of(job.fixture), folder / LOG).score
    )


if __name__ == "__main__":
    started, match_folder = time.monotonic(), Path(sys.argv[1])
    play(match_folder).model_copy(update={"wall_seconds": time.monotonic() - started}).save(match_folder)
