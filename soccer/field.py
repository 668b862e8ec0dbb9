"""The field, the ball and the clock of rcssserver3d 0.7.3, in the world frame: the left team defends negative x."""

import math

import numpy as np

CYCLE = 0.02
GRAVITY = 9.81
TEAM_SIZE = 11
GOALKEEPER = 1

HALF_LENGTH = 15.0
HALF_WIDTH = 10.0
GOAL_HALF_WIDTH = 1.05
GOAL_HEIGHT = 0.8
GOAL_DEPTH = 0.6
PENALTY_AREA_DEPTH = 1.8
PENALTY_AREA_HALF_WIDTH = 3.0
CENTRE_CIRCLE_RADIUS = 2.0

BALL_RADIUS = 0.042
BALL_MASS = 0.026

LANDMARK_NAMES = ("F1L", "F2L", "F1R", "F2R", "G1L", "G2L", "G1R", "G2R")
LANDMARKS = np.array(
    [
        (end * HALF_LENGTH, side * y, z)
        for y, z in ((HALF_WIDTH, 0.0), (GOAL_HALF_WIDTH, GOAL_HEIGHT))
        for end in (-1, 1)
        for side in (1, -1)
    ]
)


def _lines() -> list[tuple[tuple[float, float], tuple[float, float]]]:
    x, y = HALF_LENGTH, HALF_WIDTH
    front, side = HALF_LENGTH - PENALTY_AREA_DEPTH, PENALTY_AREA_HALF_WIDTH
    radius = CENTRE_CIRCLE_RADIUS
    circle = [(radius * math.cos(math.tau * i / 10), radius * math.sin(math.tau * i / 10)) for i in range(11)]
    return [
        ((0.0, -y), (0.0, y)),
        *(((s * x, -y), (s * x, y)) for s in (1, -1)),
        *(((x, s * y), (-x, s * y)) for s in (1, -1)),
        *(((s * front, side), (s * front, -side)) for s in (1, -1)),
        *(((s * front, t * side), (s * x, t * side)) for s in (1, -1) for t in (1, -1)),
        *((circle[i], circle[i + 1]) for i in range(10)),
    ]


LINES = np.array(_lines())  # 21 lines x 2 ends x (x, y); the same set in both teams' frames
LANDMARKS.flags.writeable = LINES.flags.writeable = False
