"""Draws what the tagger found on top of an image: the field's border, the projected lines and the pose."""

import math

import cv2
import numpy as np

from basics.arrays import Bytes, Floats
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.tag import UNDETERMINED, Tag
from lab.camera.tagging.line_detection import DetectedLines

_BORDER = (0, 0, 255)  # red, as blue, green and red
_PROJECTED = (255, 0, 255)  # magenta
_FRACTION_BITS = 4  # OpenCV takes fractions of a pixel in fixed point


def draw_overlay(pixels: Bytes, lines: DetectedLines, tag: Tag, lens: Lens, field: FieldPlan) -> Bytes:
    overlay = pixels.copy()
    _draw(overlay, np.column_stack([np.arange(lens.width), lines.border])[None, ::8].astype(float), _BORDER)
    if tag.pose:
        ends = lens.project(tag.pose, field.pieces)
        _draw(overlay, ends[lens.contains(ends, margin=lens.width / 2).all(axis=1)], _PROJECTED)
    overlay[:20] //= 3  # darken a strip for the caption
    cv2.putText(overlay, _caption(tag), (4, 14), cv2.FONT_HERSHEY_SIMPLEX, 0.42, (255, 255, 255), 1, cv2.LINE_AA)
    return overlay


def _draw(image: Bytes, curves: Floats, colour: tuple[int, int, int]) -> None:
    fixed_point = np.round(curves * 2**_FRACTION_BITS).astype(np.int32)
    cv2.polylines(image, list(fixed_point), False, colour, 1, cv2.LINE_AA, _FRACTION_BITS)


def _caption(tag: Tag) -> str:
    if not tag.pose:
        return f"{tag.status}: {tag.note}"
    x, y, *angles, _ = tag.pose
    yaw, pitch, roll = map(math.degrees, angles)
    weak = f"  undetermined along {math.degrees(tag.weak_direction):.0f} deg" * (tag.uncertainty > UNDETERMINED)
    return f"x {x:.2f}  y {y:.2f}  yaw {yaw:.1f}  pitch {pitch:.1f}  roll {roll:.1f}  conf. {tag.confidence:.2f}{weak}"
