"""Writes views to files: an image for one pose, or a video along a path."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from basics.arrays import Bytes
from basics.errors import UserError
from basics.files import replacing
from basics.progress import progress
from lab.camera.pictures import VIDEO_SUFFIXES, write_image
from lab.camera.pose import CameraPose
from lab.camera.pose_table import read_pose_rows
from lab.camera.views.reality_sim import FAR, RealitySim

FRAME_RATE = 25
MAX_FRAMES = 100_000
_CODECS = {".mp4": "mp4v", ".avi": "MJPG"}


class Written(NamedTuple):
    """What was written, for the user to read."""

    frames: int
    far_frames: int  # those whose pose is far from every stored image
    distance: float  # the largest from a frame to its nearest stored pose
    uncovered_share: float  # of all pixels, those that no stored image covers
    method: str  # this and `sources` are the last frame's
    sources: tuple[str, ...]

    def warning(self) -> str | None:
        if not self.far_frames:
            return None
        subject = "This pose is" if self.frames == 1 else f"{self.far_frames} of {self.frames} frames are"
        return (
            f"{subject} far from all images: up to {self.distance:.1f} in metres and radians, where {FAR:g} is near."
            " `eleven camera coverage` shows where images are."
        )


def read_waypoints(texts: Sequence[str], path: Path | None, usual: CameraPose) -> list[CameraPose]:
    if bool(texts) == bool(path):
        raise UserError("Give either --pose or --path.")
    return [row.pose for row in read_pose_rows(path, usual)] if path else [CameraPose.parse(t, usual) for t in texts]


def along_path(waypoints: Sequence[CameraPose], speed: float) -> list[CameraPose]:
    """Return a pose for each frame, moving at `speed` metres or radians a second. At 0, each waypoint is one frame."""
    legs = [(start, end.offset_from(start)) for start, end in pairwise(waypoints)]
    counts = [
        max(1, math.ceil(math.hypot(*step) * FRAME_RATE / max(speed, 1e-9))) if speed > 0 else 1 for _, step in legs
    ]
    if sum(counts) > MAX_FRAMES:
        raise UserError(f"The path needs more than the limit of {MAX_FRAMES} frames. Raise --speed.")
    poses = []
    for (start, step), count in zip(legs, counts, strict=True):
        poses += [CameraPose.of(np.add(start, step * frame / count)) for frame in range(count)]
    return [*poses, waypoints[-1]]


def write_views(
    sim: RealitySim, waypoints: Sequence[CameraPose], speed: float, out: Path, mask: Path | None
) -> Written:
    """Write the views along the waypoints to `out`, and their uncovered pixels to `mask`."""
    poses = along_path(waypoints, speed)
    distances = []
    uncovered = 0.0
    with ExitStack() as stack:

        def writer(path: Path) -> Callable[[Bytes], object]:
            if len(poses) == 1 and path.suffix.lower() not in VIDEO_SUFFIXES:
                return lambda image: write_image(path, image)
            return stack.enter_context(_video(path, sim.database.lens.size))

        write = writer(out)
        write_mask = writer(mask) if mask else None
        advance = stack.enter_context(progress("Frames", len(poses)))
        for view in map(sim.view, poses):
            write(view.image)
            if write_mask:
                write_mask(view.mask)
            distances.append(view.distance)
            uncovered += float(view.uncovered.mean()) / len(poses)
            advance()
    return Written(len(poses), sum(d > FAR for d in distances), max(distances), uncovered, view.method, view.sources)


@contextmanager
def _video(path: Path, size: tuple[int, int]) -> Iterator[Callable[[Bytes], object]]:
    if path.suffix.lower() not in _CODECS:
        raise UserError(f"Cannot write a video as {path}. End its name in {' or '.join(_CODECS)}.")
    with replacing(path) as scratch:
        writer = cv2.VideoWriter(str(scratch), cv2.VideoWriter.fourcc(*_CODECS[path.suffix.lower()]), FRAME_RATE, size)
        if not writer.isOpened():
            raise UserError(f"Cannot write {path}. Check that its folder is writable, or try .avi.")
        try:
            yield lambda image: writer.write(image if image.ndim == 3 else cv2.merge([image] * 3))
        finally:
            writer.release()
