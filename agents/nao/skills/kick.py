"""The long kick out of the run: when it may begin, what its network observes, and how it moves the joints.

It takes over from the approach between two steps, and the leg that was about to swing kicks. In every cycle the
network adds joint speeds to a reference swing. As in the run, it always sees the left leg swing.
Shipped networks depend on every number here.
"""

import math

import numpy as np

from agents.nao.skills.observation import INPUTS, BodySenses, observe
from agents.nao.skills.stride import FIRST_BODY_JOINT, JOINTS, SIGNS, mirror_sign
from agents.nao.skills.strike import Aim, wrap_angle
from agents.neural.signature import Signature
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.nao import JOINT_COUNT, LEFT_FOOT, RIGHT_FOOT
from soccer.poses import about_vertical
from soccer.vectors import add, column, load, scale

KICK_CYCLES = 24
TOUCH_CYCLE = 15  # The foot meets the ball in about this cycle.
LAST_AIMING_CYCLE = 13  # A later command arrives after the touch, so from then on the ball is not observed.

# The lengths that the network is asked for, in metres. The longest stands for "as far as you can".
SHORTEST_KICK = 3.0
LONGEST_KICK = 16.0

# The kick drives the legs and the shoulders' pitch: all of the stride's outputs but the toes.
_DRIVEN = np.array([*range(7), *range(8, 15)])
_BALL_INPUTS = 14
KICK = Signature("kick", INPUTS + _BALL_INPUTS + KICK_CYCLES, len(_DRIVEN))

# The reference swing, as shares of each motor's top speed. The kicking side comes first, and each side has hip
# yaw-pitch, hip roll, hip pitch, knee, ankle pitch, ankle roll and shoulder pitch. It follows the kick from standing.
_BACK_SWING = (0.0, 0.0, 0.0, -0.8, -1.0, 0.0, -0.35, -0.35, -0.35, -0.15, 0.15, -0.2, 0.3, -0.1)
_SWING = (-1.0, -0.2, 1.0, 0.7, 1.0, 0.3, 0.0, 0.45, 1.0, -0.8, -0.1, 0.65, 0.1, 0.0)
_RETURN = (1.0, 0.2, -0.85, 0.5, -0.05, -0.35, 0.0, 0.0, -1.0, 1.0, 0.1, -0.6, -0.5, 0.0)
_REFERENCE = np.array([_BACK_SWING] * 10 + [_SWING] * 8 + [_RETURN] * 6)
_AUTHORITY = 2.0  # An output of 1 can reverse a motor that the reference drives at its top speed.

# The window in which the kick may begin. Its centre is `kick_spot`.
WINDOW_RADIUS = 0.085  # m
_WINDOW_ANGLE = 0.5  # rad between the robot's heading and the kick
_CALM_SPEED = 1.5  # m/s. Up to this speed, the robot's speed does not count.
_EXCESS_SPEED = 0.7  # m/s beyond that, which alone would close the window
_SPOT_AHEAD = 0.11  # m ahead of the support foot, beside half the leg's length
_ROLL_SHARE = 0.85  # A ball that rolls until the touch has this share of its present speed, on average.

TOE_TIP = 0.08  # m ahead of the foot's centre
_LARGEST_INPUT = 6.0


@inner
def kick_spot(primitive: Record) -> tuple[float, float]:
    """Return the ball's best place, in metres from the support foot: ahead, and towards the kicking foot."""
    return _SPOT_AHEAD + 0.5 * primitive.leg_length, primitive.hip_width


@inner
def misfit(stride: Record, primitive: Record, body: BodySenses, aim: Aim) -> float:
    """Return how far the robot is from the best start of a kick. Between two steps, the kick may begin below 1."""
    ahead, aside = _ball_from_spot(stride, primitive, body, aim, 0)
    place_error = math.hypot(ahead, aside) / WINDOW_RADIUS
    angle_error = wrap_angle(aim.direction) / _WINDOW_ANGLE
    speed_error = max(math.hypot(body.velocity[0], body.velocity[1]) - _CALM_SPEED, 0.0) / _EXCESS_SPEED
    return math.sqrt(place_error**2 + angle_error**2 + speed_error**2)


@inner
def observe_kick(stride: Record, primitive: Record, body: BodySenses, aim: Aim, cycle: int, inputs: Floats) -> None:
    """Fill `inputs` for that cycle of the kick: the run's inputs with no order, then the ball's, then the cycle."""
    observe(stride, primitive, body, (0.0, 0.0), inputs)
    for index in range(INPUTS, KICK.inputs):
        inputs[index] = 0.0
    if cycle <= LAST_AIMING_CYCLE and not math.isnan(aim.x):
        _observe_aim(stride, primitive, body, aim, cycle, inputs[INPUTS:])
    inputs[INPUTS + _BALL_INPUTS + min(cycle, KICK_CYCLES - 1)] = 3.0
    for index in range(KICK.inputs):
        inputs[index] = min(max(inputs[index], -_LARGEST_INPUT), _LARGEST_INPUT)


@inner
def move_kick(stride: Record, primitive: Record, cycle: int, outputs: Floats, angles: Floats) -> None:
    """Move the target `angles` for that cycle: speed = top speed * (reference + authority * output)."""
    for index in range(len(_DRIVEN)):
        joint = JOINTS[stride.mirrored, _DRIVEN[index]]
        sign = SIGNS[stride.mirrored, _DRIVEN[index]]
        output = min(max(outputs[index], -1.0), 1.0)
        share = min(max(_REFERENCE[min(cycle, KICK_CYCLES - 1), index] + _AUTHORITY * output, -1.0), 1.0)
        angle = stride.pose[joint] + sign * share * primitive.max_turns[joint]
        stride.pose[joint] = min(max(angle, primitive.limits[joint, 0]), primitive.limits[joint, 1])
    for joint in range(FIRST_BODY_JOINT, JOINT_COUNT):
        angles[joint] = stride.pose[joint]


@inner
def _observe_aim(stride: Record, primitive: Record, body: BodySenses, aim: Aim, cycle: int, inputs: Floats) -> None:
    side = mirror_sign(stride)
    x, y = _ball_at_touch(aim, cycle)
    inputs[0] = 15.0 * (x - 0.17)
    inputs[1] = 15.0 * side * y

    ahead, aside = _ball_from_spot(stride, primitive, body, aim, cycle)
    inputs[2] = 20.0 * ahead
    inputs[3] = 20.0 * aside

    foot = RIGHT_FOOT if stride.mirrored else LEFT_FOOT
    foot_axis = column(body.rotations[foot], 0)
    toe = add(load(body.positions[foot]), scale(foot_axis, TOE_TIP))
    along_kick, across_kick, _ = about_vertical((x - toe[0], y - toe[1], 0.0), -aim.direction)
    inputs[4] = 12.0 * along_kick
    inputs[5] = 12.0 * side * across_kick
    inputs[6] = 15.0 * (toe[2] - 0.04)

    inputs[7] = 4.0 * side * math.sin(aim.direction)
    inputs[8] = 3.0 * (math.cos(aim.direction) - 1.0)
    inputs[9] = 3.0 * side * about_vertical(foot_axis, -aim.direction)[1]
    inputs[10] = 2.0 * aim.speed_x
    inputs[11] = 2.0 * side * aim.speed_y
    if aim.length < LONGEST_KICK:
        inputs[12] = 1.0
        inputs[13] = (aim.length - 11.0) / 3.0


@inner
def _ball_from_spot(stride: Record, primitive: Record, body: BodySenses, aim: Aim, cycle: int) -> tuple[float, float]:
    """Return where the ball will be at the touch, in metres from `kick_spot`: ahead, and towards the kicking foot."""
    x, y = _ball_at_touch(aim, cycle)
    support = body.positions[LEFT_FOOT if stride.mirrored else RIGHT_FOOT]
    best_ahead, best_aside = kick_spot(primitive)
    return x - support[0] - best_ahead, mirror_sign(stride) * (y - support[1]) - best_aside


@inner
def _ball_at_touch(aim: Aim, cycle: int) -> tuple[float, float]:
    seconds = _ROLL_SHARE * (TOUCH_CYCLE - cycle) * CYCLE
    return aim.x + seconds * aim.speed_x, aim.y + seconds * aim.speed_y
