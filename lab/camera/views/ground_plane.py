"""Maps a new view onto stored images exactly, through the ground plane and the lens.

Each pixel's ray is followed to the ground, and that point is projected into the stored images. What lies beyond the
carpet is taken for a wall at its edge. The mapping is smooth, so it is worked out only on a coarse grid of nodes, which
`blending.py` interpolates.
"""

from typing import cast

import numpy as np

from basics.arrays import Floats
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pose import HEIGHT, CameraPose, X, Y
from lab.camera.projection import project_from_each
from lab.camera.views.blending import STEP

_CHOICE_STEP = 5  # images are chosen by every fifth node alone
_FEATHER = 24.0  # pixels over which an image fades out at its edge
_CLOSE = 0.03  # rad; images with less parallax than this count about alike
_WORTHWHILE = 0.02  # an image that adds less than this share to the gain so far is not decoded


class GroundPlane:
    def __init__(self, lens: Lens, field: FieldPlan) -> None:
        self._lens = lens
        self._carpet = field.carpet
        self._rays = lens.rays(lens.pixel_grid(STEP, border=1))

    def maps(self, target: CameraPose, candidates: Floats, most: int) -> tuple[list[int], Floats]:
        """Choose up to `most` of the stored poses in `candidates`. Return their indices, and their maps."""
        points = self._scene_points(target)
        pixels, weights = self._seen_from(candidates, points[1:-1:_CHOICE_STEP, 1:-1:_CHOICE_STEP], target)
        chosen = _choose(weights * self._lens.contains(pixels), most)
        pixels, weights = self._seen_from(candidates[chosen], points, target)
        planes = np.stack([pixels[..., 0], pixels[..., 1], weights], axis=1)
        return chosen, planes.reshape(len(chosen), 3, *points.shape[:2])

    def _scene_points(self, pose: CameraPose) -> Floats:
        """Return where each node's ray meets the ground or a wall."""
        directions = self._rays @ pose.axes.T + 1e-12
        walls = np.maximum(self._carpet, np.abs(pose[:2]) + 0.3)  # they always enclose the camera
        to_walls = (np.copysign(walls, directions[..., :2]) - pose[:2]) / directions[..., :2]
        to_ground = pose.height / np.maximum(-directions[..., 2], 1e-3)
        ranges = np.minimum(np.minimum(to_walls[..., 0], to_walls[..., 1]), to_ground)
        return cast(Floats, pose.position + directions * ranges[..., None])

    def _seen_from(self, poses: Floats, points: Floats, target: CameraPose) -> tuple[Floats, Floats]:
        """Return each point's pixel from each stored pose, and its weight.

        The weight is high where the stored image saw the point from the same direction as `target` does, and from no
        further away.
        """
        flat = np.ascontiguousarray(points).reshape(-1, 3)
        pixels = project_from_each(self._lens.optics, poses, flat)

        rays = flat - target.position
        shifts = target.position - poses[:, [X, Y, HEIGHT]]  # a ray plus a shift is the stored camera's ray
        range_squared = np.einsum("ij,ij->i", rays, rays)
        along = shifts @ rays.T
        stored_range_squared = range_squared + 2 * along + (shifts**2).sum(axis=1, keepdims=True)
        # The squared angle between the two rays is about 2 - 2 cos.
        parallax_squared = 2 - 2 * (range_squared + along) / np.sqrt(range_squared * stored_range_squared + 1e-12)
        coarser = np.maximum(np.sqrt(stored_range_squared / range_squared) - 1, 0)

        across, down = pixels[..., 0], pixels[..., 1]
        edge = np.minimum(np.minimum(across, self._lens.width - across), np.minimum(down, self._lens.height - down))
        feather = np.fmax(np.minimum(edge / _FEATHER, 1), 1e-3)
        return pixels, feather / (_CLOSE**2 + parallax_squared + (0.5 * coarser) ** 2)


def _choose(weights: Floats, most: int) -> list[int]:
    """Choose images greedily. A point gains less the more weight it has already, so holes are filled first."""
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
