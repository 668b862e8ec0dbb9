"""Finds the white lines in an image, also under uneven light."""

from dataclasses import dataclass
from typing import cast

import cv2
import numpy as np
from cv2.typing import MatLike

from basics.arrays import Bytes, Floats, Ints
from basics.compiled import inner, kernel
from lab.camera.tagging.field_border import find_field_border, find_turf

WHITE = 70  # the whiteness from which a pixel counts as line
_WIDEST_LINE = 41  # pixels
_WIDEST_GREEN_LINE = 7  # pixels; a thin line takes on the colour of the turf beside it
_SCAN_STEP = 5  # pixels between the rows, and the columns, that are searched for the middles of lines
_SHORTEST_LINE = 14  # pixels; smaller specks are glints of the turf


@dataclass(frozen=True, eq=False)
class DetectedLines:
    border: Ints  # the first row of the field in each column
    whiteness: Bytes  # how much brighter than the turf around it each pixel is; 0 outside the field
    middles: Floats  # points on the middles of lines, to a fraction of a pixel
    green: Bytes  # the image's green channel, which holds the texture of the turf


def detect_lines(pixels: Bytes) -> DetectedLines:
    turf = find_turf(pixels)
    border = find_field_border(turf, pixels.shape[1])
    whiteness = _whiteness(pixels, turf)
    whiteness[np.arange(len(pixels))[:, None] < border] = 0
    _erase_specks(whiteness)
    across = _run_middles(whiteness)
    down = _run_middles(cast(Bytes, cv2.transpose(whiteness)))[:, ::-1]
    return DetectedLines(border, whiteness, np.vstack([across, down]), pixels[..., 1])


def _whiteness(pixels: Bytes, turf: Bytes) -> Bytes:
    """Return how much brighter each pixel is than its surroundings, so that shade and sun count alike.

    Brightness here is the darkest colour channel: turf is dark in it even when sunlit, and paint is not. The background
    is the image with its lines removed by a morphological opening. A wide bright band that is green stays in the
    background, since it is a streak of sun.
    """
    blue, green, red = cv2.split(pixels)
    grey = cv2.GaussianBlur(cv2.min(cv2.min(blue, red), green), (3, 3), 0)
    background = _opened(cv2.blur(grey, (7, 7)), _WIDEST_LINE)
    green_bands = cv2.max(background, _opened(grey, _WIDEST_GREEN_LINE))
    cv2.copyTo(green_bands, cv2.resize(turf, grey.shape[::-1], interpolation=cv2.INTER_NEAREST), background)
    expected_contrast = cv2.convertScaleAbs(background, alpha=0.5, beta=35)
    return cast(Bytes, cv2.divide(cv2.subtract(grey, background), expected_contrast, scale=110))


def _opened(grey: MatLike, width: int) -> MatLike:
    """Return the image without what is bright and narrower than `width`, by a morphological opening."""
    return cv2.morphologyEx(grey, cv2.MORPH_OPEN, np.ones((width, width), np.uint8))


def _erase_specks(whiteness: Bytes) -> None:
    outlines, _ = cv2.findContours((whiteness >= WHITE).view(np.uint8), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    for left, top, width, height in map(cv2.boundingRect, outlines):
        if max(width, height) < _SHORTEST_LINE:
            whiteness[top : top + height, left : left + width] = 0


@inner
def _column_run(whiteness: Bytes, row: int, column: int) -> int:
    """Return the length of the white run that goes up and down through a pixel."""
    top, bottom = row, row
    while top >= 0 and whiteness[top, column] >= WHITE:
        top -= 1
    while bottom < len(whiteness) and whiteness[bottom, column] >= WHITE:
        bottom += 1
    return bottom - top - 1


@kernel
def _run_middles(whiteness: Bytes) -> Floats:
    """Return the centroid of each white run along a row that crosses a line, rather than following it."""
    height, width = whiteness.shape
    found = np.empty((height * width // _SCAN_STEP, 2))
    count = 0
    for row in range(_SCAN_STEP // 2, height, _SCAN_STEP):
        start, mass, moment = 0, 0.0, 0.0
        for column in range(width):
            excess = float(whiteness[row, column]) - WHITE + 1
            if excess > 0:
                mass, moment = mass + excess, moment + excess * column
                continue
            if mass > 0 and start > 0 and _column_run(whiteness, row, round(moment / mass)) >= column - start:
                found[count, 0], found[count, 1] = moment / mass, row
                count += 1
            start, mass, moment = column + 1, 0.0, 0.0
    return found[:count]
