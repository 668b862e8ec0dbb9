"""Reads UT Austin Villa's skill files: states that set joint targets and then wait."""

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

_SKILL = re.compile(r"\bstartskill\s+(\S+)((?:(?!startskill).)*?)\bendskill\b", re.DOTALL)  # its name and its body
_REFLECTION = re.compile(r"\breflectskill\s+(\S+)\s+(\S+)")  # a skill, and a name for its mirror image
_JOINTS = {"eff_" + name.replace("j", ""): joint for joint, name in enumerate(PERCEPTORS)}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
Angles = dict[int, float]  # degrees, by the joint's index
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
    bodies = dict(_SKILL.findall(text))
    originals = {reflected: original for original, reflected in _REFLECTION.findall(text) if original in bodies}
    if not bodies:
        raise UserError("a STARTSKILL has no ENDSKILL.")
    names = [*bodies, *originals]
    name = (options.skill or names[0]).lower()
    if name not in names:
        raise UserError(f"it has no skill {printable(name.upper())}, only {printable(', '.join(names).upper())}.")
    notes = [f"{printable(other.upper())} is left out: import it with --skill." for other in names if other != name]
    parameters = {key: value for path in options.parameters for key, value in _parameters(path)}
    frames = []
    for seconds, angles in _states(bodies[originals.get(name, name)], parameters, notes):
        angles = _mirrored(angles) if name in originals else angles
        frames.append(frame(max(seconds, CYCLE), {NAO_NAMES[joint]: angle for joint, angle in angles.items()}))
    return Reading("step", frames, notes)


def _parameters(path: Path) -> Iterator[tuple[str, str]]:
    """Yield the name and the value on each line of a parameter file, which may have comments in C's or shell style."""
    text = re.sub(r"/\*.*?\*/|//[^\n]*|#[^\n]*", "", read_text(path).lower(), flags=re.DOTALL)
    return ((words[0], words[1]) for words in map(str.split, text.split("\n")) if len(words) == 2)


def _states(body: str, parameters: Mapping[str, str], notes: list[str]) -> Iterator[tuple[float, Angles]]:
    """Yield the seconds that each state of a skill waits, and the targets that it sets."""
    body, curve_count = re.subn(r"\bstartcurve\b.*?\bendcurve\b", "", body, flags=re.DOTALL)
    if curve_count:
        notes.append("STARTCURVE needs UT's controller and has no keyframe meaning.")
    earlier_targets: Angles = {}
    for index, state in enumerate(re.split(r"\bstartstate\b", body)[1:], 1):
        seconds, angles = _read_state(state, earlier_targets, parameters, f"state {index}", notes)
        earlier_targets |= angles
        yield seconds, angles


def _read_state(
    state: str, earlier_targets: Angles, parameters: Mapping[str, str], where: str, notes: list[str]
) -> tuple[float, Angles]:
    """Return a state's seconds and targets.

    A state is a row of statements, such as `settar EFF_LL3 20 end`. `inctar` adds to a joint's last target.
    """
    seconds = 0.0
    angles: Angles = {}
    for statement in re.split(r"\bend(?:state)?\b", state):
        verb, _, arguments = " ".join(statement.split()).partition(" ")
        if verb == "wait":
            seconds += _value(arguments, parameters, where)
        elif verb == "reset":
            for limb in arguments.split():
                angles |= _look_up(_RESETS, limb, where)
        elif verb in ("settar", "inctar"):
            _, *names_and_values = re.split(r"\b(eff_\w+)", arguments)
            for name, value in zip(names_and_values[::2], names_and_values[1::2], strict=True):
                joint = _look_up(_JOINTS, name, where)
                before = angles.get(joint, earlier_targets.get(joint)) if verb == "inctar" else 0.0
                if before is None:
                    notes.append(f"{where}: inctar of {name.upper()} has no earlier target, and counts from 0.")
                angles[joint] = (before or 0.0) + _value(value, parameters, where)
        elif verb:
            notes.append(f"{printable(verb, 40)} needs UT's controller and has no keyframe meaning.")
    return seconds, angles


def _look_up(table: Mapping[str, T], name: str, where: str) -> T:
    if name not in table:
        raise UserError(f"{where}: there is no {printable(name.upper(), 40)}.")
    return table[name]


def _value(text: str, parameters: Mapping[str, str], where: str) -> float:
    """Return the value of a number, a `$parameter`, or arithmetic on them."""

    def value_of_parameter(found: re.Match[str]) -> str:
        name = found[1]
        if name not in parameters:
            raise UserError(f"{where} uses ${printable(name, 40)}. Give the file that sets it with --parameters.")
        return f"({number(parameters[name], f'${name}')})"

    text = " ".join(text.split())
    try:
        if len(text) > MAX_EXPRESSION:
            raise ValueError
        arithmetic = re.sub(r"\$(\w+)", value_of_parameter, text)
        return _evaluate(ast.parse(arithmetic, mode="eval").body)
    except (SyntaxError, ValueError, TypeError, KeyError, ArithmeticError):
        raise UserError(f"{where}: expected a number, found '{printable(text, 40)}'.") from None


def _evaluate(node: ast.expr) -> float:
    """Compute an expression of numbers and + - * /. Anything else raises an error, so no code of the file can run."""
    if isinstance(node, ast.BinOp):
        return float(_OPERATORS[type(node.op)](_evaluate(node.left), _evaluate(node.right)))
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return -_evaluate(node.operand)
    return float(ast.literal_eval(node))
