"""The numbers in motion files that a search may change, and their mapping to a vector."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from agents.motion.library import Motions
from basics.arrays import Floats

Place = tuple[str | int, ...]  # a motion's name, then the keys down to a number in its file


class Knob(NamedTuple):
    """One coordinate of the search. It starts from the value at the first place, and sets all of them."""

    places: tuple[Place, ...]
    spread: float
    low: float = -math.inf
    high: float = math.inf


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
        for key, spread in (("angles_deg", degrees), ("per_metre_deg", degrees / 8)):
            knobs += [Knob(((name, "frames", index, key, joint),), spread, -180, 180) for joint in frame.get(key, ())]
    return knobs


def tuned_names(knobs: Iterable[Knob]) -> list[str]:
    return sorted({str(place[0]) for knob in knobs for place in knob.places})


def apply(motions: Motions, knobs: Sequence[Knob], turns: Floats) -> tuple[Motions, float]:
    """`motions` with each knob turned by that many spreads, and by how much the bounds held them back, squared."""
    data = {name: motions.files[name].model_dump() for name in tuned_names(knobs)}
    excess = 0.0
    for knob, turn in zip(knobs, turns.tolist(), strict=True):
        wanted = _holder(data, knob.places[0])[knob.places[0][-1]] + turn * knob.spread
        value = min(max(wanted, knob.low), knob.high)
        excess += ((wanted - value) / knob.spread) ** 2
        for place in knob.places:
            _holder(data, place)[place[-1]] = float(f"{value:.5g}")
    return motions.replaced({name: motions.files[name].model_validate(data[name]) for name in data}), excess


def _holder(data: Any, place: Place) -> Any:
    for key in place[:-1]:
        data = data[key]
    return data
