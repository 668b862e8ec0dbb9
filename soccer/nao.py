"""The five NAO robot types of rcssserver3d 0.7.3, with x forward, y left and z up.

Part 0 is the torso. Joint `j` moves part `j + 1`, and a part's parent always comes before it. Arrays of joint
values have `JOINT_COUNT` entries for every type; only type 4 has the last two, the toes.
"""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from pathlib import Path

import numpy as np

from basics.arrays import Bools, Floats, Ints

ROBOT_TYPES = (0, 1, 2, 3, 4)
MAX_TORQUE = 10.0  # N m, for every joint's motor


class Joint(IntEnum):
    """The index of each joint in arrays of joint values.

    Signs follow the server: a positive pitch raises a limb forwards, and a knee bends at negative angles.
    """

    NECK_YAW = 0
    NECK_PITCH = 1
    LEFT_SHOULDER_PITCH = 2
    LEFT_SHOULDER_YAW = 3
    LEFT_ARM_ROLL = 4
    LEFT_ELBOW = 5
    RIGHT_SHOULDER_PITCH = 6
    RIGHT_SHOULDER_YAW = 7
    RIGHT_ARM_ROLL = 8
    RIGHT_ELBOW = 9
    LEFT_HIP_YAW_PITCH = 10
    LEFT_HIP_ROLL = 11
    LEFT_HIP_PITCH = 12
    LEFT_KNEE = 13
    LEFT_ANKLE_PITCH = 14
    LEFT_ANKLE_ROLL = 15
    RIGHT_HIP_YAW_PITCH = 16
    RIGHT_HIP_ROLL = 17
    RIGHT_HIP_PITCH = 18
    RIGHT_KNEE = 19
    RIGHT_ANKLE_PITCH = 20
    RIGHT_ANKLE_ROLL = 21
    LEFT_TOE = 22
    RIGHT_TOE = 23


JOINT_COUNT = len(Joint)
PART_COUNT = JOINT_COUNT + 1

# The server's names for each joint's angle sensor (perceptor) and motor (effector), in the order of `Joint`.
PERCEPTORS = (
    *("hj1", "hj2"),
    *(f"{side}aj{n}" for side in "lr" for n in range(1, 5)),
    *(f"{side}lj{n}" for side in "lr" for n in range(1, 7)),
    *("llj7", "rlj7"),
)
EFFECTORS = tuple(name.replace("j", "e") for name in PERCEPTORS)

# The indices of parts.
TORSO = 0
HEAD = 2
LEFT_HAND = 6
RIGHT_HAND = 10
LEFT_FOOT = 16
RIGHT_FOOT = 22
LEFT_TOE = 23
RIGHT_TOE = 24

# The parts that a camera reports of a robot: the server's names, and the indices in the same order.
SEEN_PART_NAMES = ("head", "rlowerarm", "llowerarm", "rfoot", "lfoot")
SEEN_PARTS = (HEAD, RIGHT_HAND, LEFT_HAND, RIGHT_FOOT, LEFT_FOOT)

# The force sensors under the feet and toes, likewise.
FORCE_SENSOR_NAMES = ("lf", "rf", "lf1", "rf1")
FORCE_SENSOR_PARTS = (LEFT_FOOT, RIGHT_FOOT, LEFT_TOE, RIGHT_TOE)


@dataclass(frozen=True, eq=False)
class RobotModel:
    """One robot type. With every joint at 0 all parts' frames are parallel, legs down and arms forward."""

    robot_type: int
    description: str
    standing_height: float  # m from the ground to the torso's centre, with every joint at 0

    # These have one row for each part. A part's frame is at its centre of mass.
    names: tuple[str, ...]
    parents: Ints  # -1 for the torso
    offsets: Floats  # m from the parent's centre, with every joint at 0
    masses: Floats  # kg
    shapes: tuple[str, ...]  # "box", "sphere", or "capsule" along z
    sizes: Floats  # m: a box's full edges, a sphere's (radius, 0, 0), or a capsule's (radius, cylinder length, 0)
    collides: Bools

    # These have one row for each joint that this type has.
    anchors: Floats  # m; a point on the joint's axis, in the frame of the part that it moves
    axes: Floats  # unit vectors
    limits: Floats  # rad, as (low, high)
    max_speeds: Floats  # rad/s


@cache
def robot_model(robot_type: int) -> RobotModel:
    """Read the model of one robot type from `nao.json`."""
    entry = json.loads(Path(__file__).with_name("nao.json").read_text())[robot_type]
    parts = entry["parts"]
    names = tuple(part["name"] for part in parts)
    axes = np.array([part["axis"] for part in parts[1:]], dtype=float)
    return RobotModel(
        robot_type=robot_type,
        description=entry["description"],
        standing_height=entry["standing_height"],
        names=names,
        parents=np.array([-1] + [names.index(part["parent"]) for part in parts[1:]], dtype=np.int64),
        offsets=np.array([part["offset"] for part in parts], dtype=float),
        masses=np.array([part["mass"] for part in parts]),
        shapes=tuple(part["shape"] for part in parts),
        sizes=np.array([part["size"] for part in parts], dtype=float),
        collides=np.array([part["collides"] for part in parts]),
        anchors=np.array([part["anchor"] for part in parts[1:]], dtype=float),
        axes=axes / np.linalg.norm(axes, axis=1, keepdims=True),
        limits=np.radians([part["limits_deg"] for part in parts[1:]]),
        max_speeds=np.array([part["max_speed"] for part in parts[1:]]),
    )


def quota_violation(types: Iterable[int]) -> str | None:
    """Return why the server would refuse a team of these robot types, or None if it would accept it.

    The quotas mean that a full team needs at least three types.
    """
    ranked = Counter(types).most_common(2)
    if ranked and ranked[0][1] > 7:
        return f"{ranked[0][1]} robots of type {ranked[0][0]}, but the server allows at most 7 of one type"
    if (together := sum(count for _, count in ranked)) > 9:
        return f"{together} robots of types {ranked[0][0]} and {ranked[1][0]}, but the server allows 9 of any two types"
    return None
