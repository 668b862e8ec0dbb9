"""The verdict on a run of drills, as JSON and for people."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from rich.console import Console

from basics.errors import printable
from lab.common.proportions import PairedDifference
from lab.common.terminal_table import print_table
from lab.drills.outcome import Key, Outcome, Team
from lab.drills.verdict import Tally, Verdict
from lab.matches.faults import distinct_faults, failed_calls_in_words

VERSION = 1
_FAILURES_NAMED = 12
_KEYS_OF_AN_OUTCOME = ("trial", "success", "ending", "seconds", "ball", "ball_is_ours", "failed_calls")


class Summary:
    def __init__(self, outcomes: Mapping[Key, Outcome], seed: int) -> None:
        self._seed = seed
        self._overall = Verdict.of(outcomes)
        self._by_drill = {name: Verdict.of(outcomes, name) for name in dict.fromkeys(key.drill for key in outcomes)}
        self.faults = distinct_faults(fault for outcome in outcomes.values() for fault in outcome.faults)

    def as_json(self) -> dict[str, Any]:
        """Return the verdict on the one drill, or on all together with each one's under `drills`."""
        each = [{"drill": name, **_verdict_json(verdict)} for name, verdict in self._by_drill.items()]
        body = each[0] if len(each) == 1 else _verdict_json(self._overall) | {"drills": each}
        return {"version": VERSION, "seed": self._seed, **body, "faults": self.faults}

    def show(self, console: Console) -> None:
        header = ["Drill", "Successes", "95% interval"]
        header += ["Compared", "Difference", "95% interval"] if self._overall.compared else ["How trials ended"]
        rows = [_row(printable(name), verdict) for name, verdict in self._by_drill.items()]
        if len(rows) > 1:
            rows.append(_row("All together", self._overall))
        print_table(console, [header, *rows])
        for sentence in self._sentences():
            console.out(sentence, highlight=False)

    def _sentences(self) -> Iterator[str]:
        verdict = self._overall
        if paired := verdict.paired:
            yield _comparison_in_words(paired)
        for team, tally in verdict.tallies.items():
            if tally.copies:
                yield (
                    f"{tally.copies} of the {tally.trials} trials of {team} are exact copies of others, and add no"
                    " evidence. More jitter makes trials differ."
                )
            if tally.failed_calls:
                yield failed_calls_in_words(tally.failed_calls, f"the tactic of {team}")
        if verdict.opponent_failed_calls:
            yield failed_calls_in_words(verdict.opponent_failed_calls, "the tactic of --opponent")
        failures = [str(outcome.trial) for outcome in verdict.ours.outcomes if not outcome.success]
        if failures and len(self._by_drill) == 1:
            listed = ", ".join(failures[:_FAILURES_NAMED]) + (", ..." if len(failures) > _FAILURES_NAMED else "")
            yield f"Failed trials: {listed}. Add `--watch {failures[0]}` to see one."


def _row(title: str, verdict: Verdict) -> list[str]:
    low, high = verdict.ours.interval
    row = [title, _share(verdict.ours), f"{low:.0%} to {high:.0%}"]
    if verdict.compared and (paired := verdict.paired):
        low, high = paired.interval
        return [*row, _share(verdict.compared), f"{paired.difference:+.0%}", f"{low:+.0%} to {high:+.0%}"]
    endings = Counter(outcome.ending for outcome in verdict.ours.outcomes)
    return [*row, ", ".join(f"{count} {ending}" for ending, count in endings.most_common())]


def _share(tally: Tally) -> str:
    return f"{tally.successes} of {tally.trials}"


def _comparison_in_words(paired: PairedDifference) -> str:
    if not paired.significant:
        return f"These trials show no difference between {Team.OURS} and {Team.COMPARED} (p = {paired.p_value:.2g})."
    better, worse = (Team.OURS, Team.COMPARED) if paired.difference > 0 else (Team.COMPARED, Team.OURS)
    return f"The team of {better} does better than that of {worse} (p = {paired.p_value:.2g})."


def _verdict_json(verdict: Verdict) -> dict[str, Any]:
    result = _tally_json(verdict.ours) | {"opponent_failed_calls": verdict.opponent_failed_calls}
    if verdict.compared and (paired := verdict.paired):
        result |= {"compare": _tally_json(verdict.compared), "paired": paired._asdict()}
    return result


def _tally_json(tally: Tally) -> dict[str, Any]:
    return {
        "trials": tally.trials,
        "successes": tally.successes,
        "interval": tally.interval,
        "copies": tally.copies,
        "failed_calls": tally.failed_calls,
        "outcomes": [{key: getattr(outcome, key) for key in _KEYS_OF_AN_OUTCOME} for outcome in tally.outcomes],
    }
