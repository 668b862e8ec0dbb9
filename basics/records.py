"""Turns settings into a numpy record, so that a compiled kernel can read them by name."""

import math
from functools import cache

import numpy as np
from pydantic import BaseModel

from basics.arrays import Records


def as_record(*models: BaseModel) -> Records:
    """Return the float fields of the models as a structured array of one element.

    A key that ends in `_deg` loses that ending, and its value is converted to radians.
    """
    values = {
        name.removesuffix("_deg"): math.radians(value) if name.endswith("_deg") else value
        for model in models
        for name, value in vars(model).items()
        if isinstance(value, float)
    }
    return np.array([tuple(values.values())], record_type(*values))


@cache
def record_type(*names: str) -> np.dtype[np.void]:
    """Return the type of a record with a float for each name.

    The same names always give the same object. Otherwise numba would compare the type field by field in every call.
    """
    return np.dtype([(name, "f8") for name in names], align=True)
