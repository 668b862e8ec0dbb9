"""The way onto the field, which all players share: one at a time, trying again until the server lets them in."""

from collections.abc import Callable

import trio

from agents.settings import PlayerSettings
from basics.errors import UserError
from comms.framing import ProtocolError
from comms.simspark.commands import scene_command
from team.connection.backoff import Backoff
from team.connection.handshake import Joined, Refused, join
from team.connection.link import ConnectionLost, connect

# How long to wait for a percept. A sync server stands still meanwhile if the link has stalled, so it starts short.
_FIRST_PATIENCE, _LONGEST_PATIENCE = 1.5, 12.0
# The server wants robots to come and go in different cycles, and a loaded one takes a tenth of a second for each.
_AFTER_ARRIVAL, _AFTER_DEPARTURE = 0.01, 0.25


class Entrance:
    def __init__(self, host: str, port: int, wait: float) -> None:
        """The first player keeps trying for `wait` seconds. Once one has joined, all keep trying for ever."""
        self._host, self._port, self._address = host, port, f"{host}:{port}"
        self._give_up_at = trio.current_time() + wait
        self._door = trio.StrictFIFOLock()  # the server takes one new robot at a time
        self._opens_at = trio.current_time()
        self._admitted: set[int] = set()

    def note_departure(self) -> None:
        self._opens_at = trio.current_time() + _AFTER_DEPARTURE

    async def admit(self, number: int, settings: PlayerSettings, warn: Callable[[str, str], None]) -> Joined:
        """Raises UserError if no server turns up at the start, or if it refuses this player the first time."""
        backoff, patience, reported = Backoff(), _FIRST_PATIENCE, ""
        while True:
            try:
                joined = await self._enter(number, settings, patience)
            except (ConnectionLost, ProtocolError) as error:
                cause = str(error).rstrip(".")
                if isinstance(error, Refused) and number not in self._admitted:
                    raise self._refusal(number, settings) from None
                if not self._admitted and trio.current_time() >= self._give_up_at:
                    raise self._no_server(cause) from None
                if cause != reported and (self._admitted or isinstance(error, ProtocolError)):
                    warn("cannot join yet", f"{self._address}: {cause}")
                reported, patience = cause, min(2 * patience, _LONGEST_PATIENCE)
                await trio.sleep(backoff.wait_after_failure(trio.current_time()))
            else:
                self._admitted.add(number)
                return joined

    async def _enter(self, number: int, settings: PlayerSettings, patience: float) -> Joined:
        async with self._door:
            while trio.current_time() < self._opens_at:
                await trio.sleep_until(self._opens_at)
            connection = await connect(self._host, self._port, scene_command(settings.robot_type))
            try:
                joined = await join(connection, number, settings.team_name, patience)
            except BaseException:
                connection.close()
                self.note_departure()
                raise
            self._opens_at = max(self._opens_at, trio.current_time() + _AFTER_ARRIVAL)
            return joined

    def _no_server(self, cause: str) -> UserError:
        return UserError(
            f"No SimSpark server answers at {self._address}: {cause}.\n"
            "Start one, give another --host or --port, or run `eleven play`, which needs no server."
        )

    def _refusal(self, number: int, settings: PlayerSettings) -> UserError:
        causes = f"number {number} is taken, or the team's quota of robot type {settings.robot_type} is used up"
        if not self._admitted:
            causes = f"this is a third team, {causes}"
        return UserError(
            f"The server at {self._address} refused `init` for player {number} of {settings.team_name}: {causes}.\n"
            "Stop the other players, give another --name or --players, or restart the server."
        )
