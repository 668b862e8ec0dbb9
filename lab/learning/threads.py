"""Sharing a batch of robots among the cores. The result does not depend on how many there are."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

_MOST_DEFAULT_WORKERS = 8  # With more, the part of a step that runs in Python would keep them waiting.


def default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_WORKERS)


class Threads:
    """Runs jobs side by side. That gains time where they release the interpreter's lock, as kernels and PyTorch do."""

    def __init__(self, workers: int) -> None:
        self._pool = ThreadPoolExecutor(workers - 1) if workers > 1 else None

    def run(self, jobs: Sequence[Callable[[], object]]) -> None:
        """Do the first job in this thread and the others beside it, and return when all are done."""
        if self._pool is None:
            for job in jobs:
                job()
            return
        others = [self._pool.submit(job) for job in jobs[1:]]
        jobs[0]()
        for other in others:
            other.result()
