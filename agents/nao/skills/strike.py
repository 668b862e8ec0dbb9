"""The strike: a run that goes round the ball and kicks it in its stride. This is what its network sees of the ball.

The network has all the run's inputs too. It is given the order that leads behind the ball, and learns where to
depart from it. With no ball these inputs are zeros, and it follows orders as the run does.
"""

import math
from typing import NamedTuple

from agents.nao.skills.observation import INPUTS, TOP_SPEED
from agents.nao.skills.pace import SLOWER_PER_RADIAN
from agents.nao.skills.stride import OUTPUTS, STEP_CYCLES
from agents.neural.signature import Signature
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.nao import LEFT_FOOT, RIGHT_FOOT
from soccer.vectors import store

STRIKE = Signature("strike", INPUTS + 21, OUTPUTS, version=2, earlier_inputs=(INPUTS + 19,))  # 1 had no length
SHORTEST, LONGEST = 2.0, 11.0  # m: the lengths that the network is asked for


class Aim(NamedTuple):
    """The ball and the kick that is wanted, in the robot's ground frame."""

    x: float
    y: float
    speed_x: float
    speed_y: float
    direction: float
    length: float


NO_AIM = Aim(*[math.nan] * len(Aim._fields))
ORBIT = 0.45  # the radius at which the order leads round the ball
_ROLLING_SECONDS = 0.94  # a rolling ball loses 1/e of its speed in this time
_CHASE_SPEED = 2.0
_CONTACT_AHEAD = 0.22  # of the torso, roughly


@inner
def meeting(aim: Aim) -> tuple[float, float, float]:
    """The distance and bearing of where robot and ball will meet, and the angle that is left to go round it."""
    x, y, speed_x, speed_y, direction, _ = aim
    rolled = _ROLLING_SECONDS * (1.0 - math.exp(-math.hypot(x, y) / _CHASE_SPEED / _ROLLING_SECONDS))
    x, y = x + rolled * speed_x, y + rolled * speed_y
    bearing = math.atan2(y, x)
    return math.hypot(x, y), bearing, _wrap(bearing - direction)


@inner
def order_to_strike(aim: Aim) -> tuple[float, float]:
    """Along the tangent to a circle round the ball, and from there on an arc that meets it in the aim's direction."""
    distance, bearing, around = meeting(aim)
    tangent = math.asin(min(ORBIT / (distance + 1e-6), 1.0))
    bearing = _wrap(bearing + min(max(around, -tangent), tangent))
    return bearing, max(TOP_SPEED - SLOWER_PER_RADIAN * abs(bearing) - 2.0 * abs(around) * math.exp(-distance), 0.8)


@inner
def observe_ball(stride: Record, meter: Record, aim: Aim, positions: Floats, inputs: Floats) -> None:
    """Fill the `inputs` after the run's. Places are given at several scales, since a kick depends on centimetres."""
    if math.isnan(aim.x):
        for index in range(INPUTS, STRIKE.inputs):
            inputs[index] = 0.0
        return
    side, own = 1.0 - 2.0 * stride.mirrored, inputs[INPUTS:]
    x, y, speed_x, speed_y = aim.x, side * aim.y, aim.speed_x, side * aim.speed_y
    direction = side * _wrap(aim.direction)
    cos, sin = math.cos(direction), math.sin(direction)
    store(own, (cos, 1.5 * sin, min(max(4.0 * direction, -1.5), 1.5)))
    own[3], own[4] = 1.0, side * meeting(aim)[2]
    own[5], own[6] = _within(speed_x, speed_y, 2.0)
    own[7], own[8] = _within(x, y, 1.2)
    own[9], own[10] = _within(x - _CONTACT_AHEAD, y, 0.3)
    own[11], own[12] = _within(cos * x + sin * y - _CONTACT_AHEAD, cos * y - sin * x, 0.3)
    left = (STEP_CYCLES - stride.cycle) * CYCLE  # where it will be when this step ends
    ahead, aside = x + left * (speed_x - meter.velocity[0]), y + left * (speed_y - side * meter.velocity[1])
    own[13], own[14] = _near(ahead - _CONTACT_AHEAD, aside, 0.3)
    for place in range(2):
        foot = positions[RIGHT_FOOT if place ^ stride.mirrored else LEFT_FOOT]
        own[15 + 2 * place], own[16 + 2 * place] = _near(x - foot[0] - 0.12, y - side * foot[1], 0.15)
    own[19], own[20] = (aim.length - 5.0) / 3.0, max(5.0 - aim.length, 0.0) / 1.5


@inner
def _within(x: float, y: float, scale: float) -> tuple[float, float]:
    """Proportional within `scale`, and never longer than 2."""
    factor = 2.0 / math.sqrt(scale * scale + x * x + y * y)
    return factor * x, factor * y


@inner
def _near(x: float, y: float, scale: float) -> tuple[float, float]:
    """Proportional within `scale`, and fading beyond."""
    factor = 3.0 * scale / (scale * scale + x * x + y * y)
    return factor * x, factor * y


@inner
def _wrap(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi
