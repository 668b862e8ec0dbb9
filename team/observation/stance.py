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

_UNIT = 127  # the length of an axis
_PER_RADIAN = 256 / math.tau
_AXIS_BYTES = 6


def sensed_stance(up: Floats, joints: Floats) -> str:
    """Return the stance that a robot senses, as if it faced along x. `up` is the vertical in the torso's axes."""
    x, y, z = up.tolist()
    # These are the torso's axes after the shortest rotation that takes `up` to the vertical.
    bend = x / max(1 + z, 1e-6)
    torso_forward = (1 - x * bend, -y * bend, x)
    torso_up = (-x, -y, z)
    return _pack(torso_forward + torso_up, joints.tolist())


def seen_stance(figure: Figure, parts: Sequence[PartPose]) -> str:
    """Return a robot's stance from the poses of all its parts, as a monitor gives them."""
    parents, across, onward = _joints(figure)
    frames = _frames(np.array([(*forward, *up) for _, forward, up in parts]))
    turned = frames[parents].transpose(0, 2, 1) @ frames[1:] @ across[:, :, None]  # `across`, in the parent's frame
    angles = np.arctan2((turned[:, :, 0] * onward).sum(1), (turned[:, :, 0] * across).sum(1))
    return _pack((*parts[0].forward, *parts[0].up), angles.tolist())


def torso_pose(position: Triple, stance: str) -> PartPose:
    """Return the torso's pose in a stance. Raise ValueError if the text is no stance."""
    forward, up = np.frombuffer(base64.b64decode(stance), np.int8, _AXIS_BYTES).reshape(2, 3) / _UNIT
    return PartPose(position, tuple(forward.tolist()), tuple(up.tolist()))


def part_poses(figure: Figure, torso: PartPose, stance: str) -> tuple[PartPose, ...]:
    """Return the poses of all parts, by forward kinematics. A joint that the stance lacks is at 0."""
    angles = iter(np.frombuffer(base64.b64decode(stance), np.int8)[_AXIS_BYTES:] / _PER_RADIAN)
    (torso_frame,) = _frames(np.array([(*torso.forward, *torso.up)]))
    placed = [(np.array(torso.position), torso_frame)]
    for part in figure.parts[1:]:
        parent_origin, parent_frame = placed[part.parent]
        frame = parent_frame @ _rotation(part.axis, next(angles, 0.0))
        pivot = parent_origin + parent_frame @ np.add(part.offset, part.anchor)
        placed.append((pivot - frame @ part.anchor, frame))
    return tuple(_pose(origin, frame) for origin, frame in placed)


def _rotation(axis: Sequence[float], angle: float) -> Floats:
    """Return the matrix of a turn about a unit axis, by Rodrigues' formula."""
    x, y, z = axis
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    matrix: Floats = np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross
    return matrix


def _pose(origin: Floats, frame: Floats) -> PartPose:
    forward, _, up = frame.T.tolist()
    return PartPose(tuple(origin.tolist()), tuple(forward), tuple(up))


def _pack(axes: Sequence[float], angles: Sequence[float]) -> str:
    values = [_UNIT * each for each in axes] + [_PER_RADIAN * each for each in angles]
    signed_bytes = bytes([round(each) % 256 if abs(each) < 1e6 else 0 for each in values])  # 0 for NaN too
    return base64.b64encode(signed_bytes).decode()


def _frames(axes: Floats) -> Floats:
    """Return a rotation matrix for each row of a forward and an up axis."""
    forward, up = axes[:, :3], axes[:, 3:]
    # This is the cross product of up and forward, which `np.cross` takes longer for.
    left = up[:, [1, 2, 0]] * forward[:, [2, 0, 1]] - up[:, [2, 0, 1]] * forward[:, [1, 2, 0]]
    return np.stack((forward, left, up), axis=2)


@cache
def _joints(figure: Figure) -> tuple[Ints, Floats, Floats]:
    """Return each joint's parent part, a direction across its axis, and where a quarter turn takes that."""
    axes = np.array([part.axis for part in figure.parts[1:]], float)
    across = np.cross(axes, np.eye(3)[np.abs(axes).argmin(1)])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    return np.array([part.parent for part in figure.parts[1:]]), across, np.cross(axes, across)
