"""The exact mapping through the ground plane and the lens, blending several stored images.

Each pixel's ray is followed to the ground and projected into the stored images. What lies beyond the carpet is
taken for a wall at its edge. The mapping is smooth, so it is worked out on a coarse grid and interpolated.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import cv2
import numpy as np

from basics.arrays import Bools, Bytes, Floats
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pictures import resample
from lab.camera.pose import HEIGHT, CameraPose, X, Y
from lab.camera.projection import project_from_each

_STEP = 8  # pixels between the nodes of the grid
_CHOICE_STEP = 5  # nodes between those on which images are chosen
_FEATHER = 24.0  # pixels over which an image fades out at its edge
_CLOSE = 0.03  # a parallax, in radians, below which images count about alike
_WORTHWHILE = 0.02  # of the weight so far; an image that adds less is not decoded
_OUTSIDE = -1e4


@dataclass(frozen=True, eq=False)
class Mapping:
    """How one stored image lies on the grid of a new one."""

    index: int  # among the candidates
    pixels: Floats
    weights: Floats


class GroundPlane:
    def __init__(self, lens: Lens, field: FieldPlan) -> None:
        self._lens, self._carpet = lens, field.carpet
        self._rays = lens.rays(lens.pixel_grid(_STEP, border=1))

    def mappings(self, target: CameraPose, candidates: Floats, most: int) -> list[Mapping]:
        """For up to `most` of the poses in `candidates`: each is the one that adds most to those before it."""
        points = self._scene_points(target)
        sparse = points[1:-1:_CHOICE_STEP, 1:-1:_CHOICE_STEP]
        pixels, weights = self._seen_from(candidates, sparse, target)
        chosen = _choose(weights * self._lens.contains(pixels), most)
        pixels, weights = self._seen_from(candidates[chosen], points, target)
        pixels, shape = np.nan_to_num(pixels, nan=_OUTSIDE), points.shape[:2]
        return [
            Mapping(index, pixels[i].reshape(*shape, 2), weights[i].reshape(shape)) for i, index in enumerate(chosen)
        ]

    def blend(self, mappings: Sequence[Mapping], images: Sequence[Bytes]) -> tuple[Bytes, Bools]:
        """The weighted mean of the mapped images, and the pixels that none of them covers."""
        width, height = self._lens.size
        blended: cv2.typing.MatLike = np.zeros((height, width, 3), np.uint8)
        total = np.zeros((height, width), np.float32)
        for mapping, image in zip(mappings, images, strict=True):
            pixels = self._at_each_pixel(mapping.pixels)
            inside = cv2.inRange(pixels, np.array([-0.5, -0.5]), np.array([width - 0.5, height - 0.5]))
            weights = cv2.copyTo(self._at_each_pixel(mapping.weights), inside)
            mapped = resample(image, pixels)
            blended = cv2.blendLinear(blended, mapped, total, weights)
            total += weights
        return cast(Bytes, blended), total == 0

    def _scene_points(self, pose: CameraPose) -> Floats:
        directions = self._rays @ pose.axes.T + 1e-12
        walls = np.maximum(self._carpet, np.abs(pose[:2]) + 0.3)  # they always enclose the camera
        to_walls = (np.copysign(walls, directions[..., :2]) - pose[:2]) / directions[..., :2]
        to_ground = pose.height / np.maximum(-directions[..., 2], 1e-3)
        ranges = np.minimum(np.minimum(to_walls[..., 0], to_walls[..., 1]), to_ground)
        return cast(Floats, pose.position + directions * ranges[..., None])

    def _seen_from(self, poses: Floats, points: Floats, target: CameraPose) -> tuple[Floats, Floats]:
        """Each point's pixel from each pose, and its weight: high for a view from the same side and no farther."""
        flat = np.ascontiguousarray(points).reshape(-1, 3)
        pixels = project_from_each(self._lens.optics, poses, flat)
        wanted = flat - target.position
        shifts = target.position - poses[:, [X, Y, HEIGHT]]
        ranges2, along = np.einsum("ij,ij->i", wanted, wanted), shifts @ wanted.T
        stored2 = ranges2 + 2 * along + (shifts**2).sum(axis=1, keepdims=True)
        parallax2 = 2 - 2 * (ranges2 + along) / np.sqrt(ranges2 * stored2 + 1e-12)
        coarser = np.maximum(np.sqrt(stored2 / ranges2) - 1, 0)
        across, down = pixels[..., 0], pixels[..., 1]
        edge = np.minimum(np.minimum(across, self._lens.width - across), np.minimum(down, self._lens.height - down))
        feather = np.fmax(np.minimum(edge / _FEATHER, 1), 0.02)
        return pixels, 100 * feather / (_CLOSE**2 + parallax2 + (0.5 * coarser) ** 2)

    def _at_each_pixel(self, nodes: Floats) -> cv2.typing.MatLike:
        fine = cv2.resize(nodes.astype(np.float32), None, fx=_STEP, fy=_STEP, interpolation=cv2.INTER_LINEAR)
        return fine[_STEP : _STEP + self._lens.height, _STEP : _STEP + self._lens.width]


def _choose(weights: Floats, most: int) -> list[int]:
    """Greedy, on a gain that flattens with the weight that a point has already, so that holes are filled first."""
    chosen: list[int] = []
    total = np.zeros(weights.shape[1])
    for _ in range(most):
        gains = ((total + weights) ** 0.25).sum(axis=1) - (total**0.25).sum()
        gains[chosen] = 0
        if gains.max() <= _WORTHWHILE * (total**0.25).sum():
            break
        chosen.append(int(gains.argmax()))
        total += weights[chosen[-1]]
    return chosen
