"""Exact copies among trials or games. Statistics take their samples to be independent, and copies are not."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Sample = TypeVar("Sample")


def without_copies(samples: Iterable[Sample], fingerprint_of: Callable[[Sample], str | None]) -> list[Sample]:
    """Return the first sample with each fingerprint, and all the samples that have none."""
    seen = set()
    kept = []
    for sample in samples:
        fingerprint = fingerprint_of(sample)
        if not fingerprint or fingerprint not in seen:
            seen.add(fingerprint)
            kept.append(sample)
    return kept
