"""The measurements that the particle filter weighs: the landmarks and the longest lines of one view.

Seen points are projected onto the ground, and given in metres from the robot, with x ahead and y left.
"""

import math

import numpy as np

from agents.nao.body.camera import cartesian, from_camera, is_seen
from agents.nao.world.lines import is_well_in_view
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import LANDMARKS

_MAX_LINES = 6  # more would add cost and little else

# A landmark has the place where it is seen, and the place where it stands on the field.
_LANDMARK = np.dtype([("x", np.float64), ("y", np.float64), ("field_x", np.float64), ("field_y", np.float64)])
# A line's end is a corner if the line really ends there, and not at the edge of the view.
_LINE_END = np.dtype([("x", np.float64), ("y", np.float64), ("corner", np.bool_)], align=True)
SIGHTINGS = np.dtype(
    [
        ("landmark_count", np.int64),
        ("landmarks", _LANDMARK, len(LANDMARKS)),
        ("line_count", np.int64),
        ("lines", _LINE_END, (_MAX_LINES, 2)),  # the longest first
    ]
)


@inner
def note_landmarks(sightings: Record, polars: Floats, known: Floats, position: Floats, rotation: Floats) -> None:
    """Store the landmarks that are in view.

    `polars` holds the camera's readings, and `known` the landmarks' places in the team's frame. `position` and
    `rotation` are the camera's, from the ground under the robot.
    """
    sightings.landmark_count = 0
    for index in range(len(polars)):
        if is_seen(polars[index]):
            landmark = sightings.landmarks[sightings.landmark_count]
            landmark.x, landmark.y, _ = from_camera(polars[index], position, rotation)
            landmark.field_x, landmark.field_y = known[index, 0], known[index, 1]
            sightings.landmark_count += 1


@inner
def note_lines(sightings: Record, lines: Floats, position: Floats, rotation: Floats) -> None:
    """Store the longest lines in view, longest first. `position` and `rotation` are the camera's."""
    sightings.line_count = 0
    shorter_than = math.inf  # the squared length of the last line that was stored
    for slot in range(_MAX_LINES):
        longest, greatest = -1, 0.0
        for index in range(len(lines)):
            squared_length = _squared_length(lines[index, 0], lines[index, 1])
            if greatest < squared_length < shorter_than:
                longest, greatest = index, squared_length
        if longest < 0:
            return
        for which in range(2):
            end, polar = sightings.lines[slot, which], lines[longest, which]
            end.x, end.y, _ = from_camera(polar, position, rotation)
            end.corner = is_well_in_view(cartesian(polar))
        sightings.line_count = slot + 1
        shorter_than = greatest


@inner
def _squared_length(first: Floats, second: Floats) -> float:
    """Estimate a line's squared length from the polar readings of its ends. It is 0 unless both are seen.

    This is the law of cosines, as if both ends lay level with the camera.
    """
    if not (is_seen(first) and is_seen(second)):
        return 0.0
    return float(first[0] ** 2 + second[0] ** 2 - 2.0 * first[0] * second[0] * math.cos(first[1] - second[1]))
