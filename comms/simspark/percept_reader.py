"""Reads SimSpark's text into a `Percept`, and converts its degrees and body axes to ours.

A frame is a row of perceptors, such as `(time (now 12.34))(HJ (n hj1) (ax -20.5))(See (B (pol 2.1 10.0 -14.2)))`.
`comms.tokens` turns it into a table, and the kernels here walk that table. In them, an `item` is a row of the table,
and row 0 stands for "not found".

Unknown perceptors are skipped, since newer servers add some. A reading that is not a number or cannot be true counts as
not sent. It is then NaN where a percept marks absence that way, and 0 elsewhere.
"""

import math
import re
from typing import Any, TypeAlias

import numpy as np

from basics.arrays import Floats, Ints, Records
from basics.compiled import inner, lean_kernel
from basics.tuples import make
from comms.framing import ProtocolError
from comms.percept import GameState, Heard
from comms.sexpr import MAX_DEPTH
from comms.simspark.percept import Identity, Percept, Truth, Vision
from comms.tokens import key, new_table, number, tokenise
from soccer.field import LANDMARK_NAMES
from soccer.nao import FORCE_SENSOR_NAMES, JOINT_COUNT, PERCEPTORS, SEEN_PART_NAMES
from soccer.play_modes import PlayMode, Side
from soccer.vectors import Vector, store

# The most that is read from one frame. Any more are skipped.
MAX_LINES = 32
MAX_PLAYERS = 32
MAX_HEARD = 8

# The largest magnitudes that can be true, in the server's units.
_MAX_COUNT = 1e6  # a score or a shirt number
_MAX_TIME = 1e9  # s
_MAX_JOINT = 360.0  # degrees
_MAX_SPIN = 1e4  # degrees/s
_MAX_ACCELERATION = 1e4  # m/s^2
_MAX_FORCE = 1e5  # N
_MAX_LEVER = 1.0  # m from a foot's centre to its contact point
_MAX_DISTANCE = 200.0  # m
_MAX_VIEW = 180.0  # degrees
_DEGREE = math.pi / 180

# The keys of the server's perceptors.
_TIME = key("time")
_GAME_STATE = key("GS")
_HEAR = key("hear")
_GYRO = key("GYR")
_ACCELEROMETER = key("ACC")
_HINGE_JOINT = key("HJ")
_FOOT_FORCE = key("FRP")
_SEE = key("See")

# The keys of the lists inside them.
_NOW = key("now")
_SCORE_LEFT = key("sl")
_SCORE_RIGHT = key("sr")
_GAME_TIME = key("t")
_PLAY_MODE = key("pm")
_OWN_NUMBER = key("unum")
_TEAM = key("team")
_NAME = key("n")
_TORSO = key("torso")
_TURN_RATE = key("rt")
_ACCELERATION = key("a")
_ANGLE = key("ax")
_CONTACT_POINT = key("c")
_FORCE = key("f")
_PLAYER = key("P")
_PLAYER_NUMBER = key("id")
_LINE = key("L")
_POLAR = key("pol")

_JOINT_KEYS = np.array([key(name) for name in PERCEPTORS])
_FOOT_KEYS = np.array([key(name) for name in FORCE_SENSOR_NAMES])
_POINT_KEYS = np.array([key(name) for name in (*LANDMARK_NAMES, "B")])  # the landmarks, then the ball
_PART_KEYS = np.array([key(name) for name in SEEN_PART_NAMES])

_NO_FEET = np.full((len(_FOOT_KEYS), 6), np.nan)
_NO_POINTS = np.full((len(_POINT_KEYS), 3), np.nan)
_MODES = {mode.value.encode(): mode for mode in PlayMode}
_SIDES = {side.value.encode(): side for side in Side}
_TRUTH = re.compile(rb"\((mypos|myorien|ballpos)\s([^()]*)\)")


_Span: TypeAlias = tuple[int, int]  # where a text starts and stops in the payload


def read_percept(payload: bytes) -> Percept:
    """Read one frame. Raises `ProtocolError` if it is nested too deep."""
    tokens = new_table(payload)
    messages = np.empty((MAX_HEARD, 2), np.int64)  # the span of each heard message
    gyro = np.zeros(3)
    acceleration = np.zeros(3)
    joints = np.zeros(JOINT_COUNT)
    feet = _NO_FEET.copy()
    readable, time, game, see, message_count = _scan(payload, tokens, gyro, acceleration, joints, feet, messages)
    if not readable:
        raise ProtocolError(f"A frame is nested deeper than the limit of {MAX_DEPTH}.")
    game_time, score_left, score_right, shirt, (mode_start, mode_stop), (side_start, side_stop) = game
    state = make(GameState, (game_time, _MODES.get(payload[mode_start:mode_stop]), score_left, score_right))
    side = _SIDES.get(payload[side_start:side_stop]) if shirt else None
    identity = Identity(shirt, side) if side else None
    vision = _vision(payload, tokens, see) if see else None
    heard = _all_heard(payload, messages[:message_count].tolist()) if message_count else ()
    return make(Percept, (time, state, identity, gyro, acceleration, joints, feet, vision, heard))


def read_truth(payload: bytes) -> Truth | None:
    """Return the ground truth in a frame, or None if the server sent none."""
    items = {name: [_finite(word) for word in text.split()] for name, text in _TRUTH.findall(payload)}
    if not items:
        return None
    (heading, *_) = items.get(b"myorien") or [None]
    return Truth(
        _position(items.get(b"mypos", [])),
        None if heading is None else math.radians(heading),
        _position(items.get(b"ballpos", [])),
    )


def _position(values: list[float | None]) -> tuple[float, float, float] | None:
    match values:
        case [float(x), float(y), float(z)]:
            return x, y, z
    return None


def _finite(word: str | bytes) -> float | None:
    try:
        value = float(word)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _vision(payload: bytes, tokens: Records, see: int) -> Vision:
    """Read the See perceptor, which is in row `see` of the table."""
    points = _NO_POINTS.copy()
    lines = np.empty((MAX_LINES, 2, 3))
    labels = np.empty((MAX_PLAYERS, 3), np.int64)  # the span of each player's team name, and its shirt number
    parts = np.empty((MAX_PLAYERS, len(SEEN_PART_NAMES), 3))
    line_count, player_count = _scan_vision(payload, tokens, see, points, lines, labels, parts)
    text = payload.decode("ascii", "replace")
    players = tuple([(text[start:stop], shirt) for start, stop, shirt in labels[:player_count].tolist()])
    return make(Vision, (points[:-1], points[-1], lines[:line_count], players, parts[:player_count]))


def _all_heard(payload: bytes, spans: list[_Span]) -> tuple[Heard, ...]:
    messages = [_heard(payload[start : stop - 1].decode("ascii", "replace").split()[1:]) for start, stop in spans]
    return tuple(filter(None, messages))


def _heard(words: list[str]) -> Heard | None:
    """Read the words `[TEAM] TIME DIRECTION TEXT` of a hear perceptor. Return None if they are malformed."""
    if len(words) == 3:
        words = ["", *words]
    if len(words) != 4 or (game_time := _finite(words[1])) is None:
        return None
    if words[2] == "self":
        return Heard(words[0], game_time, None, words[3])
    direction = _finite(words[2])
    return None if direction is None else make(Heard, (words[0], game_time, math.radians(direction), words[3]))


@lean_kernel
def _scan(
    payload: bytes, tokens: Records, gyro: Floats, acceleration: Floats, joints: Floats, feet: Floats, messages: Ints
) -> tuple[bool, float, tuple[Any, ...], int, int]:
    """Fill in the body's senses, and the spans of the heard messages.

    Return whether the frame was readable, the server's time, the result of `_scan_game`, the row of the See perceptor
    (0 if there is none), and the number of messages.
    """
    readable = tokenise(payload, tokens)
    time = 0.0
    game = 0  # the row of the game state
    see = 0
    message_count = 0
    item = 1
    while readable and item < tokens[0].next:
        name = tokens[item].key
        if name == _HINGE_JOINT:
            joint = _index(_JOINT_KEYS, _name(tokens, item))
            if joint >= 0:
                joints[joint] = _scalar(payload, tokens, _find(tokens, item, _ANGLE), _MAX_JOINT) * _DEGREE
        elif name == _TIME:
            time = _scalar(payload, tokens, _find(tokens, item, _NOW), _MAX_TIME)
        elif name == _GAME_STATE:
            game = item
        elif name == _GYRO and _name(tokens, item) == _TORSO:
            _store_vector(gyro, _triple(payload, tokens, _find(tokens, item, _TURN_RATE), _MAX_SPIN), _DEGREE)
        elif name == _ACCELEROMETER and _name(tokens, item) == _TORSO:
            _store_vector(
                acceleration, _triple(payload, tokens, _find(tokens, item, _ACCELERATION), _MAX_ACCELERATION), 1.0
            )
        elif name == _FOOT_FORCE:
            _scan_foot(payload, tokens, item, feet)
        elif name == _SEE:
            see = item
        elif name == _HEAR and message_count < MAX_HEARD:
            messages[message_count, 0], messages[message_count, 1] = tokens[item].start, tokens[item].stop
            message_count += 1
        item = tokens[item].next
    return readable, time, _scan_game(payload, tokens, game), see, message_count


@inner
def _scan_game(payload: bytes, tokens: Records, game: int) -> tuple[float, int, int, int, _Span, _Span]:
    """Return the game time, both scores, the robot's number, and the spans of the play mode and of its side."""
    return (
        _scalar(payload, tokens, _find(tokens, game, _GAME_TIME), _MAX_TIME),
        _count(payload, tokens, _find(tokens, game, _SCORE_LEFT)),
        _count(payload, tokens, _find(tokens, game, _SCORE_RIGHT)),
        _count(payload, tokens, _find(tokens, game, _OWN_NUMBER)),
        _word(tokens, _find(tokens, game, _PLAY_MODE)),
        _word(tokens, _find(tokens, game, _TEAM)),
    )


@inner
def _scan_foot(payload: bytes, tokens: Records, sensor: int, feet: Floats) -> None:
    """Store one force sensor's contact point and force in its row of `feet`."""
    foot = _index(_FOOT_KEYS, _name(tokens, sensor))
    point = _triple(payload, tokens, _find(tokens, sensor, _CONTACT_POINT), _MAX_LEVER)
    force = _triple(payload, tokens, _find(tokens, sensor, _FORCE), _MAX_FORCE)
    if foot >= 0 and not math.isnan(point[0] + force[0]):
        _store_vector(feet[foot], point, 1.0)
        _store_vector(feet[foot][3:], force, 1.0)


@lean_kernel
def _scan_vision(
    payload: bytes, tokens: Records, see: int, points: Floats, lines: Floats, labels: Ints, parts: Floats
) -> tuple[int, int]:
    """Fill in the landmarks and the ball, the lines and the players. Return the numbers of lines and players."""
    line_count = player_count = 0
    item = see + 1
    while item < tokens[see].next:
        name = tokens[item].key
        point = _index(_POINT_KEYS, name)
        if name == _PLAYER and player_count < MAX_PLAYERS:
            player_count += _scan_player(payload, tokens, item, labels[player_count], parts[player_count])
        elif name == _LINE and line_count < MAX_LINES:
            line_count += _scan_line(payload, tokens, item, lines[line_count])
        elif point >= 0:
            _scan_point(payload, tokens, _find(tokens, item, _POLAR), points[point])
        item = tokens[item].next
    return line_count, player_count


@inner
def _scan_line(payload: bytes, tokens: Records, line: int, ends: Floats) -> bool:
    """Store both ends of a seen line. Return whether both were readable."""
    first = _find(tokens, line, _POLAR)
    if not _scan_point(payload, tokens, first, ends[0]):
        return False
    second = tokens[first].next
    return bool(second < tokens[line].next and _scan_point(payload, tokens, second, ends[1]))


@inner
def _scan_player(payload: bytes, tokens: Records, player: int, label: Ints, parts: Floats) -> bool:
    """Store a seen player's parts and `label`. Return whether it has both a team and a number."""
    team, shirt = _find(tokens, player, _TEAM), _count(payload, tokens, _find(tokens, player, _PLAYER_NUMBER))
    start, stop = _word(tokens, team)
    label[0], label[1], label[2] = start, stop, shirt
    for index in range(len(parts)):
        store(parts[index], (math.nan, math.nan, math.nan))
    item = player + 1
    while item < tokens[player].next:
        part = _index(_PART_KEYS, tokens[item].key)
        if part >= 0:
            _scan_point(payload, tokens, _find(tokens, item, _POLAR), parts[part])
        item = tokens[item].next
    return team > 0 and shirt > 0


@inner
def _scan_point(payload: bytes, tokens: Records, item: int, polar: Floats) -> bool:
    """Store a seen point's distance, bearing and elevation. Return False if they cannot be true."""
    distance, bearing, elevation = _triple(payload, tokens, item, _MAX_DISTANCE)
    if not (distance > 0 and abs(bearing) <= _MAX_VIEW and abs(elevation) <= _MAX_VIEW / 2):
        return False
    store(polar, (distance, bearing * _DEGREE, elevation * _DEGREE))
    return True


@inner
def _find(tokens: Records, parent: int, name: int) -> int:
    """Return the row of the first list inside `parent` that has this name and a value.

    Return 0 if there is none, or if `parent` is itself 0.
    """
    item = parent + 1
    while parent and item < tokens[parent].next:
        if tokens[item].key == name and tokens[item].next > item + 2:
            return item
        item = tokens[item].next
    return 0


@inner
def _name(tokens: Records, perceptor: int) -> int:
    """Return the key of a perceptor's name, such as `hj1` in `(HJ (n hj1) ...)`, or 0 if it has none."""
    item = _find(tokens, perceptor, _NAME)
    return tokens[item + 2].key if item else 0


@inner
def _index(keys: Ints, name: int) -> int:
    """Return the place of `name` in `keys`, or -1."""
    for index in range(len(keys)):
        if keys[index] == name:
            return index
    return -1


@inner
def _scalar(payload: bytes, tokens: Records, item: int, limit: float) -> float:
    """Return the number in a list such as `(ax 1.5)`, or 0 if it is missing or beyond `limit`."""
    value = number(payload, tokens[item + 2].start, tokens[item + 2].stop) if item else 0.0
    return value if abs(value) <= limit else 0.0


@inner
def _count(payload: bytes, tokens: Records, item: int) -> int:
    return int(max(0.0, _scalar(payload, tokens, item, _MAX_COUNT)))


@inner
def _triple(payload: bytes, tokens: Records, item: int, limit: float) -> Vector:
    """Return the numbers in a list such as `(rt 1 2 3)`. All are NaN if any is missing or beyond `limit`."""
    if item and tokens[item].next >= item + 5:
        x = number(payload, tokens[item + 2].start, tokens[item + 2].stop)
        y = number(payload, tokens[item + 3].start, tokens[item + 3].stop)
        z = number(payload, tokens[item + 4].start, tokens[item + 4].stop)
        if abs(x) <= limit and abs(y) <= limit and abs(z) <= limit:
            return x, y, z
    return math.nan, math.nan, math.nan


@inner
def _word(tokens: Records, item: int) -> _Span:
    """Return the span of the word in a list such as `(pm PlayOn)`."""
    return (int(tokens[item + 2].start), int(tokens[item + 2].stop)) if item else (0, 0)


@inner
def _store_vector(target: Floats, vector: Vector, unit: float) -> None:
    """Store a vector, converted from the server's axes (right, forward, up) to ours (forward, left, up)."""
    if not math.isnan(vector[0]):
        store(target, (vector[1] * unit, -vector[0] * unit, vector[2] * unit))
