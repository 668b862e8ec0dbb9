"""A say message in plain data and in words, for the inspector and `eleven say decode`."""

from collections.abc import Mapping
from functools import cache
from itertools import groupby
from typing import Any

from basics.errors import UserError, printable
from comms.say.characters import Alphabet, decode_any
from comms.say.message import CorruptError
from comms.say.ten_bytes import TEN_BYTES
from soccer.geometry import Point
from soccer.play_modes import Side

_TEN_BYTES_CHARACTERS = 16


def read_message(text: str, team_name: str | None = None) -> dict[str, Any]:
    """Return the values in a text of any of our codecs. With `team_name`, they tell whether that team signed it.

    Raises `CorruptError` if it is no message.
    """
    if len(text) == _TEN_BYTES_CHARACTERS:
        signature, message = TEN_BYTES.decode(text)
        name = TEN_BYTES.name
        characters = {"message": text}  # its fields are not whole characters
        signatures = [TEN_BYTES.signature(team_name or "", side) for side in Side]
    else:
        alphabet, signature, message = decode_any(text)
        name = alphabet.name
        signatures = [alphabet.signature(team_name or "")]
        characters = {field: text[place] for field, place in _slices_of_fields(alphabet).items()}
    announced = message.announced
    return {
        "alphabet": name,
        "signature": signature,
        "from_team": None if team_name is None else signature in signatures,
        **message._asdict(),
        "weight": round(message.weight, 3),
        "ball": _rounded(message.ball),
        "position": _rounded(message.position),
        "roles": message.roles and [role + 1 for role in message.roles],
        "announced": announced and {"receiver": announced.receiver, "target": _rounded(announced.target)},
        "characters": characters,
    }


def explain(text: str, team_name: str | None = None) -> dict[str, Any]:
    """Read a text that a user has typed, as `read_message` does. Raises UserError if it is no message."""
    try:
        return read_message(text, team_name)
    except CorruptError as error:
        raise UserError(
            f"'{printable(text, 40)}' is not one of our messages: {error}.\n"
            "It is another team's, or damaged. In a shell, put the text in single quotes."
        ) from None


def describe(values: dict[str, Any]) -> str:
    """Lay out the values from `explain` as a table, with each field's characters beside its meaning."""
    whose = {None: "", True: ", that team's", False: ", not that team's"}[values["from_team"]]
    meanings = {
        "signature": f"{values['signature']}{whose}",
        "sender": f"player {values['sender']}",
        "flags": f"{'fallen' if values['fallen'] else 'upright'}; "
        f"{'sees' if values['sees_ball'] else 'does not see'} the ball; "
        f"votes for {values['hero']} as Hero with weight {values['weight']:.2f}; round stamp {values['stamp']}",
        "ball": _place(values["ball"]),
        "position": _place(values["position"]),
        "roles": _topic(values),
        "check": f"correct in {values['alphabet']}",
    }
    labels = {} if values["roles"] else {"roles": "pass" if values["announced"] else "fields"}
    return "\n".join(
        f"{labels.get(field, field):<10} {values['characters'].get(field, ''):<6} {meaning}"
        for field, meaning in meanings.items()
    )


def list_fields(fields: Mapping[str, float]) -> str:
    return printable(", ".join(f"{name} {value:g}" for name, value in fields.items()), 400)


def _topic(values: dict[str, Any]) -> str:
    """Describe the roles, the pass or the tactic's fields, whichever the message has."""
    if values["roles"]:
        return "player:role  " + " ".join(f"{number}:{role}" for number, role in enumerate(values["roles"], 1))
    if values["announced"]:
        return f"to player {values['announced']['receiver']}, at {_place(values['announced']['target'])}"
    if values.get("named_fields"):
        return list_fields(values["named_fields"])
    return f"a tactic's, packed as {values['fields']}. Give --config to see them by name."


@cache
def _slices_of_fields(alphabet: Alphabet) -> dict[str, slice]:
    """Return where in the text each field's characters are."""
    fields = alphabet.character_fields()
    return {field: slice(fields.index(field), fields.index(field) + len(list(same))) for field, same in groupby(fields)}


def _rounded(point: Point | None) -> list[float] | None:
    return None if point is None else [round(point.x, 3), round(point.y, 3)]


def _place(point: list[float] | None) -> str:
    return "unknown" if point is None else f"x {point[0]:.3f} m, y {point[1]:.3f} m"
