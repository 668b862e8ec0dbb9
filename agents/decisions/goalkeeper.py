"""The goalkeeper's decision maker: cover the angle, and dive on the predicted crossing. It clears as the Hero."""

from agents.decisions.decision import Activity, Move
from agents.decisions.situation import Situation, walk_to
from agents.intents import GoTo, Save
from agents.world.beliefs import Beliefs
from soccer.geometry import Point
from soccer.play_modes import Phase
from strategy.goalkeeping import guarding_position, predict_shot
from strategy.navigation import Navigator

BLOCK_REACH = 0.18  # to either side, without diving
DIVE_REACH = 1.3  # beyond this a dive only leaves the goal empty
SAVE_SECONDS = 1.0  # a save starts this long before the ball comes; until then the prediction improves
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
        shot = predict_shot(pose, ball.position, ball.velocity, ball.resting_place)
        if shot is None or abs(shot.left) > DIVE_REACH:
            return None
        if shot.seconds > SAVE_SECONDS:
            crossing = pose.to_field(Point(0.0, shot.left))
            return Move(Activity.GUARD, GoTo(crossing, pose.heading), crossing)
        dive = Save.DIVE_LEFT if shot.left > 0 else Save.DIVE_RIGHT
        return Move(Activity.SAVE, Save.BLOCK if abs(shot.left) < BLOCK_REACH else dive)

    def decide(self, situation: Situation) -> Move:
        target = guarding_position(situation.ball)
        if self._target is None or target.distance_to(self._target) > RESTLESSNESS:
            self._target = target
        return walk_to(situation, self._navigator, self._target, Activity.GUARD)
