"""Taking turns. A listener hears few speakers at once, so players speak one by one, in the order of their numbers.

The server's time is cut into slots, each of which belongs to one player. A round has one slot for every player.
"""

from soccer.competition import Competition

_LATEST_TIME = 1e9  # s; a time beyond it comes from a damaged percept


def speaker_of(slot: int, competition: Competition) -> int:
    """Return the shirt number of the player who may speak in `slot`."""
    return slot % competition.team_size + 1


class Turns:
    """Follows the server's clock, and tells in which cycles a slot opens.

    That clock is a drifting 32-bit float, so now and then a slot lasts one cycle only. The next one then stays shut,
    since nobody could hear its speaker.
    """

    def __init__(self, competition: Competition) -> None:
        self._slot_hundredths = round(competition.slot_seconds * 100)
        self.slot = -1  # until the first percept
        self.opens = False  # whether this is the cycle in which the slot's player speaks

    def tick(self, time: float) -> None:
        """Call once for every percept. Servers print hundredths, so whole numbers give all players the same slot."""
        slot = round(time * 100) // self._slot_hundredths if abs(time) < _LATEST_TIME else 0
        is_new_slot = slot != self.slot and self.slot >= 0
        opened_last_cycle = self.opens
        self.opens = is_new_slot and not opened_last_cycle
        self.slot = slot
