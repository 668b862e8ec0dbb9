"""What a worker does for one match. It needs nothing from the client's disk, and can send its files back."""

import os
import signal
import subprocess
import tempfile
import time
import traceback
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from basics.errors import UserError, printable
from lab.common.parcels import Parcel, packing, unpack
from lab.common.time_limit import run_with_time_limit
from lab.common.workers import letting_others_run
from lab.league import keeper, over_sockets
from lab.league.league_file import Fixture, Job, League
from lab.league.logs import with_measures
from lab.league.outcome import JOB, LOG, OUTPUT, Outcome, last_words, tactic_report
from lab.league.over_sockets import python_module
from lab.matches.match import new_match, play_cycles, warm_match
from soccer.play_modes import Side
from team.settings.config import TeamConfig


class Kit(NamedTuple):
    """All that a league's matches need. It travels to the workers."""

    league: League
    base: Path  # the league file's folder, where commands run
    teams: dict[str, TeamConfig]  # our own
    record: bool = False
    files: Parcel | None = None  # our teams' files by their absolute paths, for a worker on another machine


def attempt_match(kit: Kit, fixture: Fixture, folder: Path) -> Outcome:
    """Play in the empty `folder`, and leave the outcome there too."""
    started = time.monotonic()
    play = _between_processes if kit.league.needs_sockets(fixture.pair) else _in_process
    try:
        outcome = play(kit, fixture, folder)
    except UserError as error:
        outcome = Outcome(note=str(error))
    if outcome.score:
        outcome = with_measures(outcome, folder / LOG)
    outcome = outcome.model_copy(update={"wall_seconds": time.monotonic() - started})
    outcome.save(folder)
    return outcome


def attempt_far_away(kit: Kit, fixture: Fixture) -> tuple[Outcome, Parcel]:
    """Play on a worker that shares no disk with us. Return the outcome, and the match's files."""
    with packing() as (folder, files):
        outcome = attempt_match(kit, fixture, folder)
    return outcome, files


def _in_process(kit: Kit, fixture: Fixture, folder: Path) -> Outcome:
    """Play between two of our own teams, without sockets, which would cost more than the play."""
    configs = [kit.teams[name] for name in fixture.sides]
    warm_match(*configs)
    try:
        return run_with_time_limit(partial(_simulate, kit, fixture, folder), kit.league.seconds_allowed, "It", *configs)
    except UserError:
        raise
    except Exception as error:  # a fault in a changed team costs this match alone
        (folder / OUTPUT).write_text(traceback.format_exc())
        return Outcome(note=f"A player failed: {printable(repr(error))}. See {OUTPUT}.")


def _simulate(kit: Kit, fixture: Fixture, folder: Path) -> Outcome:
    league = kit.league
    left, right = ({number: kit.teams[name].player(number) for number in league.numbers} for name in fixture.sides)
    match = new_match(left, right, league.duration, league.seed_of(fixture))
    recorded_side = Side.LEFT if fixture.sides[0] == fixture.first else Side.RIGHT
    with match.recording(folder, kit.teams[fixture.first], recorded_side) if kit.record else nullcontext():
        for _ in play_cycles(match, league.duration, folder / LOG):
            pass
    game = match.simulation.game_state
    failed_calls = match.failed_calls(Side.LEFT), match.failed_calls(Side.RIGHT)
    return Outcome(score=(game.score_left, game.score_right), faults=match.faults, failed_calls=failed_calls)


def _between_processes(kit: Kit, fixture: Fixture, folder: Path) -> Outcome:
    """Play over sockets, under `lab.league.keeper`, so that the match leaves no process behind."""
    limit = kit.league.seconds_allowed
    with tempfile.TemporaryDirectory(prefix="eleven-") as scratch, letting_others_run():
        unpack(kit.files or {}, Path(scratch))
        configs = {name: _config_path(kit, name, Path(scratch)) for name in fixture.sides if name in kit.teams}
        job = Job(league=kit.league, base=kit.base, fixture=fixture, configs=configs, record=kit.record)
        (folder / JOB).write_text(job.model_dump_json(indent=1))
        play = [*python_module(over_sockets.__name__), str(folder)]
        status = _run([*python_module(keeper.__name__), str(limit), *play], folder / OUTPUT)
    if status == keeper.TIME_IS_UP:
        why = f"It passed its time limit of {limit:g} s."
    else:
        why = f"Its process ended with status {status}. {last_words(folder / OUTPUT)}"
    left, right = (tactic_report(folder / f"team-{name}.txt") for name in fixture.sides)
    tactics = {"faults": left.faults + right.faults, "failed_calls": (left.failed_calls, right.failed_calls)}
    return (Outcome.find(folder) or Outcome(note=why)).model_copy(update=tactics)


def _config_path(kit: Kit, name: str, mirror: Path) -> Path | None:
    """Return where this worker finds a team's team.yaml, or None for the shipped one."""
    path = kit.teams[name].path
    if not kit.league.teams[name].config:
        return None
    return path if kit.files is None else mirror / mirrored(path)


def mirrored(path: Path) -> str:
    """Return the name that a file has in `Kit.files`."""
    return os.path.normpath(path).lstrip("/")


def _run(command: list[str], output: Path) -> int:
    with (
        output.open("wb") as file,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=file, stderr=file, start_new_session=True) as process,
    ):
        status = process.wait()
        with suppress(OSError):  # in case the keeper itself was killed
            os.killpg(process.pid, signal.SIGKILL)
    return status
