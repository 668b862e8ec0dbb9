"""magmaOffenburg's function behaviours: one curve per joint, over cycles."""

import math
import re

import numpy as np

from agents.motion.keyframes import MAX_FRAMES
from basics.arrays import Floats
from basics.errors import UserError, printable
from lab.motions.converter.reading import Reading, frame, number
from soccer.field import CYCLE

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


def read(text: str) -> Reading:
    header = HEADER.search(text)
    assert header is not None
    period = number(header[1], "the period")
    notes = ["Its mirrored twin is left out: play it with --mirror."] if header[2].lower() == "true" else []
    curves = {}
    for line_number, line in enumerate(text[header.end() :].split("\n"), text.count("\n", 0, header.end()) + 1):
        if line.strip(" \t,") and not line.lstrip().startswith("#"):
            joint, shape, points = _curve(line, f"line {line_number}", notes)
            curves[joint] = shape, points
    if not curves:
        raise UserError("it has no joints.")
    cycles = {min(1.0, period), period} | {x for _, points in curves.values() for x in points[:, 0] if 1 < x < period}
    if any(shape == "sine" for shape, _ in curves.values()):
        cycles = {*np.arange(1.0, period, max(SINE_SAMPLE, math.ceil(period / (MAX_FRAMES - 1)))), period}
    times = np.array(sorted(cycles))
    angles = {joint: _values(shape, points, times) for joint, (shape, points) in curves.items()}
    gaps = np.diff(times, prepend=0.0) * CYCLE
    frames = [frame(gap, {joint: float(angles[joint][i]) for joint in angles}) for i, gap in enumerate(gaps.tolist())]
    return Reading("linear", frames, notes)


def _curve(line: str, where: str, notes: list[str]) -> tuple[str, str, Floats]:
    name, shape, stiffness, rest = (cell.strip().lower() for cell in [*line.split(",", 3), "", "", ""][:4])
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
    return _JOINTS[name], shape, np.array(points if shape == "sine" else sorted(points))


def _values(shape: str, points: Floats, cycles: Floats) -> Floats:
    if shape != "sine":
        return np.interp(cycles, *points.T)
    (start, middle), (_, crest), (half, _) = points
    wave: Floats = middle + (crest - middle) * np.sin(math.pi * (cycles - start) / (half - start))
    return wave
