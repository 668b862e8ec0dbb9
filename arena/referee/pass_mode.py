"""Pass mode: a team gets a few seconds of room round the ball, and in return may not score for a while."""

import math

from arena.referee import placement
from arena.referee.game import RULES, Footballer, Game, Pass, cycles
from soccer.play_modes import Phase, PlayMode, Side

assert RULES.pass_mode is not None
ROOM = RULES.pass_mode.radius  # m that opponents must keep from the ball
DURATION = cycles(RULES.pass_mode.seconds)
_MAX_BALL_DISTANCE = RULES.pass_mode.reach
_MAX_BALL_SPEED = RULES.pass_mode.ball_speed
_RETRY_WAIT = cycles(RULES.pass_mode.retry_seconds)
_SCORING_BAN = cycles(RULES.pass_mode.ban_seconds)


def request(game: Game, player: Footballer) -> None:
    """Start pass mode if the conditions hold."""
    ball, last = game.ball.position, game.last_pass
    if (
        game.mode is PlayMode.PLAY_ON
        and not game.options.alternating_shootout
        and player.position.distance_to(ball) <= _MAX_BALL_DISTANCE
        and all(opponent.position.distance_to(ball) >= ROOM for opponent in game.team(player.side.other))
        and math.hypot(*game.ball.velocity) <= _MAX_BALL_SPEED
        and all(toucher.side is not player.side for toucher in game.touching_ball)
        and not (last and last.side is player.side and game.time - last.ended < _RETRY_WAIT)
    ):
        game.set_mode(PlayMode.of(Phase.PASS, player.side))


def await_pass(game: Game, side: Side) -> None:
    """Keep the opponents away from the ball, until it is touched or the time is up."""
    game.last_pass = Pass(side, game.ball.position, ended=game.time)
    if game.mode_time >= DURATION or (game.last_touch and game.last_touch.time >= game.mode_began):
        game.set_mode(PlayMode.PLAY_ON)
    else:
        placement.push_away(game, side.other, game.ball.position, ROOM, margin=0.1)


def scoring_ban(game: Game, side: Side) -> int:
    """Return for how many more cycles a goal of this team would not count."""
    last = game.last_pass
    if last is None or last.side is not side or last.ban_lifted:
        return 0
    return max(0, last.ended + _SCORING_BAN - game.time)


def follow_ball(game: Game) -> None:
    """Lift the ban once two of the team have touched the ball, and the latest did so after it left the circle."""
    last = game.last_pass
    if last is None or not scoring_ban(game, last.side):
        return
    last.ball_left_circle |= game.ball.position.distance_to(last.spot) >= ROOM
    if numbers := {player.number for player in game.touching_ball if player.side is last.side}:
        last.receivers |= numbers
        last.ban_lifted = last.ball_left_circle and len(last.receivers) > 1
