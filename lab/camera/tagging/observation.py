"""The two observation models of Fu et al., which score how well a pose's projected lines lie on the lines seen.

Each model gives a table of scores from 0 to 1 over the image. It is made once, so that a particle costs one look-up for
each point. `reach` is the distance in pixels from a line at which the score falls to about 0.
"""

from collections.abc import Callable
from typing import TypeAlias, cast

import cv2
import numpy as np

from basics.arrays import Bytes, Floats
from basics.compiled import kernel
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pose import CameraPose
from lab.camera.tagging.line_detection import WHITE, DetectedLines

ObservationModel: TypeAlias = Callable[[DetectedLines, float], Floats]

_POINTS = 96  # on the field's lines, by which each particle is scored
_CLEAR_WIDTH = 3.0  # pixels; a thinner line may well be missed, so it counts for less
_UNSEEN = 0.25  # the score of a point outside the image: better than bare turf, worse than a line


def distance_model(lines: DetectedLines, reach: float) -> Floats:
    """Score by the distance to a line pixel along the row or the column, whichever is less (equation 1)."""
    white = _shrunk(cast(Bytes, cv2.threshold(lines.whiteness, WHITE - 1, 255, cv2.THRESH_BINARY)[1]), reach)
    cell = lines.whiteness.shape[1] / white.shape[1]
    return _nearness(white, 255 / (cell + 1), reach / cell)


def gauss_model(lines: DetectedLines, reach: float) -> Floats:
    """Score by the grey image after a Gaussian blur, scaled so that a clear line gives 1 (equation 2)."""
    grey = _shrunk(cast(Bytes, cv2.threshold(lines.whiteness, WHITE / 2, 0, cv2.THRESH_TOZERO)[1]), reach)
    cell = lines.whiteness.shape[1] / grey.shape[1]
    blurred = cv2.GaussianBlur(grey.astype(np.float32), (0, 0), 0.4 * reach / cell)
    clear_line = 255 * min(1.0, 1.5 * _CLEAR_WIDTH / reach)
    return np.asarray(np.sqrt(np.minimum(blurred / clear_line, 1)), dtype=float)


MODELS: dict[str, ObservationModel] = {"gauss": gauss_model, "distance": distance_model}


def line_points(pose: CameraPose, lens: Lens, field: FieldPlan, margin: float = 0.0) -> Floats:
    """Return points on the field's lines that are evenly spaced as seen from `pose`, and sparser on thin lines."""
    ends = lens.project(pose, field.pieces)
    visible = lens.contains(ends, margin).all(axis=1)
    if not visible.any():
        return np.empty((0, 3))
    starts = field.pieces[visible, 0]
    steps = np.diff(field.pieces[visible], axis=1)[:, 0]
    sideways = steps[:, [1, 0, 2]] * (1, -1, 0) * field.line_width / np.linalg.norm(steps, axis=1, keepdims=True)
    along = ends[visible, 1] - ends[visible, 0]
    across = np.nan_to_num(lens.project(pose, starts + sideways) - ends[visible, 0])
    # Share out the points by each piece's painted area in the image, counting no more than a clear line's width.
    painted = np.abs(along[:, 0] * across[:, 1] - along[:, 1] * across[:, 0])
    running = np.append(0, np.minimum(painted, _CLEAR_WIDTH * np.hypot(*along.T)).cumsum())
    places = np.interp((np.arange(_POINTS) + 0.5) / _POINTS * running[-1], running, np.arange(len(running)))
    chosen = places.astype(int).clip(max=len(starts) - 1)
    return cast(Floats, starts[chosen] + steps[chosen] * (places - chosen)[:, None])


@kernel
def mean_scores(table: Floats, pixels: Floats, width: int, height: int) -> Floats:
    """Return each particle's mean score in `table`, which spans the image, over that particle's `pixels`."""
    means = np.empty(len(pixels))
    across, down = table.shape[1] / width, table.shape[0] / height
    for i in range(len(pixels)):
        total = 0.0
        for j in range(pixels.shape[1]):
            column, row = (pixels[i, j, 0] + 0.5) * across, (pixels[i, j, 1] + 0.5) * down
            inside = 0 <= column < table.shape[1] and 0 <= row < table.shape[0]
            total += table[int(row), int(column)] if inside else _UNSEEN
        means[i] = total / max(pixels.shape[1], 1)
    return means


def _shrunk(image: Bytes, reach: float) -> Bytes:
    scale = 0.5 if reach < 16 else 0.25
    return cast(Bytes, cv2.resize(image, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA))


@kernel
def _nearness(white: Bytes, least: float, reach: float) -> Floats:
    """Return max(0, 1 - d / reach) for each cell.

    Here d is the least distance to the left, to the right, up or down to a cell whose value is at least `least`.
    """
    height, width = white.shape
    table = np.zeros((height, width))
    for backwards in (False, True):
        in_column = np.zeros(width)
        for i in range(height):
            row = height - 1 - i if backwards else i
            in_row = 0.0
            for j in range(width):
                column = width - 1 - j if backwards else j
                on_line = white[row, column] >= least
                in_row = 1.0 if on_line else in_row - 1 / reach
                in_column[column] = 1.0 if on_line else in_column[column] - 1 / reach
                table[row, column] = max(table[row, column], in_row, in_column[column])
    return table
