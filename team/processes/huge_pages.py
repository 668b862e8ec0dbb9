"""Moves a process's memory into huge pages, on Linux.

A process that sleeps between two cycles wakes to a cold cache of addresses (the TLB). With fewer, larger pages it
misses that cache less often.
"""

import ctypes
import sys
from contextlib import suppress
from pathlib import Path

_HUGE_PAGE_BYTES = 2**21
_MADV_COLLAPSE = 25  # the advice to madvise(2) that merges pages; it exists from Linux 6.1 on


def gather_into_huge_pages() -> None:
    """Move the heap and the interpreter's objects into pages of 2 MiB. Where the system cannot, nothing happens."""
    if sys.platform != "linux":
        return
    with suppress(OSError, AttributeError):
        advise = ctypes.CDLL(None).madvise
        advise.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int]
        for span, rights, _, _, _, *name in map(bytes.split, Path("/proc/self/maps").read_bytes().splitlines()):
            if rights == b"rw-p" and name in ([], [b"[heap]"]):  # private, writable, and not a mapped file
                start, end = (int(address, 16) for address in span.split(b"-"))
                first_page = start + -start % _HUGE_PAGE_BYTES  # rounded up
                for page in range(first_page, end - _HUGE_PAGE_BYTES + 1, _HUGE_PAGE_BYTES):
                    advise(page, _HUGE_PAGE_BYTES, _MADV_COLLAPSE)
