"""An image's tag: the pose from which it was taken, and how far that can be trusted."""

from dataclasses import dataclass
from enum import StrEnum

from lab.camera.pose import CameraPose

UNDETERMINED = 0.1  # m; with a larger standard deviation, the lines do not fix the position


class Status(StrEnum):
    """An image is `TAGGED` by its lines, or its pose is `KNOWN` from the user. All others are flagged, with no pose."""

    TAGGED = "tagged"
    KNOWN = "known"
    NO_LINES = "no lines"
    TOO_FEW_LINES = "too few lines"
    NO_FIT = "no fit"
    NO_START = "no start"
    UNUSABLE = "unusable"


@dataclass(frozen=True)
class Tag:
    status: Status
    pose: CameraPose | None = None  # None for a flagged image
    confidence: float = 0.0  # from 0 to 1
    uncertainty: float = 0.0  # m; the position's standard deviation along `weak_direction`, from the lines alone
    weak_direction: float = 0.0  # rad on the field, from 0 to pi; the direction in which the position is least sure
    note: str = ""
