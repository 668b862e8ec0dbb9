"""What a running team's pages were sent, kept so that they can go back to any goal."""

import zlib
from collections import defaultdict
from collections.abc import Iterable

from team.observation.kinds import Observation, to_json

KEPT_SECONDS = 900  # a match and its pauses, in some tens of megabytes


class Past:
    """Keeps observations by whole seconds, as pieces of compressed JSON."""

    def __init__(self) -> None:
        self._pieces: dict[int, list[bytes]] = defaultdict(list)

    def add(self, observations: Iterable[Observation]) -> None:
        by_second = defaultdict(list)
        for each in observations:
            by_second[int(each.time)].append(each)
        for second, alike in by_second.items():
            without_brackets = to_json(alike)[1:-1]
            self._pieces[second].append(zlib.compress(without_brackets, level=1))
        while len(self._pieces) > KEPT_SECONDS:
            del self._pieces[min(self._pieces)]

    def span(self, start: float, end: float) -> bytes:
        """Return a JSON list of the observations of each second that begins in this span."""
        pieces = [piece for second, pieces in self._pieces.items() if start <= second < end for piece in pieces]
        return b"[%b]" % b",".join(map(zlib.decompress, pieces))
