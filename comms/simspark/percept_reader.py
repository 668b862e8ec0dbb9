"""From the server's text to a `Percept`. The server's degrees and body axes end here.

Unknown perceptors are skipped, since newer servers add some. A reading that is not a number or cannot be true counts
as not sent: NaN where a percept marks absence that way, and 0 elsewhere.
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

MAX_LINES, MAX_PLAYERS, MAX_HEARD = 32, 32, 8  # per frame; any more are skipped

# The largest magnitudes that can be true, in the server's units.
_MAX_COUNT, _MAX_TIME, _MAX_JOINT, _MAX_SPIN, _MAX_ACCELERATION, _MAX_FORCE = 1e6, 1e9, 360.0, 1e4, 1e4, 1e5
_MAX_LEVER, _MAX_DISTANCE, _MAX_VIEW = 1.0, 200.0, 180.0
_DEGREE = math.pi / 180

_TIME, _GS, _HEAR, _GYR, _ACC, _HJ, _FRP, _SEE = map(key, ("time", "GS", "hear", "GYR", "ACC", "HJ", "FRP", "See"))
_NOW_KEY, _SL, _SR, _T, _PM, _UNUM, _TEAM = map(key, ("now", "sl", "sr", "t", "pm", "unum", "team"))
_N, _RT, _A, _AX, _C, _F, _P, _L, _ID, _POL = map(key, ("n", "rt", "a", "ax", "c", "f", "P", "L", "id", "pol"))
_TORSO = key("torso")
_JOINT_KEYS, _FOOT_KEYS, _POINT_KEYS, _PART_KEYS = (
    np.array([key(name) for name in names])
    for names in (PERCEPTORS, FORCE_SENSOR_NAMES, (*LANDMARK_NAMES, "B"), SEEN_PART_NAMES)
)
_NO_FEET, _NO_POINTS = np.full((len(_FOOT_KEYS), 6), np.nan), np.full((len(_POINT_KEYS), 3), np.nan)
_MODES = {mode.value.encode(): mode for mode in PlayMode}
_SIDES = {side.value.encode(): side for side in Side}
_TRUTH = re.compile(rb"\((mypos|myorien|ballpos)\s([^()]*)\)")


_Span: TypeAlias = tuple[int, int]  # where a text starts and stops in the payload


def read_percept(payload: bytes) -> Percept:
    tokens, messages = new_table(payload), np.empty((MAX_HEARD, 2), np.int64)
    gyro, acceleration, joints, feet = np.zeros(3), np.zeros(3), np.zeros(JOINT_COUNT), _NO_FEET.copy()
    readable, time, game, see, message_count = _scan(payload, tokens, gyro, acceleration, joints, feet, messages)
    if not readable:
        raise ProtocolError(f"A frame is nested deeper than the limit of {MAX_DEPTH}.")
    game_time, left, right, shirt, (mode_start, mode_stop), (side_start, side_stop) = game
    state = make(GameState, (game_time, _MODES.get(payload[mode_start:mode_stop]), left, right))
    identity = Identity(shirt, side) if shirt and (side := _SIDES.get(payload[side_start:side_stop])) else None
    vision = _vision(payload, tokens, see) if see else None
    heard = _all_heard(payload, messages[:message_count].tolist()) if message_count else ()
    return make(Percept, (time, state, identity, gyro, acceleration, joints, feet, vision, heard))


def read_truth(payload: bytes) -> Truth | None:
    """The ground truth in a frame, or None if it has none."""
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
    points, lines = _NO_POINTS.copy(), np.empty((MAX_LINES, 2, 3))
    labels, parts = np.empty((MAX_PLAYERS, 3), np.int64), np.empty((MAX_PLAYERS, len(SEEN_PART_NAMES), 3))
    line_count, player_count = _scan_vision(payload, tokens, see, points, lines, labels, parts)
    text = payload.decode("ascii", "replace")
    players = tuple([(text[start:stop], shirt) for start, stop, shirt in labels[:player_count].tolist()])
    return make(Vision, (points[:-1], points[-1], lines[:line_count], players, parts[:player_count]))


def _all_heard(payload: bytes, spans: list[_Span]) -> tuple[Heard, ...]:
    messages = [_heard(payload[start : stop - 1].decode("ascii", "replace").split()[1:]) for start, stop in spans]
    return tuple(filter(None, messages))


def _heard(words: list[str]) -> Heard | None:
    """From `[TEAM] TIME DIRECTION TEXT`."""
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
    """Fill in the body's senses, and the spans of the messages.

    Gives False if the frame is nested too deep; the time; the game; the row of the view, or 0; and the messages' count.
    """
    readable, time, game, see, message_count, item = tokenise(payload, tokens), 0.0, 0, 0, 0, 1
    while readable and item < tokens[0].next:
        name = tokens[item].key
        if name == _HJ:
            joint = _index(_JOINT_KEYS, _name(tokens, item))
            if joint >= 0:
                joints[joint] = _scalar(payload, tokens, _find(tokens, item, _AX), _MAX_JOINT) * _DEGREE
        elif name == _TIME:
            time = _scalar(payload, tokens, _find(tokens, item, _NOW_KEY), _MAX_TIME)
        elif name == _GS:
            game = item
        elif name == _GYR and _name(tokens, item) == _TORSO:
            _store_vector(gyro, _triple(payload, tokens, _find(tokens, item, _RT), _MAX_SPIN), _DEGREE)
        elif name == _ACC and _name(tokens, item) == _TORSO:
            _store_vector(acceleration, _triple(payload, tokens, _find(tokens, item, _A), _MAX_ACCELERATION), 1.0)
        elif name == _FRP:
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
    """The game's time, the left and the right score, the robot's number, the play mode and the robot's side."""
    return (
        _scalar(payload, tokens, _find(tokens, game, _T), _MAX_TIME),
        _count(payload, tokens, _find(tokens, game, _SL)),
        _count(payload, tokens, _find(tokens, game, _SR)),
        _count(payload, tokens, _find(tokens, game, _UNUM)),
        _word(tokens, _find(tokens, game, _PM)),
        _word(tokens, _find(tokens, game, _TEAM)),
    )


@inner
def _scan_foot(payload: bytes, tokens: Records, sensor: int, feet: Floats) -> None:
    foot = _index(_FOOT_KEYS, _name(tokens, sensor))
    point = _triple(payload, tokens, _find(tokens, sensor, _C), _MAX_LEVER)
    force = _triple(payload, tokens, _find(tokens, sensor, _F), _MAX_FORCE)
    if foot >= 0 and not math.isnan(point[0] + force[0]):
        _store_vector(feet[foot], point, 1.0)
        _store_vector(feet[foot][3:], force, 1.0)


@lean_kernel
def _scan_vision(
    payload: bytes, tokens: Records, see: int, points: Floats, lines: Floats, labels: Ints, parts: Floats
) -> tuple[int, int]:
    """Fill in landmarks then ball, the lines, and the players. Gives the counts of lines and of players."""
    line_count, player_count, item = 0, 0, see + 1
    while item < tokens[see].next:
        name = tokens[item].key
        point = _index(_POINT_KEYS, name)
        if name == _P and player_count < MAX_PLAYERS:
            player_count += _scan_player(payload, tokens, item, labels[player_count], parts[player_count])
        elif name == _L and line_count < MAX_LINES:
            line_count += _scan_line(payload, tokens, item, lines[line_count])
        elif point >= 0:
            _scan_point(payload, tokens, _find(tokens, item, _POL), points[point])
        item = tokens[item].next
    return line_count, player_count


@inner
def _scan_line(payload: bytes, tokens: Records, line: int, ends: Floats) -> bool:
    first = _find(tokens, line, _POL)
    if not _scan_point(payload, tokens, first, ends[0]):
        return False
    second = tokens[first].next
    return bool(second < tokens[line].next and _scan_point(payload, tokens, second, ends[1]))


@inner
def _scan_player(payload: bytes, tokens: Records, player: int, label: Ints, parts: Floats) -> bool:
    """`label` takes the span of the team's name, and the number."""
    team, shirt = _find(tokens, player, _TEAM), _count(payload, tokens, _find(tokens, player, _ID))
    start, stop = _word(tokens, team)
    label[0], label[1], label[2] = start, stop, shirt
    for index in range(len(parts)):
        store(parts[index], (math.nan, math.nan, math.nan))
    item = player + 1
    while item < tokens[player].next:
        part = _index(_PART_KEYS, tokens[item].key)
        if part >= 0:
            _scan_point(payload, tokens, _find(tokens, item, _POL), parts[part])
        item = tokens[item].next
    return team > 0 and shirt > 0


@inner
def _scan_point(payload: bytes, tokens: Records, item: int, polar: Floats) -> bool:
    distance, bearing, elevation = _triple(payload, tokens, item, _MAX_DISTANCE)
    if not (distance > 0 and abs(bearing) <= _MAX_VIEW and abs(elevation) <= _MAX_VIEW / 2):
        return False
    store(polar, (distance, bearing * _DEGREE, elevation * _DEGREE))
    return True


@inner
def _find(tokens: Records, parent: int, name: int) -> int:
    """The first list in `parent` with this head and at least one more item. 0 stands for none, in both."""
    item = parent + 1
    while parent and item < tokens[parent].next:
        if tokens[item].key == name and tokens[item].next > item + 2:
            return item
        item = tokens[item].next
    return 0


@inner
def _name(tokens: Records, perceptor: int) -> int:
    item = _find(tokens, perceptor, _N)
    return tokens[item + 2].key if item else 0


@inner
def _index(keys: Ints, name: int) -> int:
    for index in range(len(keys)):
        if keys[index] == name:
            return index
    return -1


@inner
def _scalar(payload: bytes, tokens: Records, item: int, limit: float) -> float:
    value = number(payload, tokens[item + 2].start, tokens[item + 2].stop) if item else 0.0
    return value if abs(value) <= limit else 0.0


@inner
def _count(payload: bytes, tokens: Records, item: int) -> int:
    return int(max(0.0, _scalar(payload, tokens, item, _MAX_COUNT)))


@inner
def _triple(payload: bytes, tokens: Records, item: int, limit: float) -> Vector:
    """The three numbers after the list's head; all NaN unless all are within `limit`."""
    if item and tokens[item].next >= item + 5:
        x = number(payload, tokens[item + 2].start, tokens[item + 2].stop)
        y = number(payload, tokens[item + 3].start, tokens[item + 3].stop)
        z = number(payload, tokens[item + 4].start, tokens[item + 4].stop)
        if abs(x) <= limit and abs(y) <= limit and abs(z) <= limit:
            return x, y, z
    return math.nan, math.nan, math.nan


@inner
def _word(tokens: Records, item: int) -> _Span:
    """The one after the list's head."""
    return (int(tokens[item + 2].start), int(tokens[item + 2].stop)) if item else (0, 0)


@inner
def _store_vector(target: Floats, vector: Vector, unit: float) -> None:
    """From the server's right, forward, up to our forward, left, up."""
    if not math.isnan(vector[0]):
        store(target, (vector[1] * unit, -vector[0] * unit, vector[2] * unit))
