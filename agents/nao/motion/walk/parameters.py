"""A walk file, which has one set of parameters for each gait.

Values are in metres and seconds, and angles in degrees where the key ends in `_deg`. A key `x_per_speed` is added to
`x` for each m/s of walking speed, and likewise for the other `_per_` keys. The arguments of `tunable` are the default,
the optimiser's first spread, and the lowest and highest value.
"""

from typing import Literal

from agents.motion.tunable import MotionFile, tunable
from basics.documents import Model


class GaitParameters(Model):
    # Limits on the velocity. Together the three speeds keep within sum((speed / limit) ^ mix) <= 1.
    max_forward: float = tunable(0.85, 0.08, 0.05, 3)  # m/s
    max_backward: float = tunable(0.66, 0.08, 0.05, 3)
    max_sideways: float = tunable(0.5, 0.06, 0.05, 2)
    max_turn_deg: float = tunable(220.0, 25, 10, 500)  # degrees/s
    max_curve: float = tunable(0.55, 0.1, 0.1, 10)  # m/s^2; the centripetal acceleration, forward speed x turn rate
    mix: float = tunable(1.7, 0.15, 1, 4)
    acceleration: float = tunable(2.2, 0.3, 0.2, 10)  # m/s^2
    braking: float = tunable(2.2, 0.3, 0.2, 10)
    sideways_acceleration: float = tunable(2.0, 0.3, 0.2, 10)
    turn_acceleration_deg: float = tunable(1200.0, 150, 50, 5000)  # degrees/s^2

    # Steps. The duration is rounded to whole cycles.
    step_seconds: float = tunable(0.14, 0.012, 0.1, 0.5)
    stance: float = tunable(-0.005, 0.003, -0.01, 0.04)  # how far each foot stands outside its hip
    toe_out_deg: float = tunable(8.0, 1.5, 0, 20)

    # The torso.
    height: float = tunable(0.81, 0.025, 0.55, 0.99)  # of the hips over the ankles, as a share of the leg's length
    height_per_speed: float = tunable(-0.045, 0.025)
    bob: float = tunable(0.005, 0.002)  # a rise in the middle of a step
    bob_per_speed: float = tunable(0.012, 0.003)
    bob_early_per_speed: float = tunable(-0.004, 0.003)  # a rise in the first half of a step, and a dip in the second
    ahead: float = tunable(0.014, 0.006)  # how far the hips are ahead of the ankles
    ahead_per_speed: float = tunable(0.004, 0.008)
    ahead_per_backward_speed: float = tunable(0.02, 0.008)
    ahead_per_acceleration: float = tunable(0.011, 0.004)
    aside_per_sideways_speed: float = tunable(0.03, 0.012)
    aside_per_curve: float = tunable(0.003, 0.004)  # towards the inside of a curve, for each m/s^2 of it
    lean_deg: float = tunable(-5.0, 3)  # of the torso, forwards
    lean_per_speed_deg: float = tunable(5.0, 3)
    roll_deg: float = tunable(0.0, 1)  # of the torso, towards the support foot

    # The ZMP engine's inverted pendulum.
    # the share of a step in which the ZMP moves from one foot to the other
    double_support: float = tunable(0.3, 0.06, 0.02, 0.9)
    pendulum_height: float = tunable(0.37, 0.05, 0.05, 2)

    # The waves in the parametric engine's torso path.
    sway: float = tunable(0.007, 0.003)  # towards the support foot, in the middle of a step
    sway_early: float = tunable(0.0, 0.002)  # more of it in the first half, and less in the second
    surge: float = tunable(0.0, 0.02)  # forwards in the first half, as a share of the step's length

    # The swing foot.
    lift: float = tunable(0.017, 0.004, 0.003, 0.1)
    lift_per_speed: float = tunable(0.028, 0.005)
    lift_skew: float = tunable(0.9, 0.15, 0.3, 3)  # below 1 the foot is highest early
    swing_start: float = tunable(0.03, 0.04, 0, 0.4)  # the share of the step after which the foot starts to travel
    swing_end: float = tunable(0.95, 0.04, 0.6, 1)  # and by which it has arrived
    swing_ease: float = tunable(0.2, 0.2, 0, 1)  # 0 is constant speed, 1 a cosine
    push_off_per_speed_deg: float = tunable(5.0, 4)  # toes down as the foot leaves
    landing_per_speed_deg: float = tunable(9.0, 4)  # toes up as it arrives
    swing_pitch_deg: float = tunable(-5.0, 2)  # toes down in the middle of the swing
    arm_swing: float = tunable(5.5, 1.5)  # radians for each metre between the feet

    # Balance feedback, in radians or metres for each radian of tilt, or for each rad/s that the gyro reads.
    gyro_smoothing: float = tunable(0.87, 0.12, 0, 0.95)  # the share of the smoothed reading that each cycle keeps
    ankle_pitch_per_tilt: float = tunable(-0.15, 0.1)
    ankle_pitch_per_gyro: float = tunable(0.025, 0.01)
    ankle_roll_per_tilt: float = tunable(0.0, 0.1)
    ankle_roll_per_gyro: float = tunable(0.01, 0.01)
    hip_pitch_per_tilt: float = tunable(-0.08, 0.1)
    hip_pitch_per_gyro: float = tunable(-0.012, 0.01)
    hip_roll_per_tilt: float = tunable(0.0, 0.1)
    hip_roll_per_gyro: float = tunable(0.0, 0.01)
    reach_ahead_per_tilt: float = tunable(0.07, 0.06)  # both feet move towards a fall
    reach_ahead_per_gyro: float = tunable(0.0, 0.005)
    reach_aside_per_tilt: float = tunable(-0.04, 0.06)
    reach_aside_per_gyro: float = tunable(0.0, 0.005)
    chase_ahead_per_tilt: float = tunable(2.0, 0.4)  # m/s added at each step, to get the feet under a fall
    chase_ahead_per_gyro: float = tunable(0.2, 0.08)
    chase_aside_per_tilt: float = tunable(1.0, 0.4)
    chase_aside_per_gyro: float = tunable(0.0, 0.08)
    swing_pitch_levelling: float = tunable(0.2, 0.2)  # the share of the tilt that the swing leg makes up for
    swing_roll_levelling: float = tunable(0.1, 0.2)


class WalkFile(MotionFile):
    kind: Literal["walk"]
    engine: Literal["zmp", "parametric"]
    sprint: GaitParameters = GaitParameters()
    turn: GaitParameters = GaitParameters()
    circle: GaitParameters = GaitParameters()
    conduct: GaitParameters = GaitParameters()
