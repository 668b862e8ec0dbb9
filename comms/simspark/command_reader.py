"""Reads the commands in a frame from an agent, as SimSpark does. The arena uses it.

Unknown commands, and values that are not numbers, are skipped. Joint speeds come in every cycle, so a kernel reads
them. The rare commands (scene, init and beam) are parsed in Python.
"""

import math
import re
from typing import NamedTuple

import numpy as np

from basics.arrays import Floats, Records
from basics.compiled import lean_kernel
from basics.errors import printable
from comms import sexpr
from comms.action import Action
from comms.framing import ProtocolError
from comms.tokens import key, new_table, number, tokenise
from soccer.geometry import Pose
from soccer.nao import EFFECTORS, JOINT_COUNT, ROBOT_TYPES

# Bit flags for what a frame contains.
_SYN = 1
_SAY = 2
_PASS = 4
_RARE = 8
_SPEEDS = 16
_FLAGS = {"syn": _SYN, "say": _SAY, "pass": _PASS, "scene": _RARE, "init": _RARE, "beam": _RARE}
_FLAG_KEYS = np.array([(key(name), flag) for name, flag in _FLAGS.items()])
_EFFECTOR_KEYS = np.array([key(name) for name in EFFECTORS])

# The server's lexer gives quotes, backslashes and semicolons a meaning, which only a say message ever runs into.
_SAY_COMMAND = re.compile(
    rb"""\(say\s+
    (?: "(?P<quoted> (?:\\.|[^"\\])*+ )" | '?(?P<word> (?:\\[\\"'()]|[^\s()"'])*+ ) )
    (?: "[^"]*+" | [^()"] )*+  (?P<stray_quote> ")?""",
    re.VERBOSE,
)
_ESCAPE = re.compile(rb"""\\([\\"'()])""")


class Commands(NamedTuple):
    """All that an agent asked for in one frame."""

    action: Action
    syn: bool  # whether the agent has finished this cycle, which a server in sync mode waits for
    scene: int | None = None  # the robot type to create
    init: tuple[int, str] | None = None  # the shirt number and the team name to join with


def read_commands(payload: bytes) -> Commands:
    """Read one frame. Raises `ProtocolError` if it is nested too deep or asks for an unknown robot."""
    payload, text = _take_message(payload)
    speeds = np.empty(JOINT_COUNT)
    flags = _scan(payload, new_table(payload), speeds)
    if flags < 0:
        raise ProtocolError(f"A frame is nested deeper than the limit of {sexpr.MAX_DEPTH}.")
    action = Action(
        motors=speeds if flags & _SPEEDS else None,
        say=text if flags & _SAY else None,
        request_pass=bool(flags & _PASS),
    )
    if not flags & _RARE:
        return Commands(action, bool(flags & _SYN))
    rare = arguments_by_name(sexpr.parse(payload))
    return Commands(
        action._replace(beam=_beam(rare.get("beam", []))),
        bool(flags & _SYN),
        _robot_type(rare["scene"]) if "scene" in rare else None,
        _init(rare["init"]) if "init" in rare else None,
    )


def arguments_by_name(expressions: list[sexpr.Expression]) -> dict[str, list[sexpr.Expression]]:
    """Turn each `(name a b)` into `name: [a, b]`. If a name comes twice, the last one wins."""
    return {item[0]: item[1:] for item in expressions if isinstance(item, list) and item and isinstance(item[0], str)}


def finite_numbers(arguments: list[sexpr.Expression], count: int) -> list[float] | None:
    """Return the first `count` arguments as numbers, or None unless they are all finite numbers."""
    try:
        values = [float(word) for word in arguments[:count] if isinstance(word, str)]
    except ValueError:
        return None
    return values if len(values) == count and all(map(math.isfinite, values)) else None


def _take_message(payload: bytes) -> tuple[bytes, str | None]:
    """Cut the text out of a say command. Return the remaining frame, and the text.

    As on the server, a comment sign or an unclosed quote in the text loses the rest of the frame.
    """
    say = _SAY_COMMAND.search(payload)
    if say is None:
        return payload, None
    if say["stray_quote"] or (say["word"] or b"").startswith(b";"):
        return payload[: say.start()], None
    text = _ESCAPE.sub(rb"\1", say["quoted"] or say["word"] or b"")
    return payload[: say.start()] + b"(say" + payload[say.end() :], text.decode("latin-1")


@lean_kernel
def _scan(payload: bytes, tokens: Records, speeds: Floats) -> int:
    """Fill in `speeds`, and return the flags for what the frame contains, or -1 if it is nested too deep."""
    if not tokenise(payload, tokens):
        return -1
    for joint in range(JOINT_COUNT):
        speeds[joint] = math.nan
    flags, row = 0, 1
    while row < tokens[0].next:
        items = tokens[row].next - row - 1
        for index in range(len(_FLAG_KEYS) if items else 0):
            if tokens[row].key == _FLAG_KEYS[index, 0]:
                flags |= _FLAG_KEYS[index, 1]
        for joint in range(JOINT_COUNT if items > 1 else 0):
            if tokens[row].key == _EFFECTOR_KEYS[joint]:
                speed = number(payload, tokens[row + 2].start, tokens[row + 2].stop)
                if not math.isnan(speed):
                    speeds[joint], flags = speed, flags | _SPEEDS
        row = tokens[row].next
    return flags


def _beam(arguments: list[sexpr.Expression]) -> Pose | None:
    values = finite_numbers(arguments, 3)
    return Pose(values[0], values[1], math.radians(values[2])) if values else None


def _robot_type(arguments: list[sexpr.Expression]) -> int:
    if arguments[:1] == ["rsg/agent/nao/nao.rsg"]:
        return 0
    for robot_type in ROBOT_TYPES:
        if arguments[:2] == ["rsg/agent/nao/nao_hetero.rsg", str(robot_type)]:
            return robot_type
    asked = printable(" ".join(word for word in arguments if isinstance(word, str)), 60)
    raise ProtocolError(f"There is no scene '{asked}'. Ask for rsg/agent/nao/nao_hetero.rsg with a type from 0 to 4.")


def _init(arguments: list[sexpr.Expression]) -> tuple[int, str]:
    """Return the shirt number (0 if none is given) and the team name (empty if none is given)."""
    fields = arguments_by_name(arguments)
    numbers = finite_numbers(fields.get("unum", []), 1) or [0]
    name = (fields.get("teamname") or [""])[0]
    return int(numbers[0]), name if isinstance(name, str) else ""
