"""A monitor log from a live monitor stream, which has five times as many frames as a log."""

import gzip
import re
from pathlib import Path

_PERIOD = 0.19  # game seconds; a little under 0.2, since the server's clock drifts
_ITEM = re.compile(rb"\((\w+) [^()]*\)")
_DELTA = b"(RDS 0 1)"


class StreamLog:
    """A delta lists only what changed, so those that are left out are merged into the next one written."""

    def __init__(self, path: Path) -> None:
        self._file = gzip.GzipFile(path, "wb", compresslevel=1, mtime=0)
        self._items: dict[bytes, bytes] = {}  # the newest of each kind, and every foul
        self._nodes: list[bytes] = []
        self._written_at = 0.0

    def add(self, payload: bytes, game_time: float) -> None:
        environment, is_delta, scene = payload.partition(_DELTA)
        if not is_delta:
            self._flush()
            self._file.write(payload + b"\n")
            return
        self._items |= {item[0] if item[1] == b"foul" else item[1]: item[0] for item in _ITEM.finditer(environment)}
        nodes = scene.split(b"(nd")
        pairs = zip(self._nodes or nodes, nodes, strict=True)
        self._nodes = [new if new.startswith(b" (SLT") else old for old, new in pairs]
        if abs(game_time - self._written_at) >= _PERIOD:
            self._written_at = game_time
            self._flush()

    def close(self) -> None:
        self._flush()
        self._file.close()

    def _flush(self) -> None:
        if self._nodes:
            self._file.write(b"(%s)%s%s\n" % (b"".join(self._items.values()), _DELTA, b"(nd".join(self._nodes)))
            self._file.flush()
        self._items, self._nodes = {}, []
