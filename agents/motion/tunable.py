"""Motion parameters: numbers in a file, a record for the kernels, and a search space for the optimiser."""

import math
from functools import cache
from typing import Any, Literal

import numpy as np
from pydantic import Field

from basics.arrays import Records
from basics.documents import Model


class MotionFile(Model):
    version: Literal[1]
    made_by: tuple[str, ...] = ()  # the commands that wrote and tuned it, in order


def tunable(default: float, spread: float, low: float = -math.inf, high: float = math.inf) -> Any:
    """A parameter that the optimiser may change, at first by about `spread`."""
    bounds: dict[str, Any] = {key: value for key, value in (("ge", low), ("le", high)) if math.isfinite(value)}
    return Field(default, json_schema_extra={"spread": spread}, **bounds)


def as_record(parameters: Model) -> Records:
    """A one-element structured array of the numbers. A key that ends in `_deg` loses that and turns to radians."""
    values = {
        name.removesuffix("_deg"): math.radians(value) if name.endswith("_deg") else value
        for name, value in vars(parameters).items()
        if isinstance(value, float)
    }
    return np.array([tuple(values.values())], _record_type(tuple(values)))


@cache
def _record_type(names: tuple[str, ...]) -> np.dtype[np.void]:
    """Always the same object, or numba would compare it field by field in every call."""
    return np.dtype([(name, "f8") for name in names], align=True)
