"""The interface to all that differs between servers and robots. The rest of a player is the same on every platform.

bytes -> percept -> Beliefs -> (decisions and behaviours) -> motion request -> Action -> bytes
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from agents.beliefs import Ball, Beliefs, Crossing, Hearsay
from agents.motion.requests import Request
from agents.motion.status import MotionStatus, Posture
from agents.skills.senses import Senses
from basics.arrays import Floats
from comms.action import Action
from comms.percept import AnyPercept
from comms.say.message import Codec
from soccer.abilities import Abilities
from soccer.competition import Competition
from soccer.play_modes import Side


class Body(Protocol):
    """What any robot knows of its own body. Radians and seconds, in the torso's axes."""

    @property
    def joints(self) -> Floats: ...

    @property
    def gyro(self) -> Floats: ...

    @property
    def up(self) -> Floats:
        """The vertical: (0, 0, 1) when upright."""

    @property
    def posture(self) -> Posture: ...


class Robot(Protocol):
    """One player's body, world model and motions. It does no I/O."""

    @property
    def body(self) -> Body: ...

    @property
    def side(self) -> Side:
        """The side that the robot joined on, unless it has noticed that the server swapped the teams."""

    @property
    def abilities(self) -> Abilities: ...

    @property
    def running(self) -> bool: ...

    @property
    def between_steps(self) -> bool:
        """Whether the walk is moving, and reads its next request in this cycle."""

    @property
    def kicking_foot(self) -> int | None:
        """The foot that is meant to hit the ball now: 1 for the left, -1 for the right, 0 for either, or else None."""

    def perceive(self, percept: Any, hearsay: Sequence[Hearsay]) -> None:
        """Take in one percept, and what team-mates said in it. Call this for every percept."""

    def describe(self) -> Beliefs:
        """Return what is believed after the last percept."""

    def status(self) -> MotionStatus:
        """Return what the behaviours need to know of the motion that is going on."""

    def look(self, beliefs: Beliefs, watch_ball: bool) -> None:
        """Choose where to turn the head from now on."""

    def stand(self) -> None:
        """Drop whatever motion is running, since the robot is being beamed."""

    def move(self, request: Request) -> Floats:
        """Carry out the request for one cycle, and return this cycle's `Action.motors`."""

    def parts_for(self, request: Request) -> tuple[str, ...]:
        """Return which of `agents.skills.parts` would serve the request, the most fitting first."""

    def senses(self, request: Request) -> Senses:
        """Return what a user's own skill is told in this cycle, when it serves that request."""

    def reconfigure(self, settings: Any) -> None: ...


class DelayProbe(NamedTuple):
    """A test of whether the server applies commands at once. The robot's skills expect one cycle of delay."""

    command: bytes  # a small movement, as the answer to the robot's first percept
    has_moved: Callable[[Any], bool]  # whether a percept shows that movement


class Joining(NamedTuple):
    """How one robot gets onto the field."""

    greeting: bytes  # the first frame
    introduction: bytes | None  # the answer to the first percept; None where the greeting is the `init`
    confirmation: Callable[[Any], Side | None]  # our side, once a percept tells it
    causes_of_refusal: str
    seconds_to_appear: float = 0.0  # that a slow server may take to add a robot
    start_up_seconds: float = 0.0  # after it opens its port, in which a greeting would crash the server
    field_mistake: Callable[[Any], str | None] | None = None  # from the first percept; it completes "The server ..."
    delay_probe: DelayProbe | None = None  # None where the server always delays commands
    all_at_once: bool = False  # the server adds several robots as fast as one, so only the first joins by itself


class Platform(ABC):
    """A server and its robot. It has no state, so players can share it.

    Where a method takes settings or a percept, they are the platform's own kind.
    """

    competition: Competition
    title: str  # as in "the SimSpark server"
    default_port: int
    idle: bytes  # the answer that asks for nothing

    @abstractmethod
    def join(self, number: int, team_name: str, robot_type: int) -> Joining: ...

    @abstractmethod
    def decode(self, payload: bytes) -> AnyPercept: ...

    @abstractmethod
    def encode(self, action: Action, side: Side) -> bytes: ...

    @abstractmethod
    def freeze(self, robot_type: int) -> Action:
        """Return the action that keeps a robot still while it has no player."""

    @abstractmethod
    def codec(self, alphabet: str) -> Codec:
        """Return the codec for say messages. `alphabet` is from team.yaml, and a platform with no choice ignores it."""

    @abstractmethod
    def robot(self, number: int, side: Side, settings: Any, seed: int) -> Robot: ...

    @abstractmethod
    def abilities(self, settings: Any) -> Abilities: ...

    @abstractmethod
    def crossing(self, ball: Ball, x: float) -> Crossing | None:
        """Return when and where the ball will reach the line at `x`, or None if it stops short or moves away."""

    @abstractmethod
    def warm_ups(self, settings: Any) -> Sequence[Callable[[], object]]:
        """Return the calls that load or compile every kernel of a player, before it has one cycle to answer in.

        On a first run two cores share them, one from each end. So none needs another, and the longest comes first.
        """
