"""The ball and the robots on the table. They slide at the speeds of the real ones, and never collide or fall."""

from typing import NamedTuple

from agents.decisions.decision import Move
from agents.intents import AT_THE_BALL, Beam, Conduct, GoTo, Intent, KickBall, StrikeBall
from soccer.abilities import Abilities
from soccer.geometry import Point, Pose, clamp

STILL = Point(0.0, 0.0)

_ROLLING_SECONDS = 1.0  # in which the ball loses 1/e of its speed
_AT_THE_BALL = 0.15  # metres from the spot behind it
_ALIGN_SECONDS = 1.0  # before a kick from standing
_TOUCH_SECONDS = 0.2
_CONDUCTED = 0.5  # metres for each touch
_RUN_BEYOND = 1.5


class Touch(NamedTuple):
    number: int
    ball: Point  # where it lay
    intent: Intent


class TableBall:
    def __init__(self) -> None:
        self.position = self.resting_place = STILL

    @property
    def velocity(self) -> Point:
        (x, y), (to_x, to_y) = self.position, self.resting_place
        return Point((to_x - x) / _ROLLING_SECONDS, (to_y - y) / _ROLLING_SECONDS)

    def roll(self, seconds: float) -> None:
        (x, y), (speed_x, speed_y) = self.position, self.velocity
        self.position = Point(x + seconds * speed_x, y + seconds * speed_y)


class Figure:
    def __init__(self, abilities: Abilities, pose: Pose) -> None:
        self.abilities, self.pose, self.velocity, self.fallen = abilities, pose, STILL, False
        self._at_the_ball = 0.0  # seconds

    def carry_out(self, move: Move, ball: TableBall, seconds: float) -> bool:
        """Tells whether it has touched the ball."""
        intent, self.velocity = move.intent, STILL
        if isinstance(intent, Beam):
            self.pose = intent.pose
        elif isinstance(intent, GoTo):
            self._slide(intent.target, intent.heading, move, seconds)
        elif isinstance(intent, AT_THE_BALL):
            direction = ball.position.bearing_to(intent.target)
            behind = ball.position.moved(direction, -self.abilities.radius)
            self._slide(behind, direction, move, seconds)
            self._at_the_ball = (
                self._at_the_ball + seconds if self.pose.position.distance_to(behind) < _AT_THE_BALL else 0.0
            )
            wait, length = self._touch(intent, ball.position.distance_to(intent.target))
            if self._at_the_ball > wait:
                ball.resting_place, self._at_the_ball = ball.position.moved(direction, length), 0.0
                return True
        return False

    def _touch(self, intent: KickBall | StrikeBall | Conduct, distance: float) -> tuple[float, float]:
        """How long it takes, and how far the ball goes."""
        able = self.abilities
        if isinstance(intent, KickBall):
            return _ALIGN_SECONDS + able.kick_seconds, clamp(distance, able.shortest_kick, able.longest_kick)
        if isinstance(intent, StrikeBall) and able.longest_strike:
            return _TOUCH_SECONDS, clamp(distance, able.shortest_strike, able.longest_strike)
        return _TOUCH_SECONDS, _CONDUCTED

    def _slide(self, target: Point, heading: float, move: Move, seconds: float) -> None:
        here, able = self.pose.position, self.abilities
        direction, distance = here.bearing_to(target), here.distance_to(target)
        speed = able.travel_speed if distance > _RUN_BEYOND or isinstance(move.intent, StrikeBall) else able.walk_speed
        if move.course is not None:
            direction, speed = move.course.direction, min(speed, move.course.speed)
        self.velocity = STILL.moved(direction, min(speed, distance / seconds))
        self.pose = Pose(*here.moved(direction, self.velocity.length * seconds), heading)
