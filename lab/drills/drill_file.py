"""What a drill file may say. Every place is in our frame: we attack positive x."""

import math
import re
from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from basics.documents import Model
from basics.errors import printable
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode, Side

FASTEST_BALL = 30.0  # m/s
HIGHEST_BALL = 20.0  # metres

PHASE_NAMES = {
    Phase.KICK_OFF: "kick-off",
    Phase.KICK_IN: "kick-in",
    Phase.CORNER_KICK: "corner kick",
    Phase.GOAL_KICK: "goal kick",
    Phase.FREE_KICK: "free kick",
    Phase.DIRECT_FREE_KICK: "direct free kick",
    Phase.PASS: "pass mode",
}


class Success(StrEnum):
    GOAL = "goal"
    NO_GOAL_AGAINST = "no goal against"
    BALL_KEPT = "ball kept"
    BALL_IN_ZONE = "ball in a zone"


def _letters(value: object) -> str:
    """Return the same text for `Kick-In`, `kick in` and `kick_in`."""
    return re.sub(r"[\s_-]", "", str(value).lower())


def mode_in_words(mode: PlayMode) -> str:
    """Return a mode as a drill may name it, such as `their corner kick`. We are the left team."""
    if mode.side is None:
        return mode.value
    return f"{'our' if mode.side is Side.LEFT else 'their'} {PHASE_NAMES[mode.phase]}"


def _read_mode(value: object) -> PlayMode:
    """Return the mode that is given by the server's name or in words."""
    for mode in PlayMode:
        can_start_a_drill = mode is PlayMode.PLAY_ON or mode.phase in PHASE_NAMES
        if can_start_a_drill and (value is mode or _letters(value) in map(_letters, (mode.value, mode_in_words(mode)))):
            return mode
    raise ValueError(
        f"unknown mode '{printable(str(value), 40)}'. Use PlayOn, a server's name such as KickIn_Left (we are left),"
        f" or 'our' or 'their' with one of: {', '.join(PHASE_NAMES.values())}"
    )


def _read_success(value: object) -> Success:
    for success in Success:
        if _letters(value) in (_letters(success), _letters(success.name)):
            return success
    raise ValueError(f"expected one of: {', '.join(Success)}. Found '{printable(str(value), 40)}'")


def _numbers(form: str, *lengths: int) -> BeforeValidator:
    """Return a check that a value is a list with one of `lengths`. Its message shows `form`."""

    def check(value: Any) -> Any:
        if not isinstance(value, list | tuple) or len(value) not in lengths or any(isinstance(v, bool) for v in value):
            raise ValueError(f"expected {form}, found {printable(repr(value), 40)}")
        return value

    return BeforeValidator(check)


def _check_speed(velocity: tuple[float, ...]) -> tuple[float, ...]:
    if math.hypot(*velocity) > FASTEST_BALL:
        raise ValueError(f"the ball may have up to {FASTEST_BALL:g} m/s")
    return velocity


Place = Annotated[tuple[float, ...], _numbers("[x, y] or [x, y, heading in degrees]", 2, 3)]
Span = Annotated[tuple[float, ...], _numbers("[from, to]", 2), AfterValidator(lambda ends: tuple(sorted(ends)))]


class BallStart(Model):
    at: Annotated[tuple[float, ...], _numbers("[x, y]", 2)]
    height: float = Field(default=0.0, ge=0, le=HIGHEST_BALL)  # of its centre; less than its radius is on the ground
    velocity: Annotated[tuple[float, ...], _numbers("[x, y] or [x, y, up]", 2, 3), AfterValidator(_check_speed)] = ()


class Zone(Model):
    """A rectangle. Without `x` or `y` it reaches right across the field in that direction."""

    x: Span | None = None
    y: Span | None = None

    def holds(self, point: Point) -> bool:
        return all(not span or span[0] <= value <= span[1] for value, span in zip(point, (self.x, self.y), strict=True))


class DrillFile(Model):
    version: Literal[1, 2] = 2  # version 2 added the ball's height and pass mode
    platform: Annotated[str, AfterValidator(str.lower)] | None = None  # the only one that the drill suits
    seconds: float = Field(default=15.0, gt=0, le=300)
    mode: Annotated[PlayMode, BeforeValidator(_read_mode)] = PlayMode.PLAY_ON
    ball: BallStart
    ours: dict[int, Place]
    theirs: dict[int, Place] = Field(default_factory=dict)
    jitter: float = Field(default=0.0, ge=0, le=10)  # metres
    success: Annotated[Success, BeforeValidator(_read_success)]
    zone: Zone | None = None

    def robots(self) -> Iterator[tuple[Side, int, tuple[float, ...]]]:
        """Yield each robot's side, number and place, in an order that does not depend on the file's."""
        for side, team in zip(Side, (self.ours, self.theirs), strict=True):
            yield from ((side, number, place) for number, place in sorted(team.items()))
