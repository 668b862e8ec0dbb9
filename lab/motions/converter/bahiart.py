"""Reads the keyframe files of BahiaRT's base team for the T1: YAML, with Booster's joint names and degrees.

Their player sends a frame's angles as soon as the frame begins, and then waits for `delta` seconds.
"""

import re

from pydantic import ConfigDict, Field

from agents.motion.keyframes import MAX_FRAME_SECONDS, MAX_FRAMES
from agents.t1.motion.keyframes import NAMES
from basics.documents import Model, error_at, parse_document
from basics.errors import printable
from lab.motions.converter.joint_names import our_name
from lab.motions.converter.reading import T1, Reading, frame
from soccer.field import CYCLE

TELLING_KEY = re.compile(r"""^symmetry *:|\bmotor.positions["']? *:""", re.IGNORECASE | re.MULTILINE)

_GAIN_KEYS = {"kp", "kd", "p_gains", "d_gains"}


class _Keyframe(Model):
    model_config = ConfigDict(extra="allow")

    delta: float = Field(ge=0, le=MAX_FRAME_SECONDS)
    motor_positions: dict[str, float]


class _File(Model):
    model_config = ConfigDict(extra="allow")

    symmetry: bool  # whether one name, such as Hip_Pitch, sets both sides
    keyframes: tuple[_Keyframe, ...] = Field(min_length=1, max_length=MAX_FRAMES)


def read(text: str, source: str) -> Reading:
    """Read the file's text. `source` names the file in errors."""
    file = parse_document(text, _File, source)
    frames = []
    for index, keyframe in enumerate(file.keyframes):
        angles: dict[str, float] = {}
        for name, position in keyframe.motor_positions.items():
            joint = our_name(name, T1) or ""
            if problem := _problem_with(joint, file.symmetry, angles):
                raise error_at(text, source, ["keyframes", index, "motor_positions", name], problem)
            angles[joint] = _symmetric_sign(joint) * position if file.symmetry else position
        frames.append(frame(max(keyframe.delta, CYCLE), angles))
    return Reading("step", frames, _notes(file), platform=T1)


def _problem_with(joint: str, symmetry: bool, angles_so_far: dict[str, float]) -> str | None:
    if not joint:
        return "is not a joint of the T1. Joints have names like Left_Knee_Pitch."
    if joint in angles_so_far:
        return "is given twice, in two spellings."
    if symmetry and joint.startswith(("left_", "right_")):
        return "names one side, but the file says `symmetry: true`."
    if not symmetry and len(NAMES.joints[joint]) == 2:
        return "needs Left_ or Right_, since the file says `symmetry: false`."
    return None


def _symmetric_sign(joint: str) -> float:
    """Return the sign by which a joint's angle is multiplied in a file with `symmetry: true`.

    Their player negates every angle, except on the left of a pair that turns opposite ways.
    """
    turns_opposite_ways = any(sign < 0 for _, sign in NAMES.joints[joint])
    return 1.0 if turns_opposite_ways else -1.0


def _notes(file: _File) -> list[str]:
    other_keys = {str(key).lower() for part in (file, *file.keyframes) for key in part.model_extra or {}}
    notes = [f"The key '{printable(key, 40)}' is left out." for key in sorted(other_keys - _GAIN_KEYS)]
    if gains := sorted(other_keys & _GAIN_KEYS):
        notes.append(
            f"The gains ({', '.join(gains)}) are left out: Eleven plays all keyframes with the same firm gains."
        )
    return notes
