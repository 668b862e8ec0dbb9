"""Choose a kick and a foot, line up, and kick as soon as the ball lies within the kick's window."""

from agents.behaviours.line_up import ball_pose, line_up
from agents.beliefs import Ball
from agents.intents import KickBall
from agents.motion.requests import LEFT, RIGHT, Kick, Walk, for_left_foot
from agents.motion.status import KickRange, Stance
from soccer.geometry import Point, Pose, clamp, wrap

_ORIGIN = Pose(0.0, 0.0, 0.0)
_HURRIED_TOLERANCE = 0.2  # rad; a wider one widens the window in proportion, at the risk of a mishit
_FASTEST_BALL = 0.15  # m/s
_JUST_SEEN = 1.5  # s since the ball was last seen
_TURNING_EFFORT = 0.1  # m of walking that are as much work as turning by a radian
_FOOT_LOYALTY = 0.04  # m by which the other foot must be nearer to take over


class KickApproach:
    """It remembers which foot it is lining up."""

    def __init__(self) -> None:
        self._foot = LEFT

    def step(self, intent: KickBall, via: Point | None, ball: Ball, robot: Pose, stance: Stance) -> Walk | Kick:
        """Return the kick if the foot that has just landed can make it, and otherwise the next step towards it."""
        distance = ball.position.distance_to(intent.target)
        kick = choose_kick(stance.kicks, distance)
        aimed_ball = ball_pose(ball, intent.target, robot)
        widening = max(intent.tolerance / _HURRIED_TOLERANCE, 1.0)
        if _is_calm(ball, stance, kick, widening):
            from_ankle = _ball_in_window(aimed_ball, stance, kick, widening, intent.tolerance)
            if from_ankle is not None:
                return Kick(kick.name, from_ankle, distance)
        ready = stance.foot_place.then(kick.spot).step_to(_ORIGIN)  # the robot's pose from the ball, for the left foot
        self._foot = min((LEFT, RIGHT), key=lambda foot: self._effort(foot, aimed_ball, ready, stance))
        return line_up(aimed_ball, for_left_foot(ready, self._foot), via, robot, stance)

    def _effort(self, foot: int, ball: Pose, ready: Pose, stance: Stance) -> float:
        """Return the work of lining up `foot`, in metres."""
        goal = stance.path.step_to(ball.then(for_left_foot(ready, foot)))
        return goal.position.length + _TURNING_EFFORT * abs(goal.heading) - _FOOT_LOYALTY * (foot == self._foot)


def choose_kick(kicks: tuple[KickRange, ...], distance: float) -> KickRange:
    """Return the kick whose range comes nearest to `distance`."""
    return min(kicks, key=lambda kick: max(kick.shortest - distance, distance - kick.longest))


def _is_calm(ball: Ball, stance: Stance, kick: KickRange, widening: float) -> bool:
    """Return whether the robot steps slowly enough for `kick` to begin, at a ball that it sees lying still."""
    slow = stance.speed < widening * kick.fastest_walk and abs(stance.turn) < widening * kick.fastest_turn
    return slow and not stance.standing and ball.velocity.length < _FASTEST_BALL and ball.seen_age < _JUST_SEEN


def _ball_in_window(
    aimed_ball: Pose, stance: Stance, kick: KickRange, widening: float, tolerance: float
) -> Pose | None:
    """Return the ball's pose from the ankle that has just landed, or None if that is outside the kick's window.

    Its heading is the direction nearest to the target's in which this kick can send it.
    """
    spot, window = kick.spot, kick.window
    ball = for_left_foot(stance.ankle.step_to(aimed_ball), stance.foot)
    error = wrap(ball.heading - spot.heading)
    near = abs(ball.x - spot.x) < widening * window.x and abs(ball.y - spot.y) < widening * window.y
    if not near or abs(error) >= window.heading + tolerance / 2:
        return None
    heading = spot.heading + clamp(error, -window.heading, window.heading)
    return for_left_foot(ball._replace(heading=heading), stance.foot)
