"""Writes the scene graph of the arena's monitor stream, node for node as SimSpark lays it out.

Viewers such as RoboViz bring their own models, and find the ball and the robots by the names of models and materials.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats
from comms.simspark.monitor_reader import SCENE_ORDER
from comms.template import NUMBER, fill
from soccer.field import BALL_RADIUS, GOAL_DEPTH, GOAL_HALF_WIDTH, GOAL_HEIGHT, HALF_LENGTH, LANDMARKS, LINES
from soccer.nao import robot_model
from soccer.play_modes import Side

_THREE = f"{NUMBER} {NUMBER} {NUMBER}"
_UNTURNED = "1 0 0 0 0 1 0 0 0 0 1 0"  # the first three columns of a 4 x 4 transform that does not rotate
_Y_UP = "-1 0 0 0 0 0 1 0 0 1 0 0"  # some models are drawn with y up


class SceneRobot(NamedTuple):
    robot_type: int
    side: Side | None  # None until it has joined a team
    number: int | None
    selected: bool = False


class _Node(NamedTuple):
    """The text of a subtree, as a full frame has it and as a delta frame has it."""

    full: str
    delta: str


def scene_parts(robot_type: int) -> list[int]:
    """Return the indices of a robot type's parts, in the order in which the scene lists them."""
    return [part for part in SCENE_ORDER if part < len(robot_model(robot_type).names)]


def write_scene(robots: tuple[SceneRobot, ...], positions: Floats, rotations: Floats, full: bool) -> bytes:
    """Return the header and the scene graph of a full frame, or of a delta frame.

    `positions` and `rotations` are in the world frame: first the ball's, then each robot's in the order of
    `scene_parts`. A delta repeats every pose, changed or not, so that it serves any monitor that has had the full
    frame.
    """
    right, forward, up = -rotations[:, :, 1], rotations[:, :, 0], rotations[:, :, 2]
    full_template, delta_template = _templates(robots)
    return fill(full_template if full else delta_template, np.hstack((right, forward, up, positions)).ravel(), 4)


@lru_cache(maxsize=4)
def _templates(robots: tuple[SceneRobot, ...]) -> tuple[bytes, bytes]:
    ball = _moving(_model("soccerball", [BALL_RADIUS] * 3, "soccerball_rcs-soccerball.png"))
    full, delta = _join([*_stadium(), ball, *map(_robot, robots)])
    return f"(RSG 0 1)({full})".encode(), f"(RDS 0 1)({delta})".encode()


def _stadium() -> list[_Node]:
    """Return the nodes that never move: lights, ground, sky, goals, walls, flags and lines."""
    sky = " ".join(f"Material_skyrender_000{face}.tif" for face in range(1, 7))
    walls = [((x, 0, 0), (1, 51, 1)) for x in (-24.99, 24.99)] + [((0, y, 0), (50.98, 1, 1)) for y in (25, -25)]
    return [
        _fixed(_light(0.8), at=(-10, 10, 10)),
        _fixed(_light(0.0), at=(10, -10, 10)),
        _fixed(_model("naosoccerfield", (2.5, 1, 2.5), "None_rcs-naofield.png"), axes=_Y_UP),
        _fixed(_model("skybox", (10, 10, 10), sky), axes=_Y_UP),
        *map(_goal, Side),
        *(_fixed(_primitive("StdUnitBox", size, "matGrey"), at=at) for at, size in walls),
        *(_fixed(at=flag) for flag in LANDMARKS[:4].tolist()),
        *(_fixed() for _ in LINES),
    ]


def _goal(side: Side) -> _Node:
    """Return a goal's node: its model, then empty nodes for its four plates and the tops of its two posts."""
    front, top, post = GOAL_DEPTH / 2, GOAL_HEIGHT / 2, GOAL_HALF_WIDTH
    materials = "naogoalnet yellow" if side is Side.LEFT else "naogoalnet sky-blue"
    model = _model(f"{side.value}soccergoal", (2.18, 0.88, 0.68), materials, "(setVisible 1) (setTransparent)")
    plates = [(0, -post - 0.02, 0), (0, post + 0.02, 0), (0.02 - front, 0, 0), (0, 0, top + 0.02)]
    return _fixed(
        _fixed(model, at=(front, 0, -top), axes="0 1 0 0 0 0 1 0 1 0 0 0"),
        *(_fixed(at=at) for at in (*plates, (front, post, top), (front, -post, top))),
        at=(-side.sign * (HALF_LENGTH + front), 0, top),
        axes=_UNTURNED if side is Side.LEFT else "-1 0 0 0 0 -1 0 0 0 0 1 0",
    )


def _robot(robot: SceneRobot) -> _Node:
    names = robot_model(robot.robot_type).names
    return _fixed(*(_moving(*_looks(robot, names[part])) for part in scene_parts(robot.robot_type)))


def _looks(robot: SceneRobot, part: str) -> list[_Node]:
    """Return the models that a viewer draws for one part of a robot."""
    kind, has_toes = robot.robot_type, "ltoe" in robot_model(robot.robot_type).names
    team, number = f"mat{robot.side.value.title() if robot.side else 'Team'}", f"matNum{robot.number or ''}"
    plain = f"{team} naowhite"
    typed = plain if has_toes else f"{team} matType{kind} naowhite"
    if part == "torso":
        flags = f"(setVisible {robot.selected:d}) (setTransparent)"
        marker = _primitive("StdUnitCylinder 1 1", (0.2, 0.2, 0.02), "matSelect", flags)
        return [_fixed(_model(f"naobody{kind}", [0.1] * 3, f"{number} {typed}"), axes=_Y_UP), _fixed(marker)]
    if part == "head":
        return [_fixed(_model("naohead", [0.1] * 3, f"{team} naoblack naogrey naowhite"), axes=_Y_UP)]
    if part == "neck":
        return [_primitive("StdCapsule 0.015 0.08", (1, 1, 1), "matDarkGrey")]
    limbs = {
        "upperarm": _model(f"{part}{kind}", [0.07] * 3, typed),
        "lowerarm": _model(part, [0.05] * 3, plain),
        "thigh": _model(part, [0.07] * 3, f"{number} {plain}" if part == "rthigh" else plain),
        "shank": _model(f"{part}{kind}", [0.08] * 3, typed),
        "ankle": _primitive("StdUnitSphere", [0.01] * 3, "matRed"),
        "foot": _model(part, (0.08, 0.062241 if has_toes else 0.08, 0.08), plain),
        "toe": _model(f"{part[0]}foot", (0.08, 0.0228259, 0.04), plain),
    }
    return [limbs.get(part[1:], _primitive("StdUnitSphere", [0.01] * 3, "matYellow"))]


def _fixed(*children: _Node, at: Sequence[float] = (0, 0, 0), axes: str = _UNTURNED) -> _Node:
    """Return a transform node that never moves."""
    full, delta = _join(children)
    return _Node(f"(nd TRF (SLT {axes} {_words(at)} 1){full})", f"(nd{delta})")


def _moving(*children: _Node) -> _Node:
    """Return a transform node whose pose is filled in for each frame."""
    full, delta = _join(children)
    pose = f"(SLT {_THREE} 0 {_THREE} 0 {_THREE} 0 {_THREE} 1)"
    return _Node(f"(nd TRF {pose}{full})", f"(nd {pose}{delta})")


def _model(name: str, scale: Sequence[float], materials: str, flags: str = "(setVisible 1)") -> _Node:
    full = f"(nd StaticMesh {flags} (load models/{name}.obj) (sSc {_words(scale)})(resetMaterials {materials}))"
    return _Node(full, "(nd StaticMesh)")


def _primitive(shape: str, scale: Sequence[float], material: str, flags: str = "(setVisible 1)") -> _Node:
    return _Node(f"(nd SMN {flags} (load {shape}) (sSc {_words(scale)}) (sMat {material}))", "(nd SMN)")


def _light(ambient: float) -> _Node:
    colours = f"(setDiffuse 1 1 1 1) (setAmbient {_words([ambient] * 3)} 1) (setSpecular 0.1 0.1 0.1 1)"
    return _Node(f"(nd Light {colours})", "(nd)")


def _join(nodes: Sequence[_Node]) -> _Node:
    return _Node("".join(node.full for node in nodes), "".join(node.delta for node in nodes))


def _words(values: Sequence[float]) -> str:
    return " ".join(f"{value:g}" for value in values)
