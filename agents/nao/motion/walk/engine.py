"""The walk state machine, and the one interface to both engines."""

import math

import numpy as np

from agents.motion.requests import LEFT, Gait, Walk
from agents.motion.tunable import as_record
from agents.nao.body.state import BodyState
from agents.nao.motion.inverse_kinematics import leg_of
from agents.nao.motion.walk.parameters import WalkFile
from agents.nao.motion.walk.posture import walk_cycle
from agents.nao.motion.walk.state import STATE
from agents.nao.motion.walk.step_planner import foresee, plan_step, plant_step, stand
from basics.arrays import Floats
from soccer.field import CYCLE
from soccer.geometry import Pose

SWITCH_RATE = 0.5  # the share of the way to a new gait's parameters that each step goes
OVERSPEED = 0.1  # m/s beyond a gait's limit that catching a stumble may take
TIPPING = 0.15  # radians of tilt at which a standing robot steps to catch itself
_STILL = (0.0, 0.0, 0.0)


class WalkEngine:
    """A switch of gait blends the parameters over a few steps, and speed changes only as fast as they allow."""

    def __init__(self, robot_type: int, walk: WalkFile) -> None:
        self._leg = leg_of(robot_type)
        self._states = np.zeros(1, STATE)
        self._state = self._states[0]
        self._state["leg"] = tuple(self._leg)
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
        stand(self._states, self._gait, float(landed_foot))
        self._cycles_left, self._halting_steps = 0, 2

    @property
    def between_steps(self) -> bool:
        """The next cycle begins a step. Only then is a request read."""
        return self._cycles_left == 0

    @property
    def standing(self) -> bool:
        return self._cycles_left == 0 and self._halting_steps >= 2

    @property
    def landing_foot(self) -> int:
        """The foot that swings in this step, and supports the next."""
        return int(self._state["side"])

    @property
    def velocity(self) -> tuple[float, ...]:
        return tuple(self._state["velocity"].tolist())

    @property
    def step_seconds(self) -> float:
        return round(float(self._gait["step_seconds"][0]) / CYCLE) * CYCLE

    @property
    def foot_place(self) -> Pose:
        """The left ankle's pose, from the path, when stepping on the spot."""
        gait = self._gait[0]
        return Pose(0.0, self._leg.hip + float(gait["stance"]), float(gait["toe_out"]))

    def end_of_step(self, body: BodyState) -> tuple[Pose, Pose]:
        """Where this step will leave the robot and the landing ankle, in the ground frame of `body`.

        Both are measured from the support foot, which stands still, so neither the sway nor the delay matters.
        """
        path, landing = foresee(self._states, body.positions, body.rotations)
        return Pose(*path), Pose(*landing)

    def step(self, walk: Walk | None, body: BodyState, angles: Floats) -> Pose:
        """Write the next target angles and give the odometry. With no `walk`, stop and stand."""
        if self._cycles_left == 0:
            self._begin_step(walk)
        self._cycles_left = max(self._cycles_left - 1, 0)
        return Pose._make(walk_cycle(self._states, self._gait, self._zmp, body.up, body.gyro, angles))

    def plant(self, foothold: Pose, seconds: float, lift: float) -> None:
        """Between steps: begin one that puts the next foot at `foothold`, from the one that has just landed."""
        plant_step(self._states, (foothold.x, foothold.y, foothold.heading), seconds)
        self._gait["lift"] += lift  # until the robot next stands
        self._cycles_left, self._halting_steps = int(self._state["cycles"]), 0

    def _begin_step(self, walk: Walk | None) -> None:
        if walk is None and self.standing and math.hypot(*self._state["tilt"].tolist()) < TIPPING:
            return
        self._numbers += SWITCH_RATE * (self._gaits[self._safe_gait(walk)] - self._numbers)
        wanted = _STILL if walk is None else (float(walk.forward), float(walk.sideways), float(walk.turn))
        plan_step(self._states, self._gait, wanted)
        self._cycles_left = int(self._state["cycles"])
        self._halting_steps = self._halting_steps + 1 if walk is None and self.velocity == _STILL else 0

    def _safe_gait(self, walk: Walk | None) -> Gait:
        """A robot too fast for the gait it is asked for brakes in a faster one. It stands in the circle gait."""
        speed, asked = float(self._state["velocity"][0]), Gait.CIRCLE if walk is None else walk.gait
        return next((gait for gait in (asked, Gait.TURN) if speed <= self._fastest[gait] + OVERSPEED), Gait.SPRINT)
