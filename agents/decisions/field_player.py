"""The decision maker of a field player who is not the Hero."""

from agents.beliefs import Beliefs
from agents.decisions.decision import Activity, Lineup, Move
from agents.decisions.situation import Situation, look_around, walk_to
from soccer.geometry import Point
from strategy.navigation.navigator import Navigator

ELBOW_ROOM = 0.6
RESTLESSNESS = 0.3  # a target that moves less than this is not followed, so that a player in place can stand still


class FieldPlayer:
    def __init__(self, navigator: Navigator) -> None:
        self._navigator = navigator
        self._target: Point | None = None

    def decide(self, situation: Situation, lineup: Lineup, role: int) -> Move:
        target = _unoccupied(lineup.targets[role], situation.beliefs)
        if self._target is None or target.distance_to(self._target) > RESTLESSNESS:
            self._target = target
        if situation.beliefs.ball is None and situation.beliefs.pose.position.distance_to(target) < 1.0:
            return look_around(situation.beliefs)
        marking = any(mark.role == role for mark in lineup.marks)
        return walk_to(situation, self._navigator, self._target, Activity.MARK if marking else Activity.POSITION)


def _unoccupied(target: Point, beliefs: Beliefs) -> Point:
    """`target`; or, if another robot stands on it, a place beside that robot on our side of it."""
    here = beliefs.pose.position
    distance = here.distance_to(target)
    if distance < 3 * ELBOW_ROOM:
        for track in (*beliefs.teammates, *beliefs.opponents):
            if track.age < 2.0 and track.position.distance_to(target) < min(ELBOW_ROOM, distance):
                return track.position.moved(track.position.bearing_to(here), ELBOW_ROOM)
    return target
