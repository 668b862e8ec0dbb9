"""What a league takes from the monitor log of a match."""

from collections import Counter
from pathlib import Path

from basics.errors import UserError
from basics.progress import progress
from basics.resuming import digest
from lab.analysis.analyser import analyse_log
from lab.analysis.measures import measure_all
from lab.analysis.report import Report
from lab.league.league_file import Fixture
from lab.league.outcome import LOG, Outcome
from lab.league.results import Played, Results


def with_measures(outcome: Outcome, log: Path) -> Outcome:
    """Return `outcome` with the measures and the fingerprint of its log, or unchanged if the log cannot be read."""
    try:
        report = analyse_log(log, quiet=True)
    except UserError:
        return outcome
    measures = outcome.measures or measure_all(report)
    return outcome.model_copy(update={"measures": measures, "fingerprint": _fingerprint(report)})


def measured(results: Results, keep: bool) -> dict[Fixture, Played]:
    """Return all played matches, with their measures.

    What an earlier release did not store is read from the logs. With `keep`, it is then stored for good.
    """
    played = results.played()
    alike = Counter(_appearance(fixture, each.outcome) for fixture, each in played.items())

    def lacks_something(fixture: Fixture) -> bool:
        outcome, folder = played[fixture]
        may_be_a_copy = outcome.fingerprint is None and alike[_appearance(fixture, outcome)] > 1
        return bool(outcome.score) and (may_be_a_copy or not outcome.measures) and (folder / LOG).exists()

    if unread := list(filter(lacks_something, played)):
        with progress("Reading logs", len(unread)) as advance:
            for fixture in unread:
                outcome, folder = played[fixture]
                played[fixture] = Played(with_measures(outcome, folder / LOG), folder)
                if keep:
                    results.record(fixture, *played[fixture])
                advance()
    return played


def _appearance(fixture: Fixture, outcome: Outcome) -> str:
    return repr((fixture.sides, outcome.score, outcome.measures))


def _fingerprint(report: Report) -> str:
    """Return a digest of the ball's course and of each robot's distance. It is empty if no robot moved."""
    distances = [report.players[shirt].distance for side in report.threat for shirt in report.shirts(side)]
    return digest(repr((report.score, report.ball_course, distances))) if any(distances) else ""
