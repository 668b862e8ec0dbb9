"""UT Austin Villa's skill files: states that set joint targets and then wait."""

import ast
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TypeVar

from agents.nao.motion.keyframes import NAO_JOINTS
from basics.errors import UserError, printable
from basics.files import read_text
from lab.motions.converter.joint_names import NAO_NAMES
from lab.motions.converter.reading import Options, Reading, frame, number
from soccer.field import CYCLE
from soccer.nao import PERCEPTORS

MAX_EXPRESSION = 200  # characters

_JOINTS = {"eff_" + name.replace("j", ""): joint for joint, name in enumerate(PERCEPTORS)}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
Angles = dict[int, float]
T = TypeVar("T")


def _mirrored(angles: Angles) -> Angles:
    twins, signs = NAO_JOINTS.twins, NAO_JOINTS.mirror_signs
    return {int(twins[joint]): float(signs[joint]) * angle for joint, angle in angles.items()}


def _named(**angles: float) -> Angles:
    return {NAO_NAMES.index(name): angle for name, angle in angles.items()}


# What the format's `reset` means for each limb.
_ARM = _named(left_shoulder_pitch=-50, left_shoulder_yaw=30, left_arm_roll=0, left_elbow=-50)
_LEG = _named(
    left_hip_yaw_pitch=0, left_hip_roll=6, left_hip_pitch=18, left_knee=-30, left_ankle_pitch=18, left_ankle_roll=-6,
    left_toe=0,
)  # fmt: skip
_RESETS = {"head": _named(neck_yaw=0, neck_pitch=-45), "arm_left": _ARM, "leg_left": _LEG}
_RESETS |= {"arm_right": _mirrored(_ARM), "leg_right": _mirrored(_LEG)}


def read(text: str, options: Options) -> Reading:
    text = re.sub(r"#.*", "", text.lower())
    bodies = dict(re.findall(r"\bstartskill\s+(\S+)((?:(?!startskill).)*?)\bendskill\b", text, re.DOTALL))
    twins = {twin: name for name, twin in re.findall(r"\breflectskill\s+(\S+)\s+(\S+)", text) if name in bodies}
    if not bodies:
        raise UserError("a STARTSKILL has no ENDSKILL.")
    name, names = (options.skill or next(iter(bodies))).lower(), [*bodies, *twins]
    if name not in names:
        raise UserError(f"it has no skill {printable(name.upper())}, only {printable(', '.join(names).upper())}.")
    notes = [f"{printable(other.upper())} is left out: import it with --skill." for other in names if other != name]
    parameters = {key: value for path in options.parameters for key, value in _parameters(path)}
    frames = []
    for seconds, angles in _states(bodies[twins.get(name, name)], parameters, notes):
        angles = _mirrored(angles) if name in twins else angles
        frames.append(frame(max(seconds, CYCLE), {NAO_NAMES[joint]: angle for joint, angle in angles.items()}))
    return Reading("step", frames, notes)


def _parameters(path: Path) -> Iterator[tuple[str, str]]:
    text = re.sub(r"/\*.*?\*/|//[^\n]*|#[^\n]*", "", read_text(path).lower(), flags=re.DOTALL)
    return ((words[0], words[1]) for words in map(str.split, text.split("\n")) if len(words) == 2)


def _states(body: str, parameters: Mapping[str, str], notes: list[str]) -> Iterator[tuple[float, Angles]]:
    body, curves = re.subn(r"\bstartcurve\b.*?\bendcurve\b", "", body, flags=re.DOTALL)
    if curves:
        notes.append("STARTCURVE needs UT's controller and has no keyframe meaning.")
    targets: Angles = {}
    for index, state in enumerate(re.split(r"\bstartstate\b", body)[1:], 1):
        seconds, angles, where = 0.0, Angles(), f"state {index}"
        for statement in re.split(r"\bend(?:state)?\b", state):
            verb, rest = [*statement.split(None, 1), "", ""][:2]
            if verb == "wait":
                seconds += _value(rest, parameters, where)
            elif verb == "reset":
                for limb in rest.split():
                    angles |= _known(_RESETS, limb, where)
            elif verb in ("settar", "inctar"):
                _, *pairs = re.split(r"\b(eff_\w+)", rest)
                for name, value in zip(pairs[::2], pairs[1::2], strict=True):
                    joint = _known(_JOINTS, name, where)
                    before = angles.get(joint, targets.get(joint)) if verb == "inctar" else 0.0
                    if before is None:
                        notes.append(f"{where}: inctar of {name.upper()} has no earlier target, and counts from 0.")
                    angles[joint] = (before or 0.0) + _value(value, parameters, where)
            elif verb:
                notes.append(f"{printable(verb, 40)} needs UT's controller and has no keyframe meaning.")
        targets |= angles
        yield seconds, angles


def _known(table: Mapping[str, T], name: str, where: str) -> T:
    if name not in table:
        raise UserError(f"{where}: there is no {printable(name.upper(), 40)}.")
    return table[name]


def _value(text: str, parameters: Mapping[str, str], where: str) -> float:
    """A number, a `$parameter`, or arithmetic on them."""

    def look_up(found: re.Match[str]) -> str:
        if found[1] not in parameters:
            raise UserError(f"{where} uses ${printable(found[1], 40)}. Give the file that sets it with --parameters.")
        return f"({number(parameters[found[1]], f'${found[1]}')})"

    def evaluate(node: ast.expr) -> float:
        if isinstance(node, ast.BinOp):
            return float(_OPERATORS[type(node.op)](evaluate(node.left), evaluate(node.right)))
        return (
            -evaluate(node.operand)
            if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub)
            else float(ast.literal_eval(node))
        )

    text = " ".join(text.split())
    try:
        if len(text) > MAX_EXPRESSION:
            raise ValueError
        return evaluate(ast.parse(re.sub(r"\$(\w+)", look_up, text), mode="eval").body)
    except (SyntaxError, ValueError, TypeError, KeyError, ArithmeticError):
        raise UserError(f"{where}: expected a number, found '{printable(text, 40)}'.") from None
