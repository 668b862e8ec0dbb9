"""Restarts: kick-offs, kick-ins, corner kicks, goal kicks, free kicks and the drop ball. Times are in cycles."""

import math

from arena.referee import placement
from arena.referee.areas import in_or_behind_area, outside_penalty_areas
from arena.referee.game import RULES, SECOND, Game, Kick, cycles
from soccer.competition import CENTRE
from soccer.field import BALL_RADIUS, HALF_LENGTH, HALF_WIDTH
from soccer.geometry import Point, clamp
from soccer.play_modes import Phase, PlayMode, Side

GOAL_PAUSE = cycles(RULES.goal_pause)
RESTART_PAUSE = cycles(RULES.restart_pause)
DROP_BALL_AFTER = cycles(RULES.restart_seconds)
_TAKER_DISTANCE = 0.5  # m from the ball's spot to which the team that takes the restart is pushed back
_INSIDE_TOUCH_LINE = HALF_WIDTH - BALL_RADIUS


def is_on_field(point: Point) -> bool:
    margin = BALL_RADIUS + 0.001
    return abs(point.x) < HALF_LENGTH + margin and abs(point.y) < HALF_WIDTH + margin


def is_contested(game: Game) -> bool:
    """Return whether the limits on scoring from a restart apply.

    They do not for one or two robots, who are only practising, nor for the taker of a penalty.
    """
    return len(game.players) > 2 and not game.is_shootout


def kick_off(game: Game, side: Side | None = None) -> None:
    """Give a kick-off to `side`. With no side, the teams take turns to open a half, and else a coin decides."""
    if side is None and game.kicked_off_in_half != game.half:
        side = game.next_half_kick_off
        game.next_half_kick_off = side.other
    game.kicked_off_in_half = game.half
    game.set_mode(PlayMode.of(Phase.KICK_OFF, side or game.random.choice(list(Side))))


def award_kick_in(game: Game, side: Side) -> None:
    game.spot = Point(game.spot.x, math.copysign(_INSIDE_TOUCH_LINE, game.spot.y))
    game.set_mode(PlayMode.of(Phase.KICK_IN, side))


def award_corner_kick(game: Game, side: Side) -> None:
    x, y = RULES.corner_spot
    game.spot = Point(side.sign * x, y if game.ball.position.y > 0 else -y)
    game.set_mode(PlayMode.of(Phase.CORNER_KICK, side))


def award_goal_kick(game: Game, side: Side) -> None:
    game.spot = Point(-side.sign * RULES.goal_kick_spot.x, RULES.goal_kick_spot.y)
    game.set_mode(PlayMode.of(Phase.GOAL_KICK, side))


def drop_ball(game: Game, spot: Point, height: float = BALL_RADIUS) -> None:
    """Put the ball down near `spot`, clear both teams away from it, and play on."""
    x, y = outside_penalty_areas(spot)
    game.place_ball(Point(x, clamp(y, -_INSIDE_TOUCH_LINE, _INSIDE_TOUCH_LINE)), height)
    for side in Side:
        placement.clear_circle(game, side, game.spot)
    game.kick = game.last_pass = None
    game.set_mode(PlayMode.PLAY_ON)


def before_kick_off(game: Game) -> None:
    if not game.players:
        return
    game.place_ball(CENTRE)
    placement.keep_in_own_halves(game)
    await_first_kick_off(game)


def await_first_kick_off(game: Game) -> None:
    game.waited += 1
    if game.options.kick_off_after is not None and game.waited > game.options.kick_off_after * SECOND:
        kick_off(game)


def after_goal(game: Game, scorers: Side) -> None:
    placement.keep_in_own_halves(game, scorers.other)
    if game.mode_time >= GOAL_PAUSE:
        game.place_ball(CENTRE)
        kick_off(game, scorers.other)


def await_kick_off(game: Game, side: Side) -> None:
    """Keep the teams in their halves until the ball is played, or dropped."""
    game.kick = game.last_pass = game.kick_off_ban = None
    placement.keep_in_own_halves(game, side)
    if game.mode_time > DROP_BALL_AFTER:
        drop_ball(game, game.ball.position)
    elif game.last_touch and game.last_touch.time > game.mode_began:
        if is_contested(game):
            game.kick = Kick(game.last_touch, Phase.KICK_OFF in RULES.indirect)
            game.kick_off_ban = game.last_touch.player.side
        game.set_mode(PlayMode.PLAY_ON)


def await_restart(game: Game, side: Side) -> None:
    """After a pause, hold the ball on its spot and the opponents away from it, until it is played or dropped."""
    if game.mode_time < RESTART_PAUSE:
        return
    phase, touch = game.mode.phase, game.last_touch
    game.kick = game.last_pass = None
    if phase in (Phase.FREE_KICK, Phase.DIRECT_FREE_KICK):
        game.spot = outside_penalty_areas(game.spot)
    if phase is Phase.GOAL_KICK:
        placement.clear_penalty_area(game, side)
    else:
        placement.clear_circle(game, side.other, game.spot)
    if game.mode_time > DROP_BALL_AFTER:
        drop_ball(game, game.spot)
    elif not (game.ball_placed and touch and touch.time > game.mode_began + RESTART_PAUSE + 1):
        _hold_ball(game, side)
    elif phase is not Phase.GOAL_KICK or _has_left_area(game, side):
        game.kick = Kick(touch, phase in RULES.indirect)
        game.set_mode(PlayMode.PLAY_ON)


def _hold_ball(game: Game, takers: Side) -> None:
    if not game.ball_placed:
        placement.push_away(game, takers, game.spot, _TAKER_DISTANCE)
        game.ball_placed = True
    game.place_ball(game.spot)


def _has_left_area(game: Game, side: Side) -> bool:
    return not (in_or_behind_area(side, game.ball.position) and is_on_field(game.ball.position))
