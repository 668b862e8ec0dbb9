"""Receiving a long ball. A Hero who is there before the ball waits beside its path, with a run-up to its resting place.

A runner that goes at such a ball too early overruns it, or touches it while it is too fast to kick.
"""

import math

from agents.beliefs import Ball
from agents.decisions.decision import Move
from agents.intents import GoTo
from agents.situation import FRESH_TRACK, Situation
from soccer.geometry import Point, Pose, clamp, wrap
from soccer.play_modes import Phase

_LEAST_RUN_UP = 4.5  # robot radii behind the place where the ball will stop
_BESIDE_PATH = 2.5  # robot radii from the line along which the ball comes
_EITHER_WAY = math.radians(140)  # from the ball to their goal; beyond this, a player may turn over either shoulder


def waiting_place(situation: Situation, target: Point) -> Point | None:
    """Return where to wait for a ball that is then to go to `target`, or None if it is time to go for it."""
    ball = situation.beliefs.ball
    if ball is None or not _is_worth_waiting_for(ball, situation):
        return None
    radius = situation.abilities.radius
    rest = ball.resting_place
    path = Pose(rest.x, rest.y, ball.position.bearing_to(rest))
    behind = Pose(rest.x, rest.y, target.bearing_to(rest)).to_local(situation.here).x
    run_up = max(min(behind, situation.settings.passes.run_up), _LEAST_RUN_UP * radius)
    place = rest.moved(target.bearing_to(rest), run_up)
    ball_gets_there = path.to_local(place).x < 0
    return beside_path(place, path, _BESIDE_PATH * radius, situation.here) if ball_gets_there else place


def beside_path(place: Point, path: Pose, room: float, player: Point) -> Point:
    """Return `place`, moved to the `player`'s side of the ball's `path` if it is nearer to that line than `room`."""
    along, aside = path.to_local(place)
    if abs(aside) >= room:
        return place
    return path.to_field(Point(along, math.copysign(room, path.to_local(player).y)))


def side_on(situation: Situation, place: Point) -> float:
    """Return the heading for a player at `place` who expects a pass. It saves turning round once the ball is there.

    The body is turned from the ball towards their goal, as far as lets the head keep watching the ball.
    """
    ball = situation.beliefs.ball
    to_ball = place.bearing_to(situation.ball if ball is None else ball.position)
    turn = wrap(place.bearing_to(situation.field.their_goal) - to_ball)
    if abs(turn) > _EITHER_WAY:
        turn = math.copysign(turn, wrap(situation.beliefs.pose.heading - to_ball))
    most = math.radians(situation.settings.passes.side_on_deg)
    return wrap(to_ball + clamp(turn, -most, most))


def expect_pass(move: Move, situation: Situation) -> Move:
    """Return `move`, which takes up a place, with the player standing `side_on` there."""
    if not (isinstance(move.intent, GoTo) and situation.settings.passes.side_on_deg):
        return move
    return move._replace(intent=move.intent._replace(heading=side_on(situation, move.intent.target)))


def _is_worth_waiting_for(ball: Ball, situation: Situation) -> bool:
    """Tell whether the ball is coming up the field, will stop on it near this player, and cannot be caught before."""
    if situation.beliefs.game.phase is not Phase.PLAY_ON or ball.velocity.x <= 0:
        return False
    least_roll = situation.settings.passes.meet_within
    roll = ball.position.distance_to(ball.resting_place)
    if roll < least_roll or situation.here.distance_to(ball.resting_place) > roll:
        return False
    opponents = (track.position for track in situation.beliefs.opponents if track.age < FRESH_TRACK)
    is_chased = any(opponent.distance_to(ball.position) < least_roll for opponent in opponents)
    can_be_caught = is_chased and ball.velocity.length < situation.opponent_speed
    return not can_be_caught and situation.field.nearest_inside(ball.resting_place) == ball.resting_place
