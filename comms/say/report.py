"""A say message in words, for `eleven say decode`."""

from itertools import groupby
from typing import Any

from basics.errors import UserError, printable
from comms.say.characters import decode_any
from comms.say.message import CorruptError
from soccer.geometry import Point


def explain(text: str, team_name: str | None = None) -> dict[str, Any]:
    """The message's values as plain data. With `team_name`, also whether that team signed it."""
    try:
        alphabet, signature, message = decode_any(text)
    except CorruptError as error:
        raise UserError(
            f"'{printable(text, 40)}' is not one of our messages: {error}.\n"
            "It is another team's, or damaged. In a shell, put the text in single quotes."
        ) from None
    fields = groupby(zip(alphabet.character_fields(), text, strict=True), key=lambda pair: pair[0])
    return {
        "alphabet": alphabet.name,
        "signature": signature,
        "from_team": None if team_name is None else signature == alphabet.signature(team_name),
        **message._asdict(),
        "weight": round(message.weight, 3),
        "ball": _rounded(message.ball),
        "position": _rounded(message.position),
        "roles": [role + 1 for role in message.roles],
        "characters": {field: "".join(character for _, character in pairs) for field, pairs in fields},
    }


def describe(values: dict[str, Any]) -> str:
    """What `explain` gives, with each field's characters beside its meaning."""
    whose = {None: "", True: ", that team's", False: ", not that team's"}[values["from_team"]]
    meanings = {
        "signature": f"{values['signature']}{whose}",
        "sender": f"player {values['sender']}",
        "flags": f"{'fallen' if values['fallen'] else 'upright'}; "
        f"{'sees' if values['sees_ball'] else 'does not see'} the ball; "
        f"votes for {values['hero']} as Hero with weight {values['weight']:.2f}; round stamp {values['stamp']}",
        "ball": _place(values["ball"]),
        "position": _place(values["position"]),
        "roles": "player:role  " + " ".join(f"{number}:{role}" for number, role in enumerate(values["roles"], 1)),
        "check": f"correct in {values['alphabet']}",
    }
    return "\n".join(f"{field:<10} {text:<6} {meanings[field]}" for field, text in values["characters"].items())


def _rounded(point: Point | None) -> list[float] | None:
    return None if point is None else [round(point.x, 3), round(point.y, 3)]


def _place(point: list[float] | None) -> str:
    return "unknown" if point is None else f"x {point[0]:.3f} m, y {point[1]:.3f} m"
