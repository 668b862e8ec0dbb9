"""The team's one message, and its 20 characters in Apollo3D's base 83 or ITAndroids' base 64.

In both alphabets the text is one 20-digit number, and the fields are its digits in a mixed radix. In base 83 every
field fills whole characters; in base 64 it fills whole bits. docs/say.md gives the format to the character.
"""

import math
import string
import zlib
from dataclasses import dataclass
from functools import cached_property, lru_cache

from comms.say.message import CorruptError, Message, Pass
from soccer.field import TEAM_SIZE
from soccer.geometry import Point
from soccer.play_modes import Side

LENGTH = 20  # characters
FIELDS = ("signature", "sender", "flags", "ball", "position", "roles", "check")
STAMPS = 5  # rounds that a message's stamp tells apart
WEIGHT_STEPS = 31  # values that the weight of a vote can have
FIELD_BITS = 24  # for a tactic's fields

# A point is sent as its cell in a square grid round the centre spot.
GRID = 5000  # cells on each side, for the ball and the sender
CELL = Point(0.007, 0.005)  # m, so that the grid reaches 2.5 m past every line
TARGET_GRID = 400  # cells on each side, for the target of a pass
TARGET_CELL = 0.1  # m

_NOWHERE = GRID * GRID  # the cell of a point that is not known
_FLAG_VALUES = 2 * 2 * TEAM_SIZE * WEIGHT_STEPS * STAMPS

# The field "roles" holds the topic. Its values are the permutations of the roles, then a tactic's fields, then passes.
_PERMUTATIONS = math.factorial(TEAM_SIZE)
_FIRST_PASS = _PERMUTATIONS + (1 << FIELD_BITS)
_TOPICS = _FIRST_PASS + TEAM_SIZE * TARGET_GRID**2

_FACTORIALS = tuple(math.factorial(n) for n in reversed(range(TEAM_SIZE)))
_NOT_A_DIGIT = 255


@dataclass(frozen=True, eq=False)
class Alphabet:
    """A `comms.say.message.Codec` whose digits are `characters`."""

    name: str
    characters: str
    sizes: tuple[int, ...]  # how many values each of `FIELDS` can hold
    modulus: int  # of the check: a prime, so that no single wrong character goes unnoticed
    stamps: int = STAMPS
    field_bits: int = FIELD_BITS

    @cached_property
    def digit_table(self) -> bytes:
        """The table with which `bytes.translate` turns each character into its digit, or into `_NOT_A_DIGIT`."""
        return bytes(self.characters.find(chr(code)) % (_NOT_A_DIGIT + 1) for code in range(256))

    def signature(self, team_name: str, side: Side = Side.LEFT) -> int:
        """Return the team's signature. It is the same on both sides, since the server names the speaker's team."""
        return zlib.crc32(team_name.encode()) % self.sizes[0]

    def encode(self, message: Message, signature: int) -> str:
        values = (
            signature,
            message.sender,
            _pack_flags(message),
            _cell_of(message.ball),
            _cell_of(message.position),
            _pack_topic(message),
        )
        number = 0
        for value, size in zip(values, self.sizes, strict=False):
            number = number * size + value
        check = number % self.modulus
        number = number * self.sizes[-1] + check
        base = len(self.characters)
        text = ""
        for _ in range(LENGTH):
            number, digit = divmod(number, base)
            text = self.characters[digit] + text
        return text

    @lru_cache(maxsize=8)  # noqa: B019 (alphabets live for ever; team-mates hear the same text)
    def decode(self, text: str) -> tuple[int, Message]:
        """Return the signature and the message. Raises `CorruptError`, and nothing else, whatever the text."""
        _, sender_size, flags_size, ball_size, position_size, topic_size, check_size = self.sizes
        number, check = divmod(_number_of(text, self), check_size)
        if number % self.modulus != check:
            raise CorruptError("its check does not match")
        number, topic = divmod(number, topic_size)
        number, position = divmod(number, position_size)
        number, ball = divmod(number, ball_size)
        number, flags = divmod(number, flags_size)
        signature, sender = divmod(number, sender_size)
        if not 1 <= sender <= TEAM_SIZE:
            raise CorruptError(f"there is no player {sender}")
        if flags >= _FLAG_VALUES or ball > _NOWHERE or position > _NOWHERE or topic >= _TOPICS:
            raise CorruptError("a field is out of range")
        flags, fallen = divmod(flags, 2)
        flags, sees_ball = divmod(flags, 2)
        flags, hero = divmod(flags, TEAM_SIZE)
        stamp, step = divmod(flags, WEIGHT_STEPS)
        roles, announced, fields = _unpack_topic(topic)
        return signature, Message(
            sender=sender,
            stamp=stamp,
            fallen=fallen == 1,
            sees_ball=sees_ball == 1,
            hero=hero + 1,
            weight=(step + 0.5) / WEIGHT_STEPS,
            ball=_point_of(ball),
            position=_point_of(position),
            roles=roles,
            announced=announced,
            fields=fields,
        )

    def character_fields(self) -> tuple[str, ...]:
        """Return the field of each character. Where two fields share one, it is the field that has its middle."""
        ends = [math.log(math.prod(self.sizes[: n + 1]), len(self.characters)) for n in range(len(FIELDS))]
        return tuple(FIELDS[sum(end < index + 0.49 for end in ends)] for index in range(LENGTH))


BASE83 = Alphabet(
    "base83",
    "".join(chr(code) for code in range(ord("*"), ord("~") + 1) if chr(code) not in ";\\"),
    tuple(83**characters for characters in (2, 1, 2, 4, 4, 5, 2)),
    6883,
)
BASE64 = Alphabet(
    "base64",
    string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/",
    tuple(2**bits for bits in (12, 4, 13, 25, 25, 26, 15)),
    32749,
)
ALPHABETS = {alphabet.name: alphabet for alphabet in (BASE83, BASE64)}


def decode_any(text: str) -> tuple[Alphabet, int, Message]:
    """Decode a text whose alphabet is not known. A `CorruptError` gives the reason of base 83, the wider one."""
    errors = []
    for alphabet in ALPHABETS.values():
        try:
            return alphabet, *alphabet.decode(text)
        except CorruptError as error:
            errors.append(error)
    raise errors[0]


def _number_of(text: str, alphabet: Alphabet) -> int:
    """Read the text as one number, with the most significant digit first."""
    if len(text) != LENGTH:
        raise CorruptError(f"it has {len(text)} characters, not {LENGTH}")
    digits = text.encode().translate(alphabet.digit_table) if text.isascii() else None
    if digits is None or _NOT_A_DIGIT in digits:
        place = next(index for index, character in enumerate(text, 1) if character not in alphabet.characters)
        raise CorruptError(f"character {place} is not in the alphabet")
    base = len(alphabet.characters)
    number = 0
    for digit in digits:
        number = number * base + digit
    return number


def _pack_flags(message: Message) -> int:
    step = min(int(message.weight * WEIGHT_STEPS), WEIGHT_STEPS - 1)
    flags = message.stamp
    flags = flags * WEIGHT_STEPS + step
    flags = flags * TEAM_SIZE + message.hero - 1
    flags = flags * 2 + message.sees_ball
    return flags * 2 + message.fallen


def _cell_of(point: Point | None) -> int:
    """Return the number of the point's cell. A point beyond the grid goes to its edge."""
    if point is None or not math.isfinite(point.x + point.y):
        return _NOWHERE
    column = min(max(round(point.x / CELL.x) + GRID // 2, 0), GRID - 1)
    row = min(max(round(point.y / CELL.y) + GRID // 2, 0), GRID - 1)
    return column * GRID + row


def _point_of(cell: int) -> Point | None:
    if cell == _NOWHERE:
        return None
    column, row = divmod(cell, GRID)
    return Point((column - GRID // 2) * CELL.x, (row - GRID // 2) * CELL.y)


def _pack_topic(message: Message) -> int:
    if message.roles is not None:
        return _rank(message.roles)
    if message.announced is None:
        return _PERMUTATIONS + (message.fields or 0)
    receiver, target = message.announced
    column, row = (min(max(round(axis / TARGET_CELL) + TARGET_GRID // 2, 0), TARGET_GRID - 1) for axis in target)
    return _FIRST_PASS + ((receiver - 1) * TARGET_GRID + column) * TARGET_GRID + row


def _unpack_topic(topic: int) -> tuple[tuple[int, ...] | None, Pass | None, int | None]:
    if topic < _PERMUTATIONS:
        return _unrank(topic), None, None
    if topic < _FIRST_PASS:
        return None, None, topic - _PERMUTATIONS
    receiver, cell = divmod(topic - _FIRST_PASS, TARGET_GRID**2)
    x, y = ((index - TARGET_GRID // 2) * TARGET_CELL for index in divmod(cell, TARGET_GRID))
    return None, Pass(receiver + 1, Point(x, y)), None


def _rank(roles: tuple[int, ...]) -> int:
    """Return the place of a permutation in lexicographic order (its Lehmer code)."""
    unused = list(range(TEAM_SIZE))
    rank = 0
    for role, factorial in zip(roles, _FACTORIALS, strict=True):
        rank += unused.index(role) * factorial
        unused.remove(role)
    return rank


@lru_cache(maxsize=64)  # the team mostly agrees, so the same few ranks come again and again
def _unrank(rank: int) -> tuple[int, ...]:
    unused = list(range(TEAM_SIZE))
    roles = []
    for factorial in _FACTORIALS:
        roles.append(unused.pop(rank // factorial))
        rank %= factorial
    return tuple(roles)
