"""A CSV table: a column per joint, in degrees, and a row per pose, with equal time between rows."""

import csv
import math

from agents.nao.motion.keyframes import NAO_JOINTS
from basics.errors import UserError, printable
from basics.tables import cell_number, find_table
from lab.motions.converter.reading import JOINT_NAMES, Options, Reading, frame
from soccer.nao import EFFECTORS, PERCEPTORS

# By the column's name without underscores: our names, and the server's.
_COLUMNS = {name.replace("_", ""): name for name in NAO_JOINTS.joints}
_COLUMNS |= dict(zip(PERCEPTORS + EFFECTORS, JOINT_NAMES * 2, strict=True))


def read(text: str, options: Options) -> Reading:
    table = find_table(text, _is_header)
    if table is None:
        raise UserError(
            "not a magma, FC Portugal or UT motion, nor a table with joint names such as left_knee or llj4."
        )
    header, rows = table
    joints = [_joint(name) for name in header]
    if twice := [joint for joint in joints if joint and joints.count(joint) > 1]:
        raise UserError(f"two columns are for {twice[0]}. Remove one.")
    unused = [name for name, joint in zip(header, joints, strict=True) if name and not joint]
    notes = [f"The column '{printable(name, 40)}' is not a joint, and is left out." for name in unused]
    try:
        poses = [_pose(joints, cells, f"line {line}") for line, cells in rows if any(cells)]
    except csv.Error as error:
        raise UserError(f"not valid CSV: {error}.") from None
    if not poses:
        raise UserError("the table has no rows.")
    return Reading("spline", [frame(options.seconds, pose) for pose in poses], notes)


def _joint(column: str) -> str | None:
    return _COLUMNS.get(column.removesuffix("_deg").removesuffix("_degrees").replace("_", ""))


def _is_header(names: list[str]) -> bool:
    return any(map(_joint, names))


def _pose(joints: list[str | None], cells: list[str], where: str) -> dict[str, float]:
    """An empty cell keeps the joint's angle."""
    if any(cells[len(joints) :]):
        raise UserError(f"{where} has more cells than the header. With decimal commas, separate cells by semicolons.")
    pose = {joint: cell_number(cell) for joint, cell in zip(joints, cells, strict=False) if joint and cell}
    for joint, angle in pose.items():
        if not math.isfinite(angle):
            raise UserError(f"{where}: {joint}: expected degrees, found '{printable(cells[joints.index(joint)], 40)}'.")
    return pose
