"""A learned skill: what its network observes, and how the network's outputs move the joints."""

from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from agents.motion.gains import Gains as Gains
from agents.neural.signature import Signature
from agents.skills.senses import Senses
from basics.arrays import Floats

CALM_SPEED = 0.3  # m/s. A robot that is slower than this can be handed to the standing pose.


class TopSpeeds(NamedTuple):
    """The fastest that a walk can go each way, in m/s, and turn, in rad/s."""

    forward: float
    backward: float
    sideways: float
    turn: float


class Skill:
    """Write a skill once. A task trains it, and a team plays it.

    Index the senses from the end, as in `senses.up[..., :2]`. The same lines then serve one robot in play and a batch
    of robots in training.
    """

    signature: ClassVar[Signature]
    file: ClassVar[str]  # The network to play with, in ONNX format, relative to the tactic's or the skill's file.
    replaces: ClassVar[str | None] = None  # "run", "walk", "strike", "kick" or "get-up": the team's skill that it is.
    cycles_per_decision: ClassVar[int] = 1  # The network is asked once in so many cycles of 20 ms.
    gains: ClassVar[Gains | None] = None  # For the T1. None stands for the firm gains of its keyframe motions.
    top_speeds: ClassVar[TopSpeeds | None] = None  # Its orders stay within these.

    robot_type: int = 0  # The NAO's type. It is set before `start` is called.

    def start(self, senses: Senses) -> None:
        """Begin the skill. This is called when it takes over the body, always with the senses of one robot.

        The attributes that it sets are the skill's memory. In training, each gets a row for each robot.
        """

    def observe(self, senses: Senses) -> ArrayLike:
        """Return the network's inputs. It is called once for each decision."""
        raise NotImplementedError("a skill needs its own `observe`")

    def act(self, senses: Senses, outputs: Floats) -> ArrayLike:
        """Return a target angle for every joint, in radians and in the order of `senses.joints`.

        It is called in every cycle, with the outputs of the last decision.
        """
        raise NotImplementedError("a skill needs its own `act`")

    def done(self, senses: Senses) -> bool:
        """Return whether a skill that `replaces` one of the team's may give the body back, once another is wanted."""
        return bool(np.hypot(senses.velocity[0], senses.velocity[1]) < CALM_SPEED)
