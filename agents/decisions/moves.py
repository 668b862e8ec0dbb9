"""The moves that several decision makers share."""

from agents.decisions.decision import Activity, Move
from agents.intents import GoTo
from agents.situation import Situation
from soccer.geometry import Point


def take_place(
    situation: Situation, target: Point, activity: Activity, hurry: bool = False, alert: bool = False
) -> Move:
    """Go there, and end up facing the ball."""
    return Move(activity, GoTo(target, target.bearing_to(situation.ball), hurry), alert)


def look_around(situation: Situation) -> Move:
    """Turn on the spot."""
    return Move(Activity.SEARCH, GoTo(situation.here, situation.beliefs.pose.heading + 1.5))


class Place:
    """A target that is not followed while it only trembles, so that a player in place can stand still."""

    def __init__(self) -> None:
        self._target: Point | None = None

    def follow(self, target: Point, restlessness: float) -> Point:
        if self._target is None or target.distance_to(self._target) > restlessness:
            self._target = target
        return self._target
