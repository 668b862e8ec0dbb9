"""Gives an image for any pose: a stored one if its pose matches, or else a new one made from its neighbours."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Literal, TypeAlias

import numpy as np

from basics.arrays import Bools, Bytes
from basics.errors import UserError
from lab.camera.database import ImageDatabase
from lab.camera.pose import CameraPose
from lab.camera.views.blending import blend
from lab.camera.views.ground_plane import GroundPlane
from lab.camera.views.quadratic_warp import quadratic_warp

Method: TypeAlias = Literal["ground", "quadratic", "nearest"]

# In a distance between two poses, a radian counts like a metre.
MATCH = 0.002  # a stored image this near is used as it is: 2 mm, or a ninth of a degree
FAR = 1.0  # a view that is further than this from every stored image is not to be trusted

_CANDIDATES = 16  # the nearest images, from which those to blend are chosen
_BLENDED = 3  # at most
_CACHE_BYTES = 64 * 2**20  # for decoded images


@dataclass(frozen=True, eq=False)
class View:
    pose: CameraPose
    image: Bytes  # BGR, as OpenCV has it
    uncovered: Bools  # the pixels that no stored image covers; they are black
    method: Method | Literal["stored"]
    sources: tuple[str, ...]  # the names of the stored images that it is made of
    distance: float  # to the nearest stored pose, in metres and radians alike

    @property
    def far(self) -> bool:
        """Whether no image was taken near this pose, so that this one is not to be trusted."""
        return self.distance > FAR

    @property
    def mask(self) -> Bytes:
        """The `uncovered` pixels as a grey image, in which they are white."""
        return self.uncovered.astype(np.uint8) * np.uint8(255)


class RealitySim:
    """Makes views from the database in a folder. docs/reality-sim.md describes the three methods."""

    def __init__(self, database: str | Path, method: Method = "ground") -> None:
        if method not in ("ground", "quadratic", "nearest"):
            raise UserError(f"There is no method {method!r}. Choose ground, quadratic or nearest.")
        self.database = ImageDatabase.open(Path(database))
        self._method = method
        lens = self.database.lens
        self._ground_plane = GroundPlane(lens, self.database.field)
        self._image = lru_cache(max(_BLENDED, _CACHE_BYTES // (3 * lens.width * lens.height)))(self.database.image)

    def view(self, pose: CameraPose) -> View:
        """Return the image from `pose`. Raises `UserError` for a pose that is not finite or not above ground."""
        if not np.isfinite(pose).all() or pose.height <= 0:
            raise UserError(f"A camera's pose must be finite and above the ground, unlike {pose}.")
        database = self.database
        distances, indices = database.nearest(pose, _CANDIDATES)
        used = [int(indices[0])]
        stored = distances[0] <= MATCH
        if stored or self._method == "nearest":
            image = self._image(used[0]).copy()
            uncovered = np.zeros(image.shape[:2], dtype=bool)
        elif self._method == "quadratic":
            source = CameraPose.of(database.poses[used[0]])
            image, uncovered = quadratic_warp(self._image(used[0]), source, pose, database.lens, database.field)
        else:
            chosen, maps = self._ground_plane.maps(pose, database.poses[indices], _BLENDED)
            used = indices[chosen].tolist()
            image, uncovered = blend([self._image(index) for index in used], maps, database.lens.size)
        names = tuple(database.entries[index].name for index in used)
        return View(pose, image, uncovered, "stored" if stored else self._method, names, float(distances[0]))
