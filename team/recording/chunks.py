"""The file format: JSON Lines in a series of gzip members, so `zcat` reads it.

Each member is a chunk: a second or two of one kind of observation. The extra field of its gzip header gives its
kind, its span of time and its size. So a reader finds any moment without unpacking, and a crash costs one chunk.
The first chunk is of kind `header`, and holds the format's version and the platform.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

VERSION = 3
SUFFIX = ".jsonl.gz"
HEADER = "header"
MAX_CHUNK_BYTES = 64 * 2**20  # unpacked

_INDEX = struct.Struct("<16sddI")  # a chunk's kind, start, end and size
_EXTRA = b"El" + struct.pack("<H", _INDEX.size)
_MAGIC = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff" + struct.pack("<H", len(_EXTRA) + _INDEX.size) + _EXTRA
_HEAD_BYTES = len(_MAGIC) + _INDEX.size
_TRAILER = struct.Struct("<II")  # gzip's checksum and unpacked size


class Chunk(NamedTuple):
    kind: str
    start: float  # s, the time of its earliest observation
    end: float  # s, the time of its latest
    offset: int  # bytes from the start of the file
    size: int  # bytes in the file


def pack(kind: str, start: float, end: float, lines: list[bytes], level: int = 5) -> bytes:
    """Return the lines as one chunk. `level` is zlib's compression level."""
    text = b"\n".join([*lines, b""])
    body = zlib.compress(text, level, -zlib.MAX_WBITS) + _TRAILER.pack(zlib.crc32(text), len(text))
    return _MAGIC + _INDEX.pack(kind.encode(), start, end, _HEAD_BYTES + len(body)) + body


def scan(file: BinaryIO, file_size: int) -> Iterator[Chunk]:
    """Yield the file's chunks. Stop at one that is cut off, or at bytes that are no chunk."""
    offset = 0
    while True:
        file.seek(offset)
        head = file.read(_HEAD_BYTES)
        if len(head) < _HEAD_BYTES or not head.startswith(_MAGIC):
            return
        kind, start, end, size = _INDEX.unpack_from(head, len(_MAGIC))
        if not _HEAD_BYTES < size <= min(file_size - offset, MAX_CHUNK_BYTES):
            return
        yield Chunk(kind.rstrip(b"\0").decode("ascii", "replace"), start, end, offset, size)
        offset += size


def unpack(file: BinaryIO, chunk: Chunk) -> list[bytes]:
    """Return the lines of `chunk`. Raise ValueError if it is damaged."""
    file.seek(chunk.offset)
    inflater = zlib.decompressobj(16 + zlib.MAX_WBITS)
    try:
        text = inflater.decompress(file.read(chunk.size), MAX_CHUNK_BYTES)
    except zlib.error as error:
        raise ValueError(error) from None
    if not inflater.eof:
        raise ValueError("the chunk is incomplete, or over the limit of its size")
    return text.splitlines()
