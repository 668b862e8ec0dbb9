"""Noticing that the teams have changed ends at half-time. A server that is set to do so tells the players nothing."""

import math

from comms.percept import GameState
from soccer.play_modes import Phase

# In the break the referee lets no robot into the opponents' half, and at the kick-off only into the centre circle.
_OVER_THE_LINE, _CIRCLE = 0.1, 2.4  # metres
_VIEWS = 5  # since the first may come before the referee has cleared the halves


class SideWatch:
    """A robot that the referee leaves standing in the opponents' half, after the half-time whistle, is in its own."""

    def __init__(self) -> None:
        self.watching = False
        self._views = 0  # in a row that put the robot where it may not be
        self._circle = 0.0

    def follow(self, game: GameState, phase: Phase) -> None:
        """Call when the play mode changes."""
        in_break = phase is Phase.BEFORE_KICK_OFF and game.time > 0.0
        self.watching = in_break or (self.watching and phase is Phase.KICK_OFF)
        self._circle, self._views = _CIRCLE * (phase is Phase.KICK_OFF), 0

    def has_swapped(self, x: float, y: float, uncertainty: float) -> bool:
        """Call while `watching`, for each view that agrees with the pose and has a flag or a post in it."""
        beyond = min(x - _OVER_THE_LINE, math.hypot(x, y) - self._circle)
        self._views = self._views + 1 if beyond > 2.0 * uncertainty else 0
        return self._views == _VIEWS
