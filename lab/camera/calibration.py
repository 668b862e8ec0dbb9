"""Lenses by name, and from the calibration files of ROS and OpenCV."""

import math
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from pydantic import ValidationError

from basics.documents import MAX_BYTES, parse_yaml
from basics.errors import UserError, printable
from basics.files import read_text
from lab.camera.lens import Lens

_VGA: dict[str, Any] = {"width": 640, "height": 480, "centre_x": 319.5, "centre_y": 239.5}
LENSES = {
    "fisheye": Lens(model="fisheye", focal_x=640 / math.pi, focal_y=480 / (math.pi / 2), **_VGA),  # 180 x 90 degrees
    "nao": Lens(model="pinhole", focal_x=618.7, focal_y=617.2, **_VGA),  # 54.7 x 42.5 degrees
    "simspark": Lens(model="pinhole", focal_x=184.8, focal_y=184.8, **_VGA),  # 120 degrees across
}
_MODELS = {"plumb_bob": "pinhole", "rational_polynomial": "pinhole", "equidistant": "fisheye", "fisheye": "fisheye"}


def load_lens(name: str) -> Lens:
    """One of `LENSES`, or the calibration file at that path."""
    if name.lower() in LENSES:
        return LENSES[name.lower()]
    path = Path(name)
    if not path.exists():
        raise UserError(f"There is no camera '{printable(name)}'. Give {', '.join(LENSES)} or a calibration file.")
    entries = _entries(path)
    try:
        return _lens(entries)
    except ValidationError as error:
        problem = error.errors()[0]
        reason = " ".join([*map(str, problem["loc"]), problem["msg"].removeprefix("Value error, ").lower()])
    except (ValueError, TypeError, OverflowError) as error:
        reason = printable(str(error))
    raise UserError(f"{path} is not a usable ROS or OpenCV calibration: {reason}.")


def _entries(path: Path) -> dict[str, Any]:
    """The file's top-level values, under keys in lower case without underscores."""
    text = read_text(path, MAX_BYTES).strip()
    if text.startswith("<"):
        data = _xml_entries(text, path)
    else:  # OpenCV's YAML has a header and tags that no other reader takes; `rostopic echo` ends with a divider
        data = parse_yaml(re.sub(r"\A%YAML.*|!!opencv-matrix|^---\Z", "", text, flags=re.MULTILINE), str(path))
    return {str(key).lower().replace("_", ""): value for key, value in data.items()} if isinstance(data, dict) else {}


def _xml_entries(text: str, path: Path) -> dict[str, Any]:
    if "<!DOCTYPE" in text:
        raise UserError(f"{path} declares a document type, which no OpenCV calibration does.")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise UserError(f"{path} is not valid XML: {error}.") from None
    return {node.tag: node.findtext("data", node.text or "").strip() for node in root}


def _lens(entries: dict[str, Any]) -> Lens:
    matrix = _numbers(entries, "camera_matrix", "k")
    if len(matrix) != 9:
        raise ValueError(f"camera_matrix has {len(matrix)} numbers, not 9")
    named = str(entries.get("distortionmodel", "fisheye" if str(entries.get("fisheyemodel")) == "1" else "plumb_bob"))
    if named.lower() not in _MODELS:
        raise ValueError(f"the distortion_model '{named}' is none of {', '.join(_MODELS)}")
    return Lens.model_validate(
        {
            "model": _MODELS[named.lower()],
            "width": _numbers(entries, "image_width", "width")[0],
            "height": _numbers(entries, "image_height", "height")[0],
            "focal_x": matrix[0],
            "focal_y": matrix[4],
            "centre_x": matrix[2],
            "centre_y": matrix[5],
            "distortion": _numbers(entries, "distortion_coefficients", "dist_coeffs", "dist_coeff", "d"),
        }
    )


def _numbers(entries: dict[str, Any], *names: str) -> list[float]:
    """The numbers under the first of `names` that the file has, however a matrix is laid out."""
    value = next((entries[key] for name in names if (key := name.replace("_", "")) in entries), "")
    words = re.findall(r"[^\s\[\],']+", str(value.get("data", "") if isinstance(value, dict) else value))
    if not words:
        raise ValueError(f"{names[0]} is missing")
    try:
        return [float(word) for word in words]
    except ValueError:
        raise ValueError(f"{names[0]} holds something other than numbers") from None
