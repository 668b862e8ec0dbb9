"""The exact mapping through the ground plane and the lens, blending several stored images.

Each pixel's ray is followed to the ground and projected into the stored images. What lies beyond the carpet is
taken for a wall at its edge. The mapping is smooth, so it is worked out on a coarse grid and interpolated.
"""

from typing import cast

import numpy as np

from basics.arrays import Floats
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pose import HEIGHT, CameraPose, X, Y
from lab.camera.projection import project_from_each
from lab.camera.views.blending import STEP

_CHOICE_STEP = 5  # nodes between those on which images are chosen
_FEATHER = 24.0  # pixels over which an image fades out at its edge
_CLOSE = 0.03  # a parallax, in radians, below which images count about alike
_WORTHWHILE = 0.02  # of the weight so far; an image that adds less is not decoded


class GroundPlane:
    def __init__(self, lens: Lens, field: FieldPlan) -> None:
        self._lens, self._carpet = lens, field.carpet
        self._rays = lens.rays(lens.pixel_grid(STEP, border=1))

    def maps(self, target: CameraPose, candidates: Floats, most: int) -> tuple[list[int], Floats]:
        """Up to `most` of the poses in `candidates`, and the map of each for `blend`."""
        points = self._scene_points(target)
        pixels, weights = self._seen_from(candidates, points[1:-1:_CHOICE_STEP, 1:-1:_CHOICE_STEP], target)
        chosen = _choose(weights * self._lens.contains(pixels), most)
        pixels, weights = self._seen_from(candidates[chosen], points, target)
        planes = np.stack([pixels[..., 0], pixels[..., 1], weights], axis=1)
        return chosen, planes.reshape(len(chosen), 3, *points.shape[:2])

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
        feather = np.fmax(np.minimum(edge / _FEATHER, 1), 1e-3)
        return pixels, feather / (_CLOSE**2 + parallax2 + (0.5 * coarser) ** 2)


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
