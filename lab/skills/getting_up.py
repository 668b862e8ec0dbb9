"""The measure of the get-ups: the time from a fall in any direction until the robot walks again."""

import math

import numpy as np

from agents.intents import GoTo, Stand
from comms.mujoco.trainer import STANDING_HEIGHT
from lab.skills.measure import SUCCESS, Attempt, Conditions, Figure, Measure
from lab.skills.solo import Solo
from soccer.geometry import Point, Pose
from soccer.nao import JOINT_COUNT, Joint

_START = Pose(-8.0, 3.0, 0.0)
_WALK_OFF = GoTo(Point(-6.5, 3.0))
_PATIENCE_SECONDS = 8.0
_PROOF_SECONDS = 1.0  # For so long it must stay up afterwards.
_TALL_SHARE = 0.85  # A robot is up when its torso has this share of the height at which it stood,
_STRAIGHT = 0.9  # and when the cosine of its tilt is this large.
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # Its multiples spread evenly round the circle, however many there are.


def get_up(solo: Solo, number: int, conditions: Conditions) -> Attempt:
    """Tip the robot over, in a direction that the attempt's number gives, and time its getting up."""
    solo.begin(_START, ball=Point(0.0, 8.0))
    tall = _TALL_SHARE * solo.robot.torso.position[2]
    direction = number * _GOLDEN_ANGLE % math.tau
    (_tip_t1 if solo.is_t1 else _tip_nao)(solo, direction)
    values = {"direction_deg": math.degrees(direction)}
    if not solo.fallen:
        return Attempt("no fall", values)

    began = solo.seconds
    up_at = math.inf
    while solo.seconds < min(began + _PATIENCE_SECONDS, up_at + _PROOF_SECONDS):
        solo.follow(_WALK_OFF)
        torso = solo.robot.torso
        if solo.fallen or solo.player.robot.status().busy:
            up_at = math.inf
        elif torso.position[2] > tall and torso.up[2] > _STRAIGHT:
            up_at = min(up_at, solo.seconds)
    if solo.seconds < up_at + _PROOF_SECONDS:
        return Attempt("stayed down", values | {"seconds": _PATIENCE_SECONDS})
    return Attempt(SUCCESS if solo.falls == 1 else "a second fall", values | {"seconds": up_at - began})


def _tip_nao(solo: Solo, direction: float) -> None:
    """Tip the robot over by its ankles and knees, which works on any server. 0 is forwards, and pi / 2 to its left."""
    speeds = np.zeros(JOINT_COUNT)
    speeds[[Joint.LEFT_ANKLE_PITCH, Joint.RIGHT_ANKLE_PITCH]] = 1.3 * math.cos(direction)
    for side, hip in ((1, Joint.LEFT_HIP_PITCH), (-1, Joint.RIGHT_HIP_PITCH)):
        speeds[hip : hip + 3] += np.array([1.0, -2.0, 1.0]) * side * math.sin(direction)
    for cycle in range(100):
        solo.follow(Stand(), motors=speeds * (cycle < 20))
        if solo.fallen:
            return


def _tip_t1(solo: Solo, direction: float) -> None:
    """Put the robot on its feet, tilted beyond saving, and let it fall until it knows that it does."""
    tilt = solo.random.uniform(0.8, 1.0)
    axis = -math.sin(direction), math.cos(direction), 0.0
    quaternion = math.cos(tilt / 2), *(math.sin(tilt / 2) * part for part in axis)
    solo.ground.tilt((*_START.position, STANDING_HEIGHT * math.cos(tilt) + 0.12), quaternion)
    for _ in range(100):
        solo.follow(Stand())
        if solo.fallen:
            return


GET_UP = Measure(get_up, (Figure("seconds", "From the fall until it walks, s"),), attempts=40)
