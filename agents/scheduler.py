"""When a player thinks, and when it steers. Body, trackers and motion run in every cycle regardless.

It counts cycles and never reads the server's clock, which may step back or leap.
"""

from agents.decisions.decision import Activity, Decision
from agents.intents import GoTo
from agents.motion.status import Posture
from agents.platform import Robot

# Cycles between two decisions.
_KEEPING = 2  # a goalkeeper who expects a shot
_BUSY = 5  # the Hero, a receiver, and a player near the ball or among moving robots
_AT_LEISURE = 12
_STEERING = 4  # cycles between two orders to the run, for a player who is only taking up its place


class Scheduler:
    def __init__(self) -> None:
        self._think_in = self._steer_in = 0
        self._steers_always = True

    def tick(self, news: bool) -> None:
        """Call for every percept. `news` is anything that calls for a decision at once."""
        self._think_in = 0 if news else self._think_in - 1
        self._steer_in -= 1

    @property
    def must_think(self) -> bool:
        return self._think_in <= 0

    def must_steer(self, robot: Robot) -> bool:
        """The walk reads a request only between two steps."""
        if self._steers_always or robot.body.posture is not Posture.UPRIGHT:
            return True
        return self._steer_in <= 0 if robot.running else robot.between_steps

    def thought(self, decision: Decision) -> None:
        move = decision.move
        keeping = move.alert and move.activity in (Activity.GUARD, Activity.SAVE)
        busy = decision.is_hero or move.alert or move.ready or move.crowded
        self._think_in = _KEEPING if keeping else _BUSY if busy else _AT_LEISURE
        self._steers_always = not isinstance(move.intent, GoTo)

    def steered(self) -> None:
        self._steer_in = _STEERING
