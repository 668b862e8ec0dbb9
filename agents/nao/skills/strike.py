"""The strike is a run that goes round the ball and kicks it in its stride. This is what its network sees of the ball.

The network has all the run's inputs too. It is given the order that leads behind the ball, and learns where to
depart from it. With no ball, the ball's inputs are zeros, and it follows orders as the run does.

The approach has the same inputs and outputs. It leaves the ball untouched, and ends a step where the kick can begin.
"""

import math
from typing import NamedTuple

from agents.nao.skills.observation import INPUTS, TOP_SPEED, BodySenses
from agents.nao.skills.pace import SLOWER_PER_RADIAN
from agents.nao.skills.stride import OUTPUTS, STEP_CYCLES, mirror_sign
from agents.neural.signature import Signature
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.nao import LEFT_FOOT, RIGHT_FOOT
from soccer.vectors import store

STRIKE = Signature("strike", INPUTS + 21, OUTPUTS, version=2, earlier_inputs=(INPUTS + 19,))  # 1 had no length
APPROACH = Signature("approach", STRIKE.inputs, OUTPUTS)

# The lengths that the strike's network is asked for, in metres.
SHORTEST = 2.0
LONGEST = 11.0
APPROACH_LENGTH = 100.0  # In place of a length, this asks for the approach.


class Aim(NamedTuple):
    """The ball and the kick that is wanted, in the robot's ground frame."""

    x: float
    y: float
    speed_x: float
    speed_y: float
    direction: float
    length: float


NO_AIM = Aim(*[math.nan] * len(Aim._fields))
ORBIT = 0.45  # m. The order leads round the ball on a circle of this radius.

_ROLLING_SECONDS = 0.94  # A rolling ball slows to 1/e of its speed in this time.
_CHASE_SPEED = 2.0  # m/s
_CONTACT_AHEAD = 0.22  # m. The foot meets the ball about this far ahead of the torso.
_TOE_AHEAD = 0.12  # m from the foot's centre to the centre of a ball that touches its toe
_SLOWEST_ORDER = 0.8  # m/s


@inner
def meeting(aim: Aim) -> tuple[float, float, float]:
    """Return the distance and bearing of where robot and ball will meet, and the angle that is left to go round it."""
    chase_seconds = math.hypot(aim.x, aim.y) / _CHASE_SPEED
    rolled = _ROLLING_SECONDS * (1.0 - math.exp(-chase_seconds / _ROLLING_SECONDS))
    x = aim.x + rolled * aim.speed_x
    y = aim.y + rolled * aim.speed_y
    bearing = math.atan2(y, x)
    return math.hypot(x, y), bearing, wrap_angle(bearing - aim.direction)


@inner
def order_to_strike(aim: Aim) -> tuple[float, float]:
    """Return the bearing and speed that lead along a tangent to the orbit, and from there on an arc into the ball."""
    distance, bearing, around = meeting(aim)
    tangent = math.asin(min(ORBIT / (distance + 1e-6), 1.0))
    bearing = wrap_angle(bearing + min(max(around, -tangent), tangent))
    slower_for_turn = SLOWER_PER_RADIAN * abs(bearing)
    slower_for_orbit = 2.0 * abs(around) * math.exp(-distance)
    return bearing, max(TOP_SPEED - slower_for_turn - slower_for_orbit, _SLOWEST_ORDER)


@inner
def observe_ball(stride: Record, body: BodySenses, aim: Aim, inputs: Floats) -> None:
    """Fill the `inputs` after the run's. Places are given at several scales, since a kick depends on centimetres."""
    own = inputs[INPUTS : STRIKE.inputs]
    if math.isnan(aim.x):
        for index in range(len(own)):
            own[index] = 0.0
        return
    side = mirror_sign(stride)
    x, y = aim.x, side * aim.y
    speed_x, speed_y = aim.speed_x, side * aim.speed_y
    direction = side * wrap_angle(aim.direction)
    cos, sin = math.cos(direction), math.sin(direction)
    store(own, (cos, 1.5 * sin, min(max(4.0 * direction, -1.5), 1.5)))
    own[3] = 1.0  # There is a ball.
    own[4] = side * meeting(aim)[2]
    own[5], own[6] = _saturating(speed_x, speed_y, 2.0)
    own[7], own[8] = _saturating(x, y, 1.2)
    own[9], own[10] = _saturating(x - _CONTACT_AHEAD, y, 0.3)
    own[11], own[12] = _saturating(cos * x + sin * y - _CONTACT_AHEAD, cos * y - sin * x, 0.3)
    seconds_left = (STEP_CYCLES - stride.cycle) * CYCLE  # of this step
    x_after_step = x + seconds_left * (speed_x - body.velocity[0])
    y_after_step = y + seconds_left * (speed_y - side * body.velocity[1])
    own[13], own[14] = _fading(x_after_step - _CONTACT_AHEAD, y_after_step, 0.3)
    for place in range(2):  # The swing foot comes first.
        foot = body.positions[RIGHT_FOOT if place ^ stride.mirrored else LEFT_FOOT]
        own[15 + 2 * place], own[16 + 2 * place] = _fading(x - foot[0] - _TOE_AHEAD, y - side * foot[1], 0.15)
    own[19], own[20] = _length_inputs(aim.length)


@inner
def _length_inputs(length: float) -> tuple[float, float]:
    """The second input is never negative for a strike, so a negative one tells the network to approach."""
    if length == APPROACH_LENGTH:
        return 0.0, -3.0
    return (length - 5.0) / 3.0, max(5.0 - length, 0.0) / 1.5


@inner
def _saturating(x: float, y: float, scale: float) -> tuple[float, float]:
    """Return a vector that is proportional to (x, y) within `scale`, and never longer than 2."""
    factor = 2.0 / math.sqrt(scale * scale + x * x + y * y)
    return factor * x, factor * y


@inner
def _fading(x: float, y: float, scale: float) -> tuple[float, float]:
    """Return a vector that is proportional to (x, y) within `scale`, and fades to 0 beyond it."""
    factor = 3.0 * scale / (scale * scale + x * x + y * y)
    return factor * x, factor * y


@inner
def wrap_angle(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi
