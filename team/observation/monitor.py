"""The server's monitor port: the truth for observers, and a way to send the referee's commands."""

from contextlib import closing

import trio

from comms.framing import ProtocolError
from comms.monitor import snapshot
from comms.simspark.monitor_reader import MonitorReader
from team.connection.link import Connection, ConnectionLost, connect
from team.observation.kinds import Scene
from team.observation.plain import plain
from team.observation.stream import Stream

_IDLE_SECONDS = 0.1
_RETRY_SECONDS = 1.0
_SCENE_SECONDS = 0.07  # so every second frame of a server in real time


class MonitorLink:
    """Connected only while someone subscribes to `Scene`, since reading the monitor stream takes time."""

    def __init__(self, host: str, port: int) -> None:
        self._host, self._port = host, port
        self._connection: Connection | None = None

    def send(self, command: bytes) -> bool:
        """Send a payload of `comms.simspark.trainer`. False if the port is not connected now."""
        if self._connection is None:
            return False
        try:
            self._connection.send(command)
        except ConnectionLost:
            return False
        return True

    async def run(self, stream: Stream) -> None:
        reported = None
        while True:
            while Scene not in stream.wanted:
                await trio.sleep(_IDLE_SECONDS)
            try:
                with closing(await connect(self._host, self._port)) as self._connection:
                    await _publish_scenes(self._connection, stream)
            except (ConnectionLost, ProtocolError) as error:
                if str(error) != reported:
                    reported = str(error)
                    stream.notify("warning", "no truth", f"monitor port {self._host}:{self._port}: {error}")
            self._connection = None
            await trio.sleep(_RETRY_SECONDS)


def describe_scene(time: float, seen: snapshot.Snapshot) -> Scene:
    game = seen.game
    robots = [
        [robot.side.value, robot.number, *plain([*robot.torso.position, robot.torso.heading, robot.torso.up[2]])]
        for robot in seen.robots
    ]
    mode = game.mode.value if game.mode else None
    teams, score = (seen.team_left, seen.team_right), (game.score_left, game.score_right)
    return Scene(time, round(game.time, 2), mode, teams, score, plain(seen.ball), robots)


async def _publish_scenes(connection: Connection, stream: Stream) -> None:
    reader, due = MonitorReader(), 0.0
    while Scene in stream.wanted:
        frames = [reader.read(payload) for payload in await connection.receive()]
        if trio.current_time() >= due:
            due = trio.current_time() + _SCENE_SECONDS
            stream.publish(describe_scene(stream.time, frames[-1]))
