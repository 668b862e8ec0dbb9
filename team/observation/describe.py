"""From a player's own values to plain data, rounded to millimetres and sharing no memory with the player."""

import math
from enum import Enum
from functools import cache
from typing import Any

import numpy as np

from agents.beliefs import Track
from agents.decisions.decision import Decision
from agents.nao.body.state import BodyState
from agents.player import Player
from basics.arrays import Floats, Ints
from soccer.nao import HEAD, LEFT_FOOT, LEFT_HAND, RIGHT_FOOT, RIGHT_HAND, TORSO, Joint, robot_model
from soccer.play_modes import Side
from team.observation.kinds import Skeleton, Snapshot
from team.observation.plain import plain, rounded

SHOWN_PARTICLES = 32

_DIGITS = 3
_ARMS = {
    "left_arm": (Joint.LEFT_SHOULDER_PITCH, Joint.LEFT_ELBOW, LEFT_HAND),
    "right_arm": (Joint.RIGHT_SHOULDER_PITCH, Joint.RIGHT_ELBOW, RIGHT_HAND),
}
_LEGS = {
    "left_leg": (Joint.LEFT_HIP_PITCH, Joint.LEFT_KNEE, Joint.LEFT_ANKLE_ROLL, LEFT_FOOT),
    "right_leg": (Joint.RIGHT_HIP_PITCH, Joint.RIGHT_KNEE, Joint.RIGHT_ANKLE_ROLL, RIGHT_FOOT),
}


class MindDescriber:
    """For one player. Most of a decision is the same frozen objects as last time, and is not converted again."""

    def __init__(self, number: int, side: Side) -> None:
        self._number, self._side = number, side
        self._known: dict[int, tuple[object, Any]] = {}  # by id; holding the object keeps its id from being reused

    def describe(self, time: float, player: Player) -> Snapshot:
        beliefs = player.beliefs
        stride = max(1, math.ceil(len(beliefs.particles) / SHOWN_PARTICLES))
        return Snapshot(
            time,
            self._number,
            self._side.value,
            plain(beliefs.game),
            plain(beliefs.pose),
            plain(beliefs.uncertainty),
            player.robot.body.posture.value,
            plain(beliefs.ball),
            _rows(beliefs.teammates),
            _rows(beliefs.opponents),
            beliefs.particles[::stride].round(_DIGITS).tolist(),
            self._decision(player.decision) | {"heard": plain(player.heard)},
        )

    def _decision(self, decision: Decision) -> dict[str, Any]:
        intent, ballots, known = decision.intent, decision.consensus.ballots, self._known
        lasting = (decision.lineup, decision.vote, *ballots)
        self._known = {id(each): known.get(id(each)) or (each, plain(each)) for each in lasting}
        lineup, vote, *tallied = [self._known[id(each)][1] for each in lasting]
        rest = decision._asdict() | {"lineup": None, "vote": None, "consensus": decision.consensus._replace(ballots=())}
        described: dict[str, Any] = plain(rest) | {"lineup": lineup, "vote": vote}
        described["consensus"]["ballots"] = tallied
        details = {"move": intent.value} if isinstance(intent, Enum) else described["move"]["intent"]
        described["move"]["intent"] = {"kind": type(intent).__name__, **details}
        return described


def describe_body(time: float, number: int, robot_type: int, body: BodyState) -> Skeleton:
    parts, offsets, spans = _stick_figure(robot_type)
    placed = body.positions[parts] + (body.rotations[parts] @ offsets)[:, :, 0]
    points = placed.round(_DIGITS).tolist()
    return Skeleton(time, number, {name: points[span] for name, span in spans.items()})


def _rows(tracks: tuple[Track, ...]) -> list[Any]:
    return [[number, rounded(x), rounded(y), fallen, rounded(age)] for number, (x, y), _, fallen, age in tracks]


@cache
def _stick_figure(robot_type: int) -> tuple[Ints, Floats, dict[str, slice]]:
    """For each point of the figure its part and its place on that part, and which points make up each limb."""
    model = robot_model(robot_type)

    def pivot(joint: int) -> tuple[int, Any]:
        return joint + 1, model.anchors[joint]

    limbs = {"spine": [(HEAD, (0, 0, 0)), pivot(Joint.NECK_PITCH), (TORSO, (0, 0, -model.sizes[TORSO, 2] / 2))]}
    for name, (shoulder, elbow, hand) in _ARMS.items():
        limbs[name] = [pivot(shoulder), pivot(elbow), (hand, (model.sizes[hand, 0] / 2, 0, 0))]
    for name, (hip, knee, ankle, foot) in _LEGS.items():
        length, _, height = model.sizes[foot] / 2
        limbs[name] = [*map(pivot, (hip, knee, ankle)), (foot, (-length, 0, -height)), (foot, (length, 0, -height))]
    points: list[tuple[int, Any]] = []
    spans = {}
    for name, limb in limbs.items():
        spans[name] = slice(len(points), len(points) + len(limb))
        points += limb
    return np.array([part for part, _ in points]), np.array([place for _, place in points], float)[:, :, None], spans
