"""What is known of one image's pose."""

from dataclasses import dataclass
from enum import StrEnum

from lab.camera.pose import CameraPose

UNDETERMINED = 0.1  # metres of standard deviation


class Status(StrEnum):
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
    confidence: float = 0.0
    uncertainty: float = 0.0  # the standard deviation of the position along `weak_direction`, from the lines alone
    weak_direction: float = 0.0  # in the field, from 0 to pi
    note: str = ""
