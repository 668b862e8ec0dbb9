"""The walk state machine, and the one interface to both engines."""

import numpy as np

from agents.motion.requests import LEFT, Gait, Walk
from agents.motion.tunable import as_record
from agents.nao.body.state import BodyState
from agents.nao.motion.inverse_kinematics import leg_of
from agents.nao.motion.walk.parameters import WalkFile
from agents.nao.motion.walk.posture import walk_cycle
from agents.nao.motion.walk.state import STATE
from agents.nao.motion.walk.step_planner import blend, foresee, plan_step, plant_step, stand
from basics.arrays import Floats
from basics.tuples import make
from soccer.field import CYCLE
from soccer.geometry import Pose
from soccer.vectors import Vector

SWITCH_RATE = 0.5  # the share of the way to a new gait's parameters that each step goes
OVERSPEED = 0.1  # m/s beyond a gait's limit that catching a stumble may take
TIPPING = 0.15  # radians of tilt at which a standing robot steps to catch itself
_STILL = (0.0, 0.0, 0.0)


class WalkEngine:
    """A switch of gait blends the parameters over a few steps, and speed changes only as fast as they allow."""

    landing_foot: int  # the foot that swings in this step, and supports the next
    velocity: Vector  # forwards, sideways and turning
    step_seconds: float
    foot_place: Pose  # the left ankle's pose, from the path, when stepping on the spot

    def __init__(self, robot_type: int, walk: WalkFile) -> None:
        self._states = np.zeros(1, STATE)
        self._states["leg"] = tuple(leg_of(robot_type))
        self.reconfigure(walk)
        self._gait = as_record(walk.turn)
        self._numbers = self._gait.view(np.float64)
        self.stand()

    def reconfigure(self, walk: WalkFile) -> None:
        self._zmp = walk.engine == "zmp"
        self._gaits = {gait: as_record(getattr(walk, gait.value)).view(np.float64) for gait in Gait}
        self._fastest = {gait: getattr(walk, gait.value).max_forward for gait in Gait}

    def stand(self, landed_foot: int = LEFT) -> None:
        self._numbers[:] = self._gaits[Gait.CIRCLE]
        self.foot_place = Pose(*stand(self._states, self._gait, float(landed_foot)))
        self.step_seconds = round(float(self._gait["step_seconds"][0]) / CYCLE) * CYCLE
        self.landing_foot, self.velocity, self._tilt = landed_foot, _STILL, 0.0
        self._cycles_left, self._halting_steps = 0, 2

    @property
    def between_steps(self) -> bool:
        """The next cycle begins a step. Only then is a request read."""
        return self._cycles_left == 0

    @property
    def standing(self) -> bool:
        return self._cycles_left == 0 and self._halting_steps >= 2

    def end_of_step(self, body: BodyState) -> tuple[Pose, Pose]:
        """Where this step will leave the robot and the landing ankle, in the ground frame of `body`.

        Both are measured from the support foot, which stands still, so neither the sway nor the delay matters.
        """
        path, landing = foresee(self._states, body.positions, body.rotations)
        return make(Pose, path), make(Pose, landing)

    def step(self, walk: Walk | None, body: BodyState, angles: Floats) -> Pose:
        """Write the next target angles and give the odometry. With no `walk`, stop and stand."""
        if self._cycles_left == 0:
            self._begin_step(walk)
        if self._cycles_left:
            self._cycles_left -= 1
        odometry, self._tilt = walk_cycle(self._states, self._gait, self._zmp, body.up, body.gyro, angles)
        return make(Pose, odometry)

    def plant(self, foothold: Pose, seconds: float, lift: float) -> None:
        """Between steps: begin one that puts the next foot at `foothold`, from the one that has just landed."""
        self._cycles_left = plant_step(self._states, (foothold.x, foothold.y, foothold.heading), seconds)
        self._gait["lift"] += lift  # until the robot next stands
        self.landing_foot, self._halting_steps = -self.landing_foot, 0

    def _begin_step(self, walk: Walk | None) -> None:
        if walk is None and self._halting_steps >= 2 and self._tilt < TIPPING:
            return
        blend(self._numbers, self._gaits[self._safe_gait(walk)], SWITCH_RATE)
        wanted = _STILL if walk is None else (float(walk.forward), float(walk.sideways), float(walk.turn))
        self._cycles_left, self.velocity, foot_place = plan_step(self._states, self._gait, wanted)
        self.step_seconds, self.foot_place = self._cycles_left * CYCLE, make(Pose, foot_place)
        self.landing_foot = -self.landing_foot
        self._halting_steps = self._halting_steps + 1 if walk is None and self.velocity == _STILL else 0

    def _safe_gait(self, walk: Walk | None) -> Gait:
        """A robot too fast for the gait it is asked for brakes in a faster one. It stands in the circle gait."""
        speed, asked = self.velocity[0] - OVERSPEED, Gait.CIRCLE if walk is None else walk.gait
        if speed <= self._fastest[asked]:
            return asked
        return Gait.TURN if speed <= self._fastest[Gait.TURN] else Gait.SPRINT
