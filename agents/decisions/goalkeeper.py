"""The goalkeeper's decision maker: cover the angle, and dive where a shot will pass. It clears a ball as the Hero."""

from agents.decisions.decision import Activity, Move
from agents.decisions.keep_out import zone_margin
from agents.decisions.moves import Place, take_place
from agents.intents import GoTo, Save
from agents.platform import Platform
from agents.situation import Situation
from soccer.play_modes import Phase
from strategy.goalkeeping import guarding_position, outside_circle, passing_point

_SHOOTING_PHASES = frozenset({Phase.PLAY_ON, Phase.GOAL_KICK})
_JUST_SEEN = 0.3  # s since the ball was seen
_SHOOTER_REACH = 6  # robot radii from the ball
_COMING_SPEED = 0.5  # m/s
_HOME_RANGE = 1.5  # times `hero.keeper_reach`; the goalkeeper leaves a ball that is further from our goal


class Goalkeeper:
    def __init__(self, platform: Platform) -> None:
        self._crossing = platform.crossing
        self._place = Place()

    def answer_shot(self, situation: Situation) -> Move | None:
        """Return None unless a shot is coming. Until it is time for a save, the goalkeeper steps across."""
        beliefs, field, settings = situation.beliefs, situation.field, situation.settings.keeper
        ball, pose = beliefs.ball, beliefs.pose
        if ball is None or ball.seen_age > _JUST_SEEN or ball.velocity.x >= 0:
            return None
        if situation.fallen or beliefs.game.phase not in _SHOOTING_PHASES:
            return None
        near_goal = self._crossing(ball, field.our_goal.x + settings.short_margin)
        if near_goal is None or abs(near_goal.y) > field.goal_half_width + settings.wide_margin:
            return None
        point = passing_point(pose, ball.position, ball.resting_place)
        if point is None:
            return None
        shot = self._crossing(ball, point.x)
        to_the_left = pose.to_local(point).y
        if shot is None or abs(to_the_left) > settings.dive_reach:
            return None
        if shot.seconds > settings.save_seconds:
            return Move(Activity.SAVE, GoTo(point, pose.heading), alert=True)
        if abs(to_the_left) < settings.block_reach:
            return Move(Activity.SAVE, Save.BLOCK, alert=True)
        return Move(Activity.SAVE, Save.DIVE_LEFT if to_the_left > 0 else Save.DIVE_RIGHT, alert=True)

    def decide(self, situation: Situation) -> Move:
        """Guard the goal."""
        ball, field, settings = situation.ball, situation.field, situation.settings.keeper
        target = self._place.follow(guarding_position(ball, field, settings.depth), settings.restlessness)
        if _must_keep_its_distance(situation):
            radius = situation.competition.rules.restart_distance + zone_margin(situation)
            target = outside_circle(target, ball, radius, situation.here, field)
        alert = ball.distance_to(field.our_goal) < settings.alert_within
        move = take_place(situation, target, Activity.GUARD, alert=alert)
        return move._replace(ready=True) if alert and _may_be_shot_at(situation) else move


def _may_be_shot_at(situation: Situation) -> bool:
    """Return whether the ball is coming this way, or an opponent is about to play it."""
    ball = situation.beliefs.ball
    if ball is None:
        return False
    reach = _SHOOTER_REACH * situation.abilities.radius
    has_shooter = any(track.position.distance_to(ball.position) < reach for track in situation.beliefs.opponents)
    return has_shooter or ball.velocity.x < -_COMING_SPEED


def must_stay_home(situation: Situation) -> bool:
    """Return whether a goalkeeper who is the Hero should leave the ball, and not its goal, to the opponents."""
    if _must_keep_its_distance(situation):
        return True
    far = situation.ball.distance_to(situation.field.our_goal) > _HOME_RANGE * situation.settings.hero.keeper_reach
    return far and bool(situation.beliefs.opponents) and not situation.beliefs.game.ours


def _must_keep_its_distance(situation: Situation) -> bool:
    return situation.competition.rules.removes_misplaced and situation.restrictions.clearance > 0
