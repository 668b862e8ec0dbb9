"""The server's monitor port: the truth for observers, and a way to send the referee's commands."""

import math
from contextlib import suppress

import trio

from comms.framing import ProtocolError
from comms.monitor.protocols import monitor_protocol
from comms.simspark.monitor_reader import NoBall
from soccer.competition import Competition
from soccer.competitions import SIMSPARK
from team.connection.link import Connection, ConnectionLost, connect
from team.observation.kinds import Scene
from team.observation.scenes import SceneMaker
from team.observation.stream import Stream

_IDLE_SECONDS = 0.1
_RETRY_SECONDS = 1.0
_LONGEST_LAG = 0.4  # seconds by which the stream's time can be behind the server


class MonitorLink:
    """Publishes a server's scenes. It connects only while someone subscribes to them, since reading them takes time."""

    def __init__(self, host: str, port: int, competition: Competition = SIMSPARK) -> None:
        self.protocol = monitor_protocol(competition)
        self._host = host
        self._port = port
        self._connection: Connection | None = None

    def send(self, command: bytes) -> bool:
        """Send a command that `protocol` wrote. Return False if the port is not connected now."""
        if self._connection is None:
            return False
        try:
            self._connection.send(command)
        except ConnectionLost:
            return False
        return True

    async def run(self, stream: Stream) -> None:
        """Connect and publish until cancelled, and try again after a fault."""
        reported = None  # the last fault, which is not told twice in a row
        while True:
            while Scene not in stream.wanted:
                await trio.sleep(_IDLE_SECONDS)
            try:
                connection = self._connection = await connect(self._host, self._port)
                try:
                    await self._publish_scenes(connection, stream)
                finally:
                    await connection.hang_up()
            except (ConnectionLost, ProtocolError) as error:
                if str(error) != reported:
                    reported = str(error)
                    stream.notify("warning", "no truth", f"monitor port {self._host}:{self._port}: {error}")
            self._connection = None
            await trio.sleep(_RETRY_SECONDS)

    async def _publish_scenes(self, connection: Connection, stream: Stream) -> None:
        """Publish scenes for as long as they are wanted, each with its time on the team's clock.

        A frame tells only the game's time, and the stream's time moves in steps. So while the game's clock runs, a
        scene's time is that clock's plus the largest difference that has been seen between the two.
        """
        reader = self.protocol.reader()
        maker = SceneMaker(self.protocol.competition)
        ahead = -math.inf  # seconds by which the team's clock is ahead of the game's
        while Scene in stream.wanted:
            for payload in await connection.receive():
                with suppress(NoBall):  # a server's first scenes are empty
                    seen = reader.read(payload)
                    difference = stream.time - seen.game.time
                    ahead = difference if abs(difference - ahead) > _LONGEST_LAG else max(ahead, difference)
                    if scene := maker.add(seen.game.time + ahead, seen):
                        stream.publish(scene)
