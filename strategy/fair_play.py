"""Moves targets to where the referee has no reason to move or punish a player."""

import math
from collections.abc import Sequence

from soccer.competition import Competition, Field, Rules
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.formations.formation import KEEPER_ROLE


def ball_clearance(rules: Rules, phase: Phase, ours: bool, margin: float) -> float:
    """Return the metres that we must keep from the ball, with a `margin` for a robot's size and its errors.

    `ours` tells whether the restart is ours.
    """
    if ours or phase is Phase.PLAY_ON or (phase is Phase.GOAL_KICK and not rules.goal_kick_is_free_kick):
        return 0.0
    if phase is Phase.PASS and rules.pass_mode:
        return rules.pass_mode.radius + margin / 2
    return rules.restart_distance + margin


def legal_place(
    target: Point, ball: Point, room: float, phase: Phase, ours: bool, field: Field, margin: float
) -> Point:
    """Return `target`, moved onto the field, at least `room` metres from the ball, and as the play mode demands."""
    target = _away_from(field.nearest_inside(target, margin / 2), ball, room, field)
    if phase is Phase.KICK_OFF and target.x > -margin:
        return _away_from(Point(-margin, target.y), ball, room, field)
    if phase is Phase.GOAL_KICK and not ours:
        # Their area is ours in the mirror.
        mirrored = _out_of_our_area(Point(-target.x, target.y), field, margin)
        return Point(-mirrored.x, mirrored.y)
    return target


def avoid_illegal_defence(
    targets: Sequence[Point], hero_role: int, competition: Competition, margin: float
) -> list[Point]:
    """Return the roles' `targets`, with those moved out of our area for which the rules leave no place in it.

    One place is kept for the goalkeeper and one for the Hero, and any others go to the roles nearest our goal. The
    target of the Hero's role is moved out too, since another player follows it while the goalkeeper is the Hero.
    """
    field = competition.field
    inside = [role for role, target in enumerate(targets) if role != KEEPER_ROLE and field.in_our_area(target, margin)]
    others = sorted(set(inside) - {hero_role}, key=lambda role: targets[role].distance_to(field.our_goal))
    spare_places = competition.rules.max_defenders - 2
    barred = set(inside) - set(others[:spare_places])
    return [
        _out_of_our_area(target, field, margin) if role in barred else target for role, target in enumerate(targets)
    ]


def _away_from(target: Point, centre: Point, radius: float, field: Field) -> Point:
    """Return the point nearest to `target` outside a circle. From its very centre, the way out is towards our goal."""
    distance = target.distance_to(centre)
    if distance >= radius:
        return target
    return centre.moved(centre.bearing_to(target if distance > 1e-6 else field.our_goal), radius)


def _out_of_our_area(target: Point, field: Field, margin: float) -> Point:
    """Return the point nearest to `target` that is `margin` metres in front of our area, or beside it."""
    if not field.in_our_area(target, margin):
        return target
    front = Point(field.area_depth - field.half_length + margin, target.y)
    side = Point(target.x, math.copysign(field.area_half_width + margin, target.y))
    return min(front, side, key=target.distance_to)
