"""Many T1s, each alone in its world, with the delay and the senses that the server gives them."""

import mujoco
import numpy as np

from agents.t1.body_state import BODY, derive
from agents.t1.motion.posture import STANCE
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import inner, kernel
from soccer.field import CYCLE
from soccer.t1 import JOINT_COUNT

_ROOT_PLACES, _ROOT_SPEEDS = 7, 6  # the numbers that a free body has in MuJoCo's qpos and qvel
_MOTION = int(mujoco.mjtState.mjSTATE_QPOS) | int(mujoco.mjtState.mjSTATE_QVEL)
_STATE = _MOTION | int(mujoco.mjtState.mjSTATE_WARMSTART)
_PHYSICS_STEP = 0.005
_RESOLUTION = 0.001  # of the position and the quaternion that the server sends


class Robots:
    """`places` and `speeds` are the truth, as MuJoCo's qpos and qvel. `bodies` is what the players know."""

    def __init__(self, model: mujoco.MjModel, count: int) -> None:
        self.model, self.count, self.data = model, count, mujoco.MjData(model)
        self._moving = slice(JOINT_COUNT - model.nu, None)  # a model may have its first joints fixed
        self._states = np.zeros((count, model.nq + 2 * model.nv))  # with the solver's warm start at the end
        self.places, self.speeds, _ = np.split(self._states, [model.nq, model.nq + model.nv], axis=1)
        self.places[:] = model.qpos0
        self._sensed = self._states[:, : model.nq + model.nv].copy()
        self._controls = np.zeros((count, model.nu))
        self.bodies = np.zeros(count, BODY)
        self.bodies["angles"] = STANCE

    def put(self, index: int, angles: Floats, lean: float = 0.0) -> None:
        """Set a robot down at the origin, at rest, leaning forward, with its lowest point on the ground."""
        model, data = self.model, self.data
        data.qpos[:] = model.qpos0
        data.qpos[3:_ROOT_PLACES] = np.cos(lean / 2), 0.0, np.sin(lean / 2), 0.0
        data.qpos[_ROOT_PLACES : _ROOT_PLACES + model.nu] = self._controls[index] = angles[self._moving]
        mujoco.mj_kinematics(model, data)
        ground, parts = model.geom("pitch").id, np.flatnonzero(model.body_rootid[model.geom_bodyid] == 1)
        data.qpos[2] -= min(mujoco.mj_geomDistance(model, data, ground, part, 2.0, None) for part in parts)
        self._states[index] = 0.0
        self.places[index] = data.qpos
        self._sensed[index] = self._states[index, : model.nq + model.nv]
        self.bodies["pelvis"][index] = -1.0  # so far away that no velocity is read from the jump
        self._sense(np.array([index]))

    def copy(self, other: "Robots") -> None:
        """Become the same as other robots of this model."""
        self._states[:], self._controls[:], self.bodies[:] = other._states, other._controls, other.bodies

    def cycle(self, targets: Floats, late: Bools | None = None, exact: Bools | None = None) -> None:
        """Run a cycle on the targets of the cycle before, as the server does.

        A `late` robot's new targets are lost. Those that are not `exact` take physics steps of twice the length.
        """
        exact = np.zeros(self.count, bool) if exact is None else exact
        self._advance(np.flatnonzero(exact), _PHYSICS_STEP)
        self._advance(np.flatnonzero(~exact), 2 * _PHYSICS_STEP)
        self._sensed[~exact] = (self._sensed + self._states[:, : self._sensed.shape[1]])[~exact] / 2
        np.copyto(self._controls, targets[:, self._moving], where=True if late is None else ~late[:, None])
        self._sense(np.arange(self.count))

    def _advance(self, chosen: Ints, seconds: float) -> None:
        """The server reads its sensors before the last physics step of a cycle."""
        model, data, controls, steps = self.model, self.data, self.data.ctrl, round(CYCLE / seconds)
        model.opt.timestep = seconds
        for index in chosen.tolist():
            state, controls[:] = self._states[index], self._controls[index]
            mujoco.mj_setState(model, data, state, _STATE)
            mujoco.mj_step(model, data, steps - 1)
            mujoco.mj_getState(model, data, self._sensed[index], _MOTION)
            mujoco.mj_step(model, data)
            mujoco.mj_getState(model, data, state, _STATE)

    def _sense(self, chosen: Ints) -> None:
        _sense(self.bodies, self._sensed, chosen, self.model.nq, self.model.nu)


@kernel
def _sense(bodies: Records, states: Floats, chosen: Ints, place_count: int, joints: int) -> None:
    for index in chosen:
        body, places, speeds = bodies[index], states[index], states[index, place_count:]
        for axis in range(3):
            body.position[axis], body.gyro[axis] = _cut(places[axis]), speeds[3 + axis]
        for axis in range(4):
            body.quaternion[axis] = _cut(places[3 + axis])
        for joint in range(joints):
            body.angles[JOINT_COUNT - joints + joint] = places[_ROOT_PLACES + joint]
            body.speeds[JOINT_COUNT - joints + joint] = speeds[_ROOT_SPEEDS + joint]
        derive(body, CYCLE)


@inner
def _cut(value: float) -> float:
    return int(value / _RESOLUTION) * _RESOLUTION
