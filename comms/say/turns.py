"""Turn-taking. A listener hears few speakers at once, so players speak in turn by number, on server time."""

from soccer.competition import Competition
from soccer.competitions import SIMSPARK

SLOT_SECONDS = SIMSPARK.slot_seconds
_LATEST = 1e9  # seconds; a time beyond it is damaged


def slot_at(time: float, competition: Competition = SIMSPARK) -> int:
    """Servers print hundredths, so whole numbers give every player the same answer."""
    return round(time * 100) // round(competition.slot_seconds * 100) if abs(time) < _LATEST else 0


def speaker_of(slot: int, competition: Competition = SIMSPARK) -> int:
    return slot % competition.team_size + 1


class Turns:
    """Follows the server's clock, and tells in which cycles a slot opens.

    That clock is a drifting 32-bit float, so now and then a slot lasts one cycle only. The next one then stays shut,
    since nobody could hear its speaker.
    """

    def __init__(self, competition: Competition) -> None:
        self._competition = competition
        self.slot = -1
        self.opens = False

    def tick(self, time: float) -> None:
        """Call once for every percept."""
        slot = slot_at(time, self._competition)
        self.opens = slot != self.slot and self.slot >= 0 and not self.opens
        self.slot = slot
