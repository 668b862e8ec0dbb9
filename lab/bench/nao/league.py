"""Ten very short matches of eleven against eleven in a row: whether memory grows, and whether a process is left."""

import tempfile
from contextlib import suppress
from pathlib import Path

from basics.extras import require
from lab.bench import Options


def run(options: Options) -> dict[str, float]:
    require("lab")
    import psutil

    from lab.league.league_file import League, TeamEntry
    from lab.league.results import open_results
    from lab.league.runner import run_league

    def measure() -> None:
        """Note the megabytes of this process and its worker, which are all that outlive a match."""
        with suppress(psutil.NoSuchProcess):
            processes = [psutil.Process(), *psutil.Process().children()]
            held.append(sum(each.memory_info().rss for each in processes) / 2**20)

    def runs_in(folder: str, process: psutil.Process) -> bool:
        with suppress(psutil.Error):
            return any(folder in word for word in process.cmdline())
        return False

    held: list[float] = []
    team = TeamEntry(config=str(options.config.absolute()) if options.config else None)
    league = League(teams={"a": team, "b": team}, games=2 if options.quick else 10, duration=1, seed=options.seed)
    with tempfile.TemporaryDirectory(prefix="eleven-league-") as scratch, open_results(Path(scratch)) as results:
        run_league(league, Path(scratch), results, worker_count=1, after_each=measure)
        return {
            "league_finished_matches": sum(bool(each.outcome.score) for each in results.played().values()),
            "league_memory_mb": held[-1],
            "league_memory_growth_mb": held[-1] - held[0],
            "league_orphans": sum(runs_in(scratch, process) for process in psutil.process_iter()),
        }
