"""Choose a kick and a foot, line up, and kick as soon as the ball lies within the kick's window."""

from agents.behaviours.line_up import ball_pose, line_up
from agents.beliefs import Ball
from agents.intents import KickBall
from agents.motion.requests import LEFT, RIGHT, Kick, Walk, for_left_foot
from agents.motion.status import KickRange, Stance
from soccer.geometry import Point, Pose, clamp, wrap

ORIGIN = Pose(0.0, 0.0, 0.0)
HURRY = 0.2  # a tolerance above this widens the window and the speed in proportion, at the risk of a mishit
FASTEST_BALL = 0.15
FRESH = 1.5  # seconds since the ball was last seen
FOOT_LOYALTY = 0.04  # metres by which the other foot must be nearer to take over


class KickApproach:
    def __init__(self) -> None:
        self._foot = LEFT

    def step(self, intent: KickBall, via: Point | None, ball: Ball, robot: Pose, stance: Stance) -> Walk | Kick:
        distance = ball.position.distance_to(intent.target)
        kick = choose_kick(stance.kicks, distance)
        spot, window = kick.spot, kick.window
        aimed = ball_pose(ball, intent.target, robot, stance)
        slack = max(intent.tolerance / HURRY, 1.0)
        if _calm(ball, stance, kick, slack):
            found = for_left_foot(stance.ankle.step_to(aimed), stance.foot)
            error = wrap(found.heading - spot.heading)
            near = abs(found.x - spot.x) < slack * window.x and abs(found.y - spot.y) < slack * window.y
            if near and abs(error) < window.heading + intent.tolerance / 2:
                heading = spot.heading + clamp(error, -window.heading, window.heading)
                return Kick(kick.name, for_left_foot(found._replace(heading=heading), stance.foot), distance)
        ready = stance.foot_place.then(spot).step_to(ORIGIN)
        self._foot = min((LEFT, RIGHT), key=lambda foot: self._effort(foot, aimed, ready, stance))
        return line_up(aimed, for_left_foot(ready, self._foot), via, robot, stance)

    def _effort(self, foot: int, ball: Pose, ready: Pose, stance: Stance) -> float:
        goal = stance.path.step_to(ball.then(for_left_foot(ready, foot)))
        return goal.position.length + 0.1 * abs(goal.heading) - FOOT_LOYALTY * (foot == self._foot)


def choose_kick(kicks: tuple[KickRange, ...], distance: float) -> KickRange:
    """The kick whose range comes nearest to `distance`."""
    return min(kicks, key=lambda kick: max(kick.shortest - distance, distance - kick.longest))


def _calm(ball: Ball, stance: Stance, kick: KickRange, slack: float) -> bool:
    settled = stance.speed < slack * kick.fastest_walk and abs(stance.turn) < slack * kick.fastest_turn
    return settled and ball.velocity.length < FASTEST_BALL and ball.seen_age < FRESH and not stance.standing
