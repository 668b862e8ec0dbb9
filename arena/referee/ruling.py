"""The referee's work in one cycle, after the physics step."""

from arena.referee import fouls, open_play, pass_mode, restarts, shoot_out
from arena.referee.game import SECOND, Game, Touch
from soccer.play_modes import Phase, PlayMode


def rule(game: Game) -> None:
    """Run the clock, apply the rules of the current play mode to the ball, and judge fouls."""
    _run_clock(game)
    if game.touching_ball:
        game.last_touch = Touch(game.touching_ball[0], game.time)
        open_play.lift_kick_off_ban(game)
    if game.options.alternating_shootout:
        shoot_out.rule_on_ball(game)
    else:
        _rule_on_ball(game)
    if game.is_paused:
        fouls.forgive(game)
        return
    fouls.judge(game)
    if game.is_shootout and game.mode is not PlayMode.GAME_OVER:
        open_play.watch_shootout_keeper(game)


def _run_clock(game: Game) -> None:
    if game.mode is not PlayMode.BEFORE_KICK_OFF and game.mode is not PlayMode.GAME_OVER:
        game.time += 1
    if game.time >= game.half * game.options.half_seconds * SECOND and not game.options.alternating_shootout:
        game.set_mode(PlayMode.BEFORE_KICK_OFF if game.half == 1 else PlayMode.GAME_OVER)
        game.half = 2


def _rule_on_ball(game: Game) -> None:
    phase, side = game.mode.phase, game.mode.side
    if phase is Phase.PLAY_ON:
        open_play.play_on(game)
    elif phase is Phase.BEFORE_KICK_OFF:
        restarts.before_kick_off(game)
    elif side is None or phase is Phase.OFFSIDE:
        return
    elif phase is Phase.KICK_OFF:
        restarts.await_kick_off(game, side)
    elif phase is Phase.GOAL:
        restarts.after_goal(game, side)
    elif phase is Phase.PASS:
        pass_mode.await_pass(game, side)
        open_play.play_on(game)
    else:
        restarts.await_restart(game, side)
