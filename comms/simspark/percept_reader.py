"""From the server's text to a `Percept`. The server's degrees and body axes end here.

Unknown perceptors are skipped, since newer servers add some. A reading that is not a number or cannot be true counts
as not sent: NaN where a percept marks absence that way, and 0 elsewhere.
"""

import math
import re

import numpy as np

from basics.arrays import Floats, Ints
from basics.compiled import inner, lean_kernel
from comms.framing import ProtocolError
from comms.percept import GameState, Heard
from comms.sexpr import MAX_DEPTH
from comms.simspark.percept import Identity, Percept, Truth, Vision
from comms.tokens import KEY, NEXT, START, STOP, key, new_table, number, tokenise
from soccer.field import LANDMARK_NAMES
from soccer.nao import FORCE_SENSOR_NAMES, JOINT_COUNT, PERCEPTORS, SEEN_PART_NAMES
from soccer.play_modes import PlayMode, Side

MAX_LINES, MAX_PLAYERS, MAX_HEARD = 32, 32, 8  # per frame; any more are skipped

# The largest magnitudes that can be true, in the server's units.
_MAX_COUNT, _MAX_TIME, _MAX_JOINT, _MAX_SPIN, _MAX_ACCELERATION, _MAX_FORCE = 1e6, 1e9, 360.0, 1e4, 1e4, 1e5
_MAX_LEVER, _MAX_DISTANCE, _MAX_VIEW = 1.0, 200.0, 180.0
_DEGREE = math.pi / 180

# The scanner fills one array of numbers and one of integers. Text is given as its start and stop in the payload.
_NOW, _GAME_TIME, _GYRO, _ACCELERATION, _JOINTS = 0, 1, 2, 5, 8
_FEET = _JOINTS + JOINT_COUNT
_LANDMARKS = _FEET + 6 * len(FORCE_SENSOR_NAMES)
_BALL = _LANDMARKS + 3 * len(LANDMARK_NAMES)
_LINES = _BALL + 3
_PARTS = _LINES + 6 * MAX_LINES
_PLAYER_SIZE = 3 * len(SEEN_PART_NAMES)
_BLANK = np.concatenate((np.zeros(_FEET), np.full(_PARTS + _PLAYER_SIZE * MAX_PLAYERS - _FEET, np.nan)))
_LEFT_SCORE, _RIGHT_SCORE, _NUMBER, _SEES, _LINE_COUNT, _PLAYER_COUNT, _HEARD_COUNT, _MODE = range(8)
_SIDE, _HEARD = _MODE + 2, _MODE + 4
_PLAYERS = _HEARD + 2 * MAX_HEARD

_TIME, _GS, _HEAR, _GYR, _ACC, _HJ, _FRP, _SEE = map(key, ("time", "GS", "hear", "GYR", "ACC", "HJ", "FRP", "See"))
_NOW_KEY, _SL, _SR, _T, _PM, _UNUM, _TEAM = map(key, ("now", "sl", "sr", "t", "pm", "unum", "team"))
_N, _RT, _A, _AX, _C, _F, _P, _L, _ID, _POL = map(key, ("n", "rt", "a", "ax", "c", "f", "P", "L", "id", "pol"))
_TORSO = key("torso")
_JOINT_KEYS, _FOOT_KEYS, _POINT_KEYS, _PART_KEYS = (
    np.array([key(name) for name in names])
    for names in (PERCEPTORS, FORCE_SENSOR_NAMES, (*LANDMARK_NAMES, "B"), SEEN_PART_NAMES)
)
_MODES = {mode.value.encode(): mode for mode in PlayMode}
_SIDES = {side.value.encode(): side for side in Side}
_TRUTH = re.compile(rb"\((mypos|myorien|ballpos)\s([^()]*)\)")


def read_percept(payload: bytes) -> Percept:
    numbers, table = _BLANK.copy(), np.zeros(_PLAYERS + 3 * MAX_PLAYERS, np.int64)
    if not _scan(payload, new_table(payload), numbers, table):
        raise ProtocolError(f"A frame is nested deeper than the limit of {MAX_DEPTH}.")
    found = table[:_PLAYERS].tolist()
    mode = _MODES.get(payload[found[_MODE] : found[_MODE + 1]])
    side = _SIDES.get(payload[found[_SIDE] : found[_SIDE + 1]])
    return Percept(
        numbers.item(_NOW),
        GameState(numbers.item(_GAME_TIME), mode, found[_LEFT_SCORE], found[_RIGHT_SCORE]),
        Identity(found[_NUMBER], side) if side and found[_NUMBER] else None,
        numbers[_GYRO:_ACCELERATION],
        numbers[_ACCELERATION:_JOINTS],
        numbers[_JOINTS:_FEET],
        numbers[_FEET:_LANDMARKS].reshape(-1, 6),
        _vision(payload, numbers, table, found[_LINE_COUNT], found[_PLAYER_COUNT]) if found[_SEES] else None,
        _all_heard(payload, found) if found[_HEARD_COUNT] else (),
    )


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


def _vision(payload: bytes, numbers: Floats, table: Ints, line_count: int, player_count: int) -> Vision:
    text = payload.decode("ascii", "replace")
    players = table[_PLAYERS : _PLAYERS + 3 * player_count].reshape(-1, 3).tolist()
    return Vision(
        numbers[_LANDMARKS:_BALL].reshape(-1, 3),
        numbers[_BALL:_LINES],
        numbers[_LINES : _LINES + 6 * line_count].reshape(-1, 2, 3),
        tuple([(text[start:stop], shirt) for start, stop, shirt in players]),
        numbers[_PARTS : _PARTS + _PLAYER_SIZE * player_count].reshape(-1, len(SEEN_PART_NAMES), 3),
    )


def _all_heard(payload: bytes, found: list[int]) -> tuple[Heard, ...]:
    spans = range(_HEARD, _HEARD + 2 * found[_HEARD_COUNT], 2)
    messages = [_heard(payload[found[at] : found[at + 1] - 1].decode("ascii", "replace").split()[1:]) for at in spans]
    return tuple([message for message in messages if message])


def _heard(words: list[str]) -> Heard | None:
    """From `[TEAM] TIME DIRECTION TEXT`."""
    if len(words) == 3:
        words = ["", *words]
    if len(words) != 4 or (game_time := _finite(words[1])) is None:
        return None
    if words[2] == "self":
        return Heard(words[0], game_time, None, words[3])
    direction = _finite(words[2])
    return None if direction is None else Heard(words[0], game_time, math.radians(direction), words[3])


@lean_kernel
def _scan(payload: bytes, tokens: Ints, numbers: Floats, table: Ints) -> bool:
    """Fill `numbers` and `table`. False if the frame is nested too deep."""
    if not tokenise(payload, tokens):
        return False
    item = 1
    while item < tokens[0, NEXT]:
        name = tokens[item, KEY]
        if name == _HJ:
            joint = _index(_JOINT_KEYS, _name(tokens, item))
            if joint >= 0:
                numbers[_JOINTS + joint] = _scalar(payload, tokens, _find(tokens, item, _AX), _MAX_JOINT) * _DEGREE
        elif name == _TIME:
            numbers[_NOW] = _scalar(payload, tokens, _find(tokens, item, _NOW_KEY), _MAX_TIME)
        elif name == _GS:
            _scan_game(payload, tokens, item, numbers, table)
        elif name == _GYR and _name(tokens, item) == _TORSO:
            _store_vector(numbers, _GYRO, _triple(payload, tokens, _find(tokens, item, _RT), _MAX_SPIN), _DEGREE)
        elif name == _ACC and _name(tokens, item) == _TORSO:
            acceleration = _triple(payload, tokens, _find(tokens, item, _A), _MAX_ACCELERATION)
            _store_vector(numbers, _ACCELERATION, acceleration, 1.0)
        elif name == _FRP:
            _scan_foot(payload, tokens, item, numbers)
        elif name == _SEE:
            _scan_vision(payload, tokens, item, numbers, table)
        elif name == _HEAR and table[_HEARD_COUNT] < MAX_HEARD:
            _store_span(table, _HEARD + 2 * table[_HEARD_COUNT], tokens, item)
            table[_HEARD_COUNT] += 1
        item = tokens[item, NEXT]
    return True


@inner
def _scan_game(payload: bytes, tokens: Ints, game: int, numbers: Floats, table: Ints) -> None:
    numbers[_GAME_TIME] = _scalar(payload, tokens, _find(tokens, game, _T), _MAX_TIME)
    table[_LEFT_SCORE] = _count(payload, tokens, _find(tokens, game, _SL))
    table[_RIGHT_SCORE] = _count(payload, tokens, _find(tokens, game, _SR))
    table[_NUMBER] = _count(payload, tokens, _find(tokens, game, _UNUM))
    mode, side = _find(tokens, game, _PM), _find(tokens, game, _TEAM)
    if mode:
        _store_span(table, _MODE, tokens, mode + 2)
    if side:
        _store_span(table, _SIDE, tokens, side + 2)


@inner
def _scan_foot(payload: bytes, tokens: Ints, sensor: int, numbers: Floats) -> None:
    foot = _index(_FOOT_KEYS, _name(tokens, sensor))
    point = _triple(payload, tokens, _find(tokens, sensor, _C), _MAX_LEVER)
    force = _triple(payload, tokens, _find(tokens, sensor, _F), _MAX_FORCE)
    if foot >= 0 and not math.isnan(point[0] + force[0]):
        _store_vector(numbers, _FEET + 6 * foot, point, 1.0)
        _store_vector(numbers, _FEET + 6 * foot + 3, force, 1.0)


@inner
def _scan_vision(payload: bytes, tokens: Ints, see: int, numbers: Floats, table: Ints) -> None:
    table[_SEES] = 1
    item = see + 1
    while item < tokens[see, NEXT]:
        name = tokens[item, KEY]
        point = _index(_POINT_KEYS, name)
        if name == _P:
            _scan_player(payload, tokens, item, numbers, table)
        elif name == _L:
            _scan_line(payload, tokens, item, numbers, table)
        elif point >= 0:
            _scan_point(payload, tokens, _find(tokens, item, _POL), numbers, _LANDMARKS + 3 * point)
        item = tokens[item, NEXT]


@inner
def _scan_line(payload: bytes, tokens: Ints, line: int, numbers: Floats, table: Ints) -> None:
    place, first = _LINES + 6 * table[_LINE_COUNT], _find(tokens, line, _POL)
    if table[_LINE_COUNT] == MAX_LINES or not _scan_point(payload, tokens, first, numbers, place):
        return
    second = tokens[first, NEXT]
    if second < tokens[line, NEXT] and _scan_point(payload, tokens, second, numbers, place + 3):
        table[_LINE_COUNT] += 1


@inner
def _scan_player(payload: bytes, tokens: Ints, player: int, numbers: Floats, table: Ints) -> None:
    count, team = table[_PLAYER_COUNT], _find(tokens, player, _TEAM)
    shirt = _count(payload, tokens, _find(tokens, player, _ID))
    if count == MAX_PLAYERS or team == 0 or shirt == 0:
        return
    _store_span(table, _PLAYERS + 3 * count, tokens, team + 2)
    table[_PLAYERS + 3 * count + 2], table[_PLAYER_COUNT] = shirt, count + 1
    item = player + 1
    while item < tokens[player, NEXT]:
        part = _index(_PART_KEYS, tokens[item, KEY])
        if part >= 0:
            _scan_point(payload, tokens, _find(tokens, item, _POL), numbers, _PARTS + _PLAYER_SIZE * count + 3 * part)
        item = tokens[item, NEXT]


@inner
def _scan_point(payload: bytes, tokens: Ints, polar: int, numbers: Floats, place: int) -> bool:
    distance, bearing, elevation = _triple(payload, tokens, polar, _MAX_DISTANCE)
    if not (distance > 0 and abs(bearing) <= _MAX_VIEW and abs(elevation) <= _MAX_VIEW / 2):
        return False
    numbers[place], numbers[place + 1], numbers[place + 2] = distance, bearing * _DEGREE, elevation * _DEGREE
    return True


@inner
def _find(tokens: Ints, parent: int, name: int) -> int:
    """The first list in `parent` with this head and at least one more item, or 0."""
    item = parent + 1
    while item < tokens[parent, NEXT]:
        if tokens[item, KEY] == name and tokens[item, NEXT] > item + 2:
            return item
        item = tokens[item, NEXT]
    return 0


@inner
def _name(tokens: Ints, perceptor: int) -> int:
    item = _find(tokens, perceptor, _N)
    return tokens[item + 2, KEY] if item else 0


@inner
def _index(keys: Ints, name: int) -> int:
    for index in range(len(keys)):
        if keys[index] == name:
            return index
    return -1


@inner
def _scalar(payload: bytes, tokens: Ints, item: int, limit: float) -> float:
    value = number(payload, tokens[item + 2, START], tokens[item + 2, STOP]) if item else 0.0
    return value if abs(value) <= limit else 0.0


@inner
def _count(payload: bytes, tokens: Ints, item: int) -> int:
    return int(max(0.0, _scalar(payload, tokens, item, _MAX_COUNT)))


@inner
def _triple(payload: bytes, tokens: Ints, item: int, limit: float) -> tuple[float, float, float]:
    """The three numbers after the list's head; all NaN unless all are within `limit`."""
    if item and tokens[item, NEXT] >= item + 5:
        x = number(payload, tokens[item + 2, START], tokens[item + 2, STOP])
        y = number(payload, tokens[item + 3, START], tokens[item + 3, STOP])
        z = number(payload, tokens[item + 4, START], tokens[item + 4, STOP])
        if abs(x) <= limit and abs(y) <= limit and abs(z) <= limit:
            return x, y, z
    return math.nan, math.nan, math.nan


@inner
def _store_vector(numbers: Floats, place: int, vector: tuple[float, float, float], unit: float) -> None:
    """From the server's right, forward, up to our forward, left, up."""
    if not math.isnan(vector[0]):
        numbers[place], numbers[place + 1], numbers[place + 2] = vector[1] * unit, -vector[0] * unit, vector[2] * unit


@inner
def _store_span(table: Ints, place: int, tokens: Ints, item: int) -> None:
    table[place], table[place + 1] = tokens[item, START], tokens[item, STOP]
