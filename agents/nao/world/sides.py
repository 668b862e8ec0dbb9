"""Notices that the teams have changed ends at half-time, which a server may do without telling the players."""

import math

from comms.percept import GameState
from soccer.play_modes import Phase

# In the break the referee lets no robot into the opponents' half, and at the kick-off only into the centre circle.
_OVER_THE_LINE = 0.1  # m beyond the halfway line that still count as our half
_CIRCLE = 2.4  # m; the centre circle's radius, with a margin
_VIEWS = 5  # in a row, since the first few may come before the referee has cleared the halves


class SideWatch:
    """Watches, after the half-time whistle, for this robot standing in what it takes to be the opponents' half.

    The referee would not leave it there, so that half must now be its own.
    """

    def __init__(self) -> None:
        self.watching = False
        self._views = 0  # in a row that put the robot where it may not be
        self._circle = 0.0  # m; the radius round the centre spot in which the robot may be

    def follow(self, game: GameState, phase: Phase) -> None:
        """Start or stop watching. Call this whenever the play mode changes."""
        in_break = phase is Phase.BEFORE_KICK_OFF and game.time > 0.0
        self.watching = in_break or (self.watching and phase is Phase.KICK_OFF)
        self._circle = _CIRCLE if phase is Phase.KICK_OFF else 0.0
        self._views = 0

    def has_swapped(self, x: float, y: float, uncertainty: float) -> bool:
        """Take the robot's position in the team's frame, and return whether the ends have changed.

        Call this while `watching`, for each view that agrees with the pose and has a flag or a post in it.
        """
        beyond = min(x - _OVER_THE_LINE, math.hypot(x, y) - self._circle)
        self._views = self._views + 1 if beyond > 2.0 * uncertainty else 0
        return self._views == _VIEWS
