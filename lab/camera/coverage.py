"""Draws a map of where a database has images, and where a view would have to be made from far away."""

import math
from pathlib import Path

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from basics.errors import UserError
from basics.files import replacing
from lab.camera.database import ImageDatabase
from lab.camera.pose import YAW, X, Y
from lab.camera.views.reality_sim import FAR

_CELLS_ALONG = 36  # the length of the field, in cells of the map
_HEADINGS = np.linspace(-math.pi, math.pi, 12, endpoint=False)
_MOST_ARROWS = 1500


def draw_coverage(database: ImageDatabase, path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise UserError(f"Cannot draw a map as {path}. End its name in .png, .svg or .pdf.")
    x, y = database.field.carpet
    across = np.linspace(-x, x, _CELLS_ALONG)
    up = np.linspace(-y, y, max(2, round(_CELLS_ALONG * y / x)))
    share = [[_share_of_headings(database, each_x, each_y) for each_x in across] for each_y in up]
    figure = Figure(figsize=(9, 6), layout="constrained")
    axes = figure.add_subplot(aspect="equal", xlabel="x, m", ylabel="y, m", title=f"{len(database.entries)} images")
    cells = axes.pcolormesh(across, up, share, cmap="Greens", vmin=0, vmax=100)
    figure.colorbar(cells, shrink=0.8, label="headings with an image near, %")
    axes.add_collection(LineCollection(list(database.field.segments[..., :2]), colors="grey"))
    poses = database.poses[:: math.ceil(len(database.poses) / _MOST_ARROWS)]
    axes.quiver(poses[:, X], poses[:, Y], np.cos(poses[:, YAW]), np.sin(poses[:, YAW]), width=0.002, scale=45)
    with replacing(path) as scratch:
        figure.savefig(scratch)


def _share_of_headings(database: ImageDatabase, x: float, y: float) -> float:
    """Return the percentage of headings at this place for which a stored image is near."""
    poses = np.array([database.usual_pose._replace(x=x, y=y, yaw=yaw) for yaw in _HEADINGS])
    return float(100 * np.mean(database.nearest(poses, 1)[0] <= FAR))
