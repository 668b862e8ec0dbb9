"""Warps several images and blends them, a row at a time, with no large array in between.

A map says, for each pixel of the result, where to read one source image and with what weight. It is given only on a
coarse grid of nodes, and is interpolated between them. Each step is a short loop without branches over a row of 32-bit
numbers, which compiles to vector instructions.
"""

from collections.abc import Sequence
from typing import TypeAlias, cast

import cv2
import numpy as np
from numpy.typing import NDArray

from basics.arrays import Bools, Bytes, Floats
from basics.compiled import inner, kernel

STEP = 8  # pixels between the nodes of a map. Node 1 lies at the centre of the first cell of STEP x STEP pixels.

Singles: TypeAlias = NDArray[np.float32]
Words: TypeAlias = NDArray[np.uint32]  # as pixels: blue in the lowest byte, then green and red


def blend(images: Sequence[Bytes], maps: Floats, size: tuple[int, int]) -> tuple[Bytes, Bools]:
    """Return the weighted mean of the warped images, and a mask of the pixels that none of them covers.

    `maps` has the shape (images, 3, node rows, node columns). Its three planes are the source's x, its y, and the
    weight.
    """
    width, height = size
    packed = np.empty((len(images), height, width, 4), np.uint8)
    widened_maps = np.empty((*maps.shape[:3], maps.shape[3] * STEP), np.float32)
    for k, image in enumerate(images):
        cv2.cvtColor(image, cv2.COLOR_BGR2BGRA, packed[k])
        for value in range(3):
            cv2.resize(maps[k, value].astype(np.float32), widened_maps.shape[:1:-1], widened_maps[k, value])
    words, uncovered = _blend_rows(
        packed.view(np.uint32).reshape(len(images), height * width), widened_maps, width, height
    )
    return cast(Bytes, cv2.cvtColor(words.view(np.uint8).reshape(height, width, 4), cv2.COLOR_BGRA2BGR)), uncovered


@inner
def _locate(widened_maps: Singles, row: int, height: int, places: Singles, offsets: Words) -> None:
    """Interpolate one map for one row of the result.

    For each pixel, `offsets` gets the index of the source pixel above and to the left of it. `places` gets the
    fractions past that pixel in x and y, and the weight, which is 0 outside the source.
    """
    width = len(offsets)
    node_row = (row + STEP // 2) // STEP
    down = np.float32(((row + STEP // 2) % STEP + 0.5) / STEP)
    for value in range(3):
        upper = widened_maps[value, node_row, STEP:]
        lower = widened_maps[value, node_row + 1, STEP:]
        out = places[value]
        for i in range(width):
            out[i] = upper[i] + down * (lower[i] - upper[i])
    xs, ys, weights = places[0], places[1], places[2]
    edge = np.float32(-0.5)  # the left and the top edge of the source
    right = np.float32(width - 0.5)
    bottom = np.float32(height - 0.5)
    for i in range(width):
        inside = (xs[i] >= edge) & (xs[i] <= right) & (ys[i] >= edge) & (ys[i] <= bottom)
        x = xs[i] if inside else edge
        y = ys[i] if inside else edge
        column = min(np.int32(x), np.int32(width - 2))
        line = min(np.int32(y), np.int32(height - 2))
        offsets[i] = line * width + column
        xs[i] = x - np.float32(column)
        ys[i] = y - np.float32(line)
        weights[i] = weights[i] if inside else np.float32(0)


@inner
def _channel(word: int, shift: int) -> np.float32:
    return np.float32(np.int32((word >> shift) & 255))


@inner
def _accumulate(image: Words, places: Singles, offsets: Words, corners: Words, sums: Singles) -> None:
    """Add weight * (blue, green, red, 1) to `sums` for one row, with each colour interpolated bilinearly."""
    width = len(offsets)
    a, b, c, d = corners[0], corners[1], corners[2], corners[3]  # top left, top right, bottom left, bottom right
    beside, below, beyond = image[1:], image[width:], image[width + 1 :]
    for i in range(width):
        a[i] = image[offsets[i]]
        b[i] = beside[offsets[i]]
        c[i] = below[offsets[i]]
        d[i] = beyond[offsets[i]]
    across, down, weights = places[0], places[1], places[2]
    for colour in range(3):
        out = sums[colour]
        shift = 8 * colour
        for i in range(width):
            top = _channel(a[i], shift) + across[i] * (_channel(b[i], shift) - _channel(a[i], shift))
            bottom = _channel(c[i], shift) + across[i] * (_channel(d[i], shift) - _channel(c[i], shift))
            out[i] += weights[i] * (top + down[i] * (bottom - top))
    for i in range(width):
        sums[3, i] += weights[i]


@inner
def _byte(value: np.float32) -> int:
    return min(max(int(np.int32(value + np.float32(0.5))), 0), 255)


@kernel
def _blend_rows(images: Words, widened_maps: Singles, width: int, height: int) -> tuple[Words, Bools]:
    blended = np.empty((height, width), np.uint32)
    uncovered = np.empty((height, width), np.bool_)
    # Working space for one row.
    places = np.empty((3, width), np.float32)
    sums = np.empty((4, width), np.float32)
    offsets = np.empty(width, np.uint32)
    corners = np.empty((4, width), np.uint32)
    blue, green, red, total = sums[0], sums[1], sums[2], sums[3]
    for row in range(height):
        sums.fill(0)
        for k in range(len(images)):
            _locate(widened_maps[k], row, height, places, offsets)
            _accumulate(images[k], places, offsets, corners, sums)
        for i in range(width):
            scale = np.float32(1) / (total[i] + np.float32(1e-20))
            blended[row, i] = _byte(blue[i] * scale) | _byte(green[i] * scale) << 8 | _byte(red[i] * scale) << 16
            uncovered[row, i] = total[i] == 0
    return blended, uncovered
