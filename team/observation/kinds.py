"""The kinds of observation. They hold plain data only, so a recorded one equals the live one.

`time` is the team's clock: simulated seconds since the first player joined. Unlike the server's clock and the game's,
it neither stops nor starts again. Positions are metres in the team's frame, except where a kind says otherwise.
Recordings store these fields by name, so a new field needs a default, and none may change its meaning.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

import msgspec


@dataclass(frozen=True)
class Snapshot:
    """What one player believes and has decided: five times a second, and whenever it changes its mind on the ball."""

    time: float
    number: int
    side: str
    game: dict[str, Any]  # time, phase, ours, our_score, their_score
    pose: list[Any]  # x, y, and the heading in radians
    uncertainty: float | None  # of the pose, in metres
    posture: str
    ball: dict[str, Any] | None  # the fields of `agents.beliefs.Ball`
    teammates: list[Any]  # rows of number, x, y, fallen, age
    opponents: list[Any]
    particles: list[Any]  # a sample of them, in rows of x, y, heading
    decision: dict[str, Any]  # the fields of `Decision`; `move.intent` is tagged with a `kind`
    kick_began: float | None = None  # the time of the snapshot with whose decision the kick under way was begun
    lining_up: bool = False  # it wants to kick, but no foot is on its way to the ball yet
    kick: str | None = None  # the motion that it has asked for, in words, such as "long strike"
    kind: Literal["snapshot"] = "snapshot"


@dataclass(frozen=True)
class PackedSnapshot:
    """A `Snapshot` in a form that costs its player next to nothing. `describe.unpacked` makes one of it."""

    time: float
    number: int
    side: str
    values: bytes
    kind: Literal["packed_snapshot"] = "packed_snapshot"


@dataclass(frozen=True)
class Whistle:
    """A change of the play mode or the score, as one player hears it. A `Snapshot` tells the same, at a higher cost."""

    time: float
    number: int
    side: str
    game: dict[str, Any]  # as in a `Snapshot`
    kind: Literal["whistle"] = "whistle"


@dataclass(frozen=True)
class Skeleton:
    """How one player holds its body by its own senses, 12.5 times a second."""

    time: float
    number: int
    robot_type: int = 0
    stance: str = ""  # see `stance`
    limbs: dict[str, list[Any]] | None = None  # in its place in version 1: by name, a line through points x, y, z
    kind: Literal["skeleton"] = "skeleton"


@dataclass  # not frozen, since the team makes 275 a second and that is much quicker
class Traffic:
    """What one player heard in a percept, and said in answer. What it says is heard a little later."""

    time: float
    number: int
    server_time: float  # turns to speak go by this clock
    said: str | None
    heard: list[tuple[str, str, bool]]  # the speaker's team, the text, and whether it is the player's own echo
    changed: dict[str, Any] | None = None  # what it has just taken up from team-mates: hero, role, ball or pass
    fields: dict[str, float] | None = None  # what its tactic has put into `said`, by name
    kind: Literal["traffic"] = "traffic"


@dataclass(frozen=True)
class Health:
    """How well one player keeps up. It tells that twice a second, and once more when it leaves the field.

    The counts run from the start of the team.
    """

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
    bodies: list[tuple[int, str]] = field(default_factory=list)  # each of those robots' type and stance
    fouls: list[tuple[int, int, str, int]] = field(default_factory=list)  # since the last scene: serial, kind, shirt
    half: int = 1
    limbs: list[tuple[int, list[int]]] = field(default_factory=list)  # see `scenes.SceneMaker`
    kind: Literal["scene"] = "scene"


@dataclass(frozen=True)
class Incident:
    """Something that a spectator would remember. Its place is in the world frame."""

    time: float
    what: str  # goal, shot, pass, kick, foul, fall or hero
    side: str  # of a goal, the team that it counts for
    number: int | None
    text: str  # it quotes the teams' names
    place: list[float] | None = None
    detail: str = ""  # as the kind of a foul, or the rule by which a player goes for the ball
    kind: Literal["incident"] = "incident"


@dataclass(frozen=True)
class Touch:
    """A touch of the ball, with the decision that led to it and what came of it. Places are in the world frame."""

    time: float
    side: str
    number: int
    place: list[float]
    speed: float  # of the ball after it, in m/s
    end: list[float]  # how far the ball got
    ending: str  # what stopped it there: touch, goal, stoppage, or unknown
    next_by: tuple[str, int] | None  # the side and the number of the robot that touched it there
    cause: str  # see `touches.TouchCause`
    decided_at: float | None = None  # the time of its player's snapshot that holds the decision
    meant: list[float] | None = None  # where that decision wanted the ball
    kick: str | None = None  # the motion with which the player carried it out, as in a `Snapshot`
    kind: Literal["touch"] = "touch"


@dataclass(frozen=True)
class End:
    """The story is complete: no incident or touch is still waiting for its outcome."""

    time: float
    kind: Literal["end"] = "end"


@dataclass(frozen=True)
class Clock:
    """The game's clock, whenever it starts, stops or is set."""

    time: float
    game_time: float
    running: bool
    kind: Literal["clock"] = "clock"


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
    platform: str = "simspark"
    kind: Literal["configuration"] = "configuration"


Observation: TypeAlias = (
    Snapshot
    | PackedSnapshot
    | Whistle
    | Skeleton
    | Traffic
    | Health
    | Notice
    | Scene
    | Incident
    | Touch
    | End
    | Clock
    | Exchange
    | Configuration
)
KINDS: tuple[type[Observation], ...] = get_args(Observation)


def to_json(observations: object) -> bytes:
    """Encode observations as JSON objects with their field names. NaN and infinity become null."""
    return msgspec.json.encode(observations)
