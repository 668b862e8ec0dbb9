"""The NAO's shipped skills as `Skill` classes, for tasks to train and for users to derive from.

They call the same compiled functions as `Run`, which plays them in a match in one kernel.
"""

import math
from typing import NamedTuple, cast

import numpy as np

from agents.nao.skills.kick import KICK, KICK_CYCLES, misfit, move_kick, observe_kick
from agents.nao.skills.observation import INPUTS, BodySenses, observe
from agents.nao.skills.run import RUN
from agents.nao.skills.senses import NaoSenses
from agents.nao.skills.stride import DECISION_CYCLES, STRIDE, aim, begin_stride, lighter_foot, move, step_primitive
from agents.nao.skills.strike import APPROACH, NO_AIM, STRIKE, Aim, observe_ball, order_to_strike
from agents.skills.senses import Senses
from agents.skills.skill import Skill
from basics.arrays import Floats, Ints, Records
from basics.compiled import inner, lean_kernel


class SenseArrays(NamedTuple):
    """The senses that the shipped skills read, as kernels take them. Each array has a row for each robot."""

    joints: Floats
    gyro: Floats
    velocity: Floats
    foot_loads: Floats
    positions: Floats
    rotations: Floats
    order: Floats
    ball: Floats
    ball_velocity: Floats
    kick_direction: Floats
    kick_length: Floats


def sense_arrays(senses: Senses) -> SenseArrays:
    """Return the arrays of a batch. One robot's senses become a batch of one."""
    batch = senses if senses.joints.ndim == 2 else senses.of(None)
    return SenseArrays(*(getattr(batch, name) for name in SenseArrays._fields))


class RunSkill(Skill):
    """The run: a periodic step, which the network corrects in every second cycle."""

    signature = RUN
    cycles_per_decision = DECISION_CYCLES

    def start(self, senses: Senses) -> None:
        body = cast(NaoSenses, senses)
        self.stride = np.zeros((), STRIDE)
        _begin(self.strides, self.primitive, body.targets, body.foot_loads, body.positions)

    def observe(self, senses: Senses) -> Floats:
        inputs = np.empty((*self.stride.shape, self.signature.inputs))
        _observe_gaits(self.strides, self.primitive, sense_arrays(senses), np.atleast_2d(inputs))
        return inputs

    def act(self, senses: Senses, outputs: Floats) -> Floats:
        targets = senses.targets.copy()
        _move_gaits(self.strides, self.primitive, np.atleast_2d(outputs), np.atleast_2d(targets))
        return targets

    def done(self, senses: Senses) -> bool:
        return bool(self.stride["cycle"] == 0) and super().done(senses)

    @property
    def strides(self) -> Records:
        """The skill's memory with a row for each robot, also where there is only one."""
        return self.stride.reshape(-1)

    @property
    def primitive(self) -> Records:
        return step_primitive(self.robot_type)


class StrikeSkill(RunSkill):
    """The strike: the run with the ball among its inputs. While no kick is asked for, it follows the order."""

    signature = STRIKE


class ApproachSkill(StrikeSkill):
    """The approach: the strike's inputs, with `APPROACH_LENGTH` as the kick's length."""

    signature = APPROACH

    def misfits(self, senses: Senses) -> Floats:
        """Return how far each robot is from the best start of a kick. It is NaN where no kick is asked for."""
        misfits = np.empty(len(self.strides))
        _find_misfits(self.strides, self.primitive, sense_arrays(senses), misfits)
        return misfits

    def kick_inputs(self, senses: Senses, chosen: Ints) -> Floats:
        """Return what the kick would observe first, if it took over the chosen robots of a batch now."""
        inputs = np.empty((len(chosen), KICK.inputs))
        first_cycles = np.zeros(len(chosen), np.int64)
        _observe_kicks(self.strides[chosen], self.primitive, sense_arrays(senses.of(chosen)), first_cycles, inputs)
        return inputs


class KickSkill(RunSkill):
    """The long kick, from the hand-over by the approach until the hand-back to the run."""

    signature = KICK
    cycles_per_decision = 1

    def start(self, senses: Senses) -> None:
        super().start(senses)
        self.cycle = np.zeros((), np.int64)

    def observe(self, senses: Senses) -> Floats:
        inputs = np.empty((*self.stride.shape, KICK.inputs))
        cycles = self.cycle.reshape(-1)
        _observe_kicks(self.strides, self.primitive, sense_arrays(senses), cycles, np.atleast_2d(inputs))
        return inputs

    def act(self, senses: Senses, outputs: Floats) -> Floats:
        targets = senses.targets.copy()
        cycles = self.cycle.reshape(-1)
        _move_kicks(self.strides, self.primitive, cycles, np.atleast_2d(outputs), np.atleast_2d(targets))
        self.cycle += 1
        return targets

    def done(self, senses: Senses) -> bool:
        return bool(self.cycle >= KICK_CYCLES)


@inner
def aim_of(senses: SenseArrays, robot: int) -> Aim:
    """Return the ball and the kick that one robot is asked for, or `NO_AIM`."""
    if senses.kick_length[robot] == 0.0:
        return NO_AIM
    ball = senses.ball[robot]
    velocity = senses.ball_velocity[robot]
    return Aim(ball[0], ball[1], velocity[0], velocity[1], senses.kick_direction[robot], senses.kick_length[robot])


@inner
def _body_of(senses: SenseArrays, robot: int) -> BodySenses:
    return BodySenses(
        senses.joints[robot],
        senses.gyro[robot],
        senses.velocity[robot],
        (senses.foot_loads[robot, 0], senses.foot_loads[robot, 1]),
        senses.positions[robot],
        senses.rotations[robot],
    )


@lean_kernel
def _begin(strides: Records, primitive: Records, targets: Floats, loads: Floats, positions: Floats) -> None:
    begin_stride(strides[0], primitive[0], targets, lighter_foot((loads[0], loads[1]), positions))


@lean_kernel
def _observe_gaits(strides: Records, primitive: Records, senses: SenseArrays, inputs: Floats) -> None:
    sees_ball = inputs.shape[1] > INPUTS
    for robot in range(len(strides)):
        body = _body_of(senses, robot)
        wanted_kick = aim_of(senses, robot)
        forward, sideways = senses.order[robot, 0], senses.order[robot, 1]
        speed = math.hypot(forward, sideways)
        order = math.atan2(sideways, forward) if speed > 0.0 else 0.0, speed
        if sees_ball and not math.isnan(wanted_kick.x):
            order = order_to_strike(wanted_kick)
        observe(strides[robot], primitive[0], body, order, inputs[robot])
        if sees_ball:
            observe_ball(strides[robot], body, wanted_kick, inputs[robot])


@lean_kernel
def _move_gaits(strides: Records, primitive: Records, outputs: Floats, targets: Floats) -> None:
    for robot in range(len(strides)):
        if strides[robot].cycle % DECISION_CYCLES == 0:
            aim(strides[robot], primitive[0], outputs[robot])
        move(strides[robot], primitive[0], targets[robot])


@lean_kernel
def _find_misfits(strides: Records, primitive: Records, senses: SenseArrays, misfits: Floats) -> None:
    for robot in range(len(strides)):
        misfits[robot] = misfit(strides[robot], primitive[0], _body_of(senses, robot), aim_of(senses, robot))


@lean_kernel
def _observe_kicks(strides: Records, primitive: Records, senses: SenseArrays, cycles: Ints, inputs: Floats) -> None:
    for robot in range(len(strides)):
        body = _body_of(senses, robot)
        observe_kick(strides[robot], primitive[0], body, aim_of(senses, robot), cycles[robot], inputs[robot])


@lean_kernel
def _move_kicks(strides: Records, primitive: Records, cycles: Ints, outputs: Floats, targets: Floats) -> None:
    for robot in range(len(strides)):
        move_kick(strides[robot], primitive[0], cycles[robot], outputs[robot], targets[robot])
