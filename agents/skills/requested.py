"""The part of one player's `Senses` that comes from its beliefs and its request, and not from its body."""

import math
from typing import Any

import numpy as np

from agents.beliefs import Beliefs
from agents.motion.requests import Request, Strike
from soccer.geometry import Point, Pose


def ball_and_request(
    beliefs: Beliefs, request: Request, order: tuple[float, float, float], longest_kick: float
) -> dict[str, Any]:
    """Return the fields of `Senses` that tell of the ball, the order and the kick, by name."""
    ball = beliefs.ball
    return {
        "knows_ball": np.array(ball is not None),
        "ball": np.array([*ball.relative, ball.height]) if ball else np.zeros(3),
        "ball_velocity": np.array(relative_ball_velocity(beliefs)),
        "order": np.array(order, float),
        "kick_direction": np.array(math.remainder(request.direction, math.tau) if isinstance(request, Strike) else 0.0),
        "kick_length": np.array(min(request.distance, longest_kick) if isinstance(request, Strike) else 0.0, float),
    }


def relative_ball_velocity(beliefs: Beliefs) -> Point:
    """Return the ball's velocity over the ground, in the axes of the robot's ground frame."""
    return Pose(0.0, 0.0, beliefs.pose.heading).to_local(beliefs.ball.velocity) if beliefs.ball else Point(0.0, 0.0)
