"""What a drill file may say. Every place is in our frame: we attack positive x."""

import math
import re
from collections.abc import Iterator
from enum import StrEnum
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field

from basics.documents import MAX_BYTES, Model, error_at, parse_document
from basics.errors import printable
from basics.files import read_text
from soccer.competition import Competition
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode, Side

ROBOT_ROOM = 0.3  # metres between two robots, at least
BALL_ROOM = 0.1  # and between a robot's centre and the ball
RUN_OFF = 1.0  # metres beyond the lines, where a robot may still stand
_FASTEST_BALL = 30.0  # m/s

_RESTARTS = {
    Phase.KICK_OFF: "kick-off",
    Phase.KICK_IN: "kick-in",
    Phase.CORNER_KICK: "corner kick",
    Phase.GOAL_KICK: "goal kick",
    Phase.FREE_KICK: "free kick",
    Phase.DIRECT_FREE_KICK: "direct free kick",
}


class Success(StrEnum):
    GOAL = "goal"
    NO_GOAL_AGAINST = "no goal against"
    BALL_KEPT = "ball kept"
    BALL_IN_ZONE = "ball in a zone"


def _letters(value: object) -> str:
    return re.sub(r"[\s_-]", "", str(value).lower())


def _read_mode(value: object) -> PlayMode:
    """By the server's name, where we are the left team, or in words, like `their corner kick`."""
    for mode in PlayMode:
        if mode is PlayMode.PLAY_ON or mode.phase in _RESTARTS:
            words = f"{'our' if mode.side is Side.LEFT else 'their'} {_RESTARTS.get(mode.phase)}"
            if value is mode or _letters(value) in (_letters(mode.value), _letters(words) if mode.side else None):
                return mode
    raise ValueError(
        f"unknown mode '{printable(str(value), 40)}'. Use PlayOn, a server's name such as KickIn_Left (we are left),"
        f" or 'our' or 'their' with one of: {', '.join(_RESTARTS.values())}"
    )


def _read_success(value: object) -> Success:
    for success in Success:
        if _letters(value) in (_letters(success), _letters(success.name)):
            return success
    raise ValueError(f"expected one of: {', '.join(Success)}. Found '{printable(str(value), 40)}'")


def _numbers(form: str, *lengths: int) -> BeforeValidator:
    def check(value: Any) -> Any:
        if not isinstance(value, list | tuple) or len(value) not in lengths or any(isinstance(v, bool) for v in value):
            raise ValueError(f"expected {form}, found {printable(repr(value), 40)}")
        return value

    return BeforeValidator(check)


def _check_speed(velocity: tuple[float, ...]) -> tuple[float, ...]:
    if math.hypot(*velocity) > _FASTEST_BALL:
        raise ValueError(f"the ball may have up to {_FASTEST_BALL:g} m/s")
    return velocity


Place = Annotated[tuple[float, ...], _numbers("[x, y] or [x, y, heading in degrees]", 2, 3)]
Span = Annotated[tuple[float, ...], _numbers("[from, to]", 2), AfterValidator(lambda ends: tuple(sorted(ends)))]


class BallStart(Model):
    at: Annotated[tuple[float, ...], _numbers("[x, y]", 2)]
    velocity: Annotated[tuple[float, ...], _numbers("[x, y] or [x, y, up]", 2, 3), AfterValidator(_check_speed)] = ()


class Zone(Model):
    """A rectangle. Without `x` or `y` it reaches right across the field in that direction."""

    x: Span | None = None
    y: Span | None = None

    def holds(self, point: Point) -> bool:
        return all(not span or span[0] <= value <= span[1] for value, span in zip(point, (self.x, self.y), strict=True))


class DrillFile(Model):
    version: Literal[1] = 1
    platform: str | None = None  # the only one that it suits
    seconds: float = Field(default=15.0, gt=0, le=300)
    mode: Annotated[PlayMode, BeforeValidator(_read_mode)] = PlayMode.PLAY_ON
    ball: BallStart
    ours: dict[int, Place]
    theirs: dict[int, Place] = Field(default_factory=dict)
    jitter: float = Field(default=0.0, ge=0, le=10)
    success: Annotated[Success, BeforeValidator(_read_success)]
    zone: Zone | None = None

    def robots(self) -> Iterator[tuple[Side, int, tuple[float, ...]]]:
        """Side, number and place, in an order that does not depend on the file's."""
        for side, team in zip(Side, (self.ours, self.theirs), strict=True):
            yield from ((side, number, place) for number, place in sorted(team.items()))


class Drill(NamedTuple):
    name: str
    file: DrillFile


def load_drill(path: Path, competition: Competition) -> Drill:
    text = read_text(path, MAX_BYTES)
    file = parse_document(text, DrillFile, str(path))
    for keys, problem in _problems(file, competition):
        raise error_at(text, str(path), keys, problem)
    return Drill(path.stem, file)


def _problems(file: DrillFile, competition: Competition) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """What makes the drill impossible on this field, each with the keys that lead to it."""
    field, ball = competition.field, Point(*file.ball.at)
    size = f"its corners are at x = ±{field.half_length:g} and y = ±{field.half_width:g}"
    if file.platform and file.platform.lower() != competition.name:
        yield ("platform",), f"this drill is for {printable(file.platform, 40)}, but the team plays {competition.name}."
    if not file.ours:
        yield ("ours",), "needs at least one player."
    if field.nearest_inside(ball, -field.ball_radius) != ball:
        yield ("ball", "at"), f"the ball is off the field: {size}."
    if any(file.ball.velocity) and file.mode is not PlayMode.PLAY_ON:
        yield ("ball", "velocity"), "the ball lies still at a restart. Remove the velocity, or use mode PlayOn."
    places = {("ours" if side is Side.LEFT else "theirs", n): Point(*place[:2]) for side, n, place in file.robots()}
    for keys, place in places.items():
        if keys[1] not in competition.numbers:
            yield keys, f"shirt numbers run from 1 to {competition.team_size}."
        if field.nearest_inside(place, -RUN_OFF) != place:
            yield keys, f"this robot is off the field: {size}."
        if place.distance_to(ball) < BALL_ROOM:
            yield keys, f"this robot stands on the ball. Leave at least {BALL_ROOM:g} m."
    for (first, here), (second, there) in combinations(places.items(), 2):
        if here.distance_to(there) < ROBOT_ROOM - 1e-9:
            yield second, f"this robot is in the same place as {first[0]}.{first[1]}. Leave at least {ROBOT_ROOM:g} m."
    if file.success is Success.BALL_IN_ZONE and file.zone is None:
        yield ("success",), "needs a zone beside it, such as `zone: {x: [0, 15], y: [-5, 5]}`."
    elif file.zone and file.success is not Success.BALL_IN_ZONE:
        yield ("zone",), f"only `success: {Success.BALL_IN_ZONE}` has a zone."
    elif file.zone and file.zone.holds(ball):
        yield ("zone",), "the ball starts in it, so every trial would succeed at once."
