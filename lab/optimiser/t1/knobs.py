"""The numbers of a T1's keyframe file that a search may change."""

import math

from agents.t1.motion.keyframes import NAMES
from agents.t1.motion.library import Skills
from lab.optimiser.space import BEYOND, Knob
from soccer.t1 import LOWER, UPPER

_DEGREES = 20.0


def keyframe_knobs(skills: Skills, name: str, first_pose: bool = True) -> list[Knob]:
    """Every time and every angle that the file names, or all but the angles of its first frame."""
    knobs = []
    for index, frame in enumerate(skills.files[name].frames):
        knobs.append(Knob(((name, "frames", index, "seconds"),), 0.02 + 0.15 * frame.seconds, 0.02, 5.0))
        for joint_name in frame.angles_deg if index or first_pose else ():
            joint = NAMES.joints[joint_name][0][0]
            low, high = math.degrees(LOWER[joint]), math.degrees(UPPER[joint])
            spread = min(_DEGREES, (high - low) / 6)
            knobs.append(
                Knob(((name, "frames", index, "angles_deg", joint_name),), spread, low - BEYOND, high + BEYOND)
            )
    return knobs
