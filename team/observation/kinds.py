"""The kinds of observation. They hold plain data only, so a recorded one equals the live one.

`time` is the team's clock: simulated seconds since the first player joined. Unlike the server's clock and the game's,
it neither stops nor starts again. Positions are metres in the team's frame, except in `Scene`; angles are radians.
Recordings store these fields by name, so a new field needs a default, and none may change its meaning.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

import pydantic_core


@dataclass(frozen=True)
class Snapshot:
    """What one player believes and has decided, five times a second."""

    time: float
    number: int
    side: str
    game: dict[str, Any]  # time, phase, ours, our_score, their_score
    pose: list[Any]  # x, y, heading
    uncertainty: float | None
    posture: str
    ball: dict[str, Any] | None  # the fields of `agents.beliefs.Ball`
    teammates: list[Any]  # rows of number, x, y, fallen, age
    opponents: list[Any]
    particles: list[Any]  # a sample of them, in rows of x, y, heading
    decision: dict[str, Any]  # the fields of `Decision`; `move.intent` is tagged with a `kind`
    kind: Literal["snapshot"] = "snapshot"


@dataclass(frozen=True)
class Skeleton:
    """How one player holds its body, 25 times a second."""

    time: float
    number: int
    limbs: dict[str, list[Any]]  # by name, a line through points x, y, z in the frame on the ground under the torso
    kind: Literal["skeleton"] = "skeleton"


@dataclass(frozen=True)
class Traffic:
    """What one player heard in a percept, and said in answer. What it says is heard two cycles later."""

    time: float
    number: int
    server_time: float  # turns to speak go by this clock
    said: str | None
    heard: list[tuple[str, str, bool]]  # the speaker's team, the text, and whether it is the player's own echo
    kind: Literal["traffic"] = "traffic"


@dataclass(frozen=True)
class Health:
    """Twice a second for a player on the field, and once when it leaves. Counts are since the team started."""

    time: float
    number: int
    on_field: bool
    cycles: int
    missed: int  # cycles that got no answer of their own
    restarts: int
    dropped: int  # observations that its process could not hand over in time
    think_mean: float  # seconds from percept to answer, since the previous report
    think_worst: float
    kind: Literal["health"] = "health"


@dataclass(frozen=True)
class Notice:
    """An event for the log. `detail` may quote files and other people's text."""

    time: float
    level: Literal["info", "warning"]
    event: str
    detail: str = ""
    number: int | None = None
    cycle: int | None = None
    kind: Literal["notice"] = "notice"


@dataclass(frozen=True)
class Scene:
    """The truth from a monitor port, in the world frame: left defends negative x. No player ever gets it."""

    time: float
    game_time: float
    mode: str | None
    teams: tuple[str | None, str | None]  # left, right
    score: tuple[int, int]
    ball: list[Any]  # x, y, z
    robots: list[Any]  # rows of side, number, the torso's x, y, z and heading, and the z of its up axis
    kind: Literal["scene"] = "scene"


@dataclass(frozen=True)
class Exchange:
    """One answer with all that led to it, so that it can be replayed. Bytes are stored as Latin-1 text."""

    time: float
    number: int
    side: str
    seed: int
    generation: int  # of the configuration in force
    step: int  # counts this player's answers; 0 for a newly started player
    percepts: list[str]
    reply: str | None  # None if the player failed
    kind: Literal["exchange"] = "exchange"


@dataclass(frozen=True)
class Configuration:
    """The configuration at the start, and after each reload."""

    time: float
    generation: int
    name: str
    robot_types: dict[int, int]
    penalty_shootout: bool
    files: dict[str, str]  # text by relative path, with team.yaml first
    binary_files: dict[str, str] = field(default_factory=dict)  # in Base64
    kind: Literal["configuration"] = "configuration"


Observation: TypeAlias = Snapshot | Skeleton | Traffic | Health | Notice | Scene | Exchange | Configuration
KINDS: tuple[type[Observation], ...] = get_args(Observation)


def to_json(observations: Observation | list[Observation]) -> bytes:
    """An observation is an object with its field names. NaN and infinity become null."""
    return pydantic_core.to_json(observations, inf_nan_mode="null")
