"""Motors and senses of all robots at once, straight from MuJoCo's arrays.

The server looks each of them up by name and writes text, which is most of its time. The values here are the same,
cut to the same steps.
"""

import math
from collections.abc import Sequence
from typing import Any

import mujoco
import numpy as np

from basics.arrays import Floats, Ints
from comms.mujoco.commands import DAMPING, MOTORS, STIFFNESS, TARGET
from comms.mujoco.percept import SeenPlayer, Vision
from comms.mujoco.percept_reader import SENSORS

_HALF_VIEW = math.radians(60)
_MARKERS = ("head", "lfoot", "rfoot")
_DEGREE = math.pi / 180
_BODY_SENSORS = ("torso_pos", "torso_quat", "torso_gyro", "torso_acc")
# The steps to which the server cuts each of the values of `Wiring.bodies`, and of a seen point.
_STEPS = np.array([0.001] * 7 + [0.01 * _DEGREE] * 3 + [0.01] * 3 + [0.01 * _DEGREE] * 2 * len(MOTORS))
_POLAR_STEPS = np.array([0.01, 0.01 * _DEGREE, 0.01 * _DEGREE])


class Wiring:
    """Where each robot's motors and sensors are in MuJoCo's arrays, until the model is compiled again.

    `robots` are the server's `SoccerAgent`s, and are known by their row.
    """

    def __init__(self, model: Any, data: Any, robots: Sequence[Any]) -> None:
        self._model = model
        self._data = data
        self._names = [(robot.team_name, robot.agent_id.player_no) for robot in robots]
        prefixes = [robot.agent_id.prefix for robot in robots]

        def ids(kind: Any, names: Sequence[str]) -> Ints:
            found = [[kind(prefix + name).id for name in names] for prefix in prefixes]
            return np.array(found, np.int64).reshape(len(prefixes), len(names))

        self._springs = ids(model.actuator, [f"{motor}_pos" for motor in MOTORS])
        self._dampers = ids(model.actuator, [f"{motor}_vel" for motor in MOTORS])
        sites = ids(model.site, ("camera", "hear_a-micro", "say_a-speaker"))
        self._cameras, self._microphones, self._speakers = sites.T
        markers = ids(model.site, [f"{name}-vismarker" for name in _MARKERS])
        self._markers = np.append(markers, model.site("B-vismarker").id)
        self._readings = np.array([_addresses(model, prefix) for prefix in prefixes], np.int64).reshape(-1, len(_STEPS))

    def drive(self, row: int, motors: Floats) -> None:
        """Set one robot's targets and gains. A motor whose command has a NaN keeps its old one."""
        model = self._model
        springs = self._springs[row]
        dampers = self._dampers[row]
        if math.isnan(motors.sum()):
            given = ~np.isnan(motors).any(axis=1)
            springs, dampers, motors = springs[given], dampers[given], motors[given]
        self._data.ctrl[springs] = motors[:, TARGET]
        model.actuator_gainprm[springs, 0] = motors[:, STIFFNESS]
        model.actuator_biasprm[springs, 1] = -motors[:, STIFFNESS]
        model.actuator_biasprm[dampers, 2] = -motors[:, DAMPING]

    def bodies(self) -> Floats:
        """Return a row for each robot: position, orientation, gyro, acceleration, joint angles and joint speeds."""
        values: Floats = _truncate(self._data.sensordata[self._readings], _STEPS)
        values[:, 3:7] /= np.linalg.norm(values[:, 3:7], axis=1, keepdims=True)
        return values

    def visions(self) -> list[Vision]:
        x, y, z = np.moveaxis(self._seen_from(self._cameras, self._markers), 2, 0)
        distance = np.sqrt(x * x + y * y + z * z)
        polar = _truncate(np.stack((distance, np.arctan2(y, x), np.arcsin(z / distance)), axis=2), _POLAR_STEPS)
        in_view = np.asarray((np.abs(polar[:, :, 1:]) <= _HALF_VIEW).all(axis=2))
        polar[:, :, 0] += _POLAR_STEPS[0] / 2
        return list(map(self._vision, polar.tolist(), in_view.tolist()))

    def bearings(self, speaker: int) -> list[float]:
        """Return the bearing of one robot's voice for each robot's ears, in radians."""
        local = self._seen_from(self._microphones, self._speakers[speaker : speaker + 1])[:, 0]
        bearings: list[float] = _truncate(np.arctan2(local[:, 1], local[:, 0]), _DEGREE).tolist()
        return bearings

    def _seen_from(self, viewers: Ints, sites: Ints) -> Floats:
        """Return each site's position in each viewer's frame."""
        places = self._data.site_xpos
        axes = self._data.site_xmat[viewers].reshape(-1, 3, 3)
        local: Floats = (places[sites] - places[viewers, np.newaxis]) @ axes
        return local

    def _vision(self, polar: list[list[float]], in_view: list[bool]) -> Vision:
        players = []
        for head, (team, number) in zip(range(0, len(polar), len(_MARKERS)), self._names, strict=False):
            if True in (parts := in_view[head : head + len(_MARKERS)]):
                distance, bearing, elevation = polar[head + parts.index(True)]
                players.append(SeenPlayer(team, number, parts[0], (distance, bearing, elevation)))
        distance, bearing, elevation = polar[-1]
        return Vision((distance, bearing, elevation) if in_view[-1] else None, tuple(players))


def _addresses(model: Any, prefix: str) -> list[int]:
    """Return the indices of one robot's readings in `sensordata`."""
    body = [model.sensor(prefix + name) for name in _BODY_SENSORS]
    angles = [model.sensor(prefix + name) for name in SENSORS]
    is_speed = model.sensor_type == mujoco.mjtSensor.mjSENS_JOINTVEL
    speeds = [model.sensor(np.flatnonzero(is_speed & (model.sensor_objid == each.objid))[0]) for each in angles]
    return [sensor.adr[0] + offset for sensor in body + angles + speeds for offset in range(sensor.dim[0])]


def _truncate(values: Floats, steps: Floats | float) -> Floats:
    cut: Floats = np.trunc(values / steps) * steps
    return cut
