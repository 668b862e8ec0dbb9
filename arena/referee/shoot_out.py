"""The shoot-out of servers after 0.7.3, in which the teams take turns.

Their source is not at hand, so these rules are inferred. docs/arena.md says which come from where.
"""

from arena.referee import open_play, restarts
from arena.referee.areas import defenders_at, in_or_behind_area
from arena.referee.game import Game, Shot, cycles
from soccer.competition import CENTRE
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode, Side

BALL_AHEAD = 6.0  # m from the centre spot towards the goal
SHOT_TIME = cycles(25.0)  # the longest that one shot may take
SHOTS_EACH = 5  # after which a pair of shots with one goal decides
MOST_SHOTS_EACH = 15  # after which it is a draw


def rule_on_ball(game: Game) -> None:
    phase, side = game.mode.phase, game.mode.side
    if game.is_paused:
        _between_shots(game)
    elif phase is Phase.KICK_OFF and side and not game.ball_placed:
        game.place_ball(Point(side.sign * BALL_AHEAD, 0.0))
        game.ball_placed = True
        game.shots.append(Shot(side, game.time))
    elif game.shots and phase is not Phase.GAME_OVER:
        _watch_shot(game, game.shots[-1])


def _between_shots(game: Game) -> None:
    if game.mode is PlayMode.BEFORE_KICK_OFF:
        game.place_ball(CENTRE)
    if not game.shots:
        if game.players:
            restarts.await_first_kick_off(game)
        return
    game.waited += 1
    if game.waited >= restarts.GOAL_PAUSE:
        game.set_mode(PlayMode.GAME_OVER if _is_over(game) else PlayMode.of(Phase.KICK_OFF, game.shots[-1].side.other))


def _watch_shot(game: Game, shot: Shot) -> None:
    defenders, ball = shot.side.other, game.ball
    if (open_play.is_in_goal(ball) and defenders_at(ball.position) is defenders) or _has_offended(game, defenders):
        open_play.award_goal(game, shot.side)
    elif not restarts.is_on_field(ball.position) or game.time - shot.began >= SHOT_TIME:
        game.set_mode(PlayMode.BEFORE_KICK_OFF)
    elif game.touching_ball:
        game.set_mode(PlayMode.PLAY_ON)


def _has_offended(game: Game, defenders: Side) -> bool:
    """Return whether the defenders' goalkeeper has left its area, or their own taker has touched the ball."""
    return any(
        not in_or_behind_area(defenders, player.position) if player.is_goalkeeper else player in game.touching_ball
        for player in game.team(defenders)
    )


def _is_over(game: Game) -> bool:
    """Return whether one team can no longer be caught up with, or all shots have been taken."""
    taken = {side: sum(shot.side is side for shot in game.shots) for side in Side}
    due = max(SHOTS_EACH, *taken.values())
    out_of_reach = any(game.score[side] > game.score[side.other] + due - taken[side.other] for side in Side)
    return out_of_reach or min(taken.values()) >= MOST_SHOTS_EACH
