"""How the referee moves players. A move only shifts a robot, so one that has fallen stays fallen."""

import heapq
import math

from arena.referee.areas import penalty_area
from arena.referee.game import RULES, Footballer, Game
from soccer.competition import CENTRE
from soccer.field import CENTRE_CIRCLE_RADIUS, GOAL_HALF_WIDTH, HALF_LENGTH, HALF_WIDTH
from soccer.geometry import Point
from soccer.play_modes import Side

PLAYER_RADIUS = 0.4  # m; the room that a robot needs, and also the height at which its torso is put down
FREE_KICK_DISTANCE = RULES.restart_distance
CLEARING_DISTANCE = 2.5  # m by which a player is set back from the ball or an area
_BALL_CLEARANCE = 1.0  # m; a player is put down at least this far from the ball
_MAX_TRIES = 100  # places that are tried for one player


def shift(game: Game, player: Footballer, target: Point) -> None:
    """Move `player` to exactly `target`."""
    player.position = target
    player.moved = True
    player.last_moved = game.time


def move(game: Game, player: Footballer, target: Point, avoid_ball: bool = True) -> None:
    """Shift `player` to `target`, or if that is unsafe to the nearest safe place beyond it."""
    shift(game, player, _safe_place(game, player, target, avoid_ball))


def clear_circle(game: Game, side: Side, spot: Point) -> None:
    """Set back those players of one team who are too near the ball's `spot`."""
    for player in game.team(side):
        if player.outline.distance_to(spot) <= FREE_KICK_DISTANCE:
            move(game, player, set_back(player, spot))


def set_back(player: Footballer, spot: Point) -> Point:
    """Return a place clear of `spot`: towards the player's own goal, or sideways if there is no room for that."""
    x = spot.x - player.side.sign * CLEARING_DISTANCE
    if x * player.side.sign >= -HALF_LENGTH:
        return Point(x, player.position.y)
    return Point(player.position.x, spot.y + (CLEARING_DISTANCE if spot.y < 0 else -CLEARING_DISTANCE))


def clear_penalty_area(game: Game, defenders: Side) -> None:
    """Keep the attackers out of the defenders' penalty area, as at a goal kick."""
    area = penalty_area(defenders)
    x = area.x_high + CLEARING_DISTANCE if defenders is Side.LEFT else area.x_low - CLEARING_DISTANCE
    for player in game.team(defenders.other):
        if player.outline.overlaps(area):
            move(game, player, Point(x, player.position.y))


def keep_in_own_halves(game: Game, kicking: Side | None = None) -> None:
    """Set back players who cross the halfway line. The `kicking` team has the whole centre circle."""
    for player in game.players:
        x_low, x_high, _, _ = player.extent
        crosses = player.position.x + x_high >= 0 if player.side is Side.LEFT else player.position.x + x_low <= 0
        if crosses and not (player.side is kicking and player.outline.reach_from_centre() < CENTRE_CIRCLE_RADIUS):
            move(game, player, set_back(player, CENTRE))
    if kicking:
        clear_circle(game, kicking.other, CENTRE)


def push_away(game: Game, side: Side, spot: Point, radius: float, margin: float = 0.0) -> None:
    """Move the team's players within `radius` of `spot` straight outwards."""
    for player in game.team(side):
        if player.position.distance_to(spot) < radius:
            move(game, player, spot.moved(spot.bearing_to(player.position), radius + margin), avoid_ball=False)


def place_beside_field(game: Game, player: Footballer) -> Point:
    """Return where a player is sent off to: a place of its own, beside the touchline far from the ball."""
    y = HALF_WIDTH + 0.5
    return Point(-player.side.sign * 0.6 * (7 - player.number), y if game.ball.position.y < 0 else -y)


def _safe_place(game: Game, player: Footballer, target: Point, avoid_ball: bool) -> Point:
    """Search a grid for a safe place, from `target` on and nearest to the player first.

    The search never steps back towards where the player was moved from. If it finds nothing, the answer is `target`.
    """
    origin = player.position
    x_steps, y_steps = _steps_away(target.x - origin.x), _steps_away(target.y - origin.y)
    waiting = [(0.0, 0, 0)]  # a heap of the distance, column and row of each place to try
    seen = {(0, 0)}

    def place(column: int, row: int) -> Point:
        return Point(target.x + column * PLAYER_RADIUS, target.y + row * PLAYER_RADIUS)

    for _ in range(_MAX_TRIES):
        _, column, row = heapq.heappop(waiting)
        if _is_safe(game, player, place(column, row), avoid_ball):
            return place(column, row)
        along = [(column + step, row) for step in x_steps if abs(place(column + step, row).x) <= HALF_LENGTH]
        for cell in [*along, *((column, row + step) for step in y_steps)]:
            if cell not in seen:
                seen.add(cell)
                heapq.heappush(waiting, (origin.distance_to(place(*cell)), *cell))
    return target


def _steps_away(offset: float) -> tuple[int, ...]:
    """Return the directions along one axis that lead on from a move by `offset`."""
    return (int(math.copysign(1, offset)),) if offset else (-1, 1)


def _is_safe(game: Game, player: Footballer, place: Point, avoid_ball: bool) -> bool:
    """Return whether a place is clear of the goals, the ball, other robots, and a full penalty area."""
    if abs(place.x) > HALF_LENGTH and abs(place.y) < GOAL_HALF_WIDTH + PLAYER_RADIUS:
        return False
    if avoid_ball and place.distance_to(game.ball.position) < _BALL_CLEARANCE:
        return False
    others = [other for other in game.players if other is not player]
    area = penalty_area(player.side)
    if not area.contains(player.position) and area.widened(PLAYER_RADIUS).contains(place):
        defenders = sum(other.side is player.side and area.contains(other.position) for other in others)
        if defenders >= RULES.max_defenders:
            return False
    return all(other.outline.distance_to(place) > PLAYER_RADIUS for other in others)
