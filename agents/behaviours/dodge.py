"""Turn away from an opponent that a runner's momentum is about to carry it into, which would be charging."""

import math

from agents.beliefs import Beliefs
from agents.motion.requests import RunTo
from soccer.geometry import Point

HORIZON = 0.6  # seconds
CONTACT = 0.42  # metres between two torsos
HARMLESS = 0.3  # m/s towards the other
NEAR, FRESH = 3.0, 1.0  # metres and seconds
DUEL = 1.1  # this near the ball it holds its course: dodging there too spares more fouls, but gives up the ball
AWAY, LENGTH = 1.6, 1.5  # radians from the opponent, and metres


def dodge(beliefs: Beliefs) -> RunTo | None:
    """Away to the side on which the two would pass."""
    if beliefs.ball is not None and beliefs.ball.relative.length < DUEL:
        return None
    (own_x, own_y, heading), (speed_x, speed_y) = beliefs.pose, beliefs.velocity
    for _, (x, y), velocity, fallen, age in beliefs.opponents:
        x, y = x - own_x, y - own_y
        if abs(x) + abs(y) > NEAR or age > FRESH or fallen or x * speed_x + y * speed_y < HARMLESS * math.hypot(x, y):
            continue
        closing_x, closing_y = speed_x - velocity.x, speed_y - velocity.y
        seconds = min(max((x * closing_x + y * closing_y) / (closing_x**2 + closing_y**2 + 1e-9), 0.0), HORIZON)
        if math.hypot(x - seconds * closing_x, y - seconds * closing_y) < CONTACT:
            away = math.atan2(y, x) + math.copysign(AWAY, x * closing_y - y * closing_x)
            return RunTo(Point(0.0, 0.0).moved(away - heading, LENGTH))
    return None
