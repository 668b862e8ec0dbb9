"""The fouls, none of which stops play. Times are in cycles.

incapable         A player stays down for too long, and is sent off beside the field.
illegal defence   Too many players are in their own penalty area, and one is put out of it.
touching          Three or more players are in contact, and one is moved away.
self-collision    A limb is inside its own robot, and is frozen for a moment.
charging          A player runs into an opponent, and is sent off. See `charging.py`.
"""

import math

from arena.referee import charging, placement
from arena.referee.areas import penalty_area
from arena.referee.game import LONG_AGO, RULES, SECOND, Discipline, Footballer, Game
from arena.referee.placement import PLAYER_RADIUS
from comms.monitor.snapshot import FoulKind
from soccer.field import GOAL_HALF_WIDTH, HALF_LENGTH, HALF_WIDTH
from soccer.geometry import Point
from soccer.play_modes import Side

_LYING_HEIGHT = 0.15  # m; a lower torso is lying
_STANDING_HEIGHT = 0.25  # m; a higher torso is standing
_MAX_LYING = 15 * SECOND  # a goalkeeper gets twice as long, of this and the next
_MAX_NOT_STANDING = 30 * SECOND
_MAX_GROUP = 2  # players who may be in contact with each other
_HOLD_TIME = SECOND // 2  # for which a player is held in the air before it is sent off
_FREEZE_TIME = 1 * SECOND  # for which a limb cannot move
_THAW_TIME = 2 * SECOND  # after that, in which the limb is not frozen again


def judge(game: Game) -> None:
    """Look for fouls in this cycle, and punish them."""
    for player in game.touching_ball:
        player.discipline.last_ball_touch = game.time
    for player in game.players:
        _count_time_on_ground(player)
        if player.colliding_limbs:
            _freeze_limbs(game, player)
    if game.collisions:
        for player in charging.chargers(game):
            player.discipline.sent_off_for = FoulKind.CHARGING
    if len(game.players) > _MAX_GROUP:
        _illegal_defence(game, Side.LEFT)
        _illegal_defence(game, Side.RIGHT)
        _touching(game)
    for player in game.players:
        if player.discipline.sent_off_for is not None:
            _send_off(game, player, player.discipline.sent_off_for)


def forgive(game: Game) -> None:
    """Clear all that has been counted against the players."""
    for player in game.players:
        player.discipline = Discipline()
        player.frozen_at.clear()


def frozen_limbs(game: Game, player: Footballer) -> list[int]:
    return [limb for limb, began in player.frozen_at.items() if 0 <= game.time - began < _FREEZE_TIME]


def _count_time_on_ground(player: Footballer) -> None:
    discipline = player.discipline
    if player.height >= _STANDING_HEIGHT:
        discipline.standing += 1
        discipline.lying = 0
        if discipline.standing > SECOND // 2:
            discipline.not_standing = 0
    elif abs(player.position.y) < HALF_WIDTH + 0.1:
        discipline.standing = 0
        discipline.not_standing += 1
        discipline.lying += player.height < _LYING_HEIGHT
        patience = 2 if player.is_goalkeeper else 1
        if discipline.lying > patience * _MAX_LYING or discipline.not_standing > patience * _MAX_NOT_STANDING:
            discipline.sent_off_for = FoulKind.INCAPABLE


def _freeze_limbs(game: Game, player: Footballer) -> None:
    limbs = [limb for limb in range(player.colliding_limbs.bit_length()) if player.colliding_limbs >> limb & 1]
    if thawed := [
        limb for limb in limbs if game.time - player.frozen_at.get(limb, LONG_AGO) >= _FREEZE_TIME + _THAW_TIME
    ]:
        player.frozen_at |= dict.fromkeys(thawed, game.time)
        game.record_foul(player, FoulKind.SELF_COLLISION)


def _illegal_defence(game: Game, side: Side) -> None:
    """Put out the players who enter a full penalty area.

    The goalkeeper may always enter. Then the player who is farthest from the goal makes room.
    """
    area = penalty_area(side)
    inside = []
    newcomers = []
    for player in game.team(side):
        was_inside = player.discipline.in_own_area
        player.discipline.in_own_area = area.contains(player.position) and player.discipline.sent_off_for is None
        if player.discipline.in_own_area:
            inside.append(player)
            if not was_inside:
                newcomers.append(player)
    if newcomers and len(inside) > RULES.max_defenders:
        goal = Point(-side.sign * HALF_LENGTH, 0.0)
        inside.sort(key=lambda each: (not each.is_goalkeeper, each in newcomers, each.position.distance_to(goal)))
        for player in inside[RULES.max_defenders :]:
            _penalise(game, player, FoulKind.ILLEGAL_DEFENCE, _beyond_nearest_edge(player))


def _beyond_nearest_edge(player: Footballer) -> Point:
    """Return the nearest place outside the player's penalty area that is not in the goal."""
    (x, y), edges = player.position, penalty_area(player.side).widened(PLAYER_RADIUS)
    exits = (Point(edges.x_low, y), Point(edges.x_high, y), Point(x, edges.y_low), Point(x, edges.y_high))
    x, y = min(exits, key=player.position.distance_to)
    beside_goal = GOAL_HALF_WIDTH + PLAYER_RADIUS + 0.001
    return Point(x, math.copysign(beside_goal, y) if abs(x) > HALF_LENGTH and abs(y) < beside_goal else y)


def _touching(game: Game) -> None:
    """Move players out of each group that is in contact, until the group is small enough."""
    groups = _groups(game)
    for group in groups:
        members = [player for player in group if player.discipline.sent_off_for is None]
        while len(members) > _MAX_GROUP:
            centre = Point(*(sum(axis) / len(members) for axis in zip(*(m.position for m in members), strict=True)))
            culprit = _one_too_many(game, members)
            members.remove(culprit)
            outwards = culprit.position.moved(centre.bearing_to(culprit.position), PLAYER_RADIUS)
            _penalise(game, culprit, FoulKind.TOUCHING, outwards)
    in_contact = {player for group in groups for player in group}
    for player in game.players:
        player.discipline.in_contact = player in in_contact


def _groups(game: Game) -> list[list[Footballer]]:
    """Return the groups of players that are joined by contacts."""
    groups: list[list[Footballer]] = []
    for first, second, _ in game.collisions:
        joined = [group for group in groups if first in group or second in group]
        members = dict.fromkeys([*(player for group in joined for player in group), first, second])
        groups = [*(group for group in groups if group not in joined), list(members)]
    return groups


def _one_too_many(game: Game, members: list[Footballer]) -> Footballer:
    """Choose whom to take out of a group: a newcomer, unless its team is outnumbered. Never a goalkeeper."""
    newcomer = game.random.choice([player for player in members if not player.discipline.in_contact] or members)
    mates = sum(player.side is newcomer.side for player in members)
    side = newcomer.side if 2 * mates >= len(members) else newcomer.side.other
    if side is newcomer.side and not newcomer.is_goalkeeper:
        return newcomer
    return game.random.choice([player for player in members if player.side is side and not player.is_goalkeeper])


def _send_off(game: Game, player: Footballer, kind: FoulKind) -> None:
    """Hold the player in the air for a moment, so that spectators see who it is; then put it beside the field."""
    player.discipline.held += 1
    if player.discipline.held <= _HOLD_TIME:
        game.record_foul(player, kind)
        player.height = 1.01 + 0.01 * player.discipline.held
        placement.shift(game, player, player.position)
    else:
        player.height = PLAYER_RADIUS
        _penalise(game, player, kind, placement.place_beside_field(game, player))


def _penalise(game: Game, player: Footballer, kind: FoulKind, target: Point) -> None:
    game.record_foul(player, kind)
    placement.move(game, player, target)
    player.discipline = Discipline()
