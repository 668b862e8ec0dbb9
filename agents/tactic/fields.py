"""A tactic's own fields in the say message, and their packing into one number."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from agents.tactic.drawing import checked_number


@dataclass(frozen=True)
class SayField:
    """A number from `low` to `high`, sent to the nearest `step`. One outside that range is sent as the nearer end."""

    low: float
    high: float
    step: float = 1

    def __post_init__(self) -> None:
        if not (checked_number(self.low) < checked_number(self.high) and checked_number(self.step) > 0):
            raise ValueError(f"{self} needs a low below its high, and a step above 0")

    @property
    def steps(self) -> int:
        """The number of whole steps from `low` to `high`. The small addend makes up for rounding."""
        return math.floor((self.high - self.low) / self.step + 1e-9)

    @property
    def bits(self) -> int:
        return self.steps.bit_length()


def pack(fields: Mapping[str, SayField], values: Mapping[str, float]) -> int:
    """Pack the values into one number, with the first field in the lowest bits.

    Raises ValueError unless `values` has a number for exactly these fields.
    """
    if not isinstance(values, Mapping) or values.keys() != fields.keys():
        names = ", ".join(fields) or "there are none"
        raise ValueError(f"expected a number for each field of `says` ({names}), found {values!r}")
    packed = 0
    for name, field in reversed(list(fields.items())):
        within = min(max(checked_number(values[name]), field.low), field.high)
        steps_above_low = min(round((within - field.low) / field.step), field.steps)
        packed = packed << field.bits | steps_above_low
    return packed


def unpack(fields: Mapping[str, SayField], packed: int) -> dict[str, float]:
    """Undo `pack`. Whole numbers come back where `low` and `step` are whole."""
    values = {}
    for name, field in fields.items():
        packed, steps_above_low = divmod(packed, 1 << field.bits)
        values[name] = round(field.low + min(steps_above_low, field.steps) * field.step, 9)
    return values
