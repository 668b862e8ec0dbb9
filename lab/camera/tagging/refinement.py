"""Refines the best particle into the best pose, by robust least squares on the middles of the lines.

The fit also tells what the lines leave open. One straight line, for instance, says nothing of the position along it.
"""

import math
from dataclasses import dataclass

import numpy as np

from basics.arrays import Bools, Floats
from basics.compiled import kernel
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pose import HEIGHT, PITCH, ROLL, YAW, CameraPose, X, Y
from lab.camera.tagging.particle_filter import Estimate

# One for each round, in pixels. A point that is further than this from every line is clutter.
_GATES = (16.0, 12.0, 9.0, 7.0, 5.0, 4.0, 3.0, 3.0)
_NOISE = 3.0  # pixels. More than a point's scatter, since neighbours share the errors of the lens and the paint.
_MATCH = 4.0  # pixels; a point this near a line counts as lying on it


@dataclass(frozen=True, eq=False)
class Fit:
    estimate: Estimate  # from the lines and the prediction
    information: Floats  # the inverse covariance from the lines alone
    matched: int  # points that lie on a field line
    on_field: int  # points that lie anywhere within the outer lines


def refine(rays: Floats, start: CameraPose, prediction: Estimate, lens: Lens, field: FieldPlan) -> Fit:
    """Fit the pose by Gauss-Newton on the angles between the `rays` and their nearest field lines.

    Tukey's weights shut out clutter, and the prediction is the prior.
    """
    pose = start
    prior = np.linalg.inv(prediction.covariance)
    for gate in _GATES:
        angles, jacobian = _linearised(rays, pose, field)
        weights = np.maximum(1 - (angles * lens.focal / gate) ** 2, 0) ** 2 * (lens.focal / _NOISE) ** 2
        information = (jacobian.T * weights) @ jacobian
        gradient = jacobian.T @ (weights * angles) + prior @ pose.offset_from(prediction.pose)
        pose = CameraPose.of(pose - np.linalg.solve(information + prior, gradient))
    matched = np.abs(angles) * lens.focal < _MATCH
    estimate = Estimate(pose, np.linalg.inv(information + prior))
    return Fit(estimate, information, int(matched.sum()), int((matched | _lands_on_field(rays, pose, field)).sum()))


def _linearised(rays: Floats, pose: CameraPose, field: FieldPlan) -> tuple[Floats, Floats]:
    """Return each ray's angle to its nearest line, and the derivatives of those angles by the pose."""
    axes = pose.axes
    found = _angles_to_lines(rays @ axes.T, field.segments - pose.position)
    jacobian = np.empty((len(rays), 6))
    jacobian[:, [X, Y, HEIGHT]] = found[:, 1:4]
    pitch_axis = (-math.sin(pose.yaw), math.cos(pose.yaw), 0)
    jacobian[:, [YAW, PITCH, ROLL]] = found[:, 4:] @ np.array([(0, 0, 1), pitch_axis, axes[:, 0]]).T
    return found[:, 0], jacobian


def _lands_on_field(rays: Floats, pose: CameraPose, field: FieldPlan) -> Bools:
    directions = rays @ pose.axes.T
    ground = pose.position[:2] + directions[:, :2] * pose.height / np.maximum(-directions[:, 2:], 1e-6)
    return np.asarray((np.abs(ground) < (field.length / 2, field.width / 2)).all(axis=1))


@kernel
def _angles_to_lines(rays: Floats, segments: Floats) -> Floats:
    """For each ray d, return its angle r to the nearest segment, dr/d(position) and dr/d(rotation).

    A segment from a to b, relative to the camera, spans a plane with the normal N = a x b. Then r = d.N / |N|,
    dr/d(position) = d x (b - a) / |N|, and dr/d(rotation) = d x N / |N|. A ray beside no segment gets r = 1.
    """
    found = np.zeros((len(rays), 7))
    found[:, 0] = 1.0
    for k in range(len(segments)):
        ax, ay, z = segments[k, 0, 0], segments[k, 0, 1], segments[k, 0, 2]
        ex, ey = segments[k, 1, 0] - ax, segments[k, 1, 1] - ay
        nx, ny, nz = -z * ey, z * ex, ax * ey - ay * ex
        scale = 1 / math.sqrt(nx * nx + ny * ny + nz * nz)
        for i in range(len(rays)):
            dx, dy, dz = rays[i, 0], rays[i, 1], rays[i, 2]
            angle = (dx * nx + dy * ny + dz * nz) * scale
            if abs(angle) >= abs(found[i, 0]):
                continue
            px, py, pz = dx - angle * nx * scale, dy - angle * ny * scale, dz - angle * nz * scale  # d, in the plane
            along = ((px * z / pz - ax) * ex + (py * z / pz - ay) * ey) / (ex * ex + ey * ey)
            if pz < 0 and 0 <= along <= 1:
                found[i, 0] = angle
                found[i, 1], found[i, 2], found[i, 3] = -dz * ey * scale, dz * ex * scale, (dx * ey - dy * ex) * scale
                found[i, 4] = (dy * nz - dz * ny) * scale
                found[i, 5] = (dz * nx - dx * nz) * scale
                found[i, 6] = (dx * ny - dy * nx) * scale
    return found
