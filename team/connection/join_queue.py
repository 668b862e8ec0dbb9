"""Lets the players join in turn, each trying again until the server lets it in."""

from collections.abc import Callable
from typing import TypeAlias

import trio

from agents.platform import Joining, Platform
from agents.settings import PlayerSettings
from basics.errors import UserError
from basics.lone_error import lone_error
from comms.framing import ProtocolError
from team.connection.backoff import Backoff
from team.connection.handshake import Joined, MonitorPort, Refused, Silent, WrongServer, join
from team.connection.link import Connection, ConnectionLost, HungUp, connect
from team.connection.other_platform import check_platform

# Seconds to wait for a percept. A sync server stands still meanwhile if the link has stalled, so it starts short.
_FIRST_PATIENCE = 1.5
_LONGEST_PATIENCE = 12.0
# The server wants robots to come and go in different cycles, and a loaded one takes a tenth of a second for each.
_SECONDS_AFTER_ARRIVAL = 0.01
_SECONDS_AFTER_DEPARTURE = 0.25
_SUSPICIOUS_SILENCE = 3.0  # seconds after which the first player asks whether this is the other platform's server
_WORRYING_SILENCE = 6.0  # seconds after which the user is warned, if that question has no answer either
_LONG_WAIT_SECONDS = 5.0  # a team that will keep trying for longer than this says why

_Warn: TypeAlias = Callable[[str, str], None]  # tells the user of an event, and its detail


class JoinQueue:
    """One team's way onto the server.

    The first player keeps trying for `wait` seconds. Once one has joined, all keep trying for ever.
    """

    def __init__(self, platform: Platform, host: str, port: int, wait: float) -> None:
        self._platform = platform
        self._host = host
        self._port = port
        self._address = f"{host}:{port}"
        self._give_up_at = trio.current_time() + wait
        self._turn = trio.StrictFIFOLock()
        self._next_turn_at = trio.current_time()
        self._accepted: set[int] = set()  # the numbers that have been on the field
        self._server_may_be_new = True

    def note_departure(self) -> None:
        """Make the next player wait, since a robot has just left or the server has gone."""
        self._next_turn_at = trio.current_time() + _SECONDS_AFTER_DEPARTURE
        self._server_may_be_new = True

    async def join(self, number: int, settings: PlayerSettings, warn: _Warn) -> Joined:
        """Keep trying until this player is on the field.

        Raises UserError if no server turns up at the start, or the wrong one, or if it refuses a new player.
        """
        joining = self._platform.join(number, settings.team_name, settings.robot_type)
        backoff = Backoff()
        patience = _FIRST_PATIENCE
        reported = ""  # the last cause of failure, which is not told twice
        while True:
            try:
                joined = await self._attempt(joining, max(patience, joining.seconds_to_appear), warn)
            except WrongServer as error:
                raise UserError(f"The server at {self._address} {error}.") from None
            except (ConnectionLost, ProtocolError) as error:
                cause = str(error).rstrip(".")
                await self._give_up_if_hopeless(error, number, settings.team_name, joining)
                if cause != reported:
                    self._explain_wait(error, warn)
                reported = cause
                patience = min(2 * patience, _LONGEST_PATIENCE)
                await trio.sleep(backoff.wait_after_failure(trio.current_time()))
            else:
                self._accepted.add(number)
                return joined

    async def _give_up_if_hopeless(self, error: Exception, number: int, team_name: str, joining: Joining) -> None:
        """Raise UserError unless another attempt may succeed."""
        refused = isinstance(error, Refused) and number not in self._accepted
        hung_up = isinstance(error, HungUp) or (refused and joining.introduction is None)
        if not self._accepted and (hung_up or isinstance(error, ProtocolError)):
            await check_platform(self._platform, self._host, self._port)
        if refused:
            raise self._refusal(number, team_name, joining.causes_of_refusal) from None
        if not self._accepted and (isinstance(error, MonitorPort) or trio.current_time() >= self._give_up_at):
            raise self._no_server(str(error).rstrip(".")) from None

    def _explain_wait(self, error: Exception, warn: _Warn) -> None:
        detail = f"{self._address}: {str(error).rstrip('.')}"
        seconds_left = self._give_up_at - trio.current_time()
        if not self._accepted and seconds_left > _LONG_WAIT_SECONDS:
            warn("waiting for the server", f"{detail}. The team keeps trying for {seconds_left:.0f} s")
        elif self._accepted or isinstance(error, ProtocolError):
            warn("cannot join yet", detail)

    async def _attempt(self, joining: Joining, patience: float, warn: _Warn) -> Joined:
        """Wait for this player's turn, connect, and go through the handshake once.

        Where robots may join all at once, a player gives the turn up before its handshake, unless it is the first.
        """
        async with self._turn:
            while trio.current_time() < self._next_turn_at:
                await trio.sleep_until(self._next_turn_at)
            if self._server_may_be_new or not joining.all_at_once:
                joined = await self._shake_hands(joining, patience, warn)
                self._next_turn_at = max(self._next_turn_at, trio.current_time() + _SECONDS_AFTER_ARRIVAL)
                self._server_may_be_new = False
                return joined
        return await self._shake_hands(joining, patience, warn)

    async def _shake_hands(self, joining: Joining, patience: float, warn: _Warn) -> Joined:
        delay = joining.start_up_seconds if self._server_may_be_new else 0.0
        connection = await connect(self._host, self._port, None if delay else joining.greeting)
        try:
            if delay:
                await trio.sleep(delay)
                connection.send(joining.greeting)
            if not self._accepted and joining.introduction is None:
                return await self._join_unknown_server(connection, joining, patience, warn)
            return await join(connection, self._platform, joining, patience)
        except BaseException:
            await connection.hang_up()
            self.note_departure()
            raise

    async def _join_unknown_server(
        self, connection: Connection, joining: Joining, patience: float, warn: _Warn
    ) -> Joined:
        """Go through the handshake, and probe the server over a second connection if it stays silent.

        SimSpark neither answers nor refuses the MuJoCo server's greeting. In sync mode it even stands still until that
        connection is closed, and so ignores the probe too. A busy MuJoCo server looks the same, and closing early could
        stop it. So the user is warned, and the probe outlasts the greeting.
        """
        probe_has_ended = trio.Event()

        async def probe() -> None:
            await trio.sleep(_SUSPICIOUS_SILENCE)
            await check_platform(self._platform, self._host, self._port, blocked_seconds=patience)
            probe_has_ended.set()

        async def warn_of_silence() -> None:
            await trio.sleep(_WORRYING_SILENCE)
            if not probe_has_ended.is_set():
                causes = "It may be busy adding robots, or be SimSpark in sync mode, where this team cannot play"
                warn("waiting for the server", f"{self._address} is silent. {causes}. Check the port")

        with lone_error():
            async with trio.open_nursery() as nursery:
                nursery.start_soon(probe)
                nursery.start_soon(warn_of_silence)
                try:
                    joined = await join(connection, self._platform, joining, patience)
                except Silent:
                    await connection.hang_up()
                    await probe_has_ended.wait()
                    raise
                nursery.cancel_scope.cancel()
        return joined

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
