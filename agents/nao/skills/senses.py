"""What a NAO's skill senses beyond the senses that every robot has."""

from dataclasses import dataclass

from agents.motion.status import Posture
from agents.nao.body.state import BodyState
from agents.skills.senses import Senses
from basics.arrays import Floats


@dataclass(frozen=True)
class NaoSenses(Senses):
    acceleration: Floats  # As the accelerometer gives it, in the torso's axes.
    foot_loads: Floats  # Newtons on the left and on the right sole.
    positions: Floats  # The centre of every part, in the ground frame.
    rotations: Floats  # From every part's frame to the ground frame.

    def body(self, robot: int) -> BodyState:
        """Return the state of one robot of a batch, as its motions take it."""
        return BodyState(
            joints=self.joints[robot],
            gyro=self.gyro[robot],
            up=self.up[robot],
            foot_loads=(self.foot_loads[robot, 0], self.foot_loads[robot, 1]),
            posture=tuple(Posture)[self.posture_index[robot]],
            positions=self.positions[robot],
            rotations=self.rotations[robot],
            acceleration=self.acceleration[robot],
        )
