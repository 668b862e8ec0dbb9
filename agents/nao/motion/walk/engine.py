"""The walk state machine, which drives either the ZMP walk or the parametric walk.

Once in each step, `step_planner.py` chooses where the swing foot will land. Once in each cycle, `posture.py` turns the
paths of the torso and of that foot into joint angles.
"""

import numpy as np

from agents.motion.requests import LEFT, Gait, Walk
from agents.nao.body.state import BodyState
from agents.nao.motion.inverse_kinematics import leg_of
from agents.nao.motion.walk.parameters import WalkFile
from agents.nao.motion.walk.posture import walk_cycle
from agents.nao.motion.walk.state import STATE
from agents.nao.motion.walk.step_planner import blend, plan_step, plant_step, predict_step_end, stand
from basics.arrays import Floats
from basics.records import as_record
from basics.tuples import make
from soccer.field import CYCLE
from soccer.geometry import Pose
from soccer.vectors import Vector

SWITCH_RATE = 0.5  # the share of the way to a new gait's parameters that each step goes
OVERSPEED = 0.1  # m/s beyond a gait's limit that catching a stumble may take
TIPPING = 0.15  # radians of tilt at which a standing robot steps to catch itself
_STILL = (0.0, 0.0, 0.0)
_STEPS_TO_STAND = 2  # steps on the spot, one with each foot, after which the robot stands


class WalkEngine:
    """One robot's walk.

    A switch of gait blends the parameters over a few steps, and the speed changes only as fast as they allow.
    """

    landing_foot: int  # the foot that swings in this step, and supports the next
    velocity: Vector  # of this step: forwards and sideways in m/s, and turning in rad/s
    step_seconds: float
    foot_place: Pose  # the left ankle's pose relative to the robot's, when stepping on the spot

    def __init__(self, robot_type: int, walk: WalkFile) -> None:
        self._states = np.zeros(1, STATE)
        self._states["leg"] = tuple(leg_of(robot_type))
        self.reconfigure(walk)
        self._gait = as_record(walk.turn)  # the parameters in force, which are a blend of the gaits'
        self._gait_values = self._gait.view(np.float64)  # the same memory, as a flat array
        self.stand()

    def reconfigure(self, walk: WalkFile) -> None:
        """Take new parameters, which are blended in over the next steps."""
        self._zmp = walk.engine == "zmp"
        self._gaits = {gait: as_record(getattr(walk, gait.value)).view(np.float64) for gait in Gait}
        self._fastest = {gait: getattr(walk, gait.value).max_forward for gait in Gait}

    def stand(self, landed_foot: int = LEFT) -> None:
        """Forget all motion and stand, as if `landed_foot` had just come down."""
        self._gait_values[:] = self._gaits[Gait.CIRCLE]
        self.foot_place = Pose(*stand(self._states, self._gait, float(landed_foot)))
        self.step_seconds = round(float(self._gait["step_seconds"][0]) / CYCLE) * CYCLE
        self.landing_foot = landed_foot
        self.velocity = _STILL
        self._tilt = 0.0  # rad by which the torso is off its planned attitude
        self._cycles_left = 0  # in this step
        self._still_steps = _STEPS_TO_STAND  # steps on the spot in a row, since the robot was asked to stop

    @property
    def between_steps(self) -> bool:
        """Whether the next cycle begins a step. Only then is a request read."""
        return self._cycles_left == 0

    @property
    def standing(self) -> bool:
        return self._cycles_left == 0 and self._still_steps >= _STEPS_TO_STAND

    def end_of_step(self, body: BodyState) -> tuple[Pose, Pose]:
        """Return where this step will leave the robot and the landing ankle, in the ground frame of `body`.

        Both are worked out from the support foot, which stands still, so neither the torso's sway nor the delay
        matters.
        """
        path, landing = predict_step_end(self._states, body.positions, body.rotations)
        return make(Pose, path), make(Pose, landing)

    def step(self, walk: Walk | None, body: BodyState, angles: Floats) -> Pose:
        """Run one cycle: write the target `angles`, and return the odometry. With no `walk`, stop and stand."""
        if self._cycles_left == 0:
            self._begin_step(walk)
        if self._cycles_left:
            self._cycles_left -= 1
        odometry, self._tilt = walk_cycle(self._states, self._gait, self._zmp, body.up, body.gyro, angles)
        return make(Pose, odometry)

    def plant(self, foothold: Pose, seconds: float, lift: float) -> None:
        """Begin a step that puts the swing foot at `foothold`, as a kick needs. Call this between steps.

        `foothold` is measured from the foot that has just landed. `lift` is in metres, on top of the gait's own.
        """
        self._cycles_left = plant_step(self._states, (foothold.x, foothold.y, foothold.heading), seconds)
        self._gait["lift"] += lift  # until the robot next stands
        self.landing_foot = -self.landing_foot
        self._still_steps = 0

    def _begin_step(self, walk: Walk | None) -> None:
        if walk is None and self._still_steps >= _STEPS_TO_STAND and self._tilt < TIPPING:
            return
        blend(self._gait_values, self._gaits[self._safe_gait(walk)], SWITCH_RATE)
        wanted = _STILL if walk is None else (float(walk.forward), float(walk.sideways), float(walk.turn))
        self._cycles_left, self.velocity, foot_place = plan_step(self._states, self._gait, wanted)
        self.step_seconds = self._cycles_left * CYCLE
        self.foot_place = make(Pose, foot_place)
        self.landing_foot = -self.landing_foot
        self._still_steps = self._still_steps + 1 if walk is None and self.velocity == _STILL else 0

    def _safe_gait(self, walk: Walk | None) -> Gait:
        """Return the gait that is asked for, or a faster one to brake in first. Standing uses the circle gait."""
        speed = self.velocity[0] - OVERSPEED
        asked = Gait.CIRCLE if walk is None else walk.gait
        if speed <= self._fastest[asked]:
            return asked
        return Gait.TURN if speed <= self._fastest[Gait.TURN] else Gait.SPRINT
