"""Choose a kick and a foot, line up, and kick as soon as the ball lies within the kick's window."""

from agents.behaviours.line_up import ball_pose, line_up
from agents.behaviours.stride import Stride
from agents.beliefs import Ball
from agents.intents import KickBall
from agents.motion.requests import LEFT, RIGHT, Kick, Walk
from agents.nao.motion.kicks.base import WINDOW, KickFile, for_left_foot
from agents.nao.motion.library import Motions
from soccer.geometry import Pose, clamp, wrap

ORIGIN = Pose(0.0, 0.0, 0.0)
HURRY = 0.2  # a tolerance above this widens the window and the speed in proportion, at the risk of a mishit
FASTEST_WALK, FASTEST_TURN = 0.035, 0.15  # m/s and rad/s; a kick that begins above either is mishit one time in three
FASTEST_BALL = 0.15
FRESH = 1.5  # seconds since the ball was last seen
FOOT_LOYALTY = 0.04  # metres by which the other foot must be nearer to take over


class KickApproach:
    def __init__(self) -> None:
        self._foot = LEFT

    def step(self, intent: KickBall, ball: Ball, stride: Stride, motions: Motions) -> Walk | Kick:
        distance = ball.position.distance_to(intent.target)
        name = choose_kick(motions, distance)
        spot = motions.get(name, KickFile).spot
        aimed = ball_pose(ball, intent.target, stride)
        slack = max(intent.tolerance / HURRY, 1.0)
        if _calm(ball, stride, slack):
            found = for_left_foot(stride.ankle.step_to(aimed), stride.foot)
            error = wrap(found.heading - spot.heading)
            near = abs(found.x - spot.x) < slack * WINDOW.x and abs(found.y - spot.y) < slack * WINDOW.y
            if near and abs(error) < WINDOW.heading + intent.tolerance / 2:
                heading = spot.heading + clamp(error, -WINDOW.heading, WINDOW.heading)
                return Kick(name, for_left_foot(found._replace(heading=heading), stride.foot), distance)
        ready = stride.foot_place.then(spot).step_to(ORIGIN)
        self._foot = min((LEFT, RIGHT), key=lambda foot: self._effort(foot, aimed, ready, stride))
        return line_up(aimed, for_left_foot(ready, self._foot), intent.via, stride)

    def _effort(self, foot: int, ball: Pose, ready: Pose, stride: Stride) -> float:
        goal = stride.path.step_to(ball.then(for_left_foot(ready, foot)))
        return goal.position.length + 0.1 * abs(goal.heading) - FOOT_LOYALTY * (foot == self._foot)


def choose_kick(motions: Motions, distance: float) -> str:
    """The kick whose range comes nearest to `distance`."""

    def miss(name: str) -> float:
        kick = motions.get(name, KickFile)
        return max(kick.shortest - distance, distance - kick.longest)

    return min(motions.kick_names, key=miss)


def _calm(ball: Ball, stride: Stride, slack: float) -> bool:
    settled = stride.speed < slack * FASTEST_WALK and abs(stride.turn) < slack * FASTEST_TURN
    return settled and ball.velocity.length < FASTEST_BALL and ball.seen_age < FRESH and not stride.standing
