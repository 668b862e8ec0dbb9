"""The names that other people give to the joints of the NAO and the T1, and our own name for each."""

import re

from agents.nao.motion.keyframes import NAO_JOINTS
from agents.t1.motion.keyframes import NAMES as T1_JOINTS
from comms.mujoco.commands import MOTORS
from lab.motions.converter.reading import NAO, T1
from soccer import nao, t1

NAO_NAMES = [joint.name.lower() for joint in nao.Joint]  # ours, in the order of `Joint`

# Booster's names, where they differ from ours. BahiaRT and MuJoCo Playground use them too.
_BOOSTERS_HEAD = {"head_yaw": "neck_yaw", "head_pitch": "neck_pitch"}
_BOOSTERS_LIMBS = {"elbow_pitch": "arm_twist", "elbow_yaw": "elbow", "knee_pitch": "knee"}


def our_name(name: str, platform: str) -> str | None:
    """Return our name for a joint of the platform's robot, or None if it has no joint of that name."""
    return _KNOWN_NAMES[platform].get(_letters(name).removesuffix("joint"))


def only_on(platform: str, name: str) -> bool:
    """Tell whether the name shows that a file is for this platform's robot. The NAO's neck is also called its head."""
    other = T1 if platform == NAO else NAO
    return bool(our_name(name, platform)) and not our_name(name, other) and not _letters(name).startswith("head")


def _letters(name: str) -> str:
    """Return a name's letters and digits, since letter case, spaces and underscores make no difference."""
    return re.sub(r"[^a-z0-9]", "", name.lower())


def _nao_names() -> dict[str, str]:
    names = {name: name for name in NAO_JOINTS.joints}
    names |= zip(nao.PERCEPTORS, NAO_NAMES, strict=True)
    names |= zip(nao.EFFECTORS, NAO_NAMES, strict=True)
    return {_letters(theirs): ours for theirs, ours in names.items()}


def _t1_names() -> dict[str, str]:
    names = {name: name for name in T1_JOINTS.joints}
    names |= _BOOSTERS_HEAD | {"aahead_yaw": "neck_yaw", "waist_yaw": "waist"}
    for side in ("left_", "right_", ""):
        names |= {side + theirs: side + ours for theirs, ours in _BOOSTERS_LIMBS.items()}
    for motor, ours in zip(MOTORS, t1.JOINTS, strict=True):
        sensor = motor.replace("e", "j")  # the server senses the motor lle4 as q_llj4
        names |= {motor: ours, sensor: ours, f"q_{sensor}": ours}
    return {_letters(theirs): ours for theirs, ours in names.items()}


_KNOWN_NAMES = {NAO: _nao_names(), T1: _t1_names()}
