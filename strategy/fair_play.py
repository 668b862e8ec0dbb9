"""Moves targets to where the referee has no reason to move or punish a player."""

import math
from collections.abc import Sequence

from soccer.competition import Competition, Field, Rules
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.formations.formation import KEEPER_ROLE


def ball_clearance(rules: Rules, phase: Phase, ours: bool, margin: float) -> float:
    """How far from the ball the rules keep us now. `margin` is for the robot's size and its error of position."""
    if ours or phase is Phase.PLAY_ON or (phase is Phase.GOAL_KICK and not rules.goal_kick_is_free_kick):
        return 0.0
    if phase is Phase.PASS and rules.pass_mode:
        return rules.pass_mode.radius + margin / 2
    return rules.restart_distance + margin


def legal_place(
    target: Point, ball: Point, room: float, phase: Phase, ours: bool, field: Field, margin: float
) -> Point:
    """`target`, moved as the play mode demands, and at least `room` from the ball."""
    target = _away_from(field.nearest_inside(target, margin / 2), ball, room, field)
    if phase is Phase.KICK_OFF and target.x > -margin:
        return _away_from(Point(-margin, target.y), ball, room, field)
    if phase is Phase.GOAL_KICK and not ours:
        mirrored = _out_of_our_area(Point(-target.x, target.y), field, margin)
        return Point(-mirrored.x, mirrored.y)
    return target


def avoid_illegal_defence(
    targets: Sequence[Point], hero_role: int, competition: Competition, margin: float
) -> list[Point]:
    """The places in our area go to the goalkeeper, the Hero, and then the deepest other roles.

    The Hero does not follow its role's target. Another player does while the goalkeeper is Hero, and stays outside.
    """
    field = competition.field
    inside = [role for role, target in enumerate(targets) if role != KEEPER_ROLE and field.in_our_area(target, margin)]
    others = sorted(set(inside) - {hero_role}, key=lambda role: targets[role].distance_to(field.our_goal))
    barred = set(inside) - set(others[: competition.rules.max_defenders - 2])
    return [
        _out_of_our_area(target, field, margin) if role in barred else target for role, target in enumerate(targets)
    ]


def _away_from(target: Point, centre: Point, radius: float, field: Field) -> Point:
    """The nearest point to `target` outside a circle. From the very centre, the way out is towards our goal."""
    distance = target.distance_to(centre)
    if distance >= radius:
        return target
    return centre.moved(centre.bearing_to(target if distance > 1e-6 else field.our_goal), radius)


def _out_of_our_area(target: Point, field: Field, margin: float) -> Point:
    """The nearest point clear of our area, by its front or a side."""
    if not field.in_our_area(target, margin):
        return target
    front = Point(field.area_depth - field.half_length + margin, target.y)
    side = Point(target.x, math.copysign(field.area_half_width + margin, target.y))
    return min(front, side, key=target.distance_to)
