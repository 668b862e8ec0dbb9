"""Dask workers: processes on this machine, or those of a running scheduler."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager

import dask.config
from distributed import Client, LocalCluster

from basics.errors import UserError

# Dask's watching of itself would take a tenth of a core from the work.
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.worker.memory.monitor-interval": "2s",
    "distributed.scheduler.work-stealing-interval": "1s",
}


@contextmanager
def cluster(workers: int | None = None, scheduler: str | None = None) -> Iterator[Client]:
    """Yield a client for `scheduler`, or else for `workers` local processes on loopback, by default one per core."""
    logging.getLogger("distributed").setLevel(logging.ERROR)
    if scheduler:
        try:
            client = Client(scheduler, timeout=10)
        except (OSError, ValueError) as error:
            raise UserError(f"No Dask scheduler answers at {scheduler}. Start one with `dask scheduler`.") from error
        with client:
            yield client
        return
    options = {
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},  # it listens even so, and warns if its port is taken
        "silence_logs": logging.ERROR,
    }
    count = workers or os.cpu_count()
    with dask.config.set(_QUIET), LocalCluster(n_workers=count, **options) as local, Client(local) as client:
        yield client
