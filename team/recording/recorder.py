"""`--record DIR`: every observation, written as it comes."""

import itertools
import json
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from operator import attrgetter
from pathlib import Path
from typing import Any, BinaryIO

import trio

from basics.errors import UserError
from soccer.competition import Competition
from soccer.competitions import SIMSPARK
from team.observation.chronicle import Chronicle
from team.observation.describe import unpacked
from team.observation.kinds import KINDS, Exchange, Observation, Snapshot, Whistle, to_json
from team.observation.stream import Stream
from team.recording import chunks
from team.recording.squeeze import squeeze

PERIOD = 0.8  # seconds between two writes, and so what a crash can cost
# Snapshots arrive in packed form, and are unpacked away from the players. They tell all that a whistle does.
RECORDED = frozenset(KINDS) - {Snapshot, Whistle}

_CAPACITY = 50_000  # observations that may wait to be written, which is half a minute of play
_MAX_CHUNK_LINES = 2000
_FINISHING_SECONDS = 0.3  # for the last write, so that a hung disk cannot hold up the exit


def create_recording(folder: Path) -> BinaryIO:
    """Open a new file in `folder`, named after the time. An earlier recording is never overwritten."""
    now = datetime.now()
    names = (f"{now:%Y-%m-%d_%H%M%S}{f'_{copy}' if copy else ''}{chunks.SUFFIX}" for copy in itertools.count())
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return next(folder / name for name in names if not (folder / name).exists()).open("xb", buffering=0)
    except OSError as error:
        raise UserError(f"Cannot record in {folder}: {error.strerror}.") from error


async def record(
    stream: Stream,
    file: BinaryIO,
    competition: Competition,
    *,
    task_status: trio.TaskStatus[None] = trio.TASK_STATUS_IGNORED,
) -> None:
    """Write the stream to `file` until cancelled. If writing fails, the recording ends and the match goes on."""
    stream.notify("info", "recording", str(file.name))
    chronicle = Chronicle(competition)
    drops_reported = 0
    whole = False  # something is written, and no write is under way or has failed
    await trio.to_thread.run_sync(squeeze, [b"0.0"], [0])  # so that its kernels are ready

    async def write(batch: list[Observation]) -> None:
        nonlocal drops_reported, whole
        if subscription.dropped > drops_reported:
            drops_reported = subscription.dropped
            detail = f"the disk is too slow; {drops_reported} observations dropped"
            stream.notify("warning", "recording has a gap", detail)
        whole = False
        await trio.to_thread.run_sync(write_batch, file, chronicle, batch, abandon_on_cancel=True)
        whole = True

    with stream.subscribe(*RECORDED, capacity=_CAPACITY) as subscription:
        task_status.started()
        try:
            write_header(file, competition)
            await subscription.feed(write, PERIOD)
        except Exception as error:
            cause = getattr(error, "strerror", repr(error))
            detail = f"cannot write {file.name}: {cause}. What is written so far can be read."
            stream.notify("warning", "recording stopped", detail)
        finally:
            if whole:
                await _finish(file, chronicle)


async def _finish(file: BinaryIO, chronicle: Chronicle) -> None:
    """Write the end of the story. Where that fails, the inspector finds the story again when it opens the file."""
    with trio.move_on_after(_FINISHING_SECONDS) as grace, suppress(OSError):
        grace.shield = True
        await trio.to_thread.run_sync(write_observations, file, chronicle.finish(), abandon_on_cancel=True)


def write_header(file: BinaryIO, competition: Competition = SIMSPARK) -> None:
    started = datetime.now().astimezone().isoformat(timespec="seconds")
    header = {"kind": chunks.HEADER, "version": chunks.VERSION, "started": started, "platform": competition.name}
    _write_all(file, chunks.pack(chunks.HEADER, 0.0, 0.0, [json.dumps(header).encode()]))


def write_batch(file: BinaryIO, chronicle: Chronicle, batch: list[Observation]) -> None:
    """Write the observations, and the incidents that the chronicle finds in them."""
    observations = list(map(unpacked, batch))
    write_observations(file, observations + chronicle.add(observations))


def write_observations(file: BinaryIO, observations: list[Observation]) -> None:
    by_kind: dict[str, list[Observation]] = defaultdict(list)
    for observation in observations:
        by_kind[observation.kind].append(observation)
    for kind, alike in by_kind.items():
        for first in range(0, len(alike), _MAX_CHUNK_LINES):
            batch = alike[first : first + _MAX_CHUNK_LINES]
            times = [observation.time for observation in batch]
            _write_all(file, chunks.pack(kind, min(times), max(times), _lines(batch)))


def _lines(alike: list[Any]) -> list[bytes]:
    """Return the lines of one chunk.

    Exchanges are packed into one line. Snapshots are sorted by player, so that gzip sees how alike they are.
    """
    first = alike[0]
    if isinstance(first, Exchange):
        packed = squeeze(list(map(to_json, alike)), [each.number for each in alike])
        return [to_json({"time": first.time, "packed": packed, "kind": "exchanges"})]
    return list(map(to_json, sorted(alike, key=attrgetter("number")) if isinstance(first, Snapshot) else alike))


def _write_all(file: BinaryIO, data: bytes) -> None:
    while data:
        data = data[file.write(data) :]
