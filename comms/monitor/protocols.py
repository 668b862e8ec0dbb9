"""The monitor port of each server: how to read its frames, and how to write the commands that both obey."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from comms.monitor.snapshot import Snapshot
from comms.mujoco import monitor_reader as mujoco_reader
from comms.mujoco import trainer as mujoco
from comms.simspark import monitor_reader as simspark_reader
from comms.simspark import trainer as simspark
from soccer.competition import Competition
from soccer.competitions import MUJOCO, SIMSPARK
from soccer.play_modes import Side

_SIZE = re.compile(rb"\((FieldLength|FieldWidth) ([1-9]\d{0,2}(?:\.\d+)?)\)")


class Reader(Protocol):
    def read(self, payload: bytes) -> Snapshot:
        """The state after this frame. After a `ProtocolError`, reading can go on from the next full frame."""


class MonitorProtocol(NamedTuple):
    competition: Competition
    reader: Callable[[], Reader]
    drop_ball: bytes
    kick_off: Callable[[Side | None], bytes]
    place_ball: Callable[[Sequence[float]], bytes]
    place_robot: Callable[[Side, int, Sequence[float], float], bytes]  # the torso's position, and its heading


_SIMSPARK = MonitorProtocol(
    SIMSPARK,
    simspark_reader.MonitorReader,
    simspark.DROP_BALL,
    simspark.kick_off,
    simspark.place_ball,
    simspark.place_robot,
)
_MUJOCO = MonitorProtocol(
    MUJOCO, mujoco_reader.MonitorReader, mujoco.DROP_BALL, mujoco.kick_off, mujoco.place_ball, mujoco.place_robot
)


def monitor_protocol(competition: Competition) -> MonitorProtocol:
    return _MUJOCO if competition.name == MUJOCO.name else _SIMSPARK


def competition_of(frame: bytes) -> Competition:
    """That of the server which sent `frame`, on a field of the size that the frame states."""
    competition = MUJOCO if mujoco_reader.HEADER in frame[:100] else SIMSPARK
    halves = {b"FieldLength": "half_length", b"FieldWidth": "half_width"}
    field = competition.field._replace(**{halves[name]: float(size) / 2 for name, size in _SIZE.findall(frame)})
    return competition if field == competition.field else replace(competition, field=field)
