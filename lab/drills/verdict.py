"""What the trials of a run show. A trial that is an exact copy of another adds no evidence."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lab.common.copies import without_copies
from lab.common.proportions import PairedDifference, paired_difference, rate_interval
from lab.drills.outcome import Key, Outcome, Team


class Tally(NamedTuple):
    """One team's trials."""

    outcomes: Sequence[Outcome]

    @property
    def trials(self) -> int:
        return len(self.outcomes)

    @property
    def successes(self) -> int:
        return sum(outcome.success for outcome in self.outcomes)

    @property
    def copies(self) -> int:
        """How many trials repeat an earlier one exactly."""
        return self.trials - len(without_copies(self.outcomes, lambda outcome: outcome.fingerprint))

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% interval of the success rate, as wide as the number of different trials makes it."""
        different = self.trials - self.copies
        return rate_interval(self.successes * different / self.trials, different)

    @property
    def failed_calls(self) -> int:
        return sum(outcome.failed_calls for outcome in self.outcomes)


class Verdict(NamedTuple):
    ours: Tally
    compared: Tally | None

    @staticmethod
    def of(outcomes: Mapping[Key, Outcome], drill: str | None = None) -> "Verdict":
        """Return the verdict on one drill, or on all together. Both teams' outcomes are in the same order."""
        ours, compared = (
            [outcome for key, outcome in outcomes.items() if key.team is team and drill in (None, key.drill)]
            for team in (Team.OURS, Team.COMPARED)
        )
        return Verdict(Tally(ours), Tally(compared) if compared else None)

    @property
    def tallies(self) -> dict[Team, Tally]:
        return {Team.OURS: self.ours} | ({Team.COMPARED: self.compared} if self.compared else {})

    @property
    def paired(self) -> PairedDifference | None:
        """Our success rate less that of the compared team, if there is one."""
        if self.compared is None:
            return None
        pairs = list(zip(self.ours.outcomes, self.compared.outcomes, strict=True))
        pairs = without_copies(pairs, lambda pair: pair[0].fingerprint + pair[1].fingerprint)
        return paired_difference([ours.success for ours, _ in pairs], [other.success for _, other in pairs])

    @property
    def opponent_failed_calls(self) -> int:
        return sum(outcome.opponent_failed_calls for tally in self.tallies.values() for outcome in tally.outcomes)
