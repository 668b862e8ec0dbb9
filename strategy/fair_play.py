"""Moves targets to where the referee has no reason to move or punish a player."""

import math
from collections.abc import Sequence

from soccer.field import CENTRE_CIRCLE_RADIUS, PENALTY_AREA_HALF_WIDTH
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.formations.formation import KEEPER_ROLE
from strategy.pitch import AREA_FRONT, OUR_GOAL, in_our_area, on_field

MARGIN = 0.4  # for the robot's own size, and for its error of position
HERO_ROOM = 1.1  # team-mates leave the Hero this much round the ball, so that no three robots touch
PASS_MODE_RADIUS = 1.0


def ball_clearance(phase: Phase, ours: bool) -> float:
    """How far from the ball the rules keep us now."""
    if ours or phase is Phase.PLAY_ON:
        return 0.0
    return PASS_MODE_RADIUS + MARGIN / 2 if phase is Phase.PASS else CENTRE_CIRCLE_RADIUS + MARGIN


def legal_place(target: Point, ball: Point, phase: Phase, ours: bool, room: float) -> Point:
    """`target`, moved as the play mode demands, and at least `room` from the ball."""
    target = away_from(on_field(target, 0.2), ball, max(room, ball_clearance(phase, ours)))
    if phase is Phase.KICK_OFF and target.x > -MARGIN:
        return away_from(Point(-MARGIN, target.y), ball, max(room, ball_clearance(phase, ours)))
    if phase is Phase.GOAL_KICK and not ours:
        mirrored = out_of_our_area(Point(-target.x, target.y))
        return Point(-mirrored.x, mirrored.y)
    return target


def away_from(target: Point, centre: Point, radius: float) -> Point:
    """The nearest point to `target` outside a circle. From the very centre, the way out is towards our goal."""
    distance = target.distance_to(centre)
    if distance >= radius:
        return target
    return centre.moved(centre.bearing_to(target if distance > 1e-6 else OUR_GOAL), radius)


def out_of_our_area(target: Point) -> Point:
    """The nearest point clear of our penalty area, by its front or a side."""
    if not in_our_area(target, MARGIN):
        return target
    front = Point(MARGIN - AREA_FRONT, target.y)
    side = Point(target.x, math.copysign(PENALTY_AREA_HALF_WIDTH + MARGIN, target.y))
    return min(front, side, key=target.distance_to)


def avoid_illegal_defence(targets: Sequence[Point], hero_role: int) -> list[Point]:
    """Three may be in our area: the goalkeeper, the Hero, and the deepest other role.

    The Hero does not follow its role's target. Another player does while the goalkeeper is Hero, and stays outside.
    """
    others = [role for role in range(len(targets)) if role not in (KEEPER_ROLE, hero_role)]
    allowed = KEEPER_ROLE, min(others, key=lambda role: targets[role].distance_to(OUR_GOAL))
    return [target if role in allowed else out_of_our_area(target) for role, target in enumerate(targets)]
