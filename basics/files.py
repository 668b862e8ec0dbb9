"""Reads text as people save it, and writes files so that a crash never leaves half of one."""

import codecs
import gzip
import io
import itertools
import os
import secrets
import stat
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, AnyStr

from basics.errors import UserError

MAX_TEXT_BYTES = 4 * 2**20
# A file may have this many characters in blank lines, and a few more for each line that is not blank.
MAX_BLANKS = 2**20
_BLANKS_PER_LINE = 16

# The byte order marks. UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, max_bytes: int = MAX_TEXT_BYTES) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with `\\n` for its line ends.

    Raises `UserError` if the file cannot be read, is too large, or is not text.
    """
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from error
    if len(data) > max_bytes:
        raise UserError(f"{path} is larger than the limit of {max_bytes // 1024} KiB.")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise UserError(f"{path} is not a text file. Save it as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def _decode(data: bytes) -> str:
    if encoding := _evident_encoding(data[:4]):
        return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def _evident_encoding(start: bytes) -> str | None:
    """Return the encoding that a file's first four bytes give away, by a mark or by zeros, or None."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if b"\0" in start[:2]:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return None


def read_lines(path: Path, max_length: int, warn: Callable[[str], None]) -> Iterator[tuple[int, str]]:
    """Yield the number and the text of each line that is not blank, from a long file, plain or gzipped.

    A file that is cut off is read as far as it goes, with a warning.
    """
    try:
        with path.open("rb") as raw, gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw as file:
            encoding = _evident_encoding(file.peek(4)[:4]) or "utf-8"
            yield from filled_lines(io.TextIOWrapper(file, encoding, "replace"), path, max_length)
    except (EOFError, zlib.error, gzip.BadGzipFile):
        warn(f"{path} is cut off or damaged. It was read as far as it goes.")
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from error


def filled_lines(stream: IO[AnyStr], path: Path, max_length: int) -> Iterator[tuple[int, AnyStr]]:
    """Yield the number and the text, with its line end, of each line that is not blank.

    A small compressed file can unpack to billions of blank lines, or to one endless line. Both raise `UserError`.
    """
    blanks_left = MAX_BLANKS
    for number in itertools.count(1):
        line = stream.readline(max_length + 1)
        if not line or line in ("\x1a", b"\x1a"):
            return
        if len(line) > max_length:
            raise UserError(f"{path}, line {number}, is longer than the limit of {max_length // 1024} KiB.")
        if not line.isspace():
            blanks_left += _BLANKS_PER_LINE
            yield number, line
        elif (blanks_left := blanks_left - len(line)) < 0:
            raise UserError(f"{path} has more blank lines than the limit of {MAX_BLANKS // 2**20} MiB of them.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write to. If the block succeeds, that file replaces `path` in one step."""
    target = path.resolve()
    scratch = target.with_name(f".{target.stem}.{secrets.token_hex(4)}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            scratch.chmod(stat.S_IMODE(target.stat().st_mode))
        scratch.replace(target)
    except OSError as error:
        raise UserError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace `path` with `content`, or leave it as it was."""
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)
