"""The goalkeeper's decision maker: cover the angle, and dive on the predicted crossing. It clears as the Hero."""

from agents.decisions.decision import Activity, Move
from agents.decisions.moves import Place, take_place
from agents.decisions.situation import Situation
from agents.intents import GoTo, Save
from agents.platform import Platform
from soccer.play_modes import Phase
from strategy.goalkeeping import guarding_position, passing_point

_SHOOTING_PHASES = frozenset({Phase.PLAY_ON, Phase.GOAL_KICK})
_FRESH = 0.3  # seconds since the ball was seen


class Goalkeeper:
    def __init__(self, platform: Platform) -> None:
        self._crossing = platform.crossing
        self._place = Place()

    def answer_shot(self, situation: Situation) -> Move | None:
        """None unless one is coming. Until it is time for a save, the goalkeeper steps across."""
        beliefs, field, settings = situation.beliefs, situation.field, situation.settings.keeper
        ball, pose = beliefs.ball, beliefs.pose
        if ball is None or ball.seen_age > _FRESH or situation.fallen or beliefs.game.phase not in _SHOOTING_PHASES:
            return None
        near_goal = self._crossing(ball, field.our_goal.x + settings.short_margin)
        if near_goal is None or ball.velocity.x >= 0 or abs(near_goal.y) > field.goal_half_width + settings.wide_margin:
            return None
        point = passing_point(pose, ball.position, ball.resting_place)
        shot = self._crossing(ball, point.x) if point else None
        if point is None or shot is None or abs(left := pose.to_local(point).y) > settings.dive_reach:
            return None
        if shot.seconds > settings.save_seconds:
            return Move(Activity.SAVE, GoTo(point, pose.heading), alert=True)
        dive = Save.DIVE_LEFT if left > 0 else Save.DIVE_RIGHT
        return Move(Activity.SAVE, Save.BLOCK if abs(left) < settings.block_reach else dive, alert=True)

    def decide(self, situation: Situation) -> Move:
        ball, field, settings = situation.ball, situation.field, situation.settings.keeper
        target = self._place.follow(guarding_position(ball, field, settings.depth), settings.restlessness)
        return take_place(
            situation, target, Activity.GUARD, alert=ball.distance_to(field.our_goal) < settings.alert_within
        )


def must_stay_home(situation: Situation) -> bool:
    """A goalkeeper who is Hero only for want of team-mates does not leave its goal to the opponents."""
    far = situation.ball.distance_to(situation.field.our_goal) > 1.5 * situation.settings.hero.keeper_reach
    return far and bool(situation.beliefs.opponents) and not situation.beliefs.game.ours
