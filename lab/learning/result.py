"""What a training leaves behind."""

from pathlib import Path
from typing import NamedTuple


class Result(NamedTuple):
    network: Path
    curves: Path
    figures: dict[str, float]  # of the last round
