"""Reads the MuJoCo server's text into a `Percept`, and converts its degrees to radians.

Unknown perceptors are skipped, since newer servers may add some. A frame that lacks one of the T1's is refused.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from basics.arrays import Bytes, Floats
from basics.compiled import lean_kernel
from basics.tuples import make
from comms.framing import ProtocolError
from comms.mujoco.commands import MOTORS
from comms.mujoco.percept import Percept, Polar, SeenPlayer, Vision
from comms.percept import GameState, Heard
from comms.template import NUMBER, scan
from soccer.field import CYCLE
from soccer.play_modes import PlayMode

_DEGREE = math.pi / 180
_MODES = {mode.value: mode for mode in PlayMode}
SENSORS = tuple(f"q_{motor.replace('e', 'j')}" for motor in MOTORS)

# One regular expression for each perceptor that holds more than numbers. Their groups are the readings.
_ATOM = r"([^ ()]+)"
_TRIPLE = " ".join([_ATOM] * 3)
_TIME = re.compile(rf"\(time \(now {_ATOM}\)")
_GAME = re.compile(rf"\(GS \(t {_ATOM}\)\(pm {_ATOM}\)(?:\(tl {_ATOM}\))?(?:\(tr {_ATOM}\))?\(sl (\d+)\)\(sr (\d+)\)")
_MICROPHONE = re.compile(r"\(MIC hear ((?:\([^()]*\))*)")
_MESSAGE = re.compile(rf"\((-?\d{{1,3}}) {_ATOM}\)")
_BALL = re.compile(rf"\(B \(pol {_TRIPLE}\)")
_PLAYER = re.compile(rf"\(P \(team {_ATOM}\)\(id (\d\d?)\)\((\w+) \(pol {_TRIPLE}\)")  # the head comes first


def _template(text: str) -> Bytes:
    """Return a template in which each # stands for a number."""
    return np.frombuffer(text.replace("#", NUMBER).encode(), np.uint8)


# A kernel gathers the body's readings in one array, in this order. Each joint has an angle and then a speed.
_POSITION = _template("(pos (n torso_pos) (p # # #)")
_ORIENTATION = _template("(quat (n torso_quat) (q # # # #)")
_GYRO = _template("(GYR (n torso_gyro) (rt # # #)")
_ACCELERATION = _template("(ACC (n torso_acc) (a # # #)")
_JOINTS = _template("".join(f"(HJ (n {name})(ax #)(vx #))" for name in SENSORS))
_BODY_NAMES = ("pos", "quat", "GYR", "ACC", "HJ")
_BODY_UNITS = np.array([1.0] * 7 + [_DEGREE] * 3 + [1.0] * 3 + [_DEGREE] * 2 * len(MOTORS))  # factors to SI units
_LARGEST = 1e9  # a reading beyond this cannot be true
_READ = -1  # what `_read_body` returns if all is well
_IMPOSSIBLE = -2  # and for a reading that cannot be true


def read_percept(payload: bytes) -> Percept:
    """Read one frame. Raises `ProtocolError`, and nothing else, if it is not the percept of a T1."""
    try:
        return _read(payload)
    except (ValueError, OverflowError):
        raise ProtocolError("A percept has a reading that is not a number, or cannot be true.") from None


def _read(payload: bytes) -> Percept:
    values = np.empty(len(_BODY_UNITS))
    outcome = _read_body(payload, values)
    text = payload.decode("utf-8", "replace")
    game_time, mode, team_left, team_right, score_left, score_right = _words(_GAME, text)
    game = make(GameState, (_number(game_time), _MODES.get(mode), int(score_left), int(score_right)))
    if outcome == _IMPOSSIBLE:
        raise ValueError
    if outcome != _READ:
        raise _lacking(_BODY_NAMES[outcome])
    vision_start = text.find("(See ")
    return Percept(
        time=_on_the_cycle(_number(*_words(_TIME, text))),
        game=game,
        teams=(team_left, team_right),
        position=values[:3],
        orientation=values[3:7],
        gyro=values[7:10],
        acceleration=values[10:13],
        joints=values[13::2].copy(),
        joint_speeds=values[14::2].copy(),
        vision=_vision(text, vision_start) if vision_start >= 0 else None,
        heard=_heard(text, game.time),
    )


@lean_kernel
def _read_body(payload: bytes, values: Floats) -> int:
    """Fill `values`. Return `_READ`, `_IMPOSSIBLE`, or the index in `_BODY_NAMES` of a perceptor that is missing."""
    found = (
        scan(_POSITION, payload, values),
        scan(_ORIENTATION, payload, values[3:]),
        scan(_GYRO, payload, values[7:]),
        scan(_ACCELERATION, payload, values[10:]),
        scan(_JOINTS, payload, values[13:]),
    )
    for index in range(len(found)):
        if not found[index]:
            return index
    for index in range(len(values)):
        if not abs(values[index]) < _LARGEST:
            return _IMPOSSIBLE
        values[index] *= _BODY_UNITS[index]
    quaternion_length = math.sqrt(values[3] ** 2 + values[4] ** 2 + values[5] ** 2 + values[6] ** 2)
    for index in range(3, 7):
        values[index] /= quaternion_length
    return _READ if quaternion_length > 0.5 else _IMPOSSIBLE


def _words(perceptor: re.Pattern[str], text: str) -> tuple[str, ...]:
    """Return the readings of one perceptor as text. Raises `ProtocolError` if the frame lacks it."""
    if found := perceptor.search(text):
        return found.groups("")
    raise _lacking(perceptor.pattern.split()[0].removeprefix(r"\("))


def _lacking(name: str) -> ProtocolError:
    problem = f"its ({name} ...) is missing or unlike it"
    return ProtocolError(f"This is not a T1's percept from the MuJoCo server: {problem}.")


def _number(word: str) -> float:
    if not abs(value := float(word)) < _LARGEST:
        raise ValueError
    return value


def _on_the_cycle(time: float) -> float:
    """Round the time to a whole cycle. The server truncates it to hundredths, so 112.63 can mean 112.64."""
    return round(time / CYCLE + 0.25) * CYCLE


def _vision(text: str, start: int) -> Vision:
    ball = _BALL.search(text, start)
    return make(Vision, (_polar(*ball.groups()) if ball else None, _SeenPlayers(text, start)))


@dataclass(slots=True)
class _SeenPlayers:
    """The players in a view. They are read only on demand, since the world model skips them in two views of three."""

    text: str
    start: int  # of the view in the text

    def __iter__(self) -> Iterator[SeenPlayer]:
        """Yield each player. One whose place is not a number is left out."""
        for team, number, part, distance, bearing, elevation in _PLAYER.findall(self.text, self.start):
            try:
                yield make(SeenPlayer, (team, int(number), part == "head", _polar(distance, bearing, elevation)))
            except ValueError:
                continue


def _polar(distance: str, bearing: str, elevation: str) -> Polar:
    """Convert one seen point. The server truncates distances to centimetres, so half a centimetre is added back."""
    polar = float(distance) + 0.005, float(bearing) * _DEGREE, float(elevation) * _DEGREE
    if not math.hypot(*polar) < _LARGEST:
        raise ValueError
    return polar


def _heard(text: str, game_time: float) -> tuple[Heard, ...]:
    microphone = _MICROPHONE.search(text)
    messages = _MESSAGE.findall(microphone[1]) if microphone else ()
    return tuple([make(Heard, ("", game_time, int(bearing) * _DEGREE, said)) for bearing, said in messages])
