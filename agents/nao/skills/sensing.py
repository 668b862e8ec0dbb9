"""Putting together a NAO's `Senses` in play, for a user's own skill."""

import math

import numpy as np

from agents.beliefs import Beliefs
from agents.motion.requests import Request, RunTo, Strike
from agents.motion.status import Posture
from agents.nao.body.state import BodyState
from agents.nao.skills.kick import LONGEST_KICK
from agents.nao.skills.pace import STOP, order_for
from agents.nao.skills.senses import NaoSenses
from agents.nao.skills.speedometer import SPEEDOMETER, begin_measuring, measure
from agents.nao.skills.strike import Aim, order_to_strike
from agents.skills.requested import ball_and_request
from basics.arrays import Floats, Records
from basics.compiled import lean_kernel
from soccer.field import CYCLE
from soccer.geometry import Pose
from soccer.vectors import load

_BRAKING = 2.0  # m/s^2. A user's own run is taken to slow down at this rate.
_TURN_RATE_PER_RADIAN = 3.0  # The order's rate of turn is so many times its bearing.


class Sensing:
    """Its speedometer runs only while a skill asks for senses in every cycle. After a pause it starts again."""

    def __init__(self) -> None:
        self._speedometers = np.zeros(1, SPEEDOMETER)
        self._last_body: BodyState | None = None

    def senses(
        self, body: BodyState, body_before: BodyState, targets: Floats, beliefs: Beliefs, request: Request
    ) -> NaoSenses:
        if body is not self._last_body:
            velocity = Pose(0.0, 0.0, beliefs.pose.heading).to_local(beliefs.velocity)
            _follow(
                self._speedometers, self._last_body is not body_before, float(velocity.x), float(velocity.y),
                body.gyro, body.acceleration, body.foot_loads, body.positions, body.rotations,
            )  # fmt: skip
            self._last_body = body
        bearing, speed = _order(request)
        order = speed * math.cos(bearing), speed * math.sin(bearing), _TURN_RATE_PER_RADIAN * bearing
        return NaoSenses(
            joints=body.joints,
            joint_speeds=(body.joints - body_before.joints) / CYCLE,
            targets=targets.copy(),
            gyro=body.gyro,
            up=body.up,
            velocity=self._speedometers["velocity"][0].copy(),
            posture_index=np.array(tuple(Posture).index(body.posture)),
            acceleration=body.acceleration,
            foot_loads=np.array(body.foot_loads),
            positions=body.positions,
            rotations=body.rotations,
            **ball_and_request(beliefs, request, order, LONGEST_KICK),
        )


def _order(request: Request) -> tuple[float, float]:
    """Return the bearing and the speed that the shipped run would be given."""
    if isinstance(request, RunTo):
        return order_for(float(request.target.x), float(request.target.y), float(request.speed), _BRAKING)
    if isinstance(request, Strike):
        return _order_to_strike(Aim(*map(float, (*request.ball, *request.velocity, request.direction, 0.0))))
    return STOP


@lean_kernel
def _order_to_strike(aim: Aim) -> tuple[float, float]:
    return order_to_strike(aim)


@lean_kernel
def _follow(
    speedometers: Records,
    restarts: bool,
    forward: float,
    sideways: float,
    gyro: Floats,
    acceleration: Floats,
    loads: tuple[float, float],
    positions: Floats,
    rotations: Floats,
) -> None:
    if restarts:
        begin_measuring(speedometers[0], forward, sideways)
    measure(speedometers[0], load(gyro), load(acceleration), loads, positions, rotations)
