"""The field, the ball and the clock of SimSpark (rcssserver3d 0.7.3).

Lengths are in metres. Positions are in the world frame, in which the left team defends negative x.
"""

import math
from itertools import pairwise

import numpy as np

CYCLE = 0.02  # s in one step of the server
GRAVITY = 9.81  # m/s^2
TEAM_SIZE = 11
GOALKEEPER = 1  # the goalkeeper's shirt number

HALF_LENGTH = 15.0
HALF_WIDTH = 10.0
GOAL_HALF_WIDTH = 1.05
GOAL_HEIGHT = 0.8
GOAL_DEPTH = 0.6
PENALTY_AREA_DEPTH = 1.8
PENALTY_AREA_HALF_WIDTH = 3.0
CENTRE_CIRCLE_RADIUS = 2.0

BALL_RADIUS = 0.042
BALL_MASS = 0.026  # kg

# The four corner flags (F), then the tops of the four goal posts (G). L and R are the left and the right team's end.
LANDMARK_NAMES = ("F1L", "F2L", "F1R", "F2R", "G1L", "G2L", "G1R", "G2R")
LANDMARKS = np.array(
    [
        (-HALF_LENGTH, HALF_WIDTH, 0.0),
        (-HALF_LENGTH, -HALF_WIDTH, 0.0),
        (HALF_LENGTH, HALF_WIDTH, 0.0),
        (HALF_LENGTH, -HALF_WIDTH, 0.0),
        (-HALF_LENGTH, GOAL_HALF_WIDTH, GOAL_HEIGHT),
        (-HALF_LENGTH, -GOAL_HALF_WIDTH, GOAL_HEIGHT),
        (HALF_LENGTH, GOAL_HALF_WIDTH, GOAL_HEIGHT),
        (HALF_LENGTH, -GOAL_HALF_WIDTH, GOAL_HEIGHT),
    ]
)

_CIRCLE_SEGMENTS = 10  # the server's centre circle is a polygon


def _lines() -> list[tuple[tuple[float, float], tuple[float, float]]]:
    """Return the lines that a robot can see, each as its two ends."""
    x, y = HALF_LENGTH, HALF_WIDTH
    area_x, area_y = HALF_LENGTH - PENALTY_AREA_DEPTH, PENALTY_AREA_HALF_WIDTH
    signs = (1, -1)
    angles = [math.tau * index / _CIRCLE_SEGMENTS for index in range(_CIRCLE_SEGMENTS + 1)]
    circle = [(CENTRE_CIRCLE_RADIUS * math.cos(angle), CENTRE_CIRCLE_RADIUS * math.sin(angle)) for angle in angles]

    halfway_line = ((0.0, -y), (0.0, y))
    goal_lines = [((end * x, -y), (end * x, y)) for end in signs]
    touchlines = [((x, side * y), (-x, side * y)) for side in signs]
    area_fronts = [((end * area_x, area_y), (end * area_x, -area_y)) for end in signs]
    area_sides = [((end * area_x, side * area_y), (end * x, side * area_y)) for end in signs for side in signs]
    return [halfway_line, *goal_lines, *touchlines, *area_fronts, *area_sides, *pairwise(circle)]


LINES = np.array(_lines())  # 21 lines x 2 ends x (x, y); the same set in both teams' frames

LANDMARKS.flags.writeable = False
LINES.flags.writeable = False
