"""Turns a motion request into an order, which is a velocity, for a user's own walk.

The shipped walk steers by the same functions.
"""

import numpy as np

from agents.motion.requests import Request, RunTo, Strike, Walk
from agents.t1.body import Body
from agents.t1.motion.system import ARRIVED, is_there
from agents.t1.skills.steering import Order, order_to_ball, order_to_stop_at
from agents.t1.skills.stride import STRIDE
from basics.arrays import Records
from basics.compiled import lean_kernel


def order_of(request: Request, body: Body) -> Order:
    """Return the forward and sideways speeds in m/s, and the rate of turn in rad/s, that serve the request."""
    strides = np.zeros(1, STRIDE)  # the steering reads only the present speed from it
    strides["pace"][0, :2] = body.velocity
    if isinstance(request, Strike):
        return _to_ball(strides, *map(float, (*request.ball, *request.velocity, request.direction)))
    if isinstance(request, RunTo) and not is_there(request, ARRIVED):
        return _to_place(strides, *map(float, (*request.target, request.heading or 0.0, request.speed)))
    if isinstance(request, Walk):
        return request.forward, request.sideways, request.turn
    return 0.0, 0.0, 0.0


@lean_kernel
def _to_place(strides: Records, x: float, y: float, heading: float, fastest: float) -> Order:
    return order_to_stop_at(strides[0], x, y, heading, fastest)


@lean_kernel
def _to_ball(strides: Records, x: float, y: float, speed_x: float, speed_y: float, direction: float) -> Order:
    return order_to_ball(strides[0], x, y, speed_x, speed_y, direction)
