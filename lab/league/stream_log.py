"""A monitor log from a live monitor stream, which has five times as many frames as a log."""

import gzip
import re
from pathlib import Path

from comms.mujoco.monitor_reader import HEADER

_PERIOD = 0.19  # game seconds; a little under 0.2, since the server's clock drifts
_ITEM = re.compile(rb"\((\w+) [^()]*\)")
_SIMSPARK_DELTA = re.compile(rb"(?P<head>\()(?P<items>[^\n]*?)\)\(RDS 0 1\)(?P<scene>.*)", re.DOTALL)
_MUJOCO_DELTA = re.compile(rb"(?P<head>.{0,99}\(\(sg \d+ \d+\)diff)(?P<scene>.*)\(\(gs 1 0\)(?P<items>.*)", re.DOTALL)


class StreamLog:
    """Writes the log. A delta frame lists only what changed, so skipped frames are merged into the next one written."""

    def __init__(self, path: Path) -> None:
        self._file = gzip.GzipFile(path, "wb", compresslevel=1, mtime=0)
        self._items: dict[bytes, bytes] = {}  # the newest of each kind, and every foul
        self._nodes: list[bytes] = []
        self._head = b""
        self._written_at = 0.0

    def add(self, payload: bytes, game_time: float) -> None:
        delta = (_MUJOCO_DELTA if payload.startswith(HEADER) else _SIMSPARK_DELTA).match(payload)
        if not delta:
            self._flush()
            self._file.write(payload + b"\n")
            return
        self._head = delta["head"]
        items = _ITEM.finditer(delta["items"])
        self._items |= {item[0] if item[1] == b"foul" else item[1]: item[0] for item in items}
        nodes = delta["scene"].split(b"(nd")
        pairs = zip(self._nodes or nodes, nodes, strict=True)
        self._nodes = [new if b"(SLT" in new else old for old, new in pairs]
        if abs(game_time - self._written_at) >= _PERIOD:
            self._written_at = game_time
            self._flush()

    def close(self) -> None:
        self._flush()
        self._file.close()

    def _flush(self) -> None:
        if self._nodes:
            items = b"".join(self._items.values())
            scene = b"(nd".join(self._nodes)
            if self._head.startswith(HEADER):
                self._file.write(b"%s%s((gs 1 0)%s))\n" % (self._head, scene, items))
            else:
                self._file.write(b"(%s)(RDS 0 1)%s\n" % (items, scene))
            self._file.flush()
        self._items = {}
        self._nodes = []
