"""Runs episodes on a real server that may crash or be restarted, between two episodes or in the middle of one."""

import sys
import time
from collections.abc import Callable
from typing import TypeVar

from basics.errors import UserError
from lab.matches.server_address import ServerAddress
from lab.rig.base import Rig
from lab.rig.server import ServerLost, ServerRig

RESTART_SECONDS = 120.0  # how long a lost server may take to come back
MOST_TRIES = 5  # of one episode, which may itself be what brings the server down

T = TypeVar("T")


class LastingRig:
    """A rig that joins its server again. The server must be there at first, so a wrong address fails at once."""

    def __init__(self, robot_type: int, address: ServerAddress) -> None:
        self._address = address
        self._rig = ServerRig(robot_type, address)

    def run(self, episode: Callable[[Rig], T]) -> T:
        """Run an episode. If it loses its server, run it again from its start once the server is back."""
        for _ in range(MOST_TRIES - 1):
            try:
                return episode(self._rig)
            except ServerLost as loss:
                print(f"{loss} Waiting up to {RESTART_SECONDS:.0f} s for it to come back.", file=sys.stderr)
                self._rejoin()
        return episode(self._rig)

    def close(self) -> None:
        self._rig.close()

    def _rejoin(self) -> None:
        self._rig.close()
        deadline = time.monotonic() + RESTART_SECONDS
        while time.monotonic() < deadline:
            try:
                self._rig = ServerRig(self._rig.robot_type, self._address)
                return
            except UserError:
                time.sleep(0.5)
        raise UserError(f"The server at {self._address.host} did not come back. Start it, and run the same command.")
