"""The ball and the robots on the table. They slide at the speeds of the real ones, and never collide or fall."""

from typing import NamedTuple

from agents.decisions.decision import Move
from agents.intents import AT_THE_BALL, Beam, Conduct, GoTo, Intent, KickBall, StrikeBall
from soccer.abilities import Abilities
from soccer.geometry import Point, Pose, clamp

STILL = Point(0.0, 0.0)

_ROLLING_SECONDS = 1.0  # in which the ball loses all but 1/e of its speed
_REACH = 0.15  # m from the spot behind the ball, within which a robot can play it
_ALIGN_SECONDS = 1.0  # that a robot needs behind the ball, before a kick from standing
_TOUCH_SECONDS = 0.2  # that it needs there before a strike or a push
_PUSH_LENGTH = 0.5  # m that the ball rolls each time it is conducted
_SHORTEST_RUN = 1.5  # m; a robot walks to a nearer target


class Touch(NamedTuple):
    number: int  # of the player who touched the ball
    ball: Point  # where it lay
    intent: Intent


class TableBall:
    """A ball that rolls straight to its resting place, ever more slowly. Points are in metres, in the team's frame."""

    def __init__(self) -> None:
        self.position = Point(0.0, 0.0)
        self.resting_place = self.position

    @property
    def velocity(self) -> Point:
        here, rest = self.position, self.resting_place
        return Point((rest.x - here.x) / _ROLLING_SECONDS, (rest.y - here.y) / _ROLLING_SECONDS)

    def roll(self, seconds: float) -> None:
        here, velocity = self.position, self.velocity
        self.position = Point(here.x + seconds * velocity.x, here.y + seconds * velocity.y)


class Figure:
    """The body of one player on the table."""

    def __init__(self, abilities: Abilities, pose: Pose) -> None:
        self.abilities = abilities
        self.pose = pose
        self.velocity = STILL  # m/s
        self.fallen = False  # only a test can knock it over
        self._seconds_at_the_ball = 0.0

    def carry_out(self, move: Move, ball: TableBall, seconds: float) -> bool:
        """Follow the move for that long, and tell whether the figure has touched the ball."""
        intent = move.intent
        self.velocity = STILL
        if isinstance(intent, Beam):
            self.pose = intent.pose
        elif isinstance(intent, GoTo):
            self._slide(intent.target, intent.heading, move, seconds)
        elif isinstance(intent, AT_THE_BALL):
            return self._play_the_ball(intent, move, ball, seconds)
        return False

    def _play_the_ball(
        self, intent: KickBall | StrikeBall | Conduct, move: Move, ball: TableBall, seconds: float
    ) -> bool:
        """Go behind the ball, wait there as long as the robot would need, and then send the ball on its way."""
        direction = ball.position.bearing_to(intent.target)
        behind = ball.position.moved(direction, -self.abilities.radius)
        self._slide(behind, direction, move, seconds)
        within_reach = self.pose.position.distance_to(behind) < _REACH
        self._seconds_at_the_ball = self._seconds_at_the_ball + seconds if within_reach else 0.0
        seconds_needed, length = self._touch(intent, ball.position.distance_to(intent.target))
        if self._seconds_at_the_ball <= seconds_needed:
            return False
        ball.resting_place = ball.position.moved(direction, length)
        self._seconds_at_the_ball = 0.0
        return True

    def _touch(self, intent: KickBall | StrikeBall | Conduct, distance: float) -> tuple[float, float]:
        """Return the seconds that a touch takes, and the metres that the ball goes when `distance` is asked for."""
        robot = self.abilities
        if isinstance(intent, KickBall):
            return _ALIGN_SECONDS + robot.kick_seconds, clamp(distance, robot.shortest_kick, robot.longest_kick)
        if isinstance(intent, StrikeBall) and not intent.quick and robot.needs_running_kick(distance):
            return _TOUCH_SECONDS + robot.running_kick_delay, min(distance, robot.longest_running_kick)
        if isinstance(intent, StrikeBall) and robot.longest_strike:
            return _TOUCH_SECONDS, clamp(distance, robot.shortest_strike, robot.longest_strike)
        return _TOUCH_SECONDS, _PUSH_LENGTH

    def _slide(self, target: Point, heading: float, move: Move, seconds: float) -> None:
        """Move towards `target`, or along the navigator's course where there is one, and face `heading` at once."""
        here = self.pose.position
        direction = here.bearing_to(target)
        distance = here.distance_to(target)
        runs = distance > _SHORTEST_RUN or isinstance(move.intent, StrikeBall)
        speed = self.abilities.travel_speed if runs else self.abilities.walk_speed
        if move.course is not None:
            direction = move.course.direction
            speed = min(speed, move.course.speed)
        self.velocity = STILL.moved(direction, min(speed, distance / seconds))
        self.pose = Pose(*here.moved(direction, self.velocity.length * seconds), heading)
