"""The monitor port of each server: how to read its frames, and how to write the commands that both obey."""

import math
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

_SIZE = re.compile(rb"\((\w{1,20}) (\d{1,3}(?:\.\d{1,20})?)\)")
# The sizes that a full frame may state. For each: the member of `Field`, and the share of the size which that holds.
_FIELD_SIZES = {
    b"FieldLength": ("half_length", 0.5),
    b"FieldWidth": ("half_width", 0.5),
    b"GoalWidth": ("goal_half_width", 0.5),
    b"GoalDepth": ("goal_depth", 1.0),
    b"GoalHeight": ("goal_height", 1.0),
    b"GoalieAreaLength": ("area_depth", 1.0),
    b"GoalieAreaWidth": ("area_half_width", 0.5),
    b"PenaltyAreaLength": ("penalty_area_depth", 1.0),
    b"PenaltyAreaWidth": ("penalty_area_half_width", 0.5),
    b"CenterCircleRadius": ("circle_radius", 1.0),
}
_LEAST_SIZE = 0.1  # m; a smaller one is passed over


class Reader(Protocol):
    def read(self, payload: bytes) -> Snapshot:
        """Return the state after this frame. After a `ProtocolError`, reading can go on from the next full frame."""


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
    """Return the competition of the server that sent `frame`, with the field and the goals that the frame states."""
    competition = MUJOCO if mujoco_reader.HEADER in frame[:100] else SIMSPARK
    stated = {name: float(size) for name, size in _SIZE.findall(frame) if float(size) >= _LEAST_SIZE}
    if stated.get(b"GoalWidth", math.inf) < stated.get(b"GoalDepth", 0.0):  # the MuJoCo server swaps these two
        stated[b"GoalWidth"], stated[b"GoalDepth"] = stated[b"GoalDepth"], stated[b"GoalWidth"]
    sizes = {member: share * stated[name] for name, (member, share) in _FIELD_SIZES.items() if name in stated}
    field = competition.field._replace(**sizes)
    if field == competition.field:
        return competition
    # Both referees keep the opponents as far from a restart as from a kick-off.
    return replace(competition, field=field, rules=replace(competition.rules, restart_distance=field.circle_radius))
