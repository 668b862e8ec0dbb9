"""Keeps Python's garbage collector out of the way of play."""

import gc

_OBJECTS_PER_COLLECTION = 20_000  # Python's own number is 700.


def collect_seldom() -> None:
    """Call this once all is loaded. Play makes many tuples and no reference cycles, so collecting finds little."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    gc.freeze()  # A full collection of all that is imported would take several cycles.
