"""What a T1's skill senses beyond the senses that every robot has."""

from dataclasses import dataclass
from typing import Any

from agents.skills.senses import Senses
from basics.arrays import Floats, Records


@dataclass(frozen=True)
class T1Senses(Senses):
    rotation: Floats  # From the torso's axes to the field's.
    heading: Floats  # Of the ground frame, on the field.
    height: Floats  # Of the pelvis.
    bodies: Records  # All of the body's senses as a `BODY` record, for kernels.


def t1_senses(bodies: Records, others: dict[str, Any]) -> T1Senses:
    """Return senses that look into `bodies`. `others` has arrays for the fields that are not about the body."""
    of_the_body = {
        "joints": bodies["angles"],
        "joint_speeds": bodies["speeds"],
        "gyro": bodies["gyro"],
        "up": bodies["rotation"][..., 2, :],
        "velocity": bodies["velocity"],
        "posture_index": bodies["posture"],
        "rotation": bodies["rotation"],
        "heading": bodies["heading"],
        "height": bodies["pelvis"][..., 2],
        "bodies": bodies,
    }
    return T1Senses(**others | of_the_body)
