"""The rules while the ball is in play: the double touch, goals, goals that do not count, and the ball going out."""

from arena.referee import pass_mode, restarts
from arena.referee.areas import defenders_at, in_or_behind_area
from arena.referee.game import SECOND, Ball, Game
from soccer.field import CENTRE_CIRCLE_RADIUS, CYCLE, GOAL_DEPTH, GOAL_HALF_WIDTH, GOAL_HEIGHT, HALF_LENGTH
from soccer.play_modes import Phase, PlayMode, Side

_KICK_DURATION = SECOND // 10  # cycles; touches that are this close together count as one kick


def play_on(game: Game) -> None:
    pass_mode.follow_ball(game)
    if offenders := _double_touch(game):
        game.set_mode(PlayMode.of(Phase.FREE_KICK, offenders.other))
    elif is_in_goal(game.ball):
        _judge_goal(game, defenders_at(game.ball.position))
    elif restarts.is_on_field(game.ball.position):
        game.spot = game.ball.position
    elif game.last_touch:
        _ball_out(game, game.last_touch.player.side)


def lift_kick_off_ban(game: Game) -> None:
    """End the kick-off's ban on scoring if an opponent plays the ball, or anybody does outside the circle."""
    outside = game.ball.position.length > CENTRE_CIRCLE_RADIUS
    if any(outside or player.side is not game.kick_off_ban for player in game.touching_ball):
        game.kick_off_ban = None


def watch_shootout_keeper(game: Game) -> None:
    """Give the left team a goal if a robot of the right team has left its penalty area."""
    if any(not in_or_behind_area(Side.RIGHT, player.position) for player in game.team(Side.RIGHT)):
        award_goal(game, Side.LEFT)


def _double_touch(game: Game) -> Side | None:
    """Return the team whose player took the restart and has now played the ball again, or None.

    A second touch by anybody ends the restart's restrictions.
    """
    if game.kick is None or game.last_touch is None:
        return None
    first, latest = game.kick.touch, game.last_touch
    if latest.player is first.player and latest.time - first.time < _KICK_DURATION:
        return None
    game.kick = None
    return first.player.side if latest.player is first.player else None


def is_in_goal(ball: Ball) -> bool:
    """Return whether the ball's centre is in a goal, or passed through the mouth of one during this cycle."""
    depth = abs(ball.position.x) - HALF_LENGTH
    if depth < 0:
        return False
    if depth <= GOAL_DEPTH and abs(ball.position.y) < GOAL_HALF_WIDTH and ball.height < GOAL_HEIGHT:
        return True
    vx, vy, vz = ball.velocity
    if vx * ball.position.x <= 0 or depth > abs(vx) * CYCLE:
        return False
    seconds_ago = depth / abs(vx)
    return abs(ball.position.y - vy * seconds_ago) < GOAL_HALF_WIDTH and ball.height - vz * seconds_ago < GOAL_HEIGHT


def _judge_goal(game: Game, defenders: Side) -> None:
    """Award a goal for a ball that is in the net, or a restart if the goal does not count."""
    attackers = defenders.other
    kick = game.kick if restarts.is_contested(game) else None
    if game.kick_off_ban is attackers:
        restarts.award_goal_kick(game, defenders)
    elif kick and kick.touch.player.side is defenders:
        restarts.award_corner_kick(game, attackers)
    elif (kick and kick.indirect) or pass_mode.scoring_ban(game, attackers):
        restarts.award_goal_kick(game, defenders)
    else:
        award_goal(game, attackers)


def award_goal(game: Game, side: Side) -> None:
    game.score[side] += 1
    game.set_mode(PlayMode.of(Phase.GOAL, side))


def _ball_out(game: Game, last_touched_by: Side) -> None:
    if abs(game.ball.position.x) < HALF_LENGTH:
        restarts.award_kick_in(game, last_touched_by.other)
    elif defenders_at(game.ball.position) is last_touched_by:
        restarts.award_corner_kick(game, last_touched_by.other)
    else:
        restarts.award_goal_kick(game, last_touched_by.other)
