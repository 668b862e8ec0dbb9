"""Read other teams' motion files, and CSV tables of poses, as keyframes."""

import re
from pathlib import Path

from pydantic import ValidationError

from agents.nao.motion.keyframes import KeyframeFile
from basics.documents import MAX_BYTES, parse_document
from basics.errors import UserError, printable
from basics.files import read_text
from lab.motions.converter import fcportugal, magma, table, ut
from lab.motions.converter.reading import Options, Reading

_OUR_OWN = re.compile(r"^kind:", re.IGNORECASE | re.MULTILINE)


def import_motion(path: Path, options: Options) -> tuple[KeyframeFile, list[str]]:
    """The motion, and a note for everything in the file that keyframes cannot express. The text tells the format."""
    text = read_text(path, MAX_BYTES)
    if _OUR_OWN.search(text):
        return parse_document(text, KeyframeFile, str(path)), []
    try:
        reading = _read(text, path.stem, options)
        data = {"interpolation": reading.interpolation, "start_deg": reading.start or {}, "frames": reading.frames}
        return KeyframeFile.model_validate({"version": 1, "kind": "keyframes", **data}), list(
            dict.fromkeys(reading.notes)
        )
    except ValidationError as error:
        problem = error.errors()[0]
        keys = [key + 1 if isinstance(key, int) else key for key in problem["loc"]]
        raise UserError(f"{path}: {' '.join(map(str, keys))}: {printable(problem['msg'])}.") from None
    except UserError as error:
        raise UserError(f"{path}: {error}") from None


def _read(text: str, name: str, options: Options) -> Reading:
    if text.lstrip().startswith("<"):
        return fcportugal.read(text, name)
    if "startskill" in text.lower():
        return ut.read(text, options)
    return magma.read(text) if magma.HEADER.search(text) else table.read(text, options)
