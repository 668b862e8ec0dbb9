"""What a walk remembers between cycles.

Poses (x, y, heading) are in the walk's own frame: where the robot would be if no foot ever slipped.
"""

import numpy as np

from agents.nao.motion.inverse_kinematics import Leg
from basics.arrays import Record
from basics.compiled import inner

STATE = np.dtype(
    [
        ("leg", np.dtype([(name, "f8") for name in Leg._fields])),
        ("cycle", "i8"),  # how many of this step's cycles are done
        ("cycles", "i8"),  # 0 while standing
        ("side", "f8"),  # of the swing foot: 1 for the left
        ("velocity", "f8", 3),
        ("last_velocity", "f8", 3),
        ("acceleration", "f8"),  # forwards, smoothed
        ("path", "f8", 3),  # where the omnidirectional model is at the end of this step
        ("support", "f8", 3),
        ("swing_start", "f8", 3),
        ("swing_end", "f8", 3),
        ("torso_start", "f8", 3),
        ("torso_end", "f8", 3),
        ("torso", "f8", 3),
        ("tilt", "f8", 2),  # how far roll and pitch are from the plan
        ("gyro", "f8", 2),  # smoothed roll and pitch rates
    ],
    align=True,
)


@inner
def leg_in(state: Record) -> Leg:
    """The state carries the leg, since numba is slow to take a named tuple from Python."""
    return Leg(state.leg.thigh, state.leg.shank, state.leg.knee_lead, state.leg.hip)
