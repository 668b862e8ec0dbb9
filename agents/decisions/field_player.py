"""The decision maker of a field player who is not the Hero."""

from agents.decisions.decision import Activity, Lineup, Move
from agents.decisions.situation import Situation, look_around, walk_to
from soccer.geometry import Point
from strategy.navigation import Navigator

RESTLESSNESS = 0.3  # a target that moves less than this is not followed, so that a player in place can stand still


class FieldPlayer:
    def __init__(self, navigator: Navigator) -> None:
        self._navigator = navigator
        self._target: Point | None = None

    def decide(self, situation: Situation, lineup: Lineup, role: int) -> Move:
        target = lineup.targets[role]
        if self._target is None or target.distance_to(self._target) > RESTLESSNESS:
            self._target = target
        if situation.beliefs.ball is None and situation.beliefs.pose.position.distance_to(target) < 1.0:
            return look_around(situation.beliefs)
        marking = any(mark.role == role for mark in lineup.marks)
        return walk_to(situation, self._navigator, self._target, Activity.MARK if marking else Activity.POSITION)
