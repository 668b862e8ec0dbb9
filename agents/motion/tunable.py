"""What all motion files share, and how one marks the numbers that the optimiser may change."""

import math
from typing import Any, Literal

from pydantic import Field

from basics.documents import Model


class MotionFile(Model):
    version: Literal[1]
    made_by: tuple[str, ...] = ()  # the commands that wrote and tuned it, in order


def tunable(default: float, spread: float, low: float = -math.inf, high: float = math.inf) -> Any:
    """Declare a parameter from `low` to `high`, which the optimiser may change, at first by about `spread`."""
    bounds: dict[str, Any] = {key: value for key, value in (("ge", low), ("le", high)) if math.isfinite(value)}
    return Field(default, json_schema_extra={"spread": spread}, **bounds)
