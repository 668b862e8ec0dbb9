"""The numbers in motion files that a search may change, and their mapping to a vector."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from pydantic import BaseModel

from agents.motion.tunable import MotionFile
from agents.nao.motion.keyframes import NAO_JOINTS
from agents.t1.motion import keyframes as t1_keyframes
from basics.arrays import Floats
from soccer import t1
from soccer.nao import robot_model

BEYOND_LIMIT_DEG = 20.0  # by which a frame may ask for more than a joint's limit, to get there sooner
_TYPE_WITH_TOES = 4  # of the NAO; it has every joint

Place = tuple[str | int, ...]  # a motion's name, then the keys down to a number in its file


class MotionSet(Protocol):
    """A robot's motions: the NAO's `Motions`, or the T1's `Skills`."""

    @property
    def files(self) -> Mapping[str, MotionFile]: ...

    def replaced(self, changes: Mapping[str, Any]) -> Self:
        """Return a copy with other files under these names."""


Motions = TypeVar("Motions", bound=MotionSet)


class Knob(NamedTuple):
    """One coordinate of the search. It starts from the value at the first place, and sets all of them."""

    places: tuple[Place, ...]
    spread: float  # the standard deviation of the first candidates, in the value's own unit
    low: float = -math.inf
    high: float = math.inf

    def turned(self, start: float, turn: float) -> tuple[float, float]:
        """Return the value `turn` spreads from `start`, and by how many spreads the bounds held it back, squared."""
        wanted = min(max(start, self.low), self.high) + turn * self.spread
        value = min(max(wanted, self.low), self.high)
        return float(f"{value:.5g}"), ((wanted - value) / self.spread) ** 2


def parameter_knobs(
    kind: type[BaseModel], owners: Sequence[Place], wanted: Callable[[str], bool] = lambda name: True
) -> list[Knob]:
    """Return a knob for each `tunable` field of `kind` whose name is wanted, shared by all `owners`."""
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


def keyframe_knobs(motions: MotionSet, name: str, degrees: float = 10.0, first_pose: bool = True) -> list[Knob]:
    """Return a knob for every time and every angle that the motion's frames name. `degrees` is an angle's spread.

    Without `first_pose`, the angles of the first frame stay as they are.
    """
    file = motions.files[name]
    is_t1 = isinstance(file, t1_keyframes.KeyframeFile)
    least_spread_seconds, spread_per_second = (0.02, 0.15) if is_t1 else (0.01, 0.12)
    angle_knob = _t1_angle_knob if is_t1 else _nao_angle_knob
    knobs = []
    for index, frame in enumerate(file.model_dump()["frames"]):
        place = (name, "frames", index)
        spread_seconds = least_spread_seconds + spread_per_second * frame["seconds"]
        knobs.append(Knob(((*place, "seconds"),), spread_seconds, low=0.02, high=5.0))
        if frame.get("slowing"):
            knobs.append(Knob(((*place, "slowing"),), spread=0.15, low=0.01, high=3.0))
        if index > 0 or first_pose:
            knobs += [angle_knob((*place, "angles_deg", joint), joint, degrees) for joint in frame["angles_deg"]]
        for joint in frame.get("per_metre_deg", ()):
            knobs.append(Knob(((*place, "per_metre_deg", joint),), spread=degrees / 8, low=-90, high=90))
    return knobs


def tuned_names(knobs: Iterable[Knob]) -> list[str]:
    """Return the names of the motions that the knobs change."""
    return sorted({str(place[0]) for knob in knobs for place in knob.places})


def apply(motions: Motions, knobs: Sequence[Knob], turns: Floats) -> tuple[Motions, float]:
    """Turn each knob by that many spreads. Return the new motions, and how far the bounds held them back, squared."""
    data = {name: motions.files[name].model_dump() for name in tuned_names(knobs)}
    excess = 0.0
    for knob, turn in zip(knobs, turns.tolist(), strict=True):
        first = knob.places[0]
        value, beyond = knob.turned(_holder(data, first)[first[-1]], turn)
        excess += beyond
        for place in knob.places:
            _holder(data, place)[place[-1]] = value
    return motions.replaced({name: motions.files[name].model_validate(data[name]) for name in data}), excess


def _nao_angle_knob(place: Place, joint_name: str, spread_deg: float) -> Knob:
    joint = NAO_JOINTS.joints[joint_name][0][0]
    low, high = (round(math.degrees(limit)) for limit in robot_model(_TYPE_WITH_TOES).limits[joint])
    return Knob((place,), spread_deg, low - BEYOND_LIMIT_DEG, high + BEYOND_LIMIT_DEG)


def _t1_angle_knob(place: Place, joint_name: str, spread_deg: float) -> Knob:
    """Return an angle's knob. Some of the T1's joints have little range, so the spread is at most a sixth of it."""
    joint = t1_keyframes.NAMES.joints[joint_name][0][0]
    low, high = math.degrees(t1.LOWER[joint]), math.degrees(t1.UPPER[joint])
    return Knob((place,), min(spread_deg, (high - low) / 6), low - BEYOND_LIMIT_DEG, high + BEYOND_LIMIT_DEG)


def _holder(data: Any, place: Place) -> Any:
    """Return the mapping that holds the number at `place`."""
    for key in place[:-1]:
        data = data[key]
    return data
