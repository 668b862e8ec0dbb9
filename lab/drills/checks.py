"""What makes a drill impossible on a field, and where its trials will begin otherwise than the file says."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from basics.errors import printable
from lab.drills.drill_file import DrillFile, Success, mode_in_words
from lab.drills.starts import ROBOT_ROOM, RUN_OFF, places_clear_of_ball, referees_spot
from soccer.competition import Competition, Field
from soccer.geometry import Point
from soccer.play_modes import Phase, Side

_SAME_SPOT = 0.001  # metres
_MOVE_WORTH_A_WARNING = 0.5  # metres, of the ball to the referee's spot


class Remark(NamedTuple):
    keys: tuple[str | int, ...]  # that lead to the value in the file
    text: str


def problems(drill: DrillFile, competition: Competition) -> Iterator[Remark]:
    """Yield each reason why the drill cannot be played."""
    if drill.platform and drill.platform != competition.name:
        wanted = printable(drill.platform, 40)
        yield Remark(("platform",), f"this drill is for {wanted}, but the team plays {competition.name}.")
    if drill.mode.phase is Phase.PASS and competition.rules.pass_mode is None:
        yield Remark(("mode",), f"the rules on {competition.name} have no pass mode. Use PlayOn.")
    yield from _problems_of_ball(drill, competition.field)
    yield from _problems_of_robots(drill, competition)
    yield from _problems_of_zone(drill, competition)


def surprises(drill: DrillFile, competition: Competition) -> Iterator[Remark]:
    """Yield a remark on each thing that will not be where the file puts it."""
    ball = Point(*drill.ball.at)
    spot = referees_spot(ball, drill.mode, competition)
    if spot.distance_to(ball) > _MOVE_WORTH_A_WARNING:
        move = f"at {mode_in_words(drill.mode)} the ball lies at {_shown(spot)}, not at {_shown(ball)}"
        yield Remark(("ball", "at"), f"{move}. Use mode PlayOn to leave it where it is.")
    places = places_clear_of_ball(drill, competition)
    for side, number, place in drill.robots():
        keys = _keys_of(side, number)
        start = places[side, number]
        if start != place[:2]:
            yield Remark(keys, f"this robot would stand in the ball, so it starts at {_shown(start)}.")
        if drill.mode.phase is Phase.KICK_OFF and not _may_stand_at_kick_off(start, side, drill, competition.field):
            yield Remark(keys, "this robot may not stand here at a kick-off, so the referee will move it.")


def _problems_of_ball(drill: DrillFile, field: Field) -> Iterator[Remark]:
    ball = Point(*drill.ball.at)
    if field.nearest_inside(ball, -field.ball_radius) != ball:
        yield Remark(("ball", "at"), f"the ball is off the field: {_size_of(field)}.")
    if drill.mode.phase in (Phase.PLAY_ON, Phase.PASS):
        return
    for key, is_given in (("velocity", any(drill.ball.velocity)), ("height", drill.ball.height > field.ball_radius)):
        if is_given:
            yield Remark(("ball", key), f"the ball lies still at a restart. Remove the {key}, or use mode PlayOn.")


def _problems_of_robots(drill: DrillFile, competition: Competition) -> Iterator[Remark]:
    field = competition.field
    if not drill.ours:
        yield Remark(("ours",), "needs at least one player.")
    is_ball_lying = not any(drill.ball.velocity) and drill.ball.height <= field.ball_radius
    places = {_keys_of(side, number): Point(*place[:2]) for side, number, place in drill.robots()}
    for keys, place in places.items():
        if keys[1] not in competition.numbers:
            yield Remark(keys, f"shirt numbers run from 1 to {competition.team_size}.")
        if field.nearest_inside(place, -RUN_OFF) != place:
            yield Remark(keys, f"this robot is off the field: {_size_of(field)}.")
        if is_ball_lying and place.distance_to(Point(*drill.ball.at)) < _SAME_SPOT:
            yield Remark(keys, "this robot stands on the ball. Give it a place beside the ball.")
    for ((team, number), here), (keys, there) in combinations(places.items(), 2):
        if here.distance_to(there) < ROBOT_ROOM - 1e-9:
            yield Remark(keys, f"this robot is in the same place as {team}.{number}. Leave at least {ROBOT_ROOM:g} m.")


def _problems_of_zone(drill: DrillFile, competition: Competition) -> Iterator[Remark]:
    zone, field = drill.zone, competition.field
    if zone is None:
        if drill.success is Success.BALL_IN_ZONE:
            yield Remark(("success",), "needs a zone beside it, such as `zone: {x: [0, 15], y: [-5, 5]}`.")
        return
    if drill.success is not Success.BALL_IN_ZONE:
        yield Remark(("zone",), f"only `success: {Success.BALL_IN_ZONE}` has a zone.")
    for axis, span, line in (("x", zone.x, field.half_length), ("y", zone.y, field.half_width)):
        out_of_play = line + field.ball_radius
        if span and (span[0] >= out_of_play or span[1] <= -out_of_play):
            yield Remark(("zone", axis), f"the zone is off the field, so no trial could succeed: {_size_of(field)}.")
        if span and span[0] == span[1]:
            yield Remark(("zone", axis), "the zone has no width, so no trial could succeed.")
    if zone.holds(referees_spot(Point(*drill.ball.at), drill.mode, competition)):
        yield Remark(("zone",), "the ball starts in it, so every trial would succeed at once.")


def _may_stand_at_kick_off(place: Point, side: Side, drill: DrillFile, field: Field) -> bool:
    """Return whether the rules allow a player of that side at `place`.

    Each team is in its own half, and the centre circle belongs to the team that kicks off.
    """
    if place.length < field.circle_radius:
        return side is drill.mode.side
    return side.sign * place.x <= 0


def _keys_of(side: Side, number: int) -> tuple[str, int]:
    return "ours" if side is Side.LEFT else "theirs", number


def _size_of(field: Field) -> str:
    return f"its corners are at x = ±{field.half_length:g} and y = ±{field.half_width:g}"


def _shown(point: Point) -> str:
    return f"[{round(point.x, 2):g}, {round(point.y, 2):g}]"
