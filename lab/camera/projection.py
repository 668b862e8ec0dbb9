"""Projects points on the field to pixels, in compiled code. Both lens models are OpenCV's."""

import math
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from basics.compiled import inner, kernel
from lab.camera.pose import HEIGHT, PITCH, ROLL, YAW, X, Y, rotation


class Optics(NamedTuple):
    """A lens in the form that kernels take."""

    fisheye: bool
    focal_x: float
    focal_y: float
    centre_x: float
    centre_y: float
    distortion: tuple[float, ...]  # always eight coefficients
    reach: float  # the angle from the axis, or for a pinhole its tangent, past which the model folds back


_rotation = inner(rotation)


@inner
def _pinhole(optics: Optics, forward: float, right: float, down: float) -> tuple[float, float]:
    """Project a point in the camera's axes to the image plane, with Brown-Conrady distortion.

    A point p at the radius r moves to p (1 + k1 r^2 + k2 r^4 + k3 r^6) / (1 + k4 r^2 + k5 r^4 + k6 r^6), plus the
    tangential terms.
    """
    k1, k2, p1, p2, k3, k4, k5, k6 = optics.distortion
    x, y = right / forward, down / forward
    r2 = x * x + y * y
    radial = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)))
    radial = radial if (forward > 0) & (r2 <= optics.reach * optics.reach) else math.nan
    return x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x), y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y


@inner
def _arctangent(x: float) -> float:
    """Return atan(x) for |x| <= 1, within 2e-8 (Abramowitz and Stegun, 4.4.49).

    Unlike the library's function, this polynomial compiles to vector instructions.
    """
    x2 = x * x
    tail = -0.0752896400 + x2 * (0.0429096138 + x2 * (-0.0161657367 + x2 * 0.0028662257))
    return x * (1 + x2 * (-0.3333314528 + x2 * (0.1999355085 + x2 * (-0.1420889944 + x2 * (0.1065626393 + x2 * tail)))))


@inner
def _fisheye(optics: Optics, forward: float, right: float, down: float) -> tuple[float, float]:
    """Project a point in the camera's axes to the image plane, by the Kannala-Brandt model.

    A point at the angle t from the axis lands at the radius t (1 + k1 t^2 + k2 t^4 + k3 t^6 + k4 t^8).
    """
    k1, k2, k3, k4, _, _, _, _ = optics.distortion
    aside = math.sqrt(right * right + down * down) + 1e-12
    half = _arctangent((aside - abs(forward)) / (aside + abs(forward))) + math.pi / 4
    angle = half if forward >= 0 else math.pi - half
    t2 = angle * angle
    scale = angle * (1 + t2 * (k1 + t2 * (k2 + t2 * (k3 + t2 * k4)))) / aside
    scale = scale if angle <= optics.reach else math.nan
    return right * scale, down * scale


@kernel
def project_from_each(optics: Optics, poses: Floats, points: Floats) -> Floats:
    """Return the pixel of each point from each pose, or NaN where the lens cannot see it.

    A pixel may lie outside the image.
    """
    count = len(points)
    pixels = np.empty((len(poses), 2 * count))
    forward, right, down = np.empty(count), np.empty(count), np.empty(count)
    flat = points.reshape(-1)  # short loops over flat arrays become vector instructions
    for i in range(len(poses)):
        a, b, c = _rotation(poses[i, YAW], poses[i, PITCH], poses[i, ROLL])
        from_x, from_y, from_z, row = poses[i, X], poses[i, Y], poses[i, HEIGHT], pixels[i]
        for j in range(count):
            x, y, z = flat[3 * j] - from_x, flat[3 * j + 1] - from_y, flat[3 * j + 2] - from_z
            forward[j] = a[0] * x + b[0] * y + c[0] * z
            right[j] = -(a[1] * x + b[1] * y + c[1] * z)
            down[j] = -(a[2] * x + b[2] * y + c[2] * z)
        if optics.fisheye:
            for j in range(count):
                right[j], down[j] = _fisheye(optics, forward[j], right[j], down[j])
        else:
            for j in range(count):
                right[j], down[j] = _pinhole(optics, forward[j], right[j], down[j])
        for j in range(count):
            row[2 * j] = optics.centre_x + optics.focal_x * right[j]
            row[2 * j + 1] = optics.centre_y + optics.focal_y * down[j]
    return pixels.reshape(len(poses), count, 2)
