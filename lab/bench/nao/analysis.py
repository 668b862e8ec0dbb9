"""Time and memory of `eleven analyse`, for a full match's log and for one ten times as long.

Both repeat the play of a shorter log under a running clock: `match.log.gz` in `--data`, or else a few seconds of
eleven against eleven on the arena.
"""

import gzip
import re
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from basics.errors import UserError
from lab.bench import Options
from lab.common.fresh_process import in_fresh_process

_LINES_PER_SECOND = 5
_CLOCK = re.compile(rb"\(time ([^()]*)\)")


def run(options: Options) -> dict[str, float]:
    figures = {}
    with tempfile.TemporaryDirectory(prefix="eleven-analysis-") as scratch:
        given = options.data / "match.log.gz" if options.data else None
        frames = _frames_in_play(given if given and given.is_file() else _play_briefly(Path(scratch), options))
        match_seconds = 20 if options.quick else 600
        for name, seconds in (("analyse", match_seconds), ("analyse_tenfold", 10 * match_seconds)):
            _write_repeated(frames, seconds, log := Path(scratch) / "repeated.log.gz")
            figures[f"{name}_seconds"], figures[f"{name}_memory_mb"] = in_fresh_process(_cpu_seconds_to_analyse, log)
    return figures


def _cpu_seconds_to_analyse(log: Path) -> float:
    """Analyse the log into every form of output. Return the CPU seconds of the whole process, with its start."""
    from lab.analysis import formats, html_report
    from lab.analysis.analyser import analyse_log

    report = analyse_log(log)
    formats.as_json(report)
    formats.as_csv([report])
    html_report.as_html([report])
    return time.process_time()


def _play_briefly(folder: Path, options: Options) -> Path:
    from lab.matches.match import play_match
    from team.settings.config import load_config

    left, right = (load_config(options.config, name=name).players() for name in ("Left", "Right"))
    play_match(left, right, 1 if options.quick else 9, options.seed, log := folder / "short.log.gz")
    return log


def _frames_in_play(log: Path) -> list[tuple[bytes, bytes]]:
    """Return the log's frames, from the last full one before the clock starts.

    Each is the line's text up to its time, and the compressed text after its time.
    """
    frames: list[tuple[bytes, bytes]] = []
    with gzip.open(log) as lines:
        for head, clock, rest in (_CLOCK.split(line, 1) for line in lines if _CLOCK.search(line)):
            if float(clock) == 0 and b"(RSG" in rest:
                frames.clear()
            frames.append((head, rest))
    if not frames:
        raise UserError(f"{log} is not a monitor log.")
    return [(head, gzip.compress(rest, 1)) for head, rest in frames]


def _write_repeated(frames: list[tuple[bytes, bytes]], seconds: int, path: Path) -> None:
    """Write a log that repeats the frames. A gzip file may be made of many, so only the clock is compressed anew."""
    with path.open("wb") as file:
        for line, (head, rest) in enumerate(islice(cycle(frames), seconds * _LINES_PER_SECOND)):
            file.write(gzip.compress(head + b"(time %g)" % (line / _LINES_PER_SECOND), 1) + rest)
