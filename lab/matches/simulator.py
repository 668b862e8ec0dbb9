"""What a match in one process needs of a server: physics, referee and senses, with no sockets."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

from comms.action import Action
from comms.monitor.snapshot import Snapshot, Triple
from comms.percept import GameState
from soccer.geometry import Point, Pose
from soccer.play_modes import PlayMode, Side


class Simulator(Protocol):
    """One seed and the same calls always give the same match. A robot is known by its slot, a small integer.

    Places are in the world frame, where the left team defends negative x.
    """

    def join(self, team_name: str, number: int, robot_type: int) -> int:
        """Create a robot and return its slot. The first team plays on the left.

        Raises `UserError` where the server would refuse the robot.
        """

    def leave(self, slot: int) -> None: ...

    def side(self, slot: int) -> Side: ...

    def step(self, actions: Mapping[int, Action]) -> dict[int, Any]:
        """Take the robots' answers to the last percepts, and return the next percepts."""

    @property
    def game_state(self) -> GameState: ...

    @property
    def ball(self) -> Triple: ...

    @property
    def last_touch(self) -> Side | None:
        """The team that touched the ball last."""

    def snapshot(self) -> Snapshot:
        """Return what a monitor would know now. Its fouls are those since the last call."""

    def log(self, path: Path | None) -> AbstractContextManager[Callable[[], None]]:
        """Yield `record()`, to call after every step. It writes the server's monitor log, unless `path` is None."""

    def stand_robot(self, slot: int, pose: Pose) -> None:
        """Put a robot upright and at rest."""

    def place_ball(self, position: Triple, velocity: Triple) -> None: ...

    def set_play_mode(self, mode: PlayMode, spot: Point | None = None) -> None:
        """Set the play mode. A restart is taken from `spot`."""
