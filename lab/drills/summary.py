"""The outcomes of a run, as JSON and for people."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from rich.console import Console

from basics.errors import printable
from lab.common.proportions import PairedDifference, paired_difference, rate_interval
from lab.common.terminal_table import print_table
from lab.drills.journal import Key
from lab.drills.run import COMPARED, OURS
from lab.drills.trial import Outcome
from lab.matches.faults import distinct_faults

VERSION = 1
_FAILURES_NAMED = 12


class Summary:
    """Where a method takes a drill's name, None stands for all of them together."""

    def __init__(self, outcomes: Mapping[Key, Outcome], seed: int) -> None:
        self._outcomes, self._seed = outcomes, seed
        self._drills = list(dict.fromkeys(key.drill for key in outcomes))
        self._compares = any(key.team == COMPARED for key in outcomes)

    @property
    def faults(self) -> tuple[str, ...]:
        """Of users' tactics, each once."""
        return distinct_faults(fault for outcome in self._outcomes.values() for fault in outcome.faults)

    def as_json(self) -> dict[str, Any]:
        """Of the one drill; or of all together, with each under `drills`."""
        each = [{"drill": name, **self._json(name)} for name in self._drills]
        body = each[0] if len(each) == 1 else self._json(None) | {"drills": each}
        return {"version": VERSION, "seed": self._seed, **body, "faults": self.faults}

    def show(self, console: Console) -> None:
        names: list[str | None] = [*self._drills, None] if len(self._drills) > 1 else [*self._drills]
        header = ["Drill", "Successes", "95% interval"]
        header += ["Compared", "Difference", "95% interval"] if self._compares else ["How trials ended"]
        print_table(console, [header, *map(self._row, names)])
        if self._compares:
            console.out(_verdict(self._difference(None)), highlight=False)
        if len(names) == 1 and (failed := [str(each.trial) for each in self._of(None, OURS) if not each.success]):
            listed = ", ".join(failed[:_FAILURES_NAMED]) + ", ..." * (len(failed) > _FAILURES_NAMED)
            console.out(f"Failed trials: {listed}. Add `--watch {failed[0]}` to see one.", highlight=False)

    def _of(self, drill: str | None, team: str) -> list[Outcome]:
        return [each for key, each in self._outcomes.items() if key.team == team and drill in (None, key.drill)]

    def _difference(self, drill: str | None) -> PairedDifference:
        return paired_difference(*([each.success for each in self._of(drill, team)] for team in (OURS, COMPARED)))

    def _json(self, drill: str | None) -> dict[str, Any]:
        result = _team_json(self._of(drill, OURS))
        if self._compares:
            result |= {"compare": _team_json(self._of(drill, COMPARED)), "paired": self._difference(drill)._asdict()}
        return result

    def _row(self, drill: str | None) -> list[str]:
        ours = self._of(drill, OURS)
        low, high = rate_interval(_successes(ours), len(ours))
        row = [printable(drill or "All together"), _share(ours), f"{low:.0%} to {high:.0%}"]
        if not self._compares:
            return [
                *row,
                ", ".join(f"{count} {ending}" for ending, count in Counter(o.ending for o in ours).most_common()),
            ]
        difference = self._difference(drill)
        low, high = difference.interval
        return [*row, _share(self._of(drill, COMPARED)), f"{difference.difference:+.0%}", f"{low:+.0%} to {high:+.0%}"]


def _successes(outcomes: Sequence[Outcome]) -> int:
    return sum(outcome.success for outcome in outcomes)


def _share(outcomes: Sequence[Outcome]) -> str:
    return f"{_successes(outcomes)} of {len(outcomes)}"


def _team_json(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    entries = [{key: value for key, value in each._asdict().items() if key != "faults"} for each in outcomes]
    interval = rate_interval(_successes(outcomes), len(outcomes))
    return {"trials": len(outcomes), "successes": _successes(outcomes), "interval": interval, "outcomes": entries}


def _verdict(paired: PairedDifference) -> str:
    if not paired.significant:
        return f"These trials show no difference between {OURS} and {COMPARED} (p = {paired.p_value:.2g})."
    better, worse = (OURS, COMPARED) if paired.difference > 0 else (COMPARED, OURS)
    return f"The team of {better} does better than that of {worse} (p = {paired.p_value:.2g})."
