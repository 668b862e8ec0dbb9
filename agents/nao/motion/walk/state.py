"""What a walk remembers between cycles.

Poses (x, y, heading) are in the walk's own frame. It starts where the robot last stood, and would stay fixed to the
field if no foot ever slipped.
"""

import numpy as np

from agents.nao.motion.inverse_kinematics import Leg
from basics.arrays import Record
from basics.compiled import inner

STATE = np.dtype(
    [
        ("leg", np.dtype([(name, "f8") for name in Leg._fields])),
        ("cycle", "i8"),  # how many of this step's cycles are done
        ("cycles", "i8"),  # the length of this step; 0 while standing
        ("side", "f8"),  # of the swing foot: 1 for the left, -1 for the right
        ("velocity", "f8", 3),  # of this step: forwards and sideways in m/s, and turning in rad/s
        ("last_velocity", "f8", 3),  # of the step before
        ("acceleration", "f8"),  # m/s^2 forwards, smoothed
        ("path", "f8", 3),  # the robot's pose at the end of this step, by the velocities alone and without any sway
        ("support", "f8", 3),  # the pose of the ankle that bears the weight
        ("swing_start", "f8", 3),  # the other ankle's, at the start of the step
        ("swing_end", "f8", 3),  # and at its end
        ("torso_start", "f8", 3),
        ("torso_end", "f8", 3),
        ("torso", "f8", 3),  # in this cycle
        ("tilt", "f8", 2),  # rad by which the torso's roll and pitch are off the plan
        ("gyro", "f8", 2),  # rad/s; the smoothed rates of roll and pitch
    ],
    align=True,
)


@inner
def leg_in(state: Record) -> Leg:
    """Return the leg's sizes. The state carries them, because numba is slow to take a named tuple from Python."""
    return Leg(state.leg.thigh, state.leg.shank, state.leg.knee_lead, state.leg.hip)
