"""The moves that several decision makers share."""

from agents.decisions.decision import Activity, Move
from agents.intents import GoTo
from agents.situation import Situation
from basics.tuples import make
from soccer.geometry import Point

_TURN_AHEAD = 1.5  # rad; a heading that always lies this far ahead keeps the robot turning


def take_place(
    situation: Situation, target: Point, activity: Activity, hurry: bool = False, alert: bool = False
) -> Move:
    """Go to `target`, and end up facing the ball."""
    return Move(activity, make(GoTo, (target, target.bearing_to(situation.ball), hurry)), alert)


def look_around(situation: Situation) -> Move:
    """Turn on the spot."""
    return Move(Activity.SEARCH, GoTo(situation.here, situation.beliefs.pose.heading + _TURN_AHEAD))


class Place:
    """A target that is not followed while it only trembles, so that a player in place can stand still."""

    def __init__(self) -> None:
        self._target: Point | None = None

    def follow(self, target: Point, restlessness: float) -> Point:
        """Return the last target, until `target` is more than `restlessness` metres from it."""
        if self._target is None or target.distance_to(self._target) > restlessness:
            self._target = target
        return self._target
