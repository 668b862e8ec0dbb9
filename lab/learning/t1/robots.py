"""A batch of T1s in MuJoCo, with the delay and the senses that the server gives them."""

from copy import copy

import mujoco
import numpy as np
from mujoco.rollout import Rollout

from agents.skills.senses import blank_senses
from agents.t1.body_state import BODY, derive
from agents.t1.motion.posture import FIRM, STANCE
from agents.t1.skills.senses import t1_senses
from agents.t1.world.ball_physics import RADIUS, resting_place
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import inner, kernel
from lab.learning.ball_belief import BallErrors
from lab.learning.batch import RobotBatch
from lab.learning.t1.kicks import ball_state
from lab.learning.t1.model import PARKED_RIVAL, legs_model, set_gains, whole_model
from lab.learning.task import Task
from soccer.field import CYCLE
from soccer.t1 import JOINT_COUNT

T1_BALL_ERRORS = BallErrors(view_cycles=2, bias=0.003, place=0.006, place_per_metre=0.001, speed=0.1, correlation=0.5)

# A free body has so many numbers in MuJoCo's qpos and qvel.
_FREE_PLACES = 7
_FREE_SPEEDS = 6

_PHYSICS_STEP = 0.005  # s, as on the server
_RESOLUTION = 0.001  # of the position and the quaternion that the server sends
_PARKED_BALL = (500.0, 500.0)  # A robot with no ball has it here, in the air, where it costs no contact.
_PARKED_HEIGHT = 1e6
_SAME_ANGLE = 1e-3  # rad


class T1Robots(RobotBatch):
    """`places` and `speeds` are the truth, as MuJoCo's qpos and qvel. `bodies` is what the players know of it."""

    def __init__(self, model: mujoco.MjModel, count: int, workers: int = 1) -> None:
        super().__init__(count, T1_BALL_ERRORS)
        self.model = model
        self.data = mujoco.MjData(model)
        self.exact = np.ones(count, bool)  # The other robots take physics steps of twice the length.
        self.has_ball = model.nv > _FREE_SPEEDS + model.nu
        self.rivals = np.tile(PARKED_RIVAL, (count, 1))  # Where each rival stands, in a model that has one.
        self.bodies = np.zeros(count, BODY)
        self.bodies["angles"] = STANCE
        self.senses = t1_senses(self.bodies, blank_senses(count, JOINT_COUNT))

        self._moving = slice(JOINT_COUNT - model.nu, None)  # A model may have its first joints fixed.
        self._states = np.zeros((count, mujoco.mj_stateSize(model, mujoco.mjtState.mjSTATE_FULLPHYSICS)))
        self._motion = slice(1, 1 + model.nq + model.nv)  # A state begins with the time.
        self.places, self.speeds = np.split(self._states[:, self._motion], [model.nq], axis=1)
        self.places[:] = model.qpos0
        self._accelerations = np.zeros((count, model.nv))  # MuJoCo's solver starts from these.
        self._sensed = self._states[:, self._motion].copy()
        self._controls = np.zeros((count, model.nu))
        self._rollout = Rollout(nthread=workers if workers > 1 else 0)
        self._thread_data = [self.data, *(copy(self.data) for _ in range(workers - 1))]

    def stand(self, chosen: Ints) -> None:
        for robot in chosen.tolist():
            self.put(robot, STANCE)
        self.senses.order[chosen] = 0.0
        self.remove_ball(chosen)

    def put(self, robot: int, angles: Floats, lean: float = 0.0) -> None:
        """Set a robot down at the origin, at rest, leaning forward, with its lowest point on the ground."""
        model, data = self.model, self.data
        data.qpos[:] = model.qpos0
        data.qpos[3:_FREE_PLACES] = np.cos(lean / 2), 0.0, np.sin(lean / 2), 0.0
        data.qpos[_FREE_PLACES : _FREE_PLACES + model.nu] = self._controls[robot] = angles[self._moving]
        mujoco.mj_kinematics(model, data)
        ground = model.geom("pitch").id
        parts = np.flatnonzero(model.body_rootid[model.geom_bodyid] == 1)
        data.qpos[2] -= min(mujoco.mj_geomDistance(model, data, ground, part, 2.0, None) for part in parts)
        self._restart(robot, data.qpos, np.zeros(model.nv), angles)

    def put_in_motion(self, robot: int, places: Floats, speeds: Floats) -> None:
        """Give a robot with no ball the qpos and qvel of a whole robot. Joints that this model lacks are left out."""
        angles = STANCE.copy()
        angles[self._moving] = self._controls[robot] = places[_FREE_PLACES:][self._moving]
        own_places = np.concatenate([places[:_FREE_PLACES], angles[self._moving]])
        own_speeds = np.concatenate([speeds[:_FREE_SPEEDS], speeds[_FREE_SPEEDS:][self._moving]])
        self._restart(robot, own_places, own_speeds, angles)

    def _restart(self, robot: int, places: Floats, speeds: Floats, angles: Floats) -> None:
        self._states[robot] = self._accelerations[robot] = 0.0
        self.places[robot] = places
        self.speeds[robot] = speeds
        self._sensed[robot] = self._states[robot, self._motion]
        self.senses.targets[robot] = angles
        self.bodies["pelvis"][robot] = -1.0  # This is so far away that no velocity is read from the jump.
        self._sense(np.array([robot]))

    def copy(self, other: "T1Robots") -> None:
        """Become the same as other robots of this model."""
        self._states[:] = other._states
        self._accelerations[:] = other._accelerations
        self._controls[:] = other._controls
        self.bodies[:] = other.bodies

    def push(self, chosen: Ints, changes: Floats) -> None:
        self.speeds[chosen, :2] += changes

    def remove_ball(self, chosen: Ints) -> None:
        if self.has_ball:
            self.ball_position[chosen] = (*_PARKED_BALL, _PARKED_HEIGHT)
            self.speeds[chosen, -_FREE_SPEEDS:] = 0.0
            self.senses.knows_ball[chosen] = False
            self.ask_for_kick(chosen, 0.0, 0.0)

    def ball_travel(self, chosen: Ints) -> Floats:
        travels = [
            ball_travel(self.places[robot, -_FREE_PLACES:], self.speeds[robot, -_FREE_SPEEDS:]) for robot in chosen
        ]
        return np.reshape(travels, (len(chosen), 2))

    @property
    def position(self) -> Floats:
        return self.bodies["pelvis"]

    @property
    def velocity(self) -> Floats:
        return self.speeds[:, :3]

    @property
    def heading(self) -> Floats:
        return self.bodies["heading"]

    @property
    def ball_position(self) -> Floats:
        return self.places[:, -_FREE_PLACES:-4]

    @property
    def ball_velocity(self) -> Floats:
        return self.speeds[:, -_FREE_SPEEDS:-3]

    @property
    def failed(self) -> Bools:
        """The robot is too low or too tilted for the walk to save it."""
        return self.senses.fallen

    def _simulate(self, late: Bools) -> None:
        """The cycle runs on the targets of the cycle before, as on the server."""
        targets = self.senses.targets
        if not np.allclose(targets[:, 2 : self._moving.start], STANCE[2 : self._moving.start], atol=_SAME_ANGLE):
            raise ValueError("the skill moves the arms, so its task must keep exact_physics = True")
        self._advance(np.flatnonzero(self.exact), _PHYSICS_STEP)
        self._advance(np.flatnonzero(~self.exact), 2 * _PHYSICS_STEP)
        np.copyto(self._controls, targets[:, self._moving], where=~late[:, None])
        self._sense(np.arange(self.count))

    def _advance(self, chosen: Ints, seconds: float) -> None:
        """Run one cycle in physics steps of that length. The server reads its sensors 5 ms before the cycle ends."""
        if len(chosen) == 0:
            return
        model = self.model
        model.opt.timestep = seconds
        steps = round(CYCLE / seconds)
        states = np.empty((len(chosen), steps, self._states.shape[1]))
        controls = self._controls[chosen]
        control_kinds = int(mujoco.mjtState.mjSTATE_CTRL)
        if model.nmocap:
            controls = np.hstack([controls, self.rivals[chosen]])
            control_kinds |= int(mujoco.mjtState.mjSTATE_MOCAP_POS)
        self._rollout.rollout(
            [model] * len(chosen),
            self._thread_data,
            self._states[chosen],
            np.repeat(controls[:, None], steps, axis=1),
            control_spec=control_kinds,
            initial_warmstart=self._accelerations[chosen],
            nstep=steps,
            state=states,
            skip_checks=True,
        )
        before, after = states[:, -2, self._motion], states[:, -1, self._motion]
        self._states[chosen] = states[:, -1]
        self._accelerations[chosen] = (after - before)[:, model.nq :] / seconds
        self._sensed[chosen] = after + (before - after) * (_PHYSICS_STEP / seconds)

    def _sense(self, chosen: Ints) -> None:
        _sense(self.bodies, self._sensed, chosen, self.model.nq, self.model.nu)

    def _put_ball(self, chosen: Ints, points: Floats) -> None:
        if not self.has_ball:
            raise ValueError("this task's robots have no ball. Set uses_ball = True in its class")
        self.ball_position[chosen, :2] = points
        self.ball_position[chosen, 2] = RADIUS

    def _roll_ball(self, chosen: Ints, velocities: Floats) -> None:
        self.places[chosen, -4:] = 1.0, 0.0, 0.0, 0.0  # MuJoCo gives a body's spin in the body's own axes.
        self.speeds[chosen, -_FREE_SPEEDS:] = 0.0
        self.speeds[chosen, -6:-4] = velocities
        self.speeds[chosen, -3:-1] = velocities[:, ::-1] * (-1, 1) / RADIUS


def robots_for(task: type[Task], count: int, workers: int) -> T1Robots:
    """Return robots with the model that the task asks for, and with the gains of its skill."""
    uses_ball = getattr(task, "uses_ball", True)
    has_rival = getattr(task, "rival_share", 0.0) > 0
    model = (whole_model if task.exact_physics else legs_model)(uses_ball, has_rival)
    set_gains(model, (task.skill and task.skill.gains) or FIRM)
    return T1Robots(model, count, workers)


def ball_travel(places: Floats, speeds: Floats) -> Floats:
    """Return how far a ball with this qpos and qvel will go in x and y, by the model that players use."""
    return np.array(resting_place(ball_state(places, speeds)))


@kernel
def _sense(bodies: Records, states: Floats, chosen: Ints, place_count: int, joint_count: int) -> None:
    for robot in chosen:
        body = bodies[robot]
        places = states[robot]
        speeds = states[robot, place_count:]
        for axis in range(3):
            body.position[axis] = _cut(places[axis])
            body.gyro[axis] = speeds[3 + axis]
        for axis in range(4):
            body.quaternion[axis] = _cut(places[3 + axis])
        for joint in range(joint_count):
            body.angles[JOINT_COUNT - joint_count + joint] = places[_FREE_PLACES + joint]
            body.speeds[JOINT_COUNT - joint_count + joint] = speeds[_FREE_SPEEDS + joint]
        derive(body, CYCLE)


@inner
def _cut(value: float) -> float:
    """The server cuts a number's last digits off, and does not round it."""
    return int(value / _RESOLUTION) * _RESOLUTION
