"""A model's numbers as a record, which a kernel reads by name."""

import math
from functools import cache

import numpy as np
from pydantic import BaseModel

from basics.arrays import Records


def as_record(*models: BaseModel) -> Records:
    """A one-element structured array of the numbers. A key that ends in `_deg` loses that and turns to radians."""
    values = {
        name.removesuffix("_deg"): math.radians(value) if name.endswith("_deg") else value
        for model in models
        for name, value in vars(model).items()
        if isinstance(value, float)
    }
    return np.array([tuple(values.values())], record_type(*values))


@cache
def record_type(*names: str) -> np.dtype[np.void]:
    """Of floats. It is always the same object, or numba would compare it field by field in every call."""
    return np.dtype([(name, "f8") for name in names], align=True)
