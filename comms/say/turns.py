"""Turn-taking. A listener hears one team-mate every two cycles, so players speak in turn by number, on server time."""

from soccer.field import CYCLE, TEAM_SIZE

SLOT_SECONDS = 2 * CYCLE
ROUND_SECONDS = TEAM_SIZE * SLOT_SECONDS

_SLOT_HUNDREDTHS = round(SLOT_SECONDS * 100)


def slot_at(time: float) -> int:
    """The server prints hundredths, so whole numbers give every player the same answer."""
    return round(time * 100) // _SLOT_HUNDREDTHS


def speaker_of(slot: int) -> int:
    return slot % TEAM_SIZE + 1


def round_of(slot: int) -> int:
    return slot // TEAM_SIZE


class Turns:
    """Follows the server's clock, and tells in which cycles a slot opens.

    That clock is a drifting 32-bit float, so now and then a slot lasts one cycle only. The next one then stays shut,
    since nobody could hear its speaker.
    """

    def __init__(self) -> None:
        self.slot = -1
        self.opens = False

    def tick(self, time: float) -> None:
        """Call once for every percept."""
        slot = slot_at(time)
        self.opens = slot != self.slot and self.slot >= 0 and not self.opens
        self.slot = slot
