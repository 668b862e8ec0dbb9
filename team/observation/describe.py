"""From a player's own values to plain data, rounded to millimetres and sharing no memory with the player."""

import dataclasses
import math
from collections.abc import Mapping
from enum import Enum
from functools import cache
from typing import Any

import numpy as np

from agents.body.state import BodyState
from agents.decisions.decision import Decision
from agents.world.beliefs import Beliefs, Track
from basics.arrays import Floats, Ints
from soccer.geometry import Point, Pose
from soccer.nao import HEAD, LEFT_FOOT, LEFT_HAND, RIGHT_FOOT, RIGHT_HAND, TORSO, Joint, robot_model
from soccer.play_modes import Side
from team.observation.kinds import Skeleton, Snapshot

SHOWN_PARTICLES = 32

_DIGITS = 3
_ARMS = {
    "left_arm": (Joint.LEFT_SHOULDER_PITCH, Joint.LEFT_ELBOW, LEFT_HAND),
    "right_arm": (Joint.RIGHT_SHOULDER_PITCH, Joint.RIGHT_ELBOW, RIGHT_HAND),
}
_LEGS = {
    "left_leg": (Joint.LEFT_HIP_PITCH, Joint.LEFT_KNEE, Joint.LEFT_ANKLE_ROLL, LEFT_FOOT),
    "right_leg": (Joint.RIGHT_HIP_PITCH, Joint.RIGHT_KNEE, Joint.RIGHT_ANKLE_ROLL, RIGHT_FOOT),
}


def describe_mind(
    time: float, number: int, side: Side, beliefs: Beliefs, body: BodyState, decision: Decision
) -> Snapshot:
    stride = max(1, math.ceil(len(beliefs.particles) / SHOWN_PARTICLES))
    intent, decided = decision.intent, plain(decision)
    details = {"move": intent.value} if isinstance(intent, Enum) else decided["move"]["intent"]
    decided["move"]["intent"] = {"kind": type(intent).__name__, **details}
    return Snapshot(
        time,
        number,
        side.value,
        plain(beliefs.game),
        plain(beliefs.pose),
        plain(beliefs.uncertainty),
        body.posture.value,
        plain(beliefs.ball),
        _rows(beliefs.teammates),
        _rows(beliefs.opponents),
        beliefs.particles[::stride].round(_DIGITS).tolist(),
        decided,
    )


def describe_body(time: float, number: int, robot_type: int, body: BodyState) -> Skeleton:
    parts, offsets, spans = _stick_figure(robot_type)
    placed = body.positions[parts] + (body.rotations[parts] @ offsets)[:, :, 0]
    points = placed.round(_DIGITS).tolist()
    return Skeleton(time, number, {name: points[span] for name, span in spans.items()})


def plain(value: Any) -> Any:
    """What JSON can hold. Points and poses become lists; other records become objects with their field names."""
    kind = type(value)
    if kind is float:
        return round(value, _DIGITS) if math.isfinite(value) else None
    if value is None or kind is int or kind is bool or kind is str:
        return value
    if isinstance(value, tuple) and kind is not Point and kind is not Pose and hasattr(value, "_fields"):
        return dict(zip(value._fields, map(plain, value), strict=True))
    if isinstance(value, tuple | list | frozenset | set):
        return list(map(plain, value))
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(plain(key)): plain(item) for key, item in value.items()}
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    return str(value)


def _rows(tracks: tuple[Track, ...]) -> list[Any]:
    return [[number, round(x, 2), round(y, 2), fallen, round(age, 1)] for number, (x, y), _, fallen, age in tracks]


@cache
def _stick_figure(robot_type: int) -> tuple[Ints, Floats, dict[str, slice]]:
    """For each point of the figure its part and its place on that part, and which points make up each limb."""
    model = robot_model(robot_type)

    def pivot(joint: int) -> tuple[int, Any]:
        return joint + 1, model.anchors[joint]

    limbs = {"spine": [(HEAD, (0, 0, 0)), pivot(Joint.NECK_PITCH), (TORSO, (0, 0, -model.sizes[TORSO, 2] / 2))]}
    for name, (shoulder, elbow, hand) in _ARMS.items():
        limbs[name] = [pivot(shoulder), pivot(elbow), (hand, (model.sizes[hand, 0] / 2, 0, 0))]
    for name, (hip, knee, ankle, foot) in _LEGS.items():
        length, _, height = model.sizes[foot] / 2
        limbs[name] = [*map(pivot, (hip, knee, ankle)), (foot, (-length, 0, -height)), (foot, (length, 0, -height))]
    points: list[tuple[int, Any]] = []
    spans = {}
    for name, limb in limbs.items():
        spans[name] = slice(len(points), len(points) + len(limb))
        points += limb
    return np.array([part for part, _ in points]), np.array([place for _, place in points], float)[:, :, None], spans
