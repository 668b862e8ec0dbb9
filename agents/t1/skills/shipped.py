"""The T1's shipped skills as `Skill` classes, for tasks to train and for users to derive from.

They call the same compiled functions as `Walker`, which plays them in a match.
"""

from typing import cast

import numpy as np

from agents.skills.senses import Senses
from agents.skills.skill import Skill
from agents.t1.motion.posture import STANCE, SUPPLE
from agents.t1.skills.senses import T1Senses
from agents.t1.skills.stride import STRIDE, WALK, advance_stride, give_order, observe_stride
from agents.t1.skills.strike import STRIKE, advance_strike, observe_strike, order_strike
from agents.t1.skills.swing import AIM, REACH, RECOVERY_STEPS
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel


class WalkSkill(Skill):
    """The walk: a periodic step, which the network corrects in every cycle."""

    signature = WALK
    gains = SUPPLE

    def start(self, senses: Senses) -> None:
        self.stride = np.zeros((), STRIDE)
        self.stride["side"] = 1.0

    def observe(self, senses: Senses) -> Floats:
        inputs = np.empty((*self.stride.shape, WALK.inputs))
        _observe_walks(self.strides, _bodies(senses), np.atleast_2d(senses.order), np.atleast_2d(inputs))
        return inputs

    def act(self, senses: Senses, outputs: Floats) -> Floats:
        targets = np.tile(STANCE, (*self.stride.shape, 1))
        _advance_walks(self.strides, np.atleast_2d(senses.order), np.atleast_2d(outputs), np.atleast_2d(targets))
        return targets

    @property
    def strides(self) -> Records:
        """The skill's memory with a row for each robot, also where there is only one."""
        return self.stride.reshape(-1)


class StrikeSkill(WalkSkill):
    """The strike: the walk steers itself at the ball, and the step that would reach it becomes a swing.

    While no kick is asked for, it follows the order as the walk does.
    """

    signature = STRIKE

    def start(self, senses: Senses) -> None:
        super().start(senses)
        self.aim = np.zeros((), AIM)
        self.aim["steps_since_swing"] = RECOVERY_STEPS

    def observe(self, senses: Senses) -> Floats:
        inputs = np.empty((*self.stride.shape, STRIKE.inputs))
        orders = np.atleast_2d(senses.order)
        _observe_strikes(self.strides, self._aims_at(senses), orders, _bodies(senses), np.atleast_2d(inputs))
        return inputs

    def act(self, senses: Senses, outputs: Floats) -> Floats:
        targets = np.tile(STANCE, (*self.stride.shape, 1))
        orders = np.atleast_2d(senses.order)
        _advance_strikes(
            self.strides, self._aims_at(senses), orders, _bodies(senses), np.atleast_2d(outputs), np.atleast_2d(targets)
        )
        return targets

    def done(self, senses: Senses) -> bool:
        return bool(self.aim["steps_since_swing"] >= RECOVERY_STEPS)

    def _aims_at(self, senses: Senses) -> Records:
        """Copy the request into the skill's memory, and return that with a row for each robot.

        Where no kick is asked for, the ball is put out of reach.
        """
        self.aim["ball"] = np.where(senses.kick_length[..., None] > 0, senses.ball[..., :2], REACH)
        self.aim["velocity"] = senses.ball_velocity
        self.aim["direction"] = senses.kick_direction
        self.aim["distance"] = senses.kick_length
        return self.aim.reshape(-1)


def _bodies(senses: Senses) -> Records:
    return np.reshape(cast(T1Senses, senses).bodies, -1)


@lean_kernel
def _observe_walks(strides: Records, bodies: Records, orders: Floats, inputs: Floats) -> None:
    for robot in range(len(strides)):
        give_order(strides[robot], orders[robot, 0], orders[robot, 1], orders[robot, 2])
        observe_stride(strides[robot], bodies[robot], inputs[robot])


@lean_kernel
def _advance_walks(strides: Records, orders: Floats, outputs: Floats, targets: Floats) -> None:
    for robot in range(len(strides)):
        give_order(strides[robot], orders[robot, 0], orders[robot, 1], orders[robot, 2])
        advance_stride(strides[robot], outputs[robot], targets[robot])


@lean_kernel
def _observe_strikes(strides: Records, aims: Records, orders: Floats, bodies: Records, inputs: Floats) -> None:
    for robot in range(len(strides)):
        _order(strides[robot], aims[robot], orders[robot])
        observe_strike(strides[robot], aims[robot], bodies[robot], inputs[robot])


@lean_kernel
def _advance_strikes(
    strides: Records, aims: Records, orders: Floats, bodies: Records, outputs: Floats, targets: Floats
) -> None:
    for robot in range(len(strides)):
        _order(strides[robot], aims[robot], orders[robot])
        advance_strike(strides[robot], aims[robot], bodies[robot], outputs[robot], targets[robot])


@inner
def _order(stride: Record, aim: Record, order: Floats) -> None:
    if aim.distance > 0 or aim.steps_since_swing < RECOVERY_STEPS:
        order_strike(stride, aim)
    else:
        give_order(stride, order[0], order[1], order[2])
