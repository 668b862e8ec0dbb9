"""The camera model: a pinhole with distortion, or a fish-eye."""

import math
from functools import cached_property
from typing import Literal, Self

import cv2
import numpy as np
from pydantic import Field, model_validator

from basics.arrays import Bools, Floats
from basics.documents import Model
from lab.camera.pose import CameraPose
from lab.camera.projection import Optics, project_from_each

MAX_PIXELS = 50_000_000
_UNTIL_EXACT = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 40, 1e-8)  # when OpenCV should stop iterating


class Lens(Model):
    """A calibrated camera. Lengths are in pixels.

    `distortion` is in OpenCV's order: k1 k2 p1 p2 k3 k4 k5 k6 for a pinhole, and k1 to k4 for a fish-eye.
    """

    model: Literal["pinhole", "fisheye"]
    width: int = Field(ge=32, lt=2**15)
    height: int = Field(ge=32, lt=2**15)
    focal_x: float = Field(gt=1)
    focal_y: float = Field(gt=1)
    centre_x: float
    centre_y: float
    distortion: tuple[float, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        most = 4 if self.model == "fisheye" else 8
        if any(self.distortion[most:]):
            raise ValueError(f"a {self.model} lens takes at most {most} distortion coefficients")
        if self.width * self.height > MAX_PIXELS:
            raise ValueError(f"images are limited to {MAX_PIXELS // 10**6} megapixels")
        return self

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    @property
    def focal(self) -> float:
        """The mean focal length, which is the pixels in one radian at the centre of the image."""
        return math.sqrt(self.focal_x * self.focal_y)

    @cached_property
    def optics(self) -> Optics:
        centre = self.centre_x, self.centre_y
        reach = float(self._radial_curve()[0][-1])
        return Optics(self.model == "fisheye", self.focal_x, self.focal_y, *centre, self._coefficients, reach)

    def project(self, pose: CameraPose, points: Floats) -> Floats:
        """Return the pixels of 3D `points` as seen from `pose`, with NaN for those that the lens cannot see."""
        flat = np.ascontiguousarray(points, dtype=float).reshape(-1, 3)
        return project_from_each(self.optics, np.array([pose], dtype=float), flat).reshape(*points.shape[:-1], 2)

    def contains(self, pixels: Floats, margin: float = 0.0) -> Bools:
        """Return which pixels lie within the image, enlarged by `margin`."""
        across = np.abs(pixels[..., 0] - (self.width - 1) / 2)
        down = np.abs(pixels[..., 1] - (self.height - 1) / 2)
        return (across <= self.width / 2 + margin) & (down <= self.height / 2 + margin)

    def rays(self, pixels: Floats) -> Floats:
        """Return the unit vector through each pixel, in the camera's axes."""
        plane = (pixels.reshape(-1, 2) - (self.centre_x, self.centre_y)) / (self.focal_x, self.focal_y)
        if self.model == "fisheye":
            radius = np.hypot(*plane.T) + 1e-12
            angle = np.interp(radius, *self._radial_curve()[::-1])
            rays = np.column_stack([np.cos(angle), -plane * (np.sin(angle) / radius)[:, None]])
        else:
            rays = np.column_stack([np.ones(len(plane)), -self._undistorted(plane)])
        unit: Floats = rays / np.linalg.norm(rays, axis=1, keepdims=True)
        return unit.reshape(*pixels.shape[:-1], 3)

    def pixel_grid(self, step: int = 1, border: int = 0) -> Floats:
        """Return the centres of the cells of `step` pixels that tile the image, and `border` more all round."""
        across, down = (np.arange(-border, math.ceil(length / step) + border) for length in self.size)
        return (np.stack(np.meshgrid(across, down), axis=-1) + 0.5) * step - 0.5

    @property
    def _coefficients(self) -> tuple[float, ...]:
        return (*self.distortion, *[0.0] * 8)[:8]

    def _undistorted(self, plane: Floats) -> Floats:
        if not any(self.distortion) or not len(plane):
            return plane
        found = cv2.undistortImagePoints(plane[:, None], np.eye(3), np.array(self._coefficients), None, _UNTIL_EXACT)
        return np.asarray(found, dtype=float).reshape(-1, 2)

    def _radial_curve(self) -> tuple[Floats, Floats]:
        """Return a table of radii before and after distortion, for as far as the model keeps rising.

        Past that, the polynomial would bring points from outside the view back into the image.
        """
        k = self._coefficients
        polynomial = np.polynomial.polynomial.polyval
        if self.model == "fisheye":
            ideal = np.linspace(0, 0.9 * math.pi, 512)
            distorted = ideal * polynomial(ideal**2, (1, *k[:4]))
        else:
            ideal = np.linspace(0, 12, 512)
            distorted = ideal * polynomial(ideal**2, (1, k[0], k[1], k[4])) / polynomial(ideal**2, (1, *k[5:]))
        rising = 1 + int(np.argmax(np.append(np.diff(distorted) <= 0, True)))
        return ideal[:rising], distorted[:rising]
