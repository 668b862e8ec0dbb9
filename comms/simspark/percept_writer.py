"""Writes a percept as SimSpark does, for the arena: in degrees, with two decimals, and with x right and y forward."""

import math
from functools import cache, lru_cache

import numpy as np

from basics.arrays import Floats, Ints
from comms.percept import Heard
from comms.simspark.percept import Percept, Truth, Vision
from comms.template import NUMBER, fill, optional
from soccer.field import LANDMARK_NAMES
from soccer.nao import FORCE_SENSOR_NAMES, FORCE_SENSOR_PARTS, JOINT_COUNT, PERCEPTORS, SEEN_PART_NAMES, robot_model

_DEGREES = math.degrees(1)
_THREE = f"{NUMBER} {NUMBER} {NUMBER}"
_POLAR = f"(pol {_THREE})"
_POLAR_UNITS = np.array([1.0, _DEGREES, _DEGREES])
_LANDMARKS_AND_BALL = "".join(optional(f" ({name} {_POLAR})") for name in (*LANDMARK_NAMES, "B")).encode()
_LINE = f" (L {_POLAR} {_POLAR})".encode()
# The server lists the joints of the head, the right arm, the left arm, the right leg and the left leg.
_JOINT_ORDER = [
    PERCEPTORS.index(name) for limb in ("h", "ra", "la", "rl", "ll") for name in PERCEPTORS if name.startswith(limb)
]

# Where each sense starts in the one array that holds all of the body's values.
_GYRO = 0
_ACCELERATION = 3
_JOINTS = 6
_FEET = _JOINTS + JOINT_COUNT


def write_percept(percept: Percept, robot_type: int, truth: Truth | None = None) -> bytes:
    """Return the payload for one percept. If `truth` is given, it is added to the vision."""
    template, order, units = _body_template(robot_type)
    values = np.concatenate((percept.gyro, percept.acceleration, percept.joints, percept.feet.ravel()))
    body = fill(template, values[order] * units, 2)
    if percept.vision is not None:
        # The server puts the vision between the joints of the head and those of the right arm.
        body = body.replace(b"(HJ (n raj1)", _see(percept.vision, truth) + b"(HJ (n raj1)", 1)
    return _game(percept).encode() + body


def _game(percept: Percept) -> str:
    game, identity = percept.game, percept.identity
    who = f"(unum {identity.number}) (team {identity.side.value}) " if identity else ""
    mode = game.mode.value if game.mode else "unknown"
    return (
        f"(time (now {percept.time:.2f}))"
        f"(GS {who}(sl {game.score_left}) (sr {game.score_right}) (t {game.time:.2f}) (pm {mode}))"
    ) + "".join(map(_hear, percept.heard))


def _hear(heard: Heard) -> str:
    direction = "self" if heard.direction is None else f"{math.degrees(heard.direction):.2f}"
    return f"(hear {heard.team} {heard.game_time:.2f} {direction} {heard.text})"


@cache
def _body_template(robot_type: int) -> tuple[bytes, Ints, Floats]:
    """Return the template of the body's senses, and for each number in it an index and a factor.

    The index is into the array of the body's values, and the factor converts that value to the server's unit and sign.
    """

    def vector(start: int, unit: float) -> list[tuple[int, float]]:
        # Our (forward, left, up) becomes the server's (right, forward, up).
        return [(start + 1, -unit), (start, unit), (start + 2, unit)]

    text = f"(GYR (n torso) (rt {_THREE}))(ACC (n torso) (a {_THREE}))"
    values = vector(_GYRO, _DEGREES) + vector(_ACCELERATION, 1.0)
    for joint in (joint for joint in _JOINT_ORDER if joint < len(robot_model(robot_type).axes)):
        if joint + 1 in FORCE_SENSOR_PARTS:
            sensor = FORCE_SENSOR_PARTS.index(joint + 1)
            text += optional(f"(FRP (n {FORCE_SENSOR_NAMES[sensor]}) (c {_THREE}) (f {_THREE}))")
            values += vector(_FEET + 6 * sensor, 1.0) + vector(_FEET + 6 * sensor + 3, 1.0)
        text += f"(HJ (n {PERCEPTORS[joint]}) (ax {NUMBER}))"
        values.append((_JOINTS + joint, _DEGREES))
    order, units = zip(*values, strict=True)
    return text.encode(), np.array(order), np.array(units)


def _see(vision: Vision, truth: Truth | None) -> bytes:
    template = [_LANDMARKS_AND_BALL, *map(_player, vision.players), _truth(truth), _LINE * len(vision.lines)]
    points = np.concatenate((vision.landmarks, vision.ball, vision.player_parts, vision.lines), axis=None)
    items = fill(b"".join(template), (points.reshape(-1, 3) * _POLAR_UNITS).ravel(), 2)
    return b"(See%s)" % (items or b" ")  # without the space, some teams' parsers swallow the next joint


@lru_cache(maxsize=64)
def _player(player: tuple[str, int]) -> bytes:
    parts = "".join(optional(f" ({name} {_POLAR})") for name in SEEN_PART_NAMES)
    return f" (P (team {player[0]}) (id {player[1]}){parts})".encode()


def _truth(truth: Truth | None) -> bytes:
    if truth is None or truth.head is None or truth.heading is None or truth.ball is None:
        return b""
    values = (*truth.head, math.degrees(truth.heading), *truth.ball)
    return b" (mypos %.2f %.2f %.2f) (myorien %.2f) (ballpos %.2f %.2f %.2f)" % values
