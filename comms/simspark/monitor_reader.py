"""Reads SimSpark's monitor stream into snapshots, frame by frame. One line of a monitor log is one frame.

A frame has the game's state and then a scene graph. A full frame (RSG) describes every node of the graph. A delta frame
(RDS) has only new transforms, and its nodes are matched to those of the last full frame by their order, since nodes
have no names. So a frame is not parsed in full. It is cut at each `(nd`, which lists the nodes depth first, and numbers
are read only from the nodes of the ball and of the robots' parts.
"""

import math
import re
from functools import partial
from typing import NamedTuple

from comms.framing import ProtocolError
from comms.monitor.snapshot import Foul, FoulKind, PartPose, RobotSnapshot, Snapshot
from comms.percept import GameState
from soccer.nao import HEAD, LEFT_TOE, PART_COUNT, RIGHT_TOE, TORSO
from soccer.play_modes import PlayMode, Side

# The parts of `soccer.nao` as the scene lists them: trunk, right arm, left arm, right leg, left leg.
SCENE_ORDER = (0, 1, 2, *range(7, 11), *range(3, 7), *range(17, 23), RIGHT_TOE, *range(11, 17), LEFT_TOE)

_HEADER = re.compile(rb"\((RSG|RDS) \d+ \d+\)")
_ITEM = re.compile(r"\((\w+) ([^()]*)\)")
_TORSO_MODEL = re.compile(rb"naobody(\d?)\.obj")
_BALL_MODEL = re.compile(rb"\(load [^()]{0,200}(?:ball|sphere)", re.IGNORECASE)
_NUMBER = re.compile(rb"matNum(\d{1,4})\b")
_TEAM = re.compile(rb"mat(Left|Right)\b")
_MODES = {mode.value: mode for mode in PlayMode}
_FOUL_SIDES = {1: Side.LEFT, 2: Side.RIGHT}


class NoBall(ProtocolError):
    """The scene has no ball, as in a server's first frames."""


class _Robot(NamedTuple):
    side: Side
    number: int
    robot_type: int
    transforms: slice  # where its parts are among the reader's followed nodes


class MonitorReader:
    """Follows one monitor stream, beginning at its first full frame."""

    def __init__(self) -> None:
        self._items: dict[str, str] = {}  # the latest value of each item of the game's state
        self._modes: list[PlayMode | None] = list(PlayMode)
        self._node_count = 0
        self._has_ball = True
        self._followed: list[int] = []  # the ball's node, then every robot's parts
        self._transforms: list[bytes] = []  # the latest text of each followed node
        self._robots: list[_Robot] = []

    def read(self, payload: bytes) -> Snapshot:
        """Return the state of the match after this frame.

        Raises `ProtocolError` for a malformed frame. Reading can then go on from the next full frame.
        """
        try:
            return self._read(payload)
        except ProtocolError:
            self._node_count = 0
            raise
        except (ValueError, IndexError, KeyError):
            self._node_count = 0
            raise ProtocolError("A monitor frame has a missing or malformed value.") from None

    def _read(self, payload: bytes) -> Snapshot:
        header = _HEADER.search(payload)
        if header is None:
            raise ProtocolError("This is not a monitor frame: it has no (RSG ...) or (RDS ...) header.")
        nodes = payload[header.end() :].split(b"(nd")[1:]
        if header[1] == b"RSG":
            self._index_scene(nodes)
        elif self._has_ball:
            self._apply_delta(nodes)
        return self._snapshot(_ITEM.findall(payload[: header.start()].decode("utf-8", "replace")))

    def _index_scene(self, nodes: list[bytes]) -> None:
        """Find the ball and the robots in a full frame, by the names of their models and materials."""
        self._robots = []
        balls = []
        parts: list[int] = []
        for top, children, end in _top_level(nodes):
            text = b"".join(nodes[top:end])
            if len(children) <= 2 and _BALL_MODEL.search(text):
                balls.append(top)
            model = _TORSO_MODEL.search(text)
            number = _NUMBER.search(text)
            team = _TEAM.search(text)
            if model and number and team and len(children) in (PART_COUNT - 2, PART_COUNT):  # without toes, or with
                order = [part for part in SCENE_ORDER if part < len(children)]
                first = 1 + len(parts)  # the ball's node comes before all parts
                parts += [node for _, node in sorted(zip(order, children, strict=True))]
                side = Side(team[1].decode().lower())
                robot_type = int(model[1] or 0)
                self._robots.append(_Robot(side, int(number[1]), robot_type, slice(first, first + len(children))))
        self._has_ball = bool(balls)
        self._node_count = len(nodes)
        self._followed = [*balls[-1:], *parts]
        self._transforms = [nodes[index] for index in self._followed]

    def _apply_delta(self, nodes: list[bytes]) -> None:
        """Take the new transforms from a delta frame. A node that has none has not moved."""
        if not self._node_count:
            raise ProtocolError("A monitor frame lists changes, but no full frame came before it.")
        if len(nodes) != self._node_count or not nodes[-1].rstrip().endswith(b")))"):
            raise ProtocolError("A monitor frame is cut short, or does not match the last full frame.")
        self._transforms = [
            nodes[index] if nodes[index].startswith(b" (SLT") else before
            for index, before in zip(self._followed, self._transforms, strict=True)
        ]

    def _snapshot(self, items: list[tuple[str, str]]) -> Snapshot:
        known, fresh = self._items, dict(items)
        known.update(fresh)
        if "play_modes" in fresh:
            self._modes = [_MODES.get(name) for name in fresh["play_modes"].split()]
        if not self._has_ball:
            raise NoBall("A monitor frame has no ball, or one of an unknown model.")
        index = int(known["play_mode"])
        mode = self._modes[index] if 0 <= index < len(self._modes) else None
        bans = {side: fresh.get(f"pass_mode_score_wait_{side.value}") for side in Side}
        return Snapshot(
            game=GameState(_finite(known["time"]), mode, int(known["score_left"]), int(known["score_right"])),
            half=int(known["half"]),
            team_left=known.get("team_left"),
            team_right=known.get("team_right"),
            ball=_pose(self._transforms[0]).position,
            robots=tuple(_robot_snapshot(robot, self._transforms[robot.transforms]) for robot in self._robots),
            fouls=tuple(_foul(text) for name, text in items if name == "foul"),
            scoring_bans={side: _finite(text) for side, text in bans.items() if text},
        )


def _top_level(nodes: list[bytes]) -> list[tuple[int, list[int], int]]:
    """Return, for each top-level node, its index, its children's indices, and the index past its subtree."""
    tops: list[tuple[int, list[int]]] = []
    depth = 0
    for index, text in enumerate(nodes):
        if depth == 0:
            tops.append((index, []))
        elif depth == 1:
            tops[-1][1].append(index)
        depth += 1 + text.count(b"(") - text.count(b")")
    if not tops:
        return []
    if depth != -1:
        raise ProtocolError("A full monitor frame is cut short, or its parentheses do not balance.")
    ends = [top for top, _ in tops[1:]] + [len(nodes)]
    return [(top, children, end) for (top, children), end in zip(tops, ends, strict=True)]


def _robot_snapshot(robot: _Robot, transforms: list[bytes]) -> RobotSnapshot:
    torso, head = _pose(transforms[TORSO]), _pose(transforms[HEAD])
    return RobotSnapshot(robot.side, robot.number, robot.robot_type, torso, head, partial(_poses, transforms))


def _poses(transforms: list[bytes]) -> tuple[PartPose, ...]:
    return tuple(map(_pose, transforms))


def _pose(node: bytes) -> PartPose:
    """Read a node's `(SLT ...)`, a 4 x 4 transform whose columns are right, forward, up and the position."""
    try:
        _, _, _, _, fx, fy, fz, _, ux, uy, uz, _, x, y, z, _ = node.partition(b"(SLT")[2].split(None, 15)
        pose = PartPose(
            (float(x), float(y), float(z)), (float(fx), float(fy), float(fz)), (float(ux), float(uy), float(uz))
        )
        if math.isfinite(sum(pose.position) + sum(pose.forward) + sum(pose.up)):
            return pose
    except ValueError:
        pass
    raise ProtocolError("A monitor frame has a transform that is not 16 finite numbers.")


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def _foul(text: str) -> Foul:
    serial, kind, team, number = map(int, text.split())
    return Foul(serial, FoulKind(kind), _FOUL_SIDES[team], number)
