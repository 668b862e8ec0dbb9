"""The learned run: it takes over from the walk, steers to a point, brakes, and ends stepping on the spot."""

import math

import numpy as np

from agents.motion.requests import LEFT, RIGHT, RunTo, Strike
from agents.motion.status import Posture
from agents.nao.body.state import BodyState
from agents.nao.skills.observation import INPUTS, observe
from agents.nao.skills.pace import STOP, order_for
from agents.nao.skills.speedometer import SPEEDOMETER, begin_measuring, measure
from agents.nao.skills.stride import DECISION_CYCLES, OUTPUTS, STRIDE, aim, begin_stride, move, step_primitive
from agents.nao.skills.strike import LONGEST, NO_AIM, SHORTEST, Aim, observe_ball, order_to_strike
from agents.neural.network import Network, forward
from agents.neural.signature import Signature
from basics.arrays import Floats, Ints, Records
from basics.compiled import lean_kernel
from soccer.geometry import Point
from soccer.vectors import load

RUN = Signature("run", INPUTS, OUTPUTS)

_CALM_SPEED, _LENIENCE, _SLOW = 0.3, 0.04, 0.5  # m/s
_CALM_SPIN, _SPIN_LENIENCE = 1.2, 0.1  # rad/s
_FOLLOW_THROUGH = 25  # cycles for which the strike keeps the body, since a duel may want it again
_CALM_TILT = math.radians(10)
_WALKING_LEAN, _STUMBLING = 0.08, 0.3  # sines of the torso's tilt: as it walks, and from there
_FORESIGHT = 0.06  # s
_BEYOND_SAVING = math.cos(math.radians(35))


def foot_to_catch(body: BodyState) -> int:
    """The foot that the run should lift to save a walk that stumbles beyond its own means, or else 0."""
    (up_x, up_y, up_z), (roll_rate, pitch_rate, _) = body.up.tolist(), body.gyro.tolist()
    tilt = math.hypot(_WALKING_LEAN + up_x - _FORESIGHT * pitch_rate, up_y + _FORESIGHT * roll_rate)
    if tilt < _STUMBLING or up_z < _BEYOND_SAVING or body.posture is not Posture.UPRIGHT:
        return 0
    return LEFT if body.foot_loads[0] < body.foot_loads[1] else RIGHT


class Run:
    """The two networks take over from each other between two steps, as they have practised."""

    def __init__(self, robot_type: int, policy: Network, strike: Network | None = None) -> None:
        self._network = self._running = policy.pack()
        self._striking = strike.pack() if strike else None
        self._primitive = step_primitive(robot_type)
        self._strides, self._meters = np.zeros(1, STRIDE), np.zeros(1, SPEEDOMETER)
        self._slow_steps = self._striking_for = 0
        self.done = True  # stopped, at the end of a step, and calm enough for the walk

    def start(self, angles: Floats, swing_foot: int, forward: float = 0.0, sideways: float = 0.0) -> None:
        """Take over between two steps: from the last target angles, with the foot to lift and the walk's velocity."""
        _start(self._strides, self._meters, self._primitive, angles, swing_foot, float(forward), float(sideways))
        self._network, self._slow_steps, self.done = self._running, 0, False

    def step(self, request: RunTo | Strike | None, body: BodyState, angles: Floats) -> None:
        """Write this cycle's target angles, but for the neck. With no request it stops."""
        order, ball = STOP, NO_AIM
        if isinstance(request, RunTo):
            order = order_for(float(request.target.x), float(request.target.y), float(request.speed))
        elif request is not None and self._striking is not None:
            (x, y), (speed_x, speed_y), direction, distance = request
            length = float(min(max(distance, SHORTEST), LONGEST))
            ball = Aim(float(x), float(y), float(speed_x), float(speed_y), float(direction), length)
            self._striking_for = _FOLLOW_THROUGH
        step_ended = _step(
            self._strides, self._meters, self._primitive, *self._network, order, ball,
            body.joints, body.gyro, body.acceleration, body.foot_loads, body.positions, body.rotations, angles,
        )  # fmt: skip
        self._striking_for -= 1
        if step_ended:
            self._network = self._striking if self._striking and self._striking_for > 0 else self._running
        self.done = step_ended and order == STOP and ball is NO_AIM and self._judge_stop(body)

    @property
    def swing_foot(self) -> int:
        """1 for the left and -1 for the right. Once `done`, it is the one to lift next."""
        return 1 - 2 * int(self._strides["mirrored"][0])

    @property
    def velocity(self) -> Point:
        """Of the torso, in the ground frame."""
        return Point(*self._meters["velocity"][0, :2].tolist())

    def _judge_stop(self, body: BodyState) -> bool:
        """At the end of a step. The network may go on creeping for ever, so each slow step makes the test easier."""
        speed, allowed = self.velocity.length, _CALM_SPEED + _LENIENCE * self._slow_steps
        self._slow_steps = self._slow_steps + 1 if speed < _SLOW else 0
        rocking = math.hypot(body.gyro[0], body.gyro[1]) > _CALM_SPIN + _SPIN_LENIENCE * self._slow_steps
        return bool(speed < min(allowed, _SLOW) and not rocking and body.up[2] > math.cos(_CALM_TILT))


@lean_kernel
def _start(
    strides: Records, meters: Records, primitive: Records, angles: Floats, foot: int, forward: float, sideways: float
) -> None:
    begin_stride(strides[0], primitive[0], angles, foot)
    begin_measuring(meters[0], forward, sideways)


@lean_kernel
def _step(
    strides: Records,
    meters: Records,
    primitives: Records,
    shapes: Ints,
    parameters: Floats,
    values: Floats,
    order: tuple[float, float],
    ball: Aim,
    joints: Floats,
    gyro: Floats,
    acceleration: Floats,
    loads: tuple[float, float],
    positions: Floats,
    rotations: Floats,
    angles: Floats,
) -> bool:
    stride, meter, primitive = strides[0], meters[0], primitives[0]
    measure(meter, load(gyro), load(acceleration), loads, positions, rotations)
    if stride.cycle % DECISION_CYCLES == 0:
        wanted = order if math.isnan(ball.x) else order_to_strike(ball)
        observe(stride, primitive, meter, wanted, joints, gyro, loads, positions, rotations, values)
        if shapes[0, 0] > INPUTS:
            observe_ball(stride, meter, ball, positions, values)
        forward(shapes, parameters, values)
        aim(stride, primitive, values[-OUTPUTS:])
    move(stride, primitive, angles)
    return bool(stride.cycle == 0)
