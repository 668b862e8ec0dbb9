"""Finds where the carpet ends in an image, so that nothing above that border is taken for a line."""

from typing import cast

import cv2
import numpy as np

from basics.arrays import Bytes, Ints

_CELL = 4  # pixels; the image is judged in square cells of this size


def find_turf(pixels: Bytes) -> Bytes:
    """Return a mask of the cells that are turf.

    In a colour image those are the green ones. How green depends on the image, since cameras and carpets differ and
    dull curtains are greenish too. In a grey image they are those about as bright as most of its lower half.
    """
    height, width = pixels.shape[:2]
    small = cv2.resize(pixels, (width // _CELL, height // _CELL), interpolation=cv2.INTER_AREA)
    blue, green, red = cv2.split(small.astype(np.float32))
    lower = slice(len(small) // 2, None)
    if np.abs(green - blue).mean() < 1:
        usual = np.median(green[lower])
        return cast(Bytes, (np.abs(green - usual) < 0.4 * usual).view(np.uint8))
    greenness = (green - (red + blue) / 2) / (green + 60)
    least = np.clip(0.6 * np.median(greenness[lower]), 0.08, 0.17)
    return cast(Bytes, ((greenness > least) & (green > red)).view(np.uint8))


def find_field_border(turf: Bytes, width: int) -> Ints:
    """Return the first row of the field in each column of the image.

    A column's border is the row that has the most turf below it, and the least of anything else. Robots and lines bite
    into that curve, but the field is convex. So the result is the curve's convex hull.
    """
    votes = np.where(turf, 1.0, -1.2)
    from_bottom = np.vstack([np.zeros(votes.shape[1]), votes[::-1].cumsum(axis=0)])
    tops = len(votes) - from_bottom.argmax(axis=0)
    neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(tops, 15, mode="reflect"), 31)
    corners = _upper_hull(np.sort(neighbours, axis=1)[:, 19])  # a low median: one green curtain would lift the hull
    return np.interp(np.arange(width), (corners[:, 0] + 0.5) * _CELL, corners[:, 1] * _CELL).astype(np.int64)


def _upper_hull(tops: Ints) -> Ints:
    columns = np.arange(len(tops))
    far_below = [(0, 10 * len(tops) + tops.max()), (columns[-1], 10 * len(tops) + tops.max())]
    hull = cv2.convexHull(np.vstack([np.column_stack([columns, tops]), far_below]).astype(np.int32)).reshape(-1, 2)
    upper = hull[hull[:, 1] <= tops.max()]
    return np.array(upper[np.argsort(upper[:, 0])], dtype=np.int64)
