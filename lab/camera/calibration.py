"""Loads a lens: a built-in one by its name, or one from a calibration file of ROS or OpenCV."""

import math
import re
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from pydantic import ValidationError

from basics.documents import MAX_BYTES, parse_yaml
from basics.errors import UserError, printable
from basics.files import read_text
from basics.spelling import folded
from lab.camera.lens import Lens

_VGA: dict[str, Any] = {"width": 640, "height": 480, "centre_x": 319.5, "centre_y": 239.5}
LENSES = {
    "fisheye": Lens(model="fisheye", focal_x=640 / math.pi, focal_y=480 / (math.pi / 2), **_VGA),  # 180 x 90 degrees
    "nao": Lens(model="pinhole", focal_x=618.7, focal_y=617.2, **_VGA),  # 54.7 x 42.5 degrees
    "simspark": Lens(model="pinhole", focal_x=184.8, focal_y=184.8, **_VGA),  # 120 degrees across
}
# Our lens model for each name of a distortion model.
_MODELS = {"plumb_bob": "pinhole", "rational_polynomial": "pinhole", "equidistant": "fisheye", "fisheye": "fisheye"}
_MODELS |= {"none": "pinhole", "pinhole": "pinhole"}
_DIVIDER = re.compile(r"^---\s*$", re.MULTILINE)


def load_lens(name: str) -> Lens:
    """Return the built-in lens with this name, or else read the calibration file at this path."""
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
    """Return the top-level values of a calibration file in XML, INI or YAML."""
    text = read_text(path, MAX_BYTES).strip()
    if text.startswith("<"):
        data = _xml_entries(text, path)
    elif re.search(r"^\s*\[image\]\s*$", text, re.IGNORECASE | re.MULTILINE):
        data = _ini_entries(text, path)
    else:  # OpenCV's YAML has a header and tags that no other reader takes; `rostopic echo` prints many messages
        plain = re.sub(r"\A%YAML.*|!!opencv-matrix", "", text)
        divider = _DIVIDER.search(plain, max(plain.find(":"), 0))
        data = parse_yaml(plain[: divider.start()] if divider else plain, str(path))
    return _by_plain_keys(data)


def _xml_entries(text: str, path: Path) -> dict[str, Any]:
    if "<!DOCTYPE" in text:
        raise UserError(f"{path} declares a document type, which no OpenCV calibration does.")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise UserError(f"{path} is not valid XML: {error}.") from None
    return {node.tag: node.findtext("data", node.text or "").strip() for node in root}


def _ini_entries(text: str, path: Path) -> dict[str, Any]:
    """Read ROS's `ost.txt`, which has each name on a line of its own, and its numbers on the lines below."""
    entries: dict[str, Any] = {}
    name = ""
    for line in filter(None, (line.partition("#")[0].strip() for line in text.split("\n"))):
        if not line[0].isalpha():
            entries[name] = entries.get(name, "") + ("" if line[0] == "[" else " " + line.replace(",", "."))
        elif (name := line.lower()) in entries:
            raise UserError(f"{path} gives '{printable(name, 40)}' twice. For a stereo pair, keep one camera's part.")
    if len(entries.get("distortion", "").split()) == 4:  # the file names no model, but a pinhole has five or eight
        entries["distortion_model"] = "equidistant"
    return entries


def _lens(entries: dict[str, Any]) -> Lens:
    matrix = _required(entries, "camera_matrix", "k")
    if len(matrix) != 9:
        raise ValueError(f"camera_matrix has {len(matrix)} numbers, not 9")
    named = entries.get("distortionmodel") or ("fisheye" if str(entries.get("fisheyemodel")) == "1" else "plumb_bob")
    if folded(named) not in _MODELS:
        raise ValueError(f"the distortion_model '{named}' is none of {', '.join(_MODELS)}")
    across = _Axis.of(entries, "x", "width")
    down = _Axis.of(entries, "y", "height")
    return Lens.model_validate(
        {
            "model": _MODELS[folded(named)],
            "width": across.length // across.binning,
            "height": down.length // down.binning,
            "focal_x": matrix[0] / across.binning,
            "focal_y": matrix[4] / down.binning,
            "centre_x": (matrix[2] - across.offset) / across.binning,
            "centre_y": (matrix[5] - down.offset) / down.binning,
            "distortion": _distortion(entries),
        }
    )


class _Axis(NamedTuple):
    """How an image lies on the sensor, along x or y.

    ROS calibrates the whole sensor. An image is a region of it, with `binning` sensor pixels to each of its own.
    """

    offset: float
    length: float
    binning: float

    @staticmethod
    def of(entries: dict[str, Any], axis: str, side: str) -> "_Axis":
        """Read one axis. As in ROS, a binning or a region's size of 0 means that there is none."""
        region = _by_plain_keys(entries.get("roi"))
        whole = _required(entries, f"image_{side}", side)[0]
        binning = sum(_numbers(entries, f"binning_{axis}")) or 1.0
        if binning < 1 or not binning.is_integer():
            raise ValueError(f"binning_{axis} must be a whole number of pixels")
        return _Axis(sum(_numbers(region, f"{axis}_offset")), sum(_numbers(region, side)) or whole, binning)


def _distortion(entries: dict[str, Any]) -> list[float]:
    """Return the distortion coefficients, which programs name in many ways. A file may have none."""
    names = [key for key in entries if re.fullmatch(r"d|dist(ortion)?s?((coef|param|vec|mat)\w*)?", key)]
    return _numbers(entries, *names)


def _required(entries: dict[str, Any], *names: str) -> list[float]:
    if not (numbers := _numbers(entries, *names)):
        raise ValueError(f"{names[0]} is missing")
    return numbers


def _numbers(entries: dict[str, Any], *names: str) -> list[float]:
    """Return the numbers under the first of `names` that the file has, however a matrix is laid out."""
    value = next((entries[key] for name in names if (key := name.replace("_", "")) in entries), None)
    matrix: dict[str, Any] = _by_plain_keys(value) if isinstance(value, dict) else {"data": value}
    if matrix and "data" not in matrix:
        raise ValueError(f"{names[0]} has no data")
    try:
        numbers = [float(word) for word in re.findall(r"[^\s\[\],']+", str(matrix.get("data") or ""))]
    except ValueError:
        raise ValueError(f"{names[0]} holds something other than numbers") from None
    if len(numbers) > matrix.get("rows", math.inf) * matrix.get("cols", math.inf):
        raise ValueError(f"{names[0]} has more numbers than its rows and cols say. Write decimal points, not commas")
    return numbers


def _by_plain_keys(data: Any) -> dict[str, Any]:
    """Return a mapping with its keys in lower case and without underscores."""
    return {folded(key).replace("_", ""): value for key, value in data.items()} if isinstance(data, dict) else {}
