"""Once per cycle: the joint angles for this moment of the step, corrected by tilt and gyro."""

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

LEFT_ARM, RIGHT_ARM = int(Joint.LEFT_SHOULDER_PITCH), int(Joint.RIGHT_SHOULDER_PITCH)
ARM_PITCH, ARM_SPREAD, ARM_ROLL, ELBOW = math.radians(-100), math.radians(8), math.radians(-90), math.radians(-50)
MOST_TILT = 0.5  # beyond this, feedback only throws the limbs about


@lean_kernel
def walk_cycle(
    states: Records, gaits: Records, zmp: bool, up: Floats, gyro: Floats, angles: Floats
) -> tuple[Vector, float]:
    """Advance one cycle and write `angles`. Returns the torso's displacement, which is the odometry, and its tilt."""
    state, gait, leg = states[0], gaits[0], leg_in(states[0])
    before = load(state.torso)
    phase, swing, lift, pitch = 1.0, load(state.swing_end), 0.0, 0.0
    if state.cycle < state.cycles:
        state.cycle += 1
        phase = state.cycle / state.cycles
        store(state.torso, zmp_torso(state, gait, phase) if zmp else parametric_torso(state, gait, phase))
        swing, lift, pitch = swing_foot(state, gait, phase)
        state.acceleration += 0.2 * ((state.velocity[0] - state.last_velocity[0]) / state.cycles / CYCLE)
    state.acceleration *= 0.8
    hips, attitude = _carriage(state, gait, leg, phase)
    roll_error, pitch_error = _feel_tilt(state, gait, attitude, up, gyro)
    x = gait.reach_ahead_per_tilt * pitch_error + gait.reach_ahead_per_gyro * state.gyro[1] - hips[0]
    y = -gait.reach_aside_per_tilt * roll_error - gait.reach_aside_per_gyro * state.gyro[0] - hips[1]

    support, swing = relative(load(state.support), load(state.torso)), relative(swing, load(state.torso))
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
    for first, side in ((LEFT_ARM, 1.0), (RIGHT_ARM, -1.0)):
        angles[first], angles[first + 1] = ARM_PITCH - side * swing, side * ARM_SPREAD
        angles[first + 2], angles[first + 3] = side * ARM_ROLL, side * ELBOW


@inner
def _carriage(state: Record, gait: Record, leg: Leg, phase: float) -> tuple[Vector, Vector]:
    """The hips' offset from the torso path, with their height; and the torso's roll, pitch and yaw."""
    forward, sideways, turn = between(load(state.last_velocity), load(state.velocity), phase)
    speed, once, twice = math.hypot(forward, sideways), math.sin(math.pi * phase), math.sin(math.tau * phase)
    ahead = gait.ahead + gait.ahead_per_acceleration * state.acceleration
    ahead += forward * (gait.ahead_per_speed if forward > 0 else gait.ahead_per_backward_speed)
    aside = gait.aside_per_sideways_speed * sideways + gait.aside_per_curve * forward * turn
    height = (gait.height + gait.height_per_speed * speed) * (leg.thigh + leg.shank)
    height += (gait.bob + gait.bob_per_speed * speed) * once**2 + gait.bob_early_per_speed * speed * twice
    return (ahead, aside, height), (state.side * gait.roll * once, gait.lean + gait.lean_per_speed * forward, 0.0)


@inner
def _feel_tilt(state: Record, gait: Record, attitude: Vector, up: Floats, gyro: Floats) -> tuple[float, float]:
    """Smooth the gyro, and give how far the torso's roll and pitch are from the plan."""
    for axis in range(2):
        state.gyro[axis] += (1 - gait.gyro_smoothing) * (gyro[axis] - state.gyro[axis])
    roll, pitch = math.atan2(up[1], up[2]), math.atan2(-up[0], up[2]) - attitude[1]
    state.tilt[0], state.tilt[1] = min(max(roll, -MOST_TILT), MOST_TILT), min(max(pitch, -MOST_TILT), MOST_TILT)
    return state.tilt[0], state.tilt[1]


@inner
def _balance(state: Record, gait: Record, roll_error: float, pitch_error: float, angles: Floats) -> None:
    """Gyro feedback: hips and ankles turn against the tilt."""
    roll_rate, pitch_rate = state.gyro[0], state.gyro[1]
    for first in (LEFT_LEG, RIGHT_LEG):
        angles[first + 1] += gait.hip_roll_per_tilt * roll_error + gait.hip_roll_per_gyro * roll_rate
        angles[first + 2] -= gait.hip_pitch_per_tilt * pitch_error + gait.hip_pitch_per_gyro * pitch_rate
        angles[first + 4] -= gait.ankle_pitch_per_tilt * pitch_error + gait.ankle_pitch_per_gyro * pitch_rate
        angles[first + 5] += gait.ankle_roll_per_tilt * roll_error + gait.ankle_roll_per_gyro * roll_rate
