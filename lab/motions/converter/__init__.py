"""Reads other teams' motion files, and CSV tables of poses, as keyframes for the NAO or the T1."""

import re
from pathlib import Path
from typing import TypeAlias

from pydantic import ValidationError

from agents.nao.motion.keyframes import KeyframeFile as NaoKeyframes
from agents.t1.motion.keyframes import KeyframeFile as T1Keyframes
from basics.documents import MAX_BYTES, parse_document
from basics.errors import UserError, printable
from basics.files import read_text
from lab.motions.converter import bahiart, fcportugal, magma, table, ut
from lab.motions.converter.reading import NAO, T1, Options, Reading

Keyframes: TypeAlias = NaoKeyframes | T1Keyframes

_OUR_OWN = re.compile(r"^kind:", re.IGNORECASE | re.MULTILINE)
_OUR_OWN_FOR_THE_T1 = re.compile(r"^platform:\W*mujoco", re.IGNORECASE | re.MULTILINE)


def import_motion(path: Path, options: Options) -> tuple[Keyframes, list[str]]:
    """Return the motion, and a note for everything in the file that keyframes cannot express. Raises `UserError`.

    The file's text tells its format, and its name's ending does not matter.
    """
    text = read_text(path, MAX_BYTES)
    motion: Keyframes
    notes: list[str] = []
    if _OUR_OWN.search(text) and _OUR_OWN_FOR_THE_T1.search(text):
        motion = parse_document(text, T1Keyframes, str(path))
    elif _OUR_OWN.search(text):
        motion = parse_document(text, NaoKeyframes, str(path))
    else:
        reading = _read(text, path, options)
        motion = _checked(reading, path)
        notes = list(dict.fromkeys(reading.notes))

    if _OUR_OWN.search(text) and (options.seconds or options.unit == "radians"):
        notes.append("--seconds and --radians have no effect, since a keyframe file has its own times, in degrees.")
    if "startskill" not in text.lower() and (options.parameters or options.skill):
        notes.append("--parameters and --skill have no effect, since this is not a UT Austin Villa file.")
    platform = T1 if isinstance(motion, T1Keyframes) else NAO
    if options.platform not in (None, platform):
        raise UserError(f"{path} is a motion for the platform {platform}, whose robot has other joints.")
    return motion, notes


def _read(text: str, path: Path, options: Options) -> Reading:
    if bahiart.TELLING_KEY.search(text):
        return _with_unused_options(bahiart.read(text, str(path)), options)
    try:
        if text.lstrip().startswith("<"):
            return _with_unused_options(fcportugal.read(text, path.stem), options)
        if "startskill" in text.lower():
            return _with_unused_options(ut.read(text, options), options)
        if magma.HEADER.search(text):
            return _with_unused_options(magma.read(text), options)
        return table.read(text, options)
    except UserError as error:
        raise UserError(f"{path}: {error}") from None


def _with_unused_options(reading: Reading, options: Options) -> Reading:
    """Add a note for each option that only a table needs. The teams' formats have their own times, in degrees."""
    if options.seconds:
        reading.notes.append("--seconds has no effect, since this file has its own times.")
    if options.unit == "radians":
        reading.notes.append("--radians has no effect, since this format is always in degrees.")
    return reading


def _checked(reading: Reading, path: Path) -> Keyframes:
    """Make the keyframe file, which checks the numbers against its limits."""
    data = {
        "version": 1,
        "kind": "keyframes",
        "interpolation": reading.interpolation,
        "start_deg": reading.start or {},
        "frames": reading.frames,
    }
    try:
        if reading.platform == T1:
            return T1Keyframes.model_validate(data | {"platform": T1})
        return NaoKeyframes.model_validate(data)
    except ValidationError as error:
        problem = error.errors()[0]
        keys = [key + 1 if isinstance(key, int) else key for key in problem["loc"]]  # people count frames from 1
        raise UserError(f"{path}: {' '.join(map(str, keys))}: {printable(problem['msg'])}.") from None
