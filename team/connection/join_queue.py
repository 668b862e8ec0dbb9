"""The way onto the field, which all players share: one at a time, trying again until the server lets them in."""

from collections.abc import Callable

import trio

from agents.platform import Joining, Platform
from agents.settings import PlayerSettings
from basics.errors import UserError
from basics.lone_error import lone_error
from comms.framing import ProtocolError
from comms.recognising import PROBE, platform_answering
from team.connection.backoff import Backoff
from team.connection.handshake import Joined, Refused, first_frame, join
from team.connection.link import ConnectionLost, HungUp, connect

# How long to wait for a percept. A sync server stands still meanwhile if the link has stalled, so it starts short.
_FIRST_PATIENCE, _LONGEST_PATIENCE = 1.5, 12.0
# The server wants robots to come and go in different cycles, and a loaded one takes a tenth of a second for each.
_AFTER_ARRIVAL, _AFTER_DEPARTURE = 0.01, 0.25
_SUSPICIOUS_SILENCE = 3.0  # after which the first player asks whether this is the other platform's server


class JoinQueue:
    def __init__(self, platform: Platform, host: str, port: int, wait: float) -> None:
        """The first player keeps trying for `wait` seconds. Once one has joined, all keep trying for ever."""
        self._platform, self._host, self._port, self._address = platform, host, port, f"{host}:{port}"
        self._give_up_at = trio.current_time() + wait
        self._turn = trio.StrictFIFOLock()  # the server takes one new robot at a time
        self._next_turn_at = trio.current_time()
        self._accepted: set[int] = set()
        self._server_may_be_new = True

    def note_departure(self) -> None:
        self._next_turn_at, self._server_may_be_new = trio.current_time() + _AFTER_DEPARTURE, True

    async def join(self, number: int, settings: PlayerSettings, warn: Callable[[str, str], None]) -> Joined:
        """Raises UserError if no server of our platform turns up at the start, or if it refuses a new player."""
        joining = self._platform.join(number, settings)
        backoff, patience, reported = Backoff(), _FIRST_PATIENCE, ""
        while True:
            try:
                joined = await self._attempt(joining, max(patience, joining.seconds_to_appear))
            except (ConnectionLost, ProtocolError) as error:
                cause = str(error).rstrip(".")
                if isinstance(error, Refused) and number not in self._accepted:
                    if not self._accepted and joining.introduction is None:
                        await self._check_platform()
                    raise self._refusal(number, settings.team_name, joining.causes_of_refusal) from None
                if not self._accepted and trio.current_time() >= self._give_up_at:
                    if isinstance(error, HungUp | ProtocolError):
                        await self._check_platform()
                    raise self._no_server(cause) from None
                if cause != reported and (self._accepted or isinstance(error, ProtocolError)):
                    warn("cannot join yet", f"{self._address}: {cause}")
                reported, patience = cause, min(2 * patience, _LONGEST_PATIENCE)
                await trio.sleep(backoff.wait_after_failure(trio.current_time()))
            else:
                self._accepted.add(number)
                return joined

    async def _attempt(self, joining: Joining, patience: float) -> Joined:
        async with self._turn:
            while trio.current_time() < self._next_turn_at:
                await trio.sleep_until(self._next_turn_at)
            delay = joining.start_up_seconds if self._server_may_be_new else 0.0
            connection = await connect(self._host, self._port, None if delay else joining.greeting)
            try:
                if delay:
                    await trio.sleep(delay)
                    connection.send(joining.greeting)
                with lone_error():
                    async with trio.open_nursery() as nursery:
                        if not self._accepted and joining.introduction is None:
                            nursery.start_soon(self._check_platform, _SUSPICIOUS_SILENCE)
                        joined = await join(connection, self._platform, joining, patience)
                        nursery.cancel_scope.cancel()
            except BaseException:
                await connection.hang_up()
                self.note_departure()
                raise
            self._next_turn_at = max(self._next_turn_at, trio.current_time() + _AFTER_ARRIVAL)
            self._server_may_be_new = False
            return joined

    async def _check_platform(self, after: float = 0.0) -> None:
        """Raises UserError if the server behaves like another platform's."""
        await trio.sleep(after)
        try:
            found = platform_answering(await self._probe())
        except (ConnectionLost, ProtocolError):
            return
        if found and found != (ours := self._platform.competition.name):
            raise UserError(
                f"The server at {self._address} behaves like the platform {found}, but this team is set for {ours}.\n"
                f"Give `--platform {found}`, or the --port of a {self._platform.title} server."
            )

    async def _probe(self) -> bytes | None:
        connection = await connect(self._host, self._port, PROBE)
        try:
            return await first_frame(connection, self._platform.idle, _FIRST_PATIENCE)
        except HungUp:
            return None
        finally:
            await connection.hang_up()

    def _no_server(self, cause: str) -> UserError:
        return UserError(
            f"No {self._platform.title} server answers at {self._address}: {cause}.\n"
            "Start one, give another --host or --port, or run `eleven play`, which needs no server."
        )

    def _refusal(self, number: int, team_name: str, causes: str) -> UserError:
        if not self._accepted:
            causes = f"this is a third team, {causes}"
        return UserError(
            f"The server at {self._address} refused `init` for player {number} of {team_name}: {causes}.\n"
            "Stop the other players, give another --name or --players, or restart the server."
        )
