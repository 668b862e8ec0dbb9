"""The foul of charging, which is walking into an opponent rather than to the ball. Times are in cycles."""

import math
from typing import NamedTuple

from arena.referee.areas import in_or_behind_area
from arena.referee.game import RULES, SECOND, Footballer, Game
from soccer.geometry import Point, wrap

assert RULES.charging is not None
_NEAR_BALL = RULES.charging.near_ball  # m; if neither robot is this near the ball, any fast one is charging
_MIN_SPEED = RULES.charging.speed  # m/s
_MIN_IMPACT_SPEED = 0.2  # m/s towards the opponent
_MIN_ANGLE_OFF_BALL = RULES.charging.angle_off_ball  # rad; a robot that heads nearer the ball is going for the ball
_MIN_DISTANCE_GAP = 0.05  # m by which the charger must be further from the ball than its victim
_MIN_ANGLE_GAP = math.radians(15)  # two robots that head at each other about equally have met head-on
_AT_BALL = 0.1  # m; a contact this near the ball is always fair
_BALL_IMMUNITY = 1 * SECOND  # after touching the ball
_FAIR_CONTACT_IMMUNITY = SECOND // 5  # after a contact that was judged fair
_SETTLING_TIME = 1 * SECOND  # after the referee moved a player, in which its contacts are not judged


class _Approach(NamedTuple):
    """How one of two colliding robots moves, going by its torso's mean velocity over three cycles."""

    speed: float
    ball_distance: float
    angle_off_ball: float  # between its velocity and the direction to the ball
    angle_off_opponent: float
    impact_speed: float  # the part of its speed that is towards the collision


def chargers(game: Game) -> list[Footballer]:
    """Return the players who commit the foul in this cycle. An immunity that is won now counts from the next cycle."""
    guilty = []
    fair = []
    inherited = []  # a victim takes over its charger's immunities
    for first, second, point in game.collisions:
        if first.side is second.side or not (_is_judged(game, first) and _is_judged(game, second)):
            continue
        one, other = _approach(game, first, second, point), _approach(game, second, first, point)
        pairs = ((first, second, one, other), (second, first, other, one))
        charges = [(player, victim) for player, victim, own, theirs in pairs if _charges(own, theirs)]
        for player, victim in charges:
            inherited.append((victim, _last_ball_immunity(game, player), player.discipline.last_fair_contact))
        if len(charges) != 1 or point.distance_to(game.ball.position) < _AT_BALL:
            fair += [first, second]
        elif not _is_immune(game, charges[0][0]):
            guilty.append(charges[0][0])
    for victim, ball_touch, fair_contact in inherited:
        victim.discipline.last_ball_touch = max(victim.discipline.last_ball_touch, ball_touch)
        victim.discipline.last_fair_contact = max(victim.discipline.last_fair_contact, fair_contact)
    for player in fair:
        player.discipline.last_fair_contact = game.time
    return guilty


def _is_judged(game: Game, player: Footballer) -> bool:
    """Return whether a player's contacts count: it stands, is not being sent off, and was not just moved."""
    discipline = player.discipline
    return (
        not discipline.not_standing
        and discipline.sent_off_for is None
        and game.time - player.last_moved >= _SETTLING_TIME
    )


def _approach(game: Game, player: Footballer, opponent: Footballer, contact: Point) -> _Approach:
    here, there = player.position, opponent.position
    velocity = Point(*(sum(axis) / len(axis) for axis in zip(*player.velocities, strict=True)))

    def angle_off(target: Point) -> float:
        return abs(wrap(math.atan2(velocity.y, velocity.x) - here.bearing_to(target)))

    ball, impact = game.ball.position, Point((contact.x + there.x) / 2, (contact.y + there.y) / 2)
    impact_speed = velocity.length * math.cos(angle_off(impact))
    return _Approach(velocity.length, here.distance_to(ball), angle_off(ball), angle_off(there), impact_speed)


def _charges(own: _Approach, other: _Approach) -> bool:
    return own.speed >= _MIN_SPEED and own.impact_speed >= _MIN_IMPACT_SPEED and _is_suspect(own, other)


def _is_suspect(own: _Approach, other: _Approach) -> bool:
    """Return whether the first of two robots is to blame for their collision, if it is fast enough."""
    if min(own.ball_distance, other.ball_distance) >= _NEAR_BALL:
        return True
    if _goes_for_opponent(own) or _goes_for_opponent(other):
        return _goes_for_opponent(own)
    from_behind = abs(own.angle_off_opponent - other.angle_off_opponent) > _MIN_ANGLE_GAP
    return own.ball_distance - other.ball_distance > _MIN_DISTANCE_GAP and (from_behind or other.speed < _MIN_SPEED)


def _goes_for_opponent(approach: _Approach) -> bool:
    off_ball = approach.angle_off_ball
    return approach.speed >= _MIN_SPEED and off_ball >= max(_MIN_ANGLE_OFF_BALL, approach.angle_off_opponent)


def _last_ball_immunity(game: Game, player: Footballer) -> int:
    """Return when the player last touched the ball. For a goalkeeper in its area, that is always now."""
    at_home = player.is_goalkeeper and in_or_behind_area(player.side, player.position)
    return game.time if at_home else player.discipline.last_ball_touch


def _is_immune(game: Game, player: Footballer) -> bool:
    since_fair_contact = game.time - player.discipline.last_fair_contact
    return game.time - _last_ball_immunity(game, player) < _BALL_IMMUNITY or since_fair_contact < _FAIR_CONTACT_IMMUNITY
