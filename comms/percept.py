"""The parts of a percept that every server has. Each platform's own percept adds the senses of its robot."""

from typing import NamedTuple, Protocol

from soccer.play_modes import PlayMode


class GameState(NamedTuple):
    time: float  # s on the referee's clock
    mode: PlayMode | None  # None for a mode that this version does not know
    score_left: int
    score_right: int


class Heard(NamedTuple):
    """One say message, as a robot hears it."""

    team: str  # the speaker's team; empty where the server does not label messages
    game_time: float  # s on the referee's clock
    direction: float | None  # rad, towards the speaker, in the team's frame; None for the robot's own message
    text: str


class AnyPercept(Protocol):
    """What code may read from a percept without knowing which server sent it."""

    @property
    def time(self) -> float:
        """The seconds since the server started."""

    @property
    def game(self) -> GameState: ...

    @property
    def heard(self) -> tuple[Heard, ...]: ...
