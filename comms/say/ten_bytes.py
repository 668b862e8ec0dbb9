"""The team's message in the ten bytes that the MuJoCo server carries. On the wire they are 16 characters of base 64.

The bytes are one number, and the fields are its digits in a mixed radix. docs/mujoco.md gives the format.
"""

import base64
import itertools
import math
import zlib
from functools import lru_cache
from typing import NamedTuple

from comms.say.message import CorruptError, Message, Pass
from soccer.competitions import MUJOCO
from soccer.geometry import Point
from soccer.play_modes import Side


class _Grid(NamedTuple):
    """Square cells, with one on the centre spot. A point beyond the grid goes to its edge."""

    cell: float  # m
    columns: int  # on each side of the middle one
    rows: int  # likewise

    @property
    def size(self) -> int:
        return (2 * self.columns + 1) * (2 * self.rows + 1)

    def cell_of(self, point: Point | None) -> int:
        """Return the number of the point's cell, or `size` for a point that is not known."""
        if point is None or not math.isfinite(point.x + point.y):
            return self.size
        column = round(min(max(point.x / self.cell, -self.columns), self.columns))
        row = round(min(max(point.y / self.cell, -self.rows), self.rows))
        return (column + self.columns) * (2 * self.rows + 1) + row + self.rows

    def point(self, index: int) -> Point:
        column, row = divmod(index, 2 * self.rows + 1)
        return Point((column - self.columns) * self.cell, (row - self.rows) * self.cell)

    def place(self, index: int) -> Point | None:
        """Undo `cell_of`."""
        return None if index == self.size else self.point(index)


LENGTH = 10  # bytes
_PLAYERS = MUJOCO.team_size
_NAME_HASHES = 512  # values of the part of the signature that comes from the team's name
_STAMPS = 4  # rounds that a message's stamp tells apart
_WEIGHT_STEPS = 10  # values that the weight of a vote can have
_FIELD_BITS = 16  # for a tactic's fields

_BALL = _Grid(cell=0.2, columns=142, rows=94)
_POSITION = _Grid(cell=0.4, columns=74, rows=54)
_TARGET = _Grid(cell=1.0, columns=28, rows=18)  # of a pass

# Every message leaves the same remainder. The divisor is a prime above 256, so any one wrong byte changes it.
_CHECK_DIVISOR = 1999
_CHECK_REMAINDER = 1111

# Roles, a tactic's fields and a pass share one digit, the topic.
_ROLES = tuple(itertools.permutations(range(_PLAYERS)))
_RANKS = {roles: rank for rank, roles in enumerate(_ROLES)}
_FIRST_PASS = len(_ROLES) + (1 << _FIELD_BITS)

# How many values each digit can have, the most significant first.
SIZES = {
    "signature": 2 * _NAME_HASHES,
    "sender": _PLAYERS,
    "stamp": _STAMPS,
    "fallen": 2,
    "sees_ball": 2,
    "hero": _PLAYERS,
    "weight": _WEIGHT_STEPS,
    "ball": _BALL.size + 1,
    "position": _POSITION.size + 1,
    "topic": _FIRST_PASS + _PLAYERS * _TARGET.size,
}


class TenBytes:
    """The `comms.say.message.Codec` of the MuJoCo server."""

    name = "ten_bytes"
    stamps = _STAMPS
    field_bits = _FIELD_BITS

    def signature(self, team_name: str, side: Side = Side.LEFT) -> int:
        """Return the team's signature. Both teams hear everything, so it has the side too, which no two teams share."""
        return 2 * (zlib.crc32(team_name.encode()) % _NAME_HASHES) + (side is Side.RIGHT)

    def encode(self, message: Message, signature: int) -> str:
        digits = (
            signature,
            message.sender - 1,
            message.stamp,
            message.fallen,
            message.sees_ball,
            message.hero - 1,
            min(int(message.weight * _WEIGHT_STEPS), _WEIGHT_STEPS - 1),
            _BALL.cell_of(message.ball),
            _POSITION.cell_of(message.position),
            _pack_topic(message),
        )
        number = 0
        for digit, size in zip(digits, SIZES.values(), strict=True):
            number = number * size + digit
        return base64.b64encode((number * _CHECK_DIVISOR + _CHECK_REMAINDER).to_bytes(LENGTH)).decode()

    def decode(self, text: str) -> tuple[int, Message]:
        return _decode(text)


TEN_BYTES = TenBytes()


@lru_cache(maxsize=4)  # six team-mates hear each text in the same cycle
def _decode(text: str) -> tuple[int, Message]:
    number, check = divmod(_number_of(text), _CHECK_DIVISOR)
    if check != _CHECK_REMAINDER:
        raise CorruptError("its check does not match")
    digits = []
    for size in reversed(SIZES.values()):
        number, digit = divmod(number, size)
        digits.append(digit)
    if number:
        raise CorruptError("a field is out of range")
    signature, sender, stamp, fallen, sees_ball, hero, step, ball, position, topic = reversed(digits)
    roles, announced, fields = _unpack_topic(topic)
    return signature, Message(
        sender=sender + 1,
        stamp=stamp,
        fallen=fallen == 1,
        sees_ball=sees_ball == 1,
        hero=hero + 1,
        weight=(step + 0.5) / _WEIGHT_STEPS,
        ball=_BALL.place(ball),
        position=_POSITION.place(position),
        roles=roles,
        announced=announced,
        fields=fields,
    )


def _number_of(text: str) -> int:
    try:
        data = base64.b64decode(text, validate=True)
    except ValueError:
        raise CorruptError("it is not base 64") from None
    if len(data) != LENGTH:
        raise CorruptError(f"it has {len(data)} bytes, not {LENGTH}")
    return int.from_bytes(data)


def _pack_topic(message: Message) -> int:
    if message.roles is not None:
        return _RANKS[message.roles]
    if message.announced is None:
        return len(_ROLES) + (message.fields or 0)
    receiver, target = message.announced
    cell = _TARGET.cell_of(target) % _TARGET.size  # a target has no value for "not known"
    return _FIRST_PASS + (receiver - 1) * _TARGET.size + cell


def _unpack_topic(topic: int) -> tuple[tuple[int, ...] | None, Pass | None, int | None]:
    if topic < len(_ROLES):
        return _ROLES[topic], None, None
    if topic < _FIRST_PASS:
        return None, None, topic - len(_ROLES)
    receiver, target = divmod(topic - _FIRST_PASS, _TARGET.size)
    return None, Pass(receiver + 1, _TARGET.point(target)), None
