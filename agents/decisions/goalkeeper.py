"""The goalkeeper's decision maker: cover the angle, and dive on the predicted crossing. It clears as the Hero."""

from agents.beliefs import Beliefs
from agents.decisions.decision import Activity, Move
from agents.decisions.situation import Situation, walk_to
from agents.intents import GoTo, Save
from agents.nao.world.ball_physics import crossing
from soccer.field import GOAL_HALF_WIDTH
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.goalkeeping import guarding_position, passing_point
from strategy.navigation.navigator import Navigator
from strategy.pitch import OUR_GOAL

BLOCK_REACH = 0.3  # to either side, without diving
DIVE_REACH = 1.3  # beyond this a dive only leaves the goal empty
SAVE_SECONDS = 1.0  # a save starts this long before the ball comes; until then the prediction improves
SHORT_MARGIN = 0.2  # a shot that seems to miss by less than these is saved all the same
WIDE_MARGIN = 0.4
RESTLESSNESS = 0.08

_SHOOTING_PHASES = frozenset({Phase.PLAY_ON, Phase.GOAL_KICK})


class Goalkeeper:
    def __init__(self, navigator: Navigator) -> None:
        self._navigator = navigator
        self._target: Point | None = None

    def react(self, beliefs: Beliefs) -> Move | None:
        """The answer to a shot, if one is coming. Cheap enough for every cycle."""
        ball, pose = beliefs.ball, beliefs.pose
        if ball is None or ball.seen_age > 0.3 or beliefs.game.phase not in _SHOOTING_PHASES:
            return None
        near_goal = crossing(ball, OUR_GOAL.x + SHORT_MARGIN)
        if near_goal is None or ball.velocity.x >= 0 or abs(near_goal.y) > GOAL_HALF_WIDTH + WIDE_MARGIN:
            return None
        point = passing_point(pose, ball.position, ball.resting_place)
        shot = crossing(ball, point.x) if point else None
        if point is None or shot is None or abs(left := pose.to_local(point).y) > DIVE_REACH:
            return None
        if shot.seconds > SAVE_SECONDS:
            return Move(Activity.GUARD, GoTo(point, pose.heading), point)
        dive = Save.DIVE_LEFT if left > 0 else Save.DIVE_RIGHT
        return Move(Activity.SAVE, Save.BLOCK if abs(left) < BLOCK_REACH else dive)

    def decide(self, situation: Situation) -> Move:
        target = guarding_position(situation.ball)
        if self._target is None or target.distance_to(self._target) > RESTLESSNESS:
            self._target = target
        return walk_to(situation, self._navigator, self._target, Activity.GUARD)
