"""What the decision makers are given, and the walking that they share."""

from collections.abc import Iterator
from typing import NamedTuple

from agents.beliefs import Beliefs
from agents.decisions.decision import Activity, Move
from agents.decisions.restarts import Restrictions
from agents.intents import GoTo
from soccer.field import GOAL_DEPTH, GOAL_HALF_WIDTH, HALF_LENGTH
from soccer.geometry import Point
from strategy.fair_play import ball_clearance
from strategy.navigation.navigator import Navigator, Obstacle

ROBOT_ROOM = 0.55
FALLEN_ROOM = 0.7
OPPONENT_ROOM = 0.9  # away from the ball, any bump at walking speed is charging
FORESIGHT = 0.8  # seconds; where a walking opponent will be by then is avoided too
HERO_ROOM = 0.8
BALL_ROOM = 0.6
POST_ROOM = 0.35
MAX_TRACK_AGE = 5.0

_POSTS = tuple(
    (end * (HALF_LENGTH + depth), side * GOAL_HALF_WIDTH, POST_ROOM)
    for end in (-1, 1)
    for side in (-1, 1)
    for depth in (0.0, GOAL_DEPTH)
)


class Situation(NamedTuple):
    number: int
    beliefs: Beliefs
    ball: Point  # where it will be played next; where it was last known, if it is lost
    hero: int
    restrictions: Restrictions


def walk_to(situation: Situation, navigator: Navigator, target: Point, activity: Activity) -> Move:
    """Go round the robots and the ball, and end up facing the ball."""
    game, ball, here = situation.beliefs.game, situation.ball, situation.beliefs.pose.position
    ball_room = max(BALL_ROOM, ball_clearance(game.phase, game.ours))
    path, via = navigator.plan(here, target, [(ball.x, ball.y, ball_room), *robot_obstacles(situation)])
    return Move(activity, GoTo(target, target.bearing_to(ball), via), target, path)


def look_around(beliefs: Beliefs) -> Move:
    """Turn on the spot."""
    return Move(Activity.SEARCH, GoTo(beliefs.pose.position, beliefs.pose.heading + 1.5))


def robot_obstacles(situation: Situation) -> Iterator[Obstacle]:
    """Every robot, since walking into an opponent is charging, and the goals when they are near."""
    beliefs = situation.beliefs
    for number, (x, y), _, fallen, age in beliefs.teammates:
        if age < MAX_TRACK_AGE:
            yield x, y, HERO_ROOM if number == situation.hero else FALLEN_ROOM if fallen else ROBOT_ROOM
    hurried = situation.number == situation.hero
    for _, (x, y), velocity, fallen, age in beliefs.opponents:
        if age < MAX_TRACK_AGE:
            yield x, y, OPPONENT_ROOM if not hurried else FALLEN_ROOM if fallen else ROBOT_ROOM
            if not hurried and velocity.length > 0.3:
                yield x + velocity.x * FORESIGHT, y + velocity.y * FORESIGHT, OPPONENT_ROOM
    if abs(beliefs.pose.x) > HALF_LENGTH - 1:
        yield from _POSTS
