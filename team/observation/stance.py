"""How a robot holds its body, in about 40 characters: enough to draw it, and to know where its feet are.

A stance is Base64 of signed bytes. Six give the torso's forward and up axes, in 127ths. Then comes each joint's angle,
in 256ths of a turn.
"""

import base64
import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from basics.arrays import Floats, Ints
from comms.monitor.snapshot import PartPose, Triple
from soccer.figure import Figure

_UNIT, _PER_RADIAN = 127, 256 / math.tau


def sensed_stance(up: Floats, joints: Floats) -> str:
    """From a robot's own senses, facing along x. `up` is the vertical in the torso's axes."""
    x, y, z = up.tolist()
    bend = x / max(1 + z, 1e-6)
    return _pack((1 - x * bend, -y * bend, x, -x, -y, z), joints.tolist())


def seen_stance(figure: Figure, parts: Sequence[PartPose]) -> str:
    """From the poses of all its parts, as a monitor gives them."""
    parents, across, onward = _joints(figure)
    frames = _frames(np.array([(*forward, *up) for _, forward, up in parts]))
    turned = frames[parents].transpose(0, 2, 1) @ frames[1:] @ across[:, :, None]  # `across`, in the parent's frame
    angles = np.arctan2((turned[:, :, 0] * onward).sum(1), (turned[:, :, 0] * across).sum(1))
    return _pack((*parts[0].forward, *parts[0].up), angles.tolist())


def torso_pose(position: Triple, stance: str) -> PartPose:
    """Raises ValueError if `stance` is none."""
    forward, up = np.frombuffer(base64.b64decode(stance), np.int8, 6).reshape(2, 3) / _UNIT
    return PartPose(position, tuple(forward.tolist()), tuple(up.tolist()))


def part_poses(figure: Figure, torso: PartPose, stance: str) -> tuple[PartPose, ...]:
    """The poses of all parts again. Joints that the stance lacks are at 0."""
    angles = iter(np.frombuffer(base64.b64decode(stance), np.int8)[6:] / _PER_RADIAN)
    placed = [(np.array(torso.position), _frames(np.array([(*torso.forward, *torso.up)]))[0])]
    for part in figure.parts[1:]:
        (origin, frame), angle = placed[part.parent], next(angles, 0.0)
        x, y, z = part.axis
        cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        turned = frame @ (np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross)
        placed.append((origin + frame @ np.add(part.offset, part.anchor) - turned @ part.anchor, turned))
    return tuple(PartPose(*map(tuple, (origin.tolist(), *frame.T[::2].tolist()))) for origin, frame in placed)


def _pack(axes: Sequence[float], angles: Sequence[float]) -> str:
    values = [_UNIT * each for each in axes] + [_PER_RADIAN * each for each in angles]
    return base64.b64encode(bytes([round(each) % 256 if abs(each) < 1e6 else 0 for each in values])).decode()


def _frames(axes: Floats) -> Floats:
    """Rotation matrices from rows of forward and up."""
    forward, up = axes[:, :3], axes[:, 3:]
    left = up[:, [1, 2, 0]] * forward[:, [2, 0, 1]] - up[:, [2, 0, 1]] * forward[:, [1, 2, 0]]
    return np.stack((forward, left, up), axis=2)


@cache
def _joints(figure: Figure) -> tuple[Ints, Floats, Floats]:
    """Each joint's parent part, a direction across its axis, and where a quarter turn takes that."""
    axes = np.array([part.axis for part in figure.parts[1:]], float)
    across = np.cross(axes, np.eye(3)[np.abs(axes).argmin(1)])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    return np.array([part.parent for part in figure.parts[1:]]), across, np.cross(axes, across)
