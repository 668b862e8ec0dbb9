"""Builds the bodies of the ball, the robots, the goals and the walls, with SimSpark's sizes and masses."""

import math
from functools import cache

import numpy as np

from arena.physics.records import BODY, BOX, NO_SHAPE, SPHERE
from basics.arrays import Floats, Record, Records
from soccer.field import BALL_MASS, BALL_RADIUS, GOAL_DEPTH, GOAL_HALF_WIDTH, GOAL_HEIGHT, HALF_LENGTH
from soccer.nao import robot_model

PLATE = 0.04  # m; the thickness of a goal's sides, back and roof


def ball() -> Records:
    bodies = _blank(1)
    _give_shape(bodies[0], "sphere", np.array([BALL_RADIUS, 0, 0]), BALL_MASS)
    bodies["position"] = (0, 0, BALL_RADIUS)
    bodies["linear_drag"] = 0.01
    bodies["angular_drag"] = 5e-5
    return bodies


@cache
def robot(robot_type: int) -> Records:
    """Return a robot with its torso at the origin and every joint at 0. Parents are counted from the torso."""
    model = robot_model(robot_type)
    bodies = _blank(len(model.names))
    bodies["parent"] = model.parents
    bodies["linear_drag"] = bodies["angular_drag"] = 0.01
    for part, body in enumerate(bodies):
        _give_shape(body, model.shapes[part], model.sizes[part], model.masses[part])
        if part:
            body["position"] = bodies[model.parents[part]]["position"] + model.offsets[part]
    bodies["shape"][~model.collides] = NO_SHAPE
    jointed = bodies[1:]
    jointed["anchor"] = model.anchors
    jointed["parent_anchor"] = model.offsets[1:] + model.anchors
    jointed["axis"] = model.axes
    jointed["max_speed"] = model.max_speeds
    jointed["low"], jointed["high"] = model.limits.T
    return bodies


def fixtures() -> Records:
    """Return the boxes that never move: each goal's sides, back and roof, and the four outer walls."""
    middle = HALF_LENGTH + GOAL_DEPTH / 2
    side = GOAL_HALF_WIDTH + PLATE / 2
    width = 2 * GOAL_HALF_WIDTH
    boxes = []  # each is a position and a size
    for end in (-1, 1):
        boxes += [((end * middle, y, GOAL_HEIGHT / 2), (GOAL_DEPTH, PLATE, GOAL_HEIGHT)) for y in (-side, side)]
        boxes += [
            ((end * (HALF_LENGTH + GOAL_DEPTH - PLATE / 2), 0, GOAL_HEIGHT / 2), (PLATE, width, GOAL_HEIGHT)),  # back
            ((end * middle, 0, GOAL_HEIGHT + PLATE / 2), (GOAL_DEPTH, width + 2 * PLATE, PLATE)),  # roof
            ((end * 24.99, 0, 0.25), (1, 50, 0.5)),  # the wall behind this goal
            ((0, end * 25, 0.25), (50, 1, 0.5)),  # a wall along the field
        ]
    bodies = _blank(len(boxes))
    for body, (position, size) in zip(bodies, boxes, strict=True):
        _give_shape(body, "box", np.array(size), 0.0)
        body["position"] = position
    return bodies


def _blank(count: int) -> Records:
    bodies = np.zeros(count, BODY)
    bodies["quaternion"] = 1, 0, 0, 0
    bodies["rotation"] = np.eye(3)
    bodies["parent"] = -1
    return bodies


def _give_shape(body: Record, shape: str, size: Floats, mass: float) -> None:
    """Set a body's shape, mass and inertia.

    The only capsule, the neck, lies almost wholly inside the torso and the head. It collides as a sphere at its centre.
    """
    body["mass"] = mass
    body["size"] = size
    if shape == "box":
        body["shape"] = BOX
        body["reach"] = np.linalg.norm(size) / 2
        body["inertia"] = mass / 12 * (size @ size - size**2)
        return

    # A capsule is a cylinder along z with two half spheres as caps. A sphere is a capsule of length 0.
    radius, length, _ = size
    cylinder_volume = math.pi * radius**2 * length
    caps_volume = 4 / 3 * math.pi * radius**3
    cylinder_across = cylinder_volume * (radius**2 / 4 + length**2 / 12)
    caps_across = caps_volume * (0.4 * radius**2 + 0.375 * radius * length + length**2 / 4)
    across = cylinder_across + caps_across
    along = (0.5 * cylinder_volume + 0.4 * caps_volume) * radius**2
    body["shape"] = SPHERE
    body["reach"] = radius
    body["inertia"] = mass / (cylinder_volume + caps_volume) * np.array([across, across, along])
