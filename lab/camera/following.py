"""Follows a robot through a server's monitor port, and gives the images that its camera would take."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np

from basics.errors import UserError
from comms.framing import FrameReader
from comms.monitor.snapshot import RobotSnapshot, Snapshot
from comms.simspark.monitor_reader import MonitorReader
from lab.camera.database import ImageDatabase
from lab.camera.pose import CameraPose
from lab.camera.views.reality_sim import RealitySim, View
from soccer.field import HALF_LENGTH, HALF_WIDTH
from soccer.play_modes import Side

_PLAYING_HEAD_HEIGHT = 0.5  # m; that of a simulated NAO with bent knees
_LOWEST = 0.02  # m; the camera of a fallen robot is kept this far above the ground
_CONNECT_SECONDS = 5


@dataclass(frozen=True, eq=False)
class Frame:
    game_time: float
    view: View


def camera_pose(robot: RobotSnapshot, database: ImageDatabase) -> CameraPose:
    """Return the pose of a robot's head on the database's field.

    Positions are scaled so that the two fields' outlines coincide, and so that the two cameras' usual heights agree.
    """
    field = database.field
    head = robot.head
    height_scale = database.usual_pose.height / _PLAYING_HEAD_HEIGHT
    position = np.multiply(head.position, (field.length / 2 / HALF_LENGTH, field.width / 2 / HALF_WIDTH, height_scale))
    pose = CameraPose.from_axes(position, np.column_stack([head.forward, np.cross(head.up, head.forward), head.up]))
    return pose._replace(height=max(pose.height, _LOWEST))


def follow(
    sim: RealitySim, side: str = "left", number: int = 1, host: str = "127.0.0.1", port: int = 3200
) -> Iterator[Frame]:
    """Yield frames until the server ends, whenever the robot is on the field. A slow caller gets the newest."""
    if side not in ("left", "right"):
        raise UserError(f"The side must be left or right, not {side!r}.")
    with _monitor(host, port) as monitor:
        while snapshot := monitor.newest():
            if robot := snapshot.robot(Side(side), number):
                yield Frame(snapshot.game.time, sim.view(camera_pose(robot, sim.database)))


class _Monitor:
    """Reads the monitor port in a thread. No frame may be missed, since each builds on the one before."""

    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection
        self._changed = threading.Condition()
        self._unread: Snapshot | None = None
        self._ended = False
        self._error: UserError | None = None

    def run(self) -> None:
        frames = FrameReader()
        reader = MonitorReader()
        try:
            while data := self._connection.recv(2**16):
                for payload in frames.feed(data):
                    self._publish(reader.read(payload))
        except UserError as error:
            self._error = UserError(f"{error} Is this the server's monitor port?")
        except OSError:
            pass  # a server that is killed resets the connection
        finally:
            self._ended = True
            self._publish(None)

    def newest(self) -> Snapshot | None:
        """Wait for a snapshot that has not been returned yet. Return None once the server has gone."""
        with self._changed:
            self._changed.wait_for(lambda: self._unread or self._ended)
            snapshot = self._unread
            self._unread = None
        if snapshot is None and self._error:
            raise self._error
        return snapshot

    def _publish(self, snapshot: Snapshot | None) -> None:
        with self._changed:
            self._unread = snapshot or self._unread
            self._changed.notify()


@contextmanager
def _monitor(host: str, port: int) -> Iterator[_Monitor]:
    try:
        connection = socket.create_connection((host, port), _CONNECT_SECONDS)
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise UserError(
            f"Cannot reach a monitor port at {host}:{port}: {reason}. Start `eleven arena` first."
        ) from None
    connection.settimeout(None)
    monitor = _Monitor(connection)
    thread = threading.Thread(target=monitor.run, daemon=True)
    thread.start()
    try:
        yield monitor
    finally:
        with suppress(OSError):
            connection.shutdown(socket.SHUT_RDWR)
        thread.join()
        connection.close()
