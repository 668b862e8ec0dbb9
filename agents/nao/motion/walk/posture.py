"""Works out the walk's joint angles in each cycle, and corrects them by the torso's tilt and the gyro.

`phase` runs from 0 to 1 over a step. `state` is described in `state.py`, and `gait` in `parameters.py`.
"""

import math

from agents.nao.motion.inverse_kinematics import LEFT_LEG, RIGHT_LEG, Leg, solve_leg
from agents.nao.motion.walk.parametric import parametric_torso
from agents.nao.motion.walk.state import leg_in
from agents.nao.motion.walk.swing import swing_foot
from agents.nao.motion.walk.zmp import zmp_torso
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE
from soccer.nao import Joint
from soccer.poses import between, relative
from soccer.vectors import Vector, load, store

# The index of each arm's first joint.
LEFT_ARM = int(Joint.LEFT_SHOULDER_PITCH)
RIGHT_ARM = int(Joint.RIGHT_SHOULDER_PITCH)

# The left arm's angles while it hangs.
ARM_PITCH = math.radians(-100)
ARM_SPREAD = math.radians(8)
ARM_ROLL = math.radians(-90)
ELBOW = math.radians(-50)

MAX_TILT = 0.5  # rad; feedback on more than this would only throw the limbs about


@lean_kernel
def walk_cycle(
    states: Records, gaits: Records, zmp: bool, up: Floats, gyro: Floats, angles: Floats
) -> tuple[Vector, float]:
    """Advance by one cycle and write `angles`. Return the torso's displacement, which is the odometry, and its tilt."""
    state = states[0]
    gait = gaits[0]
    leg = leg_in(state)
    before = load(state.torso)

    # Move the torso and the swing foot along their paths. A standing robot stays at the end of its last step.
    phase = 1.0
    swing = load(state.swing_end)
    lift = pitch = 0.0
    if state.cycle < state.cycles:
        state.cycle += 1
        phase = state.cycle / state.cycles
        store(state.torso, zmp_torso(state, gait, phase) if zmp else parametric_torso(state, gait, phase))
        swing, lift, pitch = swing_foot(state, gait, phase)
        state.acceleration += 0.2 * ((state.velocity[0] - state.last_velocity[0]) / state.cycles / CYCLE)
    state.acceleration *= 0.8  # with the line above, a low-pass filter

    # Shift both feet by (x, y) under the torso: against the hips' planned offset, and towards a fall.
    hips, attitude = _hips_and_lean(state, gait, leg, phase)
    roll_error, pitch_error = _measure_tilt(state, gait, attitude, up, gyro)
    x = gait.reach_ahead_per_tilt * pitch_error + gait.reach_ahead_per_gyro * state.gyro[1] - hips[0]
    y = -gait.reach_aside_per_tilt * roll_error - gait.reach_aside_per_gyro * state.gyro[0] - hips[1]

    # Solve both legs. The swing leg allows for part of the real tilt, so that its foot stays clear of the ground.
    support = relative(load(state.support), load(state.torso))
    swing = relative(swing, load(state.torso))
    solve_leg(leg, -state.side, (support[0] + x, support[1] + y, -hips[2]), (0.0, 0.0, support[2]), attitude, angles)
    airborne = math.sin(math.pi * phase)
    tilted = (
        attitude[0] + gait.swing_roll_levelling * airborne * roll_error,
        attitude[1] + gait.swing_pitch_levelling * airborne * pitch_error,
        0.0,
    )
    solve_leg(leg, state.side, (swing[0] + x, swing[1] + y, lift - hips[2]), (0.0, pitch, swing[2]), tilted, angles)

    _balance(state, gait, roll_error, pitch_error, angles)
    hang_arms(gait.arm_swing * state.side * (swing[0] - support[0]), angles)
    return relative(load(state.torso), before), math.hypot(roll_error, pitch_error)


@inner
def hang_arms(swing: float, angles: Floats) -> None:
    """Write the arms' angles, with the left arm `swing` radians back and the right arm as far forward."""
    for first, side in ((LEFT_ARM, 1.0), (RIGHT_ARM, -1.0)):
        angles[first] = ARM_PITCH - side * swing
        angles[first + 1] = side * ARM_SPREAD
        angles[first + 2] = side * ARM_ROLL
        angles[first + 3] = side * ELBOW


@inner
def _hips_and_lean(state: Record, gait: Record, leg: Leg, phase: float) -> tuple[Vector, Vector]:
    """Return the hips' place (ahead of the torso's path, to its left, and height) and the torso's attitude.

    The attitude is a roll, a pitch and a yaw.
    """
    forward, sideways, turn = between(load(state.last_velocity), load(state.velocity), phase)
    speed = math.hypot(forward, sideways)
    half_wave = math.sin(math.pi * phase)
    full_wave = math.sin(math.tau * phase)
    ahead = gait.ahead + gait.ahead_per_acceleration * state.acceleration
    ahead += forward * (gait.ahead_per_speed if forward > 0 else gait.ahead_per_backward_speed)
    aside = gait.aside_per_sideways_speed * sideways + gait.aside_per_curve * forward * turn
    height = (gait.height + gait.height_per_speed * speed) * (leg.thigh + leg.shank)
    height += (gait.bob + gait.bob_per_speed * speed) * half_wave**2 + gait.bob_early_per_speed * speed * full_wave
    roll = state.side * gait.roll * half_wave
    pitch = gait.lean + gait.lean_per_speed * forward
    return (ahead, aside, height), (roll, pitch, 0.0)


@inner
def _measure_tilt(state: Record, gait: Record, attitude: Vector, up: Floats, gyro: Floats) -> tuple[float, float]:
    """Smooth the gyro. Return the torso's roll from upright, and its pitch from the planned lean."""
    for axis in range(2):
        state.gyro[axis] += (1 - gait.gyro_smoothing) * (gyro[axis] - state.gyro[axis])
    roll = math.atan2(up[1], up[2])
    pitch = math.atan2(-up[0], up[2]) - attitude[1]
    state.tilt[0] = min(max(roll, -MAX_TILT), MAX_TILT)
    state.tilt[1] = min(max(pitch, -MAX_TILT), MAX_TILT)
    return state.tilt[0], state.tilt[1]


@inner
def _balance(state: Record, gait: Record, roll_error: float, pitch_error: float, angles: Floats) -> None:
    """Add PD feedback on the tilt and the gyro to the roll and the pitch of both hips and ankles."""
    roll_rate, pitch_rate = state.gyro[0], state.gyro[1]
    for first in (LEFT_LEG, RIGHT_LEG):
        angles[first + 1] += gait.hip_roll_per_tilt * roll_error + gait.hip_roll_per_gyro * roll_rate
        angles[first + 2] -= gait.hip_pitch_per_tilt * pitch_error + gait.hip_pitch_per_gyro * pitch_rate
        angles[first + 4] -= gait.ankle_pitch_per_tilt * pitch_error + gait.ankle_pitch_per_gyro * pitch_rate
        angles[first + 5] += gait.ankle_roll_per_tilt * roll_error + gait.ankle_roll_per_gyro * roll_rate
