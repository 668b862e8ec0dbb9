"""Says in which cycles a player thinks (makes a decision) and steers (turns its intent into a motion request).

The body model, the trackers and the motions run in every cycle regardless. The scheduler counts cycles, and never reads
the server's clock, which may step back or leap.
"""

from agents.decisions.decision import Activity, Decision
from agents.intents import GoTo
from agents.motion.status import Posture
from agents.platform import Robot

# Cycles between two decisions.
_THINK_WHILE_KEEPING = 2  # for a goalkeeper who expects a shot
_THINK_AT_THE_BALL = 5  # for the player who goes for the ball
_THINK_WHILE_BUSY = 6  # for a receiver, and for a player near the ball or among moving robots
_THINK_AT_LEISURE = 12  # for everybody else

# Cycles between two requests to the run, for a player who is only taking up its place.
_STEER_WHILE_RUNNING = 5


class Scheduler:
    def __init__(self) -> None:
        self._think_in = self._steer_in = 0  # cycles to wait
        self._steers_always = True

    def tick(self, news: bool) -> None:
        """Count one cycle. Call this for every percept, with `news` if something calls for a decision at once."""
        self._think_in = 0 if news else self._think_in - 1
        self._steer_in -= 1

    @property
    def must_think(self) -> bool:
        return self._think_in <= 0

    def must_steer(self, robot: Robot) -> bool:
        """Return whether a new motion request is due. The walk reads one only between two steps."""
        if self._steers_always or robot.body.posture is not Posture.UPRIGHT:
            return True
        return self._steer_in <= 0 if robot.running else robot.between_steps

    def thought(self, decision: Decision) -> None:
        """Note that a decision was made, and choose from it when the next is due."""
        move = decision.move
        keeping = move.activity is Activity.SAVE or (move.activity is Activity.GUARD and move.ready)
        busy = move.alert or move.ready or move.crowded
        if keeping:
            self._think_in = _THINK_WHILE_KEEPING
        elif decision.is_hero or decision.reason.goes_for_ball:
            self._think_in = _THINK_AT_THE_BALL
        else:
            self._think_in = _THINK_WHILE_BUSY if busy else _THINK_AT_LEISURE
        self._steers_always = not isinstance(move.intent, GoTo)

    def steered(self) -> None:
        """Note that a motion request was made."""
        self._steer_in = _STEER_WHILE_RUNNING
