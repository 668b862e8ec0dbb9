"""What a skill is told in each cycle, in training and in play."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from agents.motion.status import Posture
from basics.arrays import Bools, Floats, Ints

_POSTURES = tuple(Posture)


@dataclass(frozen=True)
class Senses:
    """What a player knows of its body and of the ball, and what it is asked to do.

    In play these are the senses of one robot. In training each array has one more axis in front, with a row for each
    robot, so `senses.up[..., :2]` serves both.

    The ground frame lies under the robot, with x forward, y to the left and z up. Units are metres, seconds and
    radians. The arrays change with the next cycle, so copy those that you keep.
    """

    joints: Floats  # The angle of every joint.
    joint_speeds: Floats
    targets: Floats  # The angles that were last sent. A command shows in the percept after the next.
    gyro: Floats  # The torso's rates of turn about its own three axes.
    up: Floats  # The vertical in the torso's axes. It is (0, 0, 1) when the robot is upright.
    velocity: Floats  # The robot's velocity as it believes it: x, y and z in the ground frame.
    posture_index: Ints  # An index into `Posture`. It is 0 when the robot is upright.
    knows_ball: Bools  # Where this is false, `ball` and `ball_velocity` are zeros.
    ball: Floats  # The ball's centre as the player believes it: x, y and z in the ground frame.
    ball_velocity: Floats  # The ball's velocity over the ground: x and y in the ground frame.
    order: Floats  # The velocity that the player asks for: forward, sideways and turning.
    kick_direction: Floats  # The direction in which the ball should go, from the robot's heading.
    kick_length: Floats  # How far the ball should go. It is 0 when no kick is asked for.

    @property
    def fallen(self) -> Bools:
        """Whether the player believes that it lies on the ground, or falls beyond recovery."""
        return np.asarray(self.posture_index != 0)

    @property
    def posture(self) -> Posture | Ints:
        """One robot's `Posture`, or a batch's `posture_index`."""
        return self.posture_index if np.ndim(self.posture_index) else _POSTURES[int(self.posture_index)]

    def of(self, robots: int | Ints | None) -> Self:
        """Return the senses of one robot of a batch, or of some. With None, make one robot's senses a batch of one."""
        return type(self)(**{name: np.asarray(values)[robots] for name, values in vars(self).items()})


def blank_senses(count: int, joint_count: int) -> dict[str, np.ndarray]:
    """Return zeroed arrays for the fields of a batch's `Senses`, by name."""
    widths = {"joints": joint_count, "joint_speeds": joint_count, "targets": joint_count}
    widths |= {"gyro": 3, "up": 3, "velocity": 3, "ball": 3, "ball_velocity": 2, "order": 3}
    return {
        **{name: np.zeros((count, width)) for name, width in widths.items()},
        "posture_index": np.zeros(count, np.int64),
        "knows_ball": np.zeros(count, bool),
        "kick_direction": np.zeros(count),
        "kick_length": np.zeros(count),
    }
