"""The monitor stream, frame by frame, as snapshots. A line of the server's log is one frame.

A frame of changes has no names, and is matched to the last full one by position. So a frame is only cut at each `(nd`,
which lists the nodes depth first, and numbers are read from the few nodes that are wanted. Each node's matrix is
relative to its parent's.
"""

import math
import re
from functools import partial
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from comms.framing import ProtocolError
from comms.monitor.snapshot import Foul, FoulKind, PartPose, RobotSnapshot, Snapshot
from comms.percept import GameState
from soccer.play_modes import PlayMode, Side

HEADER = b"((RSMP "  # every frame begins with it

_FRAME = re.compile(rb"\(\(sg \d+ \d+\)(full|diff)(.*)\(\(gs \d+ \d+\)(.*)", re.DOTALL)
_ITEM = re.compile(r"\((\w+) ([^()]*)\)")
_AGENT = re.compile(rb" DSC\(agent ([^ ()]+) (\d\d?)\)")
_MODES = {mode.value: mode for mode in PlayMode}
_FOUL_SIDES = {1: Side.LEFT, 2: Side.RIGHT}
_TRANSFORM = b" TRF"
_DEEPEST = 64
_HEAD = 2  # of a robot's parts


class _Robot(NamedTuple):
    team: str
    number: int
    parts: dict[int, int]  # each part's node, and its parent's; the torso comes first


class MonitorReader:
    """Follows one stream from its first full frame. A robot's parts are its torso, then what each joint moves."""

    def __init__(self) -> None:
        self._items: dict[str, str] = {}  # the latest value of each item of the game and the field
        self._modes: list[PlayMode | None] = list(PlayMode)
        self._node_count = 0
        self._ball = 0
        self._robots: list[_Robot] = []
        self._followed: dict[int, bytes] = {}  # the latest text of each node that is wanted
        self._foul_count = 0

    def read(self, payload: bytes) -> Snapshot:
        """Return the state after this frame. After a `ProtocolError`, reading can go on from the next full frame."""
        try:
            return self._read(payload)
        except (ProtocolError, ValueError, IndexError, KeyError) as error:
            self._node_count = 0
            if isinstance(error, ProtocolError):
                raise
            raise ProtocolError("A monitor frame has a missing or malformed value.") from None

    def _read(self, payload: bytes) -> Snapshot:
        start = payload.find(b"((sg ", 0, 100)
        frame = _FRAME.match(payload, start) if start >= 0 and payload.rstrip().endswith(b")))") else None
        if frame is None:
            raise ProtocolError("This is not a whole monitor frame of the MuJoCo server, with (sg ...) and (gs ...).")
        nodes = frame[2].split(b"(nd")[1:]
        if frame[1] == b"full":
            self._index_scene(nodes)
        elif not self._node_count:
            raise ProtocolError("A monitor frame lists changes, but no full frame came before it.")
        elif len(nodes) != self._node_count:
            raise ProtocolError("A monitor frame does not match the last full frame.")
        else:
            self._followed = {
                index: nodes[index] if nodes[index].startswith(_TRANSFORM) else before
                for index, before in self._followed.items()
            }
        return self._snapshot(_ITEM.findall(frame[3].decode("utf-8", "replace")))

    def _index_scene(self, nodes: list[bytes]) -> None:
        """Find the nodes of the ball and of the robots' parts in a full frame.

        Both parts and their shapes have transforms, but only a part has another transform below its own.
        """
        balls = []
        self._robots = []
        path: list[int] = []  # from the root to the node in hand
        for index, text in enumerate(nodes):
            if text.startswith(b" DSC(ball)"):
                balls.append(index + 1)
            elif agent := _AGENT.match(text):
                self._robots.append(_Robot(agent[1].decode("utf-8", "replace"), int(agent[2]), {index + 1: index}))
            elif text.startswith(_TRANSFORM) and self._robots and len(path) > 1:
                parts = self._robots[-1].parts
                if path[-2] in parts:
                    parts[path[-1]] = path[-2]
            path.append(index)
            del path[max(len(path) + text.count(b"(") - text.count(b")"), 0) :]
            if len(path) > _DEEPEST:
                raise ProtocolError(f"A monitor frame is nested deeper than the limit of {_DEEPEST}.")
        if not balls:
            raise ProtocolError("A full monitor frame has no ball.")
        self._node_count = len(nodes)
        self._ball = balls[0]
        wanted = [self._ball, *(node for robot in self._robots for node in robot.parts)]
        self._followed = {index: nodes[index] for index in wanted}

    def _snapshot(self, items: list[tuple[str, str]]) -> Snapshot:
        known, fresh = self._items, dict(items)
        known.update(fresh)
        if "play_modes" in fresh:
            self._modes = [_MODES.get(name) for name in fresh["play_modes"].split()]
        index, time = int(known["play_mode"]), float(known["time"])
        if not math.isfinite(time):
            raise ValueError(time)
        mode = self._modes[index] if 0 <= index < len(self._modes) else None
        left, right = (known.get(f"team_{side.value}") for side in Side)
        return Snapshot(
            game=GameState(time, mode, int(known["score_left"]), int(known["score_right"])),
            half=int(known["half"]),
            team_left=None if left == "<LEFT>" else left,
            team_right=None if right == "<RIGHT>" else right,
            ball=_pose(_matrix(self._followed[self._ball])).position,
            robots=tuple(self._robot(robot, Side.LEFT if robot.team == left else Side.RIGHT) for robot in self._robots),
            fouls=tuple(self._foul(text) for name, text in items if name == "foul"),
            scoring_bans={},
        )

    def _robot(self, robot: _Robot, side: Side) -> RobotSnapshot:
        parts = list(robot.parts.items())
        to_head = _poses(parts[: _HEAD + 1], self._followed)
        return RobotSnapshot(side, robot.number, 0, to_head[0], to_head[-1], partial(_poses, parts, self._followed))

    def _foul(self, text: str) -> Foul:
        kind, team, number = map(int, text.split())
        self._foul_count += 1
        return Foul(self._foul_count, FoulKind(kind), _FOUL_SIDES[team], number)


def _poses(parts: list[tuple[int, int]], texts: dict[int, bytes]) -> tuple[PartPose, ...]:
    matrices: dict[int, Floats] = {}
    for node, parent in parts:
        matrices[node] = _matrix(texts[node]) @ matrices[parent] if matrices else _matrix(texts[node])
    return tuple(map(_pose, matrices.values()))


def _matrix(node: bytes) -> Floats:
    """Return the matrix of a node's `(SLT ...)`, whose rows are the x, y and z axes and the position."""
    try:
        values = [float(word) for word in node.partition(b"(SLT ")[2].partition(b")")[0].split()]
    except ValueError:
        values = []
    if len(values) != 16 or not math.hypot(*values) < 1e9:
        raise ProtocolError("A monitor frame has a transform that is not 16 finite numbers.")
    return np.array(values).reshape(4, 4)


def _pose(matrix: Floats) -> PartPose:
    forward, _, up, position = matrix[:, :3].tolist()
    return PartPose(tuple(position), tuple(forward), tuple(up))
