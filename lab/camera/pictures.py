"""Reads images from folders and videos, and converts them to 8-bit BGR of the calibrated size."""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TypeAlias, cast

import cv2
import numpy as np
from cv2.typing import MatLike
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from basics.arrays import Bytes
from basics.errors import UserError
from basics.files import write_atomically
from lab.camera.lens import MAX_PIXELS

IMAGE_SUFFIXES = (".jpg", ".jpeg", ".png", ".bmp", ".tif", ".tiff", ".webp", ".ppm", ".pgm")
VIDEO_SUFFIXES = (".mp4", ".avi", ".mkv", ".mov", ".webm", ".m4v", ".mpg", ".mjpeg")
DATABASE_INDEX = "index.sqlite"
_FORMATS = ("JPEG", "PNG", "BMP", "TIFF", "WEBP", "PPM")


class BadPicture(Exception):
    """One image cannot be used, for the reason in the message. The other images are not affected."""


@dataclass(frozen=True, eq=False)
class Picture:
    pixels: Bytes
    changes: tuple[str, ...] = ()  # what was done to it on reading
    original: Path | None = None  # a JPEG or PNG file that holds exactly `pixels`


Read: TypeAlias = Callable[[tuple[int, int]], Picture]  # reads one image, given the calibrated width and height


@dataclass(frozen=True)
class Source:
    """The images of a folder or a video, in order. Read each before asking for the next."""

    label: str  # its name, which keeps the images of several sources apart in one database
    count: int
    entries: Iterator[tuple[str, Read]]
    # The size of each image's file, in order, by which a later run notices a change.
    sizes: Mapping[str, int] = field(default_factory=dict)


def open_source(path: Path, pattern: str = "*") -> Source:
    """Open a folder, a video or one image. `pattern` selects among a folder's files."""
    if path.is_dir():
        files = _image_files(path, pattern)
        names = [_storable(file.relative_to(path).as_posix()) for file in files]
    elif not path.is_file():
        raise UserError(f"There is no folder or file {path}.")
    elif path.suffix.lower() in VIDEO_SUFFIXES:
        return _open_video(path)
    elif path.suffix.lower() in IMAGE_SUFFIXES:
        files, names = [path], [_storable(path.name)]
    else:
        raise UserError(f"{path} is not a folder, an image or a video ({' '.join(VIDEO_SUFFIXES)}).")
    readers = (partial(read_picture, file) for file in files)
    sizes = {name: file.stat().st_size for name, file in zip(names, files, strict=True) if file.exists()}
    return Source(_storable(path.resolve().name), len(files), zip(names, readers, strict=True), sizes)


def read_picture(path: Path, size: tuple[int, int]) -> Picture:
    """Read one image file at the calibrated `size`. Raises `BadPicture`."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=_FORMATS) as image:
            _check_size(*image.size)  # only the header has been read
            turned = image.getexif().get(ExifTags.Base.Orientation, 1) in range(2, 9)
            pixels, changes = _eight_bit_colour(ImageOps.exif_transpose(image) if turned else image)
            keepable = image.format in ("JPEG", "PNG") and image.mode == "RGB"
    except Image.DecompressionBombError:
        raise BadPicture(f"it is over the limit of {MAX_PIXELS // 10**6} megapixels") from None
    except UnidentifiedImageError:
        raise BadPicture("it is not an image") from None
    except (OSError, SyntaxError, ValueError) as error:
        raise BadPicture(f"it cannot be read: {getattr(error, 'strerror', None) or error}") from None
    picture = _fitted(pixels, size, ("turned as its EXIF tag says",) * turned + changes)
    return Picture(picture.pixels, original=path) if keepable and not picture.changes else picture


def resample(image: Bytes, places: MatLike) -> MatLike:
    """Return the image as read at `places`, which is an array of (x, y) in 32-bit floats."""
    no_second_map = cast(MatLike, None)
    return cv2.remap(image, places, no_second_map, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def encode(pixels: Bytes, suffix: str = ".jpg") -> bytes:
    return cv2.imencode(suffix, pixels)[1].tobytes()


def write_image(path: Path, pixels: Bytes) -> None:
    if path.suffix.lower() not in (".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff"):
        raise UserError(f"Cannot write an image as {path}. End its name in .png or .jpg.")
    write_atomically(path, encode(pixels, path.suffix.lower()))


def _image_files(folder: Path, pattern: str) -> list[Path]:
    """List a folder's images so that 10.jpg follows 9.jpg. Hidden files and databases in it are left out."""
    databases = {index.parent for index in folder.rglob(DATABASE_INDEX)}
    files = [
        file
        for file in folder.rglob("*")
        if file.suffix.lower() in IMAGE_SUFFIXES
        and file.match(pattern or "*")
        and file.is_file()
        and not any(part.startswith(".") for part in file.relative_to(folder).parts)
        and databases.isdisjoint(file.parents)
    ]
    if not files:
        raise UserError(f"{folder} holds no images" + ("." if pattern == "*" else f" that match {pattern}."))
    return sorted(files, key=lambda file: re.sub(r"\d+", lambda digits: digits[0].zfill(24), file.as_posix()))


def _storable(name: str) -> str:
    return name.encode(errors="backslashreplace").decode()


def _open_video(path: Path) -> Source:
    video = cv2.VideoCapture(str(path.resolve()), cv2.CAP_FFMPEG)
    try:
        if not video.isOpened():
            raise BadPicture("it is not a video that OpenCV can read")
        _check_size(int(video.get(cv2.CAP_PROP_FRAME_WIDTH)), int(video.get(cv2.CAP_PROP_FRAME_HEIGHT)))
    except BadPicture as error:
        raise UserError(f"Cannot use {path}: {error}.") from None

    def read(size: tuple[int, int]) -> Picture:
        decoded, pixels = video.retrieve()
        if not decoded:
            raise BadPicture("it cannot be decoded")
        return _fitted(cast(Bytes, pixels), size, ())

    def frames() -> Iterator[tuple[str, Read]]:
        number = 0
        while video.grab():
            yield str(number), read
            number += 1
        video.release()

    count = max(int(video.get(cv2.CAP_PROP_FRAME_COUNT)), 1)
    sizes = dict.fromkeys(map(str, range(min(count, 10**5))), path.stat().st_size)  # a header may claim any count
    return Source(_storable(path.name), count, frames(), sizes)


def _check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise BadPicture(f"{width} x {height} is over the limit of {MAX_PIXELS // 10**6} megapixels")


def _eight_bit_colour(image: Image.Image) -> tuple[Bytes, tuple[str, ...]]:
    if image.mode.startswith("I"):  # sensors put 10, 12 or 14 bits into such files too
        deep = np.asarray(image).clip(0, 2**16 - 1)
        spare_bits = next(bits for bits in (0, 2, 4, 6, 8) if deep.max() < 2 ** (8 + bits))
        grey = (deep >> spare_bits).astype(np.uint8)
        return cast(Bytes, cv2.cvtColor(grey, cv2.COLOR_GRAY2BGR)), ("grey", "reduced to 8 bits")
    pixels = cv2.cvtColor(np.asarray(image if image.mode == "RGB" else image.convert("RGB")), cv2.COLOR_RGB2BGR)
    return cast(Bytes, pixels), ("grey",) if image.mode in ("1", "L", "LA", "F") else ()


def _fitted(pixels: Bytes, size: tuple[int, int], changes: tuple[str, ...]) -> Picture:
    """Scale an image to `size`. One of another shape was cropped or is from another camera, and is refused."""
    height, width = pixels.shape[:2]
    if (width, height) == size:
        return Picture(pixels, changes)
    if abs(width * size[1] / (height * size[0]) - 1) > 0.01:
        raise BadPicture(", ".join([f"it is {width} x {height}", *changes, f"but the camera is {size[0]} x {size[1]}"]))
    scaled = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if width > size[0] else cv2.INTER_LINEAR)
    return Picture(cast(Bytes, scaled), (*changes, f"scaled from {width} x {height}"))
