"""Fewer misses of the CPU's address cache, which a process that sleeps between two cycles pays for on every waking."""

import ctypes
import sys
from contextlib import suppress
from pathlib import Path

_HUGE = 2**21
_COLLAPSE = 25  # MADV_COLLAPSE, from Linux 6.1


def gather_into_huge_pages() -> None:
    """Move the heap and the interpreter's objects into pages of 2 MiB. Where the system cannot, nothing happens."""
    if sys.platform != "linux":
        return
    with suppress(OSError, AttributeError):
        advise = ctypes.CDLL(None).madvise
        advise.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int]
        for span, rights, _, _, _, *name in map(bytes.split, Path("/proc/self/maps").read_bytes().splitlines()):
            if rights == b"rw-p" and name in ([], [b"[heap]"]):
                start, end = (int(address, 16) for address in span.split(b"-"))
                for page in range(start + -start % _HUGE, end - _HUGE + 1, _HUGE):
                    advise(page, _HUGE, _COLLAPSE)
