"""Interpolates keyframes into one row of target angles for each cycle."""

import math
from collections.abc import Sequence

import numpy as np

from agents.motion.keyframes import Interpolation
from basics.arrays import Floats
from basics.compiled import inner, lean_kernel
from soccer.field import CYCLE


def interpolate(start: Floats, rows: Floats, seconds: Sequence[float], method: Interpolation) -> Floats:
    """Return the path from the angles `start` through `rows`, each of which takes its entry of `seconds`.

    A NaN in `rows` means that the joint keeps its angle from the row before.
    """
    times = np.cumsum([0.0, *seconds])
    path = np.empty((max(math.ceil(times[-1] / CYCLE - 1e-6), 1), len(start)))
    _sample(times, np.vstack([start, rows]), method == "spline", method == "step", path)
    return path


@lean_kernel
def _sample(times: Floats, knots: Floats, spline: bool, step: bool, path: Floats) -> None:
    """Fill `path` by linear interpolation, or in steps, or by a cubic Hermite spline.

    With the slopes of `_slope`, the spline is smooth, is at rest at both ends, and never overshoots a keyframe.
    """
    for joint in range(knots.shape[1]):
        for frame in range(1, len(times)):
            if math.isnan(knots[frame, joint]):
                knots[frame, joint] = knots[frame - 1, joint]
        frame = 0
        for cycle in range(len(path)):
            time = min((cycle + 1) * CYCLE, times[-1])
            while time > times[frame + 1] + 1e-9:
                frame += 1
            span, rise = times[frame + 1] - times[frame], knots[frame + 1, joint] - knots[frame, joint]
            s = 1.0 if step else (time - times[frame]) / span
            angle = knots[frame, joint] + s * rise
            if spline:
                leaving, arriving = _slope(times, knots, frame, joint), _slope(times, knots, frame + 1, joint)
                angle += s * (1 - s) * ((1 - s) * (leaving * span - rise) - s * (arriving * span - rise))
            path[cycle, joint] = angle


@inner
def _slope(times: Floats, knots: Floats, frame: int, joint: int) -> float:
    """Return the harmonic mean of the slopes on both sides (Fritsch and Butland), or 0 if the joint turns back."""
    if frame == 0 or frame == len(times) - 1:
        return 0.0
    before = (knots[frame, joint] - knots[frame - 1, joint]) / (times[frame] - times[frame - 1])
    after = (knots[frame + 1, joint] - knots[frame, joint]) / (times[frame + 1] - times[frame])
    return float(2 * before * after / (before + after)) if before * after > 0 else 0.0
