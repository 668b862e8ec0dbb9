"""Plays the matches that a league still lacks, spread over Dask workers."""

import hashlib
from collections.abc import Callable, Iterator
from pathlib import Path

from distributed import as_completed

from basics.errors import UserError, printable
from basics.progress import progress
from lab.common.cluster import cluster
from lab.common.fresh_process import in_fresh_process
from lab.league.attempt import attempt_match
from lab.league.league_file import Fixture, Job, League
from lab.league.outcome import Outcome
from lab.league.results import Results


def run_league(
    league: League,
    base: Path,
    results: Results,
    workers: int | None = None,
    scheduler: str | None = None,
    retry: bool = False,
    after_each: Callable[[], None] = lambda: None,
) -> None:
    """`base` is the league file's folder. With `retry`, crashed matches are played again."""
    results.hold_to(_conditions(league, base))
    matches = results.folder.resolve() / "matches"
    _adopt_unrecorded(league, results, matches)
    played = results.played()
    waiting = [each for each in league.fixtures if each not in played or (retry and not played[each].outcome.score)]
    if not waiting:
        return
    if not scheduler and (_own_configs(league, base) or not league.server.command):
        in_fresh_process(_compile, league, base)
    jobs = [Job(league=league, base=base, fixture=fixture) for fixture in waiting]
    total = len(league.fixtures)
    with progress("Matches", total, total - len(waiting)) as advance:
        for fixture, outcome, folder in _spread(jobs, matches, workers, scheduler):
            results.record(fixture, outcome, folder)
            score = "{}:{}".format(*outcome.score) if outcome.score else "crashed against"
            advance(note=f" {score} ".join(fixture.sides))
            after_each()


def _spread(
    jobs: list[Job], matches: Path, workers: int | None, scheduler: str | None
) -> Iterator[tuple[Fixture, Outcome, Path]]:
    with cluster(workers and min(workers, len(jobs)), scheduler) as client:
        futures = {
            client.submit(attempt_match, job, matches, pure=False, priority=-order): job.fixture
            for order, job in enumerate(jobs)
        }
        for future in as_completed(futures):
            try:
                outcome, folder = future.result()
            except Exception as error:  # whatever became of the worker, no match was played
                raise UserError(
                    f"A Dask worker failed: {printable(repr(error))}.\nIt needs Eleven and the league's folders"
                    " at the same paths as here. Run the league again to go on."
                ) from error
            yield futures.pop(future), outcome, folder


def _adopt_unrecorded(league: League, results: Results, matches: Path) -> None:
    """Matches that ended just as an earlier run was killed."""
    finished = {fixture for fixture, each in results.played().items() if each.outcome.score}
    missing = {fixture.label: fixture for fixture in league.fixtures if fixture not in finished}
    for folder in sorted(matches.glob("*")):
        fixture = missing.get(folder.name.rpartition(".")[0])
        if fixture and (outcome := Outcome.find(folder)) and outcome.score:
            results.record(missing.pop(fixture.label), outcome, folder)


def _own_configs(league: League, base: Path) -> dict[str, Path | None]:
    return {name: base / t.config if t.config else None for name, t in league.teams.items() if not t.command}


def _conditions(league: League, base: Path) -> dict[str, object]:
    """All that bears on a result. Loading our teams' files here also finds a mistake before any match starts."""
    conditions = league.model_dump(include={"duration", "players", "seed", "server"})
    conditions |= {f"teams.{name}": entry.model_dump() for name, entry in league.teams.items()}
    return conditions | {
        f"the configuration of {name}": _digest(path) for name, path in _own_configs(league, base).items()
    }


def _digest(path: Path | None) -> str:
    from team.settings.config import load_config

    config = load_config(path)
    files = [file for file in config.file.files(config.path) if file.is_file()]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def _compile(league: League, base: Path) -> None:
    """Once, or every worker would do it within its first match's time limit."""
    from arena.ports.server import warm_up
    from team.processes.warming import warm_team
    from team.settings.config import load_config

    for path in set(_own_configs(league, base).values()) or [None]:
        warm_team(load_config(path), also=warm_up)
