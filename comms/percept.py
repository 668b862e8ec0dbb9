"""What every server's percept has. Each platform's own percept adds the senses of its robot."""

from typing import NamedTuple, Protocol

from soccer.play_modes import PlayMode


class GameState(NamedTuple):
    time: float
    mode: PlayMode | None  # None for a mode that this version does not know
    score_left: int
    score_right: int


class Heard(NamedTuple):
    team: str  # empty where the server does not label messages
    game_time: float
    direction: float | None  # to the speaker, in the team's frame; None for the robot's own message
    text: str


class AnyPercept(Protocol):
    @property
    def time(self) -> float:
        """Since the server started."""

    @property
    def game(self) -> GameState: ...

    @property
    def heard(self) -> tuple[Heard, ...]: ...
