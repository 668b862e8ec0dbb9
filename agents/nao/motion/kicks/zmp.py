"""The five-phase ZMP kick of ITAndroids. It keeps its balance on any robot type without tuning.

    A  The zero-moment point (ZMP) moves under the support foot.
    B  The kicking foot draws back.
    C  It strikes.
    D  It returns to the ground.
    E  The ZMP moves back between the feet.

The walk's inverted pendulum gives the torso's path through all five. Lengths are in metres.
"""

import math
from typing import Literal

import numpy as np

from agents.motion.spline import interpolate
from agents.motion.tunable import tunable
from agents.nao.motion.inverse_kinematics import Leg, solve_leg
from agents.nao.motion.kicks.base import KickFile
from agents.nao.motion.pendulum import centre_of_mass
from basics.arrays import Floats
from soccer.field import CYCLE
from soccer.geometry import Pose


class ZmpKick(KickFile):
    kind: Literal["zmp_kick"]
    shift_seconds: float = tunable(0.2, 0.03, 0.04, 1)  # A
    draw_seconds: float = tunable(0.24, 0.03, 0.04, 1)  # B
    strike_seconds: float = tunable(0.12, 0.015, 0.04, 1)  # C
    return_seconds: float = tunable(0.26, 0.03, 0.04, 1)  # D
    settle_seconds: float = tunable(0.16, 0.03, 0.04, 1)  # E
    pendulum_height: float = tunable(0.26, 0.04, 0.05, 1)
    zmp_outside: float = tunable(0.01, 0.006)  # how far outside the support foot's ankle the ZMP is held
    height: float = tunable(0.88, 0.02, 0.55, 0.99)  # of the hips, as a share of the leg's length
    ahead: float = tunable(0.02, 0.008)  # how far the hips are ahead of the support ankle
    lean_deg: float = tunable(5.0, 3)
    roll_deg: float = tunable(5.0, 3)  # of the torso, towards the support foot
    draw_back: float = tunable(0.07, 0.015)
    draw_lift: float = tunable(0.05, 0.01, 0, 0.2)
    draw_pitch_deg: float = tunable(20.0, 6)
    follow_through: float = tunable(0.02, 0.015)  # where the ankle ends, from the ball's centre
    follow_through_per_metre: float = tunable(0.02, 0.005)  # more for each metre beyond the middle of the kick's range
    strike_lift: float = tunable(0.05, 0.01, 0, 0.3)
    strike_pitch_deg: float = tunable(0.0, 6)

    def path(self, start: Floats, leg: Leg, ball: Pose, distance: float) -> Floats:
        """Return the joint angles for each cycle, beginning from `start`. `ball` is measured from the kicking ankle."""
        seconds = (self.shift_seconds, self.draw_seconds, self.strike_seconds, self.return_seconds, self.settle_seconds)
        total = sum(seconds)
        foot = self._foot_path(ball, distance, seconds)
        path = np.tile(start, (len(foot), 1))
        height = self.height * (leg.thigh + leg.shank)
        zmp_y = -leg.hip - self.zmp_outside  # under the right foot
        zmp_leaves = total - self.settle_seconds
        for cycle, (x, y, z, pitch) in enumerate(foot.tolist()):
            time = min((cycle + 1) * CYCLE, total)
            hips_y = centre_of_mass(0.0, zmp_y, 0.0, self.shift_seconds, zmp_leaves, total, self.pendulum_height, time)
            torso = (math.radians(self.roll_deg) * hips_y / zmp_y, math.radians(self.lean_deg), 0.0)
            support_ankle = (-self.ahead, -leg.hip - hips_y, -height)
            kicking_ankle = (x - self.ahead, leg.hip + y - hips_y, z - height)
            solve_leg(leg, -1.0, support_ankle, (0.0, 0.0, 0.0), torso, path[cycle])
            solve_leg(leg, 1.0, kicking_ankle, (0.0, pitch, 0.0), torso, path[cycle])

        # During phase A, fade from the angles that the robot really has into the planned ones.
        fading = np.clip(1 - np.arange(1, len(path) + 1) * CYCLE / self.shift_seconds, 0, None)
        eased: Floats = path + fading[:, None] * (start - path[0])
        return eased

    def _foot_path(self, ball: Pose, distance: float, seconds: tuple[float, ...]) -> Floats:
        """Return the kicking ankle's x, y, z and pitch in each cycle, along the line through the ball."""
        through = self.follow_through + self.follow_through_per_metre * self.extra_metres(distance)
        drawn = ball.position.moved(ball.heading, -self.ball_ahead - self.draw_back)
        struck = ball.position.moved(ball.heading, through)
        rest = np.zeros(4)
        knots = [
            rest,
            (*drawn, self.draw_lift, math.radians(self.draw_pitch_deg)),
            (*struck, self.strike_lift, math.radians(self.strike_pitch_deg)),
            rest,
            rest,
        ]
        return interpolate(rest, np.array(knots), seconds, "spline")
