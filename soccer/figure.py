"""How each robot looks, for drawing it: a tree of parts, with their real sizes.

Lengths are in metres, with x forward, y left and z up. Part 0 is the torso, and joint `j` moves part `j + 1`. With
every joint at 0, all parts' frames are parallel.
"""

from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from basics.arrays import Floats
from soccer import nao
from soccer.competition import Competition

Triple: TypeAlias = tuple[float, float, float]
Paint: TypeAlias = Literal["shirt", "shell", "dark"]

_ORIGIN = (0.0, 0.0, 0.0)
_X = (1.0, 0.0, 0.0)
_Y = (0.0, 1.0, 0.0)
_Z = (0.0, 0.0, 1.0)


class Solid(NamedTuple):
    """A box with rounded edges. Rounded all the way, it is a capsule or a sphere."""

    size: Triple  # its full edges along x, y and z
    at: Triple  # its centre, in its part's frame
    paint: Paint
    roundness: float = 0.6  # from 0 for sharp edges to 1 for fully rounded


class Part(NamedTuple):
    """One rigid part of a robot, with the joint that moves it."""

    parent: int  # the index of the part that it hangs on; -1 for the torso
    offset: Triple  # its origin in the parent's frame, with the joint at 0
    axis: Triple  # the direction of the joint's axis
    solids: tuple[Solid, ...]
    anchor: Triple = _ORIGIN  # a point on that axis, in this part's frame
    rest: float = 0.0  # rad; the joint's angle to draw when the true one is unknown


@dataclass(frozen=True, eq=False)
class Figure:
    parts: tuple[Part, ...]
    standing_height: float  # of the torso's origin above the ground, with every joint at 0


@cache
def figures(competition: Competition) -> tuple[Figure, ...]:
    """Return one figure for each robot type of the competition."""
    return {"simspark": tuple(map(_nao, nao.ROBOT_TYPES)), "mujoco": (_t1(),)}[competition.name]


def _nao(robot_type: int) -> Figure:
    model = nao.robot_model(robot_type)
    parts = []
    for index, name in enumerate(model.names):
        if index == nao.TORSO:
            axis, anchor = _Z, _ORIGIN  # no joint moves the torso
        else:
            axis, anchor = _triple(model.axes[index - 1]), _triple(model.anchors[index - 1])
        offset = _triple(model.offsets[index])
        rest = -1.4 if name.endswith("shoulder") else 0.0  # the arms hang
        parts.append(Part(int(model.parents[index]), offset, axis, _nao_solids(model, index), anchor, rest))
    return Figure(tuple(parts), model.standing_height)


def _nao_solids(model: nao.RobotModel, index: int) -> tuple[Solid, ...]:
    """Return the shapes to draw for one part: the server's box, or for the head a sphere with a visor."""
    size = _triple(model.sizes[index])
    if model.shapes[index] == "box":
        return (Solid(size, _ORIGIN, _nao_paint(model.names[index])),)
    if index == nao.HEAD:
        diameter = 2 * size[0]
        visor = Solid((0.05, 0.09, 0.035), (0.042, 0.0, 0.008), "dark", 1.0)
        return Solid((diameter, diameter, diameter), _ORIGIN, "shell", 1.0), visor
    return ()


def _nao_paint(part_name: str) -> Paint:
    if part_name.endswith(("foot", "toe")):
        return "dark"
    return "shirt" if part_name.endswith(("torso", "upperarm", "thigh")) else "shell"


def _triple(row: Floats) -> Triple:
    x, y, z = row.tolist()
    return x, y, z


def _t1() -> Figure:
    """Build the T1 from the bounding boxes of the meshes in the server's model."""
    head = Solid((0.15, 0.145, 0.17), (0.012, 0, 0.1), "shell", 0.9)
    visor = Solid((0.06, 0.115, 0.06), (0.065, 0, 0.115), "dark", 1.0)
    parts = [
        Part(-1, _ORIGIN, _Z, (Solid((0.182, 0.243, 0.33), (0.062, 0, 0.114), "shirt"),)),
        Part(0, (0.0625, 0, 0.243), _Z, (Solid((0.06, 0.06, 0.092), (0, 0, 0.046), "dark"),)),
        Part(1, (0, 0, 0.06185), _Y, (head, visor)),
    ]

    def add_limb(root: int, *links: tuple[Triple, Triple, Solid | None]) -> None:
        """Add a left limb to part `root`, then its mirror image. A link is an offset, an axis and a solid."""
        for side in (1, -1):
            parent = root
            for (x, y, z), axis, solid in links:
                solids = (solid._replace(at=(solid.at[0], side * solid.at[1], solid.at[2])),) if solid else ()
                parts.append(Part(parent, (x, side * y, z), axis, solids))
                parent = len(parts) - 1

    add_limb(
        0,
        ((0.0575, 0.1063, 0.219), _Y, None),
        ((0, 0.047, 0), _X, Solid((0.085, 0.1, 0.085), (0, 0.01, 0), "shirt", 1.0)),
        ((0.00025, 0.0605, 0), _Y, Solid((0.068, 0.191, 0.071), (0, 0.082, 0), "shell", 0.9)),
        ((0, 0.1471, 0), _Z, Solid((0.06, 0.275, 0.068), (0, 0.109, 0), "shell", 0.9)),
    )
    # The waist, and the legs that hang on it.
    parts.append(Part(0, (0.0625, 0, -0.1155), _Z, (Solid((0.118, 0.16, 0.135), (0, 0, 0.01), "dark"),)))
    add_limb(
        len(parts) - 1,
        ((0, 0.106, 0), _Y, None),
        ((0, 0, -0.02), _X, Solid((0.105, 0.1, 0.14), (0, 0, -0.012), "shirt")),
        ((0, 0, -0.081854), _Z, Solid((0.112, 0.089, 0.192), (-0.012, 0, -0.092), "shell")),
        ((-0.014, 0, -0.134), _Y, Solid((0.09, 0.08, 0.324), (0, 0, -0.13), "shell", 0.9)),
        ((0, 0, -0.28), _Y, None),
        ((0, 0.00025, -0.012), _X, Solid((0.225, 0.1, 0.05), (0.01, 0, -0.005), "dark")),
    )
    # The shoulders' roll lets the arms hang.
    parts[4] = parts[4]._replace(rest=-1.35)
    parts[8] = parts[8]._replace(rest=1.35)
    return Figure(tuple(parts), 0.6735)
