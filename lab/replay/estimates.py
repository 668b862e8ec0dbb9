"""Runs a capture through a player's body model and world model."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from agents.beliefs import Ball, Beliefs
from agents.nao.body.model import BodyModel
from agents.nao.body.state import BodyState
from agents.nao.world.model import WorldModel
from agents.nao.world.settings import LocalizationSettings
from agents.neural.network import Network
from lab.replay.captures import Capture, Frame
from soccer.geometry import Point, Pose, wrap
from soccer.nao import HEAD

_FIXED = 1.0  # m of uncertainty, below which the robot has found itself


class Estimate(NamedTuple):
    head: Pose  # in the team's frame; the head is what the server's ground truth describes
    uncertainty: float  # m; the standard deviation of the position
    ball: Ball | None


def replay(
    capture: Capture, settings: LocalizationSettings, seed: int = 1, pose_filter: Network | None = None
) -> Iterator[tuple[Frame, Estimate | None]]:
    """Yield each frame with its estimate, which is None until the robot has first found itself.

    The ground truth is not read.
    """
    body_model = BodyModel(capture.robot_type)
    world_model = WorldModel(capture.number, capture.side, capture.team_name, settings, seed, pose_filter)
    fixed = False
    for frame in capture.frames:
        if frame.percept is None:
            yield frame, None
            continue
        body = body_model.update(frame.percept)
        beliefs = world_model.update(frame.percept, body, frame.odometry, ())
        fixed = fixed or beliefs.uncertainty < _FIXED
        yield frame, Estimate(head_pose(beliefs, body), beliefs.uncertainty, beliefs.ball) if fixed else None


def head_pose(beliefs: Beliefs, body: BodyState) -> Pose:
    """Return the believed pose of the robot's head on the field."""
    position = beliefs.pose.to_field(Point(body.positions.item(HEAD, 0), body.positions.item(HEAD, 1)))
    turn = math.atan2(body.rotations.item(HEAD, 1, 0), body.rotations.item(HEAD, 0, 0))
    return Pose(*position, wrap(beliefs.pose.heading + turn))


def describe(estimate: Estimate | None) -> dict[str, Any]:
    """Return one line of `eleven replay --json`."""
    ball = estimate.ball if estimate else None
    return {
        "head": estimate and _rounded(estimate.head.position),
        "heading_deg": estimate and round(math.degrees(estimate.head.heading), 3),
        "uncertainty": estimate and round(estimate.uncertainty, 4),
        "ball": ball and _rounded(ball.position),
        "ball_velocity": ball and _rounded(ball.velocity),
        "ball_resting_place": ball and _rounded(ball.resting_place),
        "ball_uncertainty": ball and round(ball.uncertainty, 4),
    }


def _rounded(point: Point) -> list[float]:
    return [round(point.x, 4), round(point.y, 4)]
