"""Reads magmaOffenburg's function behaviours: one curve per joint, over cycles."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from agents.motion.keyframes import MAX_FRAMES
from basics.arrays import Floats
from basics.errors import UserError, printable
from lab.motions.converter.reading import Reading, frame, number
from soccer.field import CYCLE

# The first line has the period in cycles, and whether the behaviour has a mirrored twin.
HEADER = re.compile(r"^[ \t]*([\d.]+) *, *(true|false) *,.*$", re.IGNORECASE | re.MULTILINE)
SINE_SAMPLE = 2  # cycles between the frames that follow a sine

_LIMB_JOINTS = {
    "shoulderpitch": "shoulder_pitch",
    "shoulderyaw": "shoulder_yaw",
    "armroll": "arm_roll",
    "armyaw": "elbow",
    "hipyawpitch": "hip_yaw_pitch",
    "hiproll": "hip_roll",
    "hippitch": "hip_pitch",
    "kneepitch": "knee",
    "footpitch": "ankle_pitch",
    "footroll": "ankle_roll",
    "toepitch": "toe",
}
_JOINTS = {"neckyaw": "neck_yaw", "neckpitch": "neck_pitch"} | {
    side[0] + theirs: f"{side}_{ours}" for side in ("left", "right") for theirs, ours in _LIMB_JOINTS.items()
}


class _Curve(NamedTuple):
    shape: str  # "sine", or else straight lines
    points: Floats  # rows of a cycle and an angle in degrees. A sine has its start, its crest and its half period.

    def angles_at(self, cycles: Floats) -> Floats:
        if self.shape != "sine":
            return np.interp(cycles, *self.points.T)
        (start, middle), (_, crest), (half_period, _) = self.points
        wave: Floats = middle + (crest - middle) * np.sin(math.pi * (cycles - start) / (half_period - start))
        return wave


def read(text: str) -> Reading:
    header = HEADER.search(text)
    assert header is not None
    period = number(header[1], "the period")
    notes = ["Its mirrored twin is left out: play it with --mirror."] if header[2].lower() == "true" else []

    curves = {}
    header_line = text.count("\n", 0, header.end()) + 1
    for line_number, line in enumerate(text[header.end() :].split("\n"), header_line):
        if line.strip(" \t,") and not line.lstrip().startswith("#"):
            joint, curve = _read_curve(line, f"line {line_number}", notes)
            curves[joint] = curve
    if not curves:
        raise UserError("it has no joints.")

    cycles = _cycles_of_frames(curves.values(), period)
    angles = {joint: curve.angles_at(cycles).tolist() for joint, curve in curves.items()}
    seconds = (np.diff(cycles, prepend=0.0) * CYCLE).tolist()
    frames = [frame(gap, {joint: angles[joint][index] for joint in angles}) for index, gap in enumerate(seconds)]
    return Reading("linear", frames, notes)


def _read_curve(line: str, where: str, notes: list[str]) -> tuple[str, _Curve]:
    """Return our name for the joint and its curve, from a line like `joint,shape,stiffness,(cycle angle),...`."""
    cells = [cell.strip().lower() for cell in line.split(",", 3)]
    name, shape, stiffness, rest = cells + [""] * (4 - len(cells))
    if name not in _JOINTS:
        raise UserError(f"{where}: '{printable(name, 40)}' is not a joint of the NAO.")
    points = [[number(value, where) for value in point.split()[:2]] for point in re.findall(r"\(([^()]*)\)", rest)]
    if not points or any(len(point) < 2 for point in points):
        raise UserError(f"{where}: expected points like (10 45.0) after joint, shape and stiffness.")
    if shape == "sine" and (len(points) != 3 or points[0][0] == points[2][0]):
        raise UserError(f"{where}: a sine needs three points: its start, its crest and its half period.")
    if shape not in ("linear", "sine"):
        notes.append(f"{where}: the shape '{printable(shape, 40)}' is left out; its points are joined by lines.")
    if number(stiffness, where) != 1:
        notes.append("Stiffness has no keyframe meaning: SimSpark's joints are always stiff.")
    return _JOINTS[name], _Curve(shape, np.array(points if shape == "sine" else sorted(points)))


def _cycles_of_frames(curves: Collection[_Curve], period: float) -> Floats:
    """Return the cycles that get a frame: those at which any curve has a corner, or evenly spaced ones for a sine."""
    if any(curve.shape == "sine" for curve in curves):
        spacing = max(SINE_SAMPLE, math.ceil(period / (MAX_FRAMES - 1)))
        cycles = {*np.arange(1.0, period, spacing), period}
    else:
        corners = {cycle for curve in curves for cycle in curve.points[:, 0] if 1 < cycle < period}
        cycles = {min(1.0, period), *corners, period}
    return np.array(sorted(cycles))
