"""Turn-taking. A listener hears few speakers at once, so players speak in turn by number, on server time."""

from soccer.competition import Competition

_LATEST = 1e9  # seconds; a time beyond it is damaged


def speaker_of(slot: int, competition: Competition) -> int:
    return slot % competition.team_size + 1


class Turns:
    """Follows the server's clock, and tells in which cycles a slot opens.

    That clock is a drifting 32-bit float, so now and then a slot lasts one cycle only. The next one then stays shut,
    since nobody could hear its speaker.
    """

    def __init__(self, competition: Competition) -> None:
        self._hundredths = round(competition.slot_seconds * 100)
        self.slot = -1
        self.opens = False

    def tick(self, time: float) -> None:
        """Call once for every percept. Servers print hundredths, so whole numbers give all players the same slot."""
        slot = round(time * 100) // self._hundredths if abs(time) < _LATEST else 0
        self.opens = slot != self.slot and self.slot >= 0 and not self.opens
        self.slot = slot
