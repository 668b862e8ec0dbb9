"""Reads captures: what one robot sent and received, with the ground truth beside it.

A capture is JSON Lines, plain or gzipped, with one object for each percept. docs/world-model.md lists its keys.
"""

import itertools
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from basics.errors import UserError
from basics.files import read_lines
from comms.framing import MAX_FRAME_BYTES
from comms.simspark.percept import Identity, Percept, Truth
from comms.simspark.percept_reader import read_percept
from soccer.geometry import Pose
from soccer.nao import ROBOT_TYPES
from soccer.play_modes import Side

VERSION = 1  # of the format; a capture that names none is of version 1
MAX_LINE = 2 * MAX_FRAME_BYTES  # characters

_OPENING_LINES = 250  # within these, the robot must have joined its team
_MAX_DAMAGED = 1000  # a file with more damaged lines is refused; two good lines make up for one
_SCENE = re.compile(r"\(scene\s+\S+?\.rsg\s*(\d{0,3})\s*\)")
_NUMBER = re.compile(r"\(unum\s+(\d{1,3})\s*\)")
_TEAM = re.compile(r"\(teamname\s+([^\s()]+)")


class _NewerVersion(Exception):
    """A line names a version of the format that this release cannot read."""


class Frame(NamedTuple):
    percept: Percept | None  # None for a line that cannot be read
    truth: Truth | None = None
    odometry: Pose | None = None  # only a run of our own walk has it


class Capture(NamedTuple):
    robot_type: int
    number: int
    side: Side
    team_name: str
    frames: Iterable[Frame]


def read_capture(path: Path, warn: Callable[[str], None]) -> Capture:
    """Open a capture. Its frames are read as they are asked for, and can be gone through only once.

    A file that is cut off is read as far as it goes. Raises `UserError` for a file that is not a capture, or is one of
    a newer version.
    """
    entries = _entries(path, warn)
    opening = list(itertools.islice(entries, _OPENING_LINES))
    sent = "".join(text for text, _ in opening)
    percepts = [frame.percept for _, frame in opening if frame.percept]
    if not percepts:
        raise UserError(f'{path} is not a capture: no line is a JSON object with a percept under "received".')
    scene = _SCENE.search(sent)
    number = _NUMBER.search(sent)
    team = _TEAM.search(sent)
    robot_type = int(scene[1] or 0) if scene else 0
    if robot_type not in ROBOT_TYPES:
        raise UserError(f"{path} is of robot type {robot_type}, but the types are 0 to {ROBOT_TYPES[-1]}.")
    identity = next((percept.identity for percept in percepts if percept.identity), None)
    if identity is None or scene is None:
        identity = identity or Identity(int(number[1]) if number else 0, Side.LEFT)
        warn(f"{path} does not show the robot joining. Taking it for type {robot_type}, on the {identity.side.value}.")
    frames = (frame for _, frame in itertools.chain(opening, entries))
    return Capture(robot_type, identity.number, identity.side, team[1] if team else "", frames)


def _entries(path: Path, warn: Callable[[str], None]) -> Iterator[tuple[str, Frame]]:
    """Yield what was sent, and the frame, for each line that is not blank."""
    damaged: list[int] = []  # line numbers, held back so that a file of another kind gives one error and no warnings
    spare: float = _MAX_DAMAGED
    for number, line in read_lines(path, MAX_LINE, warn):
        try:
            entry = _entry(line)
        except _NewerVersion:
            raise UserError(
                f"{path}, line {number}, names a version above {VERSION}, the newest capture that this Eleven reads."
                " Upgrade Eleven."
            ) from None
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError, UserError):
            damaged.append(number)
            if (spare := spare - 1) < 0:
                raise UserError(f"{path} is not a capture from line {damaged[0]} on.") from None
            continue
        spare = min(spare + 0.5, _MAX_DAMAGED)
        if damaged:
            warn(f"{path}, line {damaged[0]}: {len(damaged)} line(s) cannot be read, and count as missed cycles.")
            yield from [("", Frame(None))] * len(damaged)
            damaged.clear()
        yield entry
    if damaged and damaged[0] > 1:
        warn(f"{path} is cut off or damaged from line {damaged[0]} on. It was read as far as that.")


def _entry(line: str) -> tuple[str, Frame]:
    entry = json.loads(line)
    # Older files may have a key of this name that means something else, such as the server's "0.7.3".
    if isinstance(version := entry.get("version"), int | float) and version > VERSION:
        raise _NewerVersion
    percept = read_percept(entry["received"].encode("ascii", "replace"))
    return str(entry.get("sent", "")), Frame(percept, _truth(entry.get("truth")))


def _truth(entry: Any) -> Truth | None:
    """Return a line's ground truth, or None if it is incomplete or malformed.

    No estimate depends on it, so a fault in it must not cost the frame.
    """
    try:
        x, y, z, heading, ball_x, ball_y, ball_z = map(float, (*entry["mypos"], *entry["myorien"], *entry["ballpos"]))
    except (ValueError, KeyError, TypeError, OverflowError):
        return None
    if not math.isfinite(x + y + z + heading + ball_x + ball_y + ball_z):
        return None
    return Truth((x, y, z), math.radians(heading), (ball_x, ball_y, ball_z))
