"""`--record DIR`: every observation, written as it comes."""

import itertools
import json
from collections import defaultdict
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

import trio

from basics.errors import UserError
from team.observation.kinds import KINDS, Observation, to_json
from team.observation.stream import Stream
from team.recording import chunks

_PERIOD = 0.5
_CAPACITY = 50_000  # half a minute of play
_MAX_CHUNK_LINES = 2000


def create_recording(folder: Path) -> BinaryIO:
    """A new file in `folder`, named after the time. An earlier recording is never overwritten."""
    now = datetime.now()
    names = (f"{now:%Y-%m-%d_%H%M%S}{f'_{copy}' if copy else ''}{chunks.SUFFIX}" for copy in itertools.count())
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return next(folder / name for name in names if not (folder / name).exists()).open("xb", buffering=0)
    except OSError as error:
        raise UserError(f"Cannot record in {folder}: {error.strerror}.") from error


async def record(
    stream: Stream, file: BinaryIO, *, task_status: trio.TaskStatus[None] = trio.TASK_STATUS_IGNORED
) -> None:
    """Until cancelled, or until the disk fails. That ends the recording, and the match goes on."""
    stream.notify("info", "recording", str(file.name))
    reported = 0

    async def write(batch: list[Observation]) -> None:
        nonlocal reported
        if subscription.dropped > reported:
            reported = subscription.dropped
            stream.notify("warning", "recording has a gap", f"the disk is too slow; {reported} observations dropped")
        await trio.to_thread.run_sync(write_observations, file, batch, abandon_on_cancel=True)

    with stream.subscribe(*KINDS, capacity=_CAPACITY) as subscription:
        task_status.started()
        try:
            write_header(file)
            await subscription.feed(write, _PERIOD)
        except OSError as error:
            detail = f"cannot write {file.name}: {error.strerror}. What is written so far can be read."
            stream.notify("warning", "recording stopped", detail)


def write_header(file: BinaryIO) -> None:
    started = datetime.now().astimezone().isoformat(timespec="seconds")
    header = json.dumps({"kind": chunks.HEADER, "version": chunks.VERSION, "started": started})
    _write_all(file, chunks.pack(chunks.HEADER, 0.0, 0.0, [header.encode()]))


def write_observations(file: BinaryIO, observations: list[Observation]) -> None:
    by_kind: dict[str, list[Observation]] = defaultdict(list)
    for observation in observations:
        by_kind[observation.kind].append(observation)
    for kind, alike in by_kind.items():
        for first in range(0, len(alike), _MAX_CHUNK_LINES):
            batch = alike[first : first + _MAX_CHUNK_LINES]
            times = [observation.time for observation in batch]
            _write_all(file, chunks.pack(kind, min(times), max(times), list(map(to_json, batch))))


def _write_all(file: BinaryIO, data: bytes) -> None:
    while data:
        data = data[file.write(data) :]
