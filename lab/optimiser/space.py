"""The numbers in motion files that a search may change, and their mapping to a vector."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel

from agents.nao.motion.keyframes import NAO_JOINTS
from agents.nao.motion.library import Motions
from basics.arrays import Floats
from soccer.nao import robot_model

BEYOND = 20.0  # degrees past a limit that a frame may ask for, to get there sooner

Place = tuple[str | int, ...]  # a motion's name, then the keys down to a number in its file


class Knob(NamedTuple):
    """One coordinate of the search. It starts from the value at the first place, and sets all of them."""

    places: tuple[Place, ...]
    spread: float
    low: float = -math.inf
    high: float = math.inf

    def turned(self, start: float, turn: float) -> tuple[float, float]:
        """The value `turn` spreads from `start`, and by how many spreads the bounds held it back, squared."""
        wanted = min(max(start, self.low), self.high) + turn * self.spread
        value = min(max(wanted, self.low), self.high)
        return float(f"{value:.5g}"), ((wanted - value) / self.spread) ** 2


def parameter_knobs(
    kind: type[BaseModel], owners: Sequence[Place], wanted: Callable[[str], bool] = lambda name: True
) -> list[Knob]:
    """A knob for each `tunable` field of `kind` whose name is wanted, shared by all `owners`."""
    schema = kind.model_json_schema()["properties"]
    return [
        Knob(
            tuple((*owner, name) for owner in owners),
            field["spread"],
            field.get("minimum", -math.inf),
            field.get("maximum", math.inf),
        )
        for name, field in schema.items()
        if "spread" in field and wanted(name)
    ]


def keyframe_knobs(motions: Motions, name: str, degrees: float = 10.0) -> list[Knob]:
    """Every time and every angle that the file names."""
    knobs = []
    for index, frame in enumerate(motions.files[name].model_dump()["frames"]):
        knobs.append(Knob(((name, "frames", index, "seconds"),), 0.01 + 0.12 * frame["seconds"], 0.02, 5.0))
        if frame.get("slowing"):
            knobs.append(Knob(((name, "frames", index, "slowing"),), 0.15, 0.01, 3.0))
        for joint in frame["angles_deg"]:
            low, high = np.degrees(robot_model(4).limits[NAO_JOINTS.joints[joint][0][0]]).round().tolist()
            knobs.append(Knob(((name, "frames", index, "angles_deg", joint),), degrees, low - BEYOND, high + BEYOND))
        for joint in frame.get("per_metre_deg", ()):
            knobs.append(Knob(((name, "frames", index, "per_metre_deg", joint),), degrees / 8, -90, 90))
    return knobs


def tuned_names(knobs: Iterable[Knob]) -> list[str]:
    return sorted({str(place[0]) for knob in knobs for place in knob.places})


def apply(motions: Motions, knobs: Sequence[Knob], turns: Floats) -> tuple[Motions, float]:
    """`motions` with each knob turned by that many spreads, and by how much the bounds held them back, squared."""
    data = {name: motions.files[name].model_dump() for name in tuned_names(knobs)}
    excess = 0.0
    for knob, turn in zip(knobs, turns.tolist(), strict=True):
        value, beyond = knob.turned(_holder(data, knob.places[0])[knob.places[0][-1]], turn)
        excess += beyond
        for place in knob.places:
            _holder(data, place)[place[-1]] = value
    return motions.replaced({name: motions.files[name].model_validate(data[name]) for name in data}), excess


def _holder(data: Any, place: Place) -> Any:
    for key in place[:-1]:
        data = data[key]
    return data
