"""The velocity that a request comes to, for a user's own walk. The shipped walk steers by the same functions."""

import math

import numpy as np

from agents.motion.requests import Request, RunTo, Strike, Walk
from agents.t1.body import Body
from agents.t1.motion.system import ARRIVED, is_there
from agents.t1.skills.steering import Order, order_to_ball, order_to_place
from agents.t1.skills.stride import STRIDE
from basics.arrays import Records
from basics.compiled import lean_kernel


def order_of(request: Request, body: Body) -> Order:
    strides = np.zeros(1, STRIDE)
    strides["pace"][0, :2] = body.velocity
    if isinstance(request, Strike):
        return _to_ball(strides, *map(float, (*request.ball, *request.velocity, request.direction)))
    if isinstance(request, RunTo) and not is_there(request, ARRIVED):
        forward, sideways, turn = _to_place(strides, *map(float, (*request.target, request.heading or 0.0)))
        share = min(request.speed / max(math.hypot(forward, sideways), 1e-9), 1.0)
        return share * forward, share * sideways, turn
    if isinstance(request, Walk):
        return request.forward, request.sideways, request.turn
    return 0.0, 0.0, 0.0


@lean_kernel
def _to_place(strides: Records, x: float, y: float, heading: float) -> Order:
    return order_to_place(strides[0], x, y, heading, 0.0)


@lean_kernel
def _to_ball(strides: Records, x: float, y: float, speed_x: float, speed_y: float, direction: float) -> Order:
    return order_to_ball(strides[0], x, y, speed_x, speed_y, direction)
