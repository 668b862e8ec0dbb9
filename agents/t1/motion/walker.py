"""Moves a T1's legs by its networks. Walking, running and striking all correct one periodic step.

In each cycle the request becomes an order, which is a velocity. A network then observes the step and the body, and its
outputs become the legs' targets. `agents.t1.skills` has those functions, and the kernels here chain them. In a kernel,
`shapes`, `parameters` and `values` are a packed network, whose `values` begin with its inputs and end with its outputs.
"""

import numpy as np

from agents.motion.requests import Request, RunTo, Strike, Walk
from agents.neural.network import forward
from agents.t1.body import Body
from agents.t1.motion.library import Skills
from agents.t1.skills.first_strike import advance_first_strike, order_first_strike
from agents.t1.skills.steering import order_to_stop_at
from agents.t1.skills.stride import OUTPUTS, STRIDE, advance_stride, begin_stride, give_order, observe_stride
from agents.t1.skills.strike import advance_strike, observe_strike, order_strike
from agents.t1.skills.swing import AIM, REACH, RECOVERY_ORDER, RECOVERY_STEPS, observe_swing
from basics.arrays import Floats, Ints, Records
from basics.compiled import lean_kernel

_STEP_JUST_BEGUN = 0.1  # the phase of a step before which both feet are down


class Walker:
    def __init__(self, skills: Skills) -> None:
        self._strides = np.zeros(1, STRIDE)  # kernels take an array of one record fastest
        self._aims = np.zeros(1, AIM)
        self._steps_since_swing = self._aims["steps_since_swing"]
        self.use(skills)
        self.begin()

    def use(self, skills: Skills) -> None:
        """Change the networks, even in mid-step."""
        self._walk = skills.walk.pack()
        self._strike = skills.strike and skills.strike.pack()
        self._is_first_version = skills.has_first_strike

    def begin(self) -> None:
        """Start from rest."""
        _begin(self._strides)
        self._steps_since_swing[0] = RECOVERY_STEPS

    @property
    def striking(self) -> bool:
        """Whether a swing has begun, and the robot does not yet have its balance back."""
        return bool(self._steps_since_swing[0] < RECOVERY_STEPS)

    @property
    def kicking_foot(self) -> int | None:
        """The foot that swings at the ball: 1 for the left and -1 for the right. It is None outside a swing."""
        return int(self._strides["side"][0]) if self._steps_since_swing[0] == 0 else None

    @property
    def at_rest(self) -> bool:
        """Whether a step on the spot has just ended, so that both feet are down."""
        return bool(self._strides["phase"][0] < _STEP_JUST_BEGUN and not self._strides["pace"].any())

    def step(self, request: Request, body: Body, targets: Floats) -> None:
        """Write the legs' targets. A request that is not for the walk makes it step on the spot."""
        if isinstance(request, Strike):
            _aim(self._aims, *request.ball, *request.velocity, request.direction, request.distance)
            _steer(self._strides, self._aims, self._is_first_version)
        elif isinstance(request, RunTo):
            heading = 0.0 if request.heading is None else request.heading
            _head_for(self._strides, *request.target, heading, request.speed)
        elif isinstance(request, Walk):
            _order(self._strides, float(request.forward), float(request.sideways), float(request.turn))
        else:
            _order(self._strides, 0.0, 0.0, 0.0)
        if self._strike and (self.striking or (isinstance(request, Strike) and request.ball.length < REACH)):
            play = _first_strike if self._is_first_version else _strike
            play(self._strides, self._aims, body.records, *self._strike, targets)
        else:
            self._steps_since_swing[0] = RECOVERY_STEPS
            _walk(self._strides, body.records, *self._walk, targets)


@lean_kernel
def _begin(strides: Records) -> None:
    begin_stride(strides[0], 1.0)


@lean_kernel
def _order(strides: Records, forward: float, sideways: float, turn: float) -> None:
    give_order(strides[0], forward, sideways, turn)


@lean_kernel
def _head_for(strides: Records, x: float, y: float, heading: float, fastest: float) -> None:
    forward, sideways, turn = order_to_stop_at(strides[0], x, y, heading, fastest)
    give_order(strides[0], forward, sideways, turn)


@lean_kernel
def _aim(aims: Records, x: float, y: float, speed_x: float, speed_y: float, direction: float, length: float) -> None:
    aim = aims[0]
    aim.ball[0], aim.ball[1] = x, y
    aim.velocity[0], aim.velocity[1] = speed_x, speed_y
    aim.direction = direction
    aim.distance = length


@lean_kernel
def _steer(strides: Records, aims: Records, is_first_version: bool) -> None:
    if is_first_version:
        order_first_strike(strides[0], aims[0])
    else:
        order_strike(strides[0], aims[0])


@lean_kernel
def _walk(strides: Records, bodies: Records, shapes: Ints, parameters: Floats, values: Floats, targets: Floats) -> None:
    observe_stride(strides[0], bodies[0], values)
    forward(shapes, parameters, values)
    advance_stride(strides[0], values[-OUTPUTS:], targets)


@lean_kernel
def _strike(
    strides: Records, aims: Records, bodies: Records, shapes: Ints, parameters: Floats, values: Floats, targets: Floats
) -> None:
    if aims[0].steps_since_swing < RECOVERY_STEPS:  # whatever else is asked meanwhile
        give_order(strides[0], *RECOVERY_ORDER)
    observe_strike(strides[0], aims[0], bodies[0], values)
    forward(shapes, parameters, values)
    advance_strike(strides[0], aims[0], bodies[0], values[-OUTPUTS:], targets)


@lean_kernel
def _first_strike(
    strides: Records, aims: Records, bodies: Records, shapes: Ints, parameters: Floats, values: Floats, targets: Floats
) -> None:
    if aims[0].steps_since_swing < RECOVERY_STEPS:  # whatever else is asked meanwhile
        give_order(strides[0], *RECOVERY_ORDER)
    observe_swing(strides[0], aims[0], bodies[0], values)
    forward(shapes, parameters, values)
    advance_first_strike(strides[0], aims[0], values[-OUTPUTS:], targets)
