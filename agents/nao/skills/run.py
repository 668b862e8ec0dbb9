"""The learned run in a match. It takes over from the walk, steers to a point or at the ball, and ends on the spot."""

import math

import numpy as np

from agents.motion.requests import RunTo, Strike
from agents.nao.body.state import BodyState
from agents.nao.skills.kick import (
    KICK,
    KICK_CYCLES,
    LAST_AIMING_CYCLE,
    LONGEST_KICK,
    SHORTEST_KICK,
    misfit,
    move_kick,
    observe_kick,
)
from agents.nao.skills.observation import INPUTS, BodySenses, observe
from agents.nao.skills.pace import STOP, order_for
from agents.nao.skills.speedometer import SPEEDOMETER, begin_measuring, measure
from agents.nao.skills.stride import (
    DECISION_CYCLES,
    OUTPUTS,
    STRIDE,
    aim,
    begin_stride,
    lighter_foot,
    move,
    step_primitive,
)
from agents.nao.skills.strike import APPROACH_LENGTH, LONGEST, NO_AIM, SHORTEST, Aim, observe_ball, order_to_strike
from agents.neural.network import Network, forward
from agents.neural.signature import Signature
from agents.skills.measured import Measured
from basics.arrays import Floats, Ints, Records
from basics.compiled import lean_kernel
from soccer.abilities import ALL_OUT_SHARE
from soccer.geometry import Point
from soccer.vectors import load

RUN = Signature("run", INPUTS, OUTPUTS)

# The walk takes over once the robot is calm. Each slow step eases the limits, as the network may creep on for ever.
_CALM_SPEED = 0.3  # m/s
_CALM_SPEED_PER_STEP = 0.04
_SLOW_SPEED = 0.5  # m/s
_CALM_ROCKING = 1.2  # rad/s
_CALM_ROCKING_PER_STEP = 0.1
_CALM_TILT = math.radians(10)

# The run leans forward to gain speed. One that is still asked for more while it leans steeply falls on its face.
_STEEP_LEANS_DEG = (33, 23, 33, 28, 33)  # by robot type
_LEANING_SPEEDS = (3.7, 3.3, 3.7, 3.3, 3.7)  # m/s that it is then asked for

# Out of the walk, the run takes so many steps before a ball's network may. Type 1's strike leans too far from standing.
_OPENING_STEPS = (1, 2, 1, 1, 1)  # by robot type

_FOLLOW_THROUGH_CYCLES = 25  # The strike keeps the body for so long, since a duel may want it again.
_AFTER_KICK = -1  # In place of a stride's cycle: the next step begins with whichever foot is then lighter.


class Run:
    """Its networks take over from each other between two steps, as they have practised."""

    def __init__(
        self,
        robot_type: int,
        policy: Network,
        strike: Network | None = None,
        approach: Network | None = None,
        kick: Network | None = None,
    ) -> None:
        self._run = policy.pack()
        self._strike = strike.pack() if strike else None
        self._approach = approach.pack() if approach and kick else None
        self._kick = kick.pack() if kick else None
        self._braking = Measured.of(policy).run_braking
        self._all_out_kick = ALL_OUT_SHARE * Measured.of(kick).longest_running_kick
        self._all_out_strike = ALL_OUT_SHARE * Measured.of(strike).longest_strike if kick else LONGEST
        self._opening_steps = _OPENING_STEPS[robot_type] if kick else 1
        self._steep_lean = math.cos(math.radians(_STEEP_LEANS_DEG[robot_type]))
        self._leaning_speed = _LEANING_SPEEDS[robot_type]
        self._primitive = step_primitive(robot_type)
        self._strides = np.zeros(1, STRIDE)
        self._speedometers = np.zeros(1, SPEEDOMETER)

        self._network = self._ball_network = self._run  # The one in use, and the one that the ball last called for.
        self._cycles_at_ball = 0  # For so long, the ball's network stays in use.
        self._is_between_steps = True
        self._steps = 0  # since it took over
        self._slow_steps = 0
        self._kick_cycle: int | None = None
        self._kick_aim = NO_AIM
        self.order: tuple[float, float] | None = STOP  # The last bearing and speed. It is None at the ball.
        self.done = True  # The robot has stopped, at the end of a step, and is calm enough for the walk.

    def start(self, angles: Floats, swing_foot: int, forward: float = 0.0, sideways: float = 0.0) -> None:
        """Take over between two steps: from the last target angles, with the foot to lift and the walk's velocity."""
        _start(self._strides, self._speedometers, self._primitive, angles, swing_foot, float(forward), float(sideways))
        self._network = self._run
        self._is_between_steps = True
        self._steps = 0
        self._slow_steps = 0
        self._kick_cycle = None
        self.done = False

    def step(self, request: RunTo | Strike | None, body: BodyState, angles: Floats) -> None:
        """Write this cycle's target angles, but for the neck. With no request it stops."""
        if isinstance(request, Strike) and self._kick_cycle is None and self._may_begin_kick(request, body):
            self._kick_cycle = 0
            length = LONGEST_KICK if request.distance > self._all_out_kick else max(request.distance, SHORTEST_KICK)
            self._kick_aim = _aim_of(request, length)
        if self._kick_cycle is None:
            self._stride(request, body, angles)
        else:
            self._swing(self._kick_cycle, request, body, angles)

    def warm_up_kick(self, request: Strike, body: BodyState) -> None:
        """Call the long kick's kernels once, so that they are compiled before a match."""
        if self._kick is not None:
            self._may_begin_kick(request, body)
            self._kick_aim = _aim_of(request, LONGEST_KICK)
            self._swing(KICK_CYCLES - 1, request, body, np.zeros_like(body.joints))

    @property
    def kicking(self) -> bool:
        """The long kick has the body, and will keep it until it ends."""
        return self._kick_cycle is not None

    @property
    def kicking_foot(self) -> int | None:
        """The foot that is meant to hit the ball now. The strike uses either, which is 0, and the run none."""
        if self.kicking:
            return self.swing_foot
        return 0 if self._network is self._strike else None

    @property
    def aiming(self) -> bool:
        """The long kick still watches the ball. It takes that from a `Strike`, and keeps its own direction."""
        return self._kick_cycle is not None and self._kick_cycle <= LAST_AIMING_CYCLE

    @property
    def swing_foot(self) -> int:
        """1 for the left and -1 for the right. Once `done`, it is the one to lift next."""
        return 1 - 2 * int(self._strides["mirrored"][0])

    @property
    def velocity(self) -> Point:
        """The torso's velocity in the ground frame."""
        return Point(*self._speedometers["velocity"][0, :2].tolist())

    def _stride(self, request: RunTo | Strike | None, body: BodyState, angles: Floats) -> None:
        order = STOP
        ball = NO_AIM
        if isinstance(request, RunTo):
            fastest = min(request.speed, self._leaning_speed) if body.up[2] < self._steep_lean else request.speed
            order = order_for(float(request.target.x), float(request.target.y), float(fastest), self._braking)
        elif request is not None and self._strike is not None:
            length = LONGEST if request.distance > self._all_out_strike else max(request.distance, SHORTEST)
            ball = _aim_of(request, APPROACH_LENGTH if self._network is self._approach else length)
            self._ball_network = self._approach if request.long and self._approach else self._strike
            self._cycles_at_ball = _FOLLOW_THROUGH_CYCLES
        self.order = order if ball is NO_AIM else None
        self._is_between_steps = _stride(
            self._strides, self._speedometers, self._primitive, *self._network, order, ball,
            body.joints, body.gyro, body.acceleration, body.foot_loads, body.positions, body.rotations, angles,
        )  # fmt: skip
        self._cycles_at_ball -= 1
        if self._is_between_steps:
            self._steps += 1
            is_at_ball = self._cycles_at_ball > 0 and self._steps >= self._opening_steps
            self._network = self._ball_network if is_at_ball else self._run
        self.done = self._is_between_steps and self.order == STOP and self._is_calm(body)

    def _may_begin_kick(self, request: Strike, body: BodyState) -> bool:
        if not (self._is_between_steps and request.long and self._approach):
            return False
        return _fits_kick(
            self._strides, self._speedometers, self._primitive, _aim_of(request, LONGEST_KICK),
            body.joints, body.gyro, body.foot_loads, body.positions, body.rotations,
        )  # fmt: skip

    def _swing(self, cycle: int, request: RunTo | Strike | None, body: BodyState, angles: Floats) -> None:
        assert self._kick is not None
        if isinstance(request, Strike):
            self._kick_aim = _aim_of(request._replace(direction=self._kick_aim.direction), self._kick_aim.length)
        direction = _swing(
            self._strides, self._speedometers, self._primitive, *self._kick, self._kick_aim, cycle,
            body.joints, body.gyro, body.acceleration, body.foot_loads, body.positions, body.rotations, angles,
        )  # fmt: skip
        self._kick_aim = self._kick_aim._replace(direction=direction)
        self._kick_cycle = cycle + 1 if cycle + 1 < KICK_CYCLES else None
        self._is_between_steps = False
        self._network = self._run
        self._cycles_at_ball = 0
        self.order = None

    def _is_calm(self, body: BodyState) -> bool:
        """Call at the end of each step of a stop."""
        speed = self.velocity.length
        allowed_speed = min(_CALM_SPEED + _CALM_SPEED_PER_STEP * self._slow_steps, _SLOW_SPEED)
        self._slow_steps = self._slow_steps + 1 if speed < _SLOW_SPEED else 0
        rocks = math.hypot(body.gyro[0], body.gyro[1]) > _CALM_ROCKING + _CALM_ROCKING_PER_STEP * self._slow_steps
        return bool(speed < allowed_speed and not rocks and body.up[2] > math.cos(_CALM_TILT))


def _aim_of(request: Strike, length: float) -> Aim:
    """Kernels are compiled for floats, and a tactic may give whole numbers."""
    return Aim(*map(float, (*request.ball, *request.velocity, request.direction, length)))


@lean_kernel
def _start(
    strides: Records, meters: Records, primitive: Records, angles: Floats, foot: int, forward: float, sideways: float
) -> None:
    begin_stride(strides[0], primitive[0], angles, foot)
    begin_measuring(meters[0], forward, sideways)


@lean_kernel
def _stride(
    strides: Records,
    speedometers: Records,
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
    """Play one cycle of the run, the strike or the approach. Returns whether it has ended a step."""
    stride = strides[0]
    primitive = primitives[0]
    measure(speedometers[0], load(gyro), load(acceleration), loads, positions, rotations)
    if stride.cycle == _AFTER_KICK:
        begin_stride(stride, primitive, stride.pose, lighter_foot(loads, positions))
    if stride.cycle % DECISION_CYCLES == 0:
        body = BodySenses(joints, gyro, speedometers[0].velocity, loads, positions, rotations)
        observe(stride, primitive, body, order if math.isnan(ball.x) else order_to_strike(ball), values)
        if shapes[0, 0] > INPUTS:
            observe_ball(stride, body, ball, values)
        forward(shapes, parameters, values)
        aim(stride, primitive, values[-OUTPUTS:])
    move(stride, primitive, angles)
    return bool(stride.cycle == 0)


@lean_kernel
def _fits_kick(
    strides: Records,
    speedometers: Records,
    primitives: Records,
    ball: Aim,
    joints: Floats,
    gyro: Floats,
    loads: tuple[float, float],
    positions: Floats,
    rotations: Floats,
) -> bool:
    body = BodySenses(joints, gyro, speedometers[0].velocity, loads, positions, rotations)
    return misfit(strides[0], primitives[0], body, ball) < 1.0


@lean_kernel
def _swing(
    strides: Records,
    speedometers: Records,
    primitives: Records,
    shapes: Ints,
    parameters: Floats,
    values: Floats,
    ball: Aim,
    cycle: int,
    joints: Floats,
    gyro: Floats,
    acceleration: Floats,
    loads: tuple[float, float],
    positions: Floats,
    rotations: Floats,
    angles: Floats,
) -> float:
    """Play one cycle of the long kick. Returns the kick's direction from the robot's present heading."""
    stride = strides[0]
    speedometer = speedometers[0]
    measure(speedometer, load(gyro), load(acceleration), loads, positions, rotations)
    direction = ball.direction - speedometer.turn if cycle > 0 else ball.direction
    body = BodySenses(joints, gyro, speedometer.velocity, loads, positions, rotations)
    wanted = Aim(ball.x, ball.y, ball.speed_x, ball.speed_y, direction, ball.length)
    observe_kick(stride, primitives[0], body, wanted, cycle, values)
    forward(shapes, parameters, values)
    move_kick(stride, primitives[0], cycle, values[-KICK.outputs :], angles)
    if cycle == KICK_CYCLES - 1:
        stride.cycle = _AFTER_KICK
    return float(direction)
