"""Reads FC Portugal's slot behaviours: XML, with linear motion from slot to slot."""

import re
from xml.etree import ElementTree

from basics.errors import UserError, printable
from lab.motions.converter.joint_names import NAO_NAMES
from lab.motions.converter.reading import Frame, Reading, frame, number
from soccer.nao import PERCEPTORS

# Their joint ids count through the server's names, with left and right in turn.
_SERVER_NAMES = [
    *("hj1", "hj2"),
    *(f"{side}lj{number}" for number in range(1, 7) for side in "lr"),
    *(f"{side}aj{number}" for number in range(1, 5) for side in "lr"),
    *("llj7", "rlj7"),
]
_JOINTS_BY_ID = [NAO_NAMES[PERCEPTORS.index(name)] for name in _SERVER_NAMES]
_REVERSED_IDS = {5, 13, 17, 18, 20}  # these have the opposite sign to the server's

# Their agent lies in this pose, straight and with its arms at its sides, before it starts a get-up.
_ZERO_POSE = {name.removeprefix("left_"): 0.0 for name in NAO_NAMES if not name.startswith("right_")}
_ZERO_POSE |= {"shoulder_pitch": -90.0, "arm_roll": -90.0}
_FROM_ZERO_POSE = re.compile(r"zero pose|get.?up", re.IGNORECASE)


def read(text: str, name: str) -> Reading:
    """Read the file's text. Its `name` may show that the motion is a get-up."""
    root = _parse(text)
    notes = []
    if root.get("auto_head") == "1":
        notes.append("auto_head is left out: the head stays where the keyframes put it.")
    slots = _children(root, "slot", notes)
    frames = [_read_slot(slot, f"slot {index}", notes) for index, slot in enumerate(slots, 1)]
    if not _FROM_ZERO_POSE.search(f"{name} {root.get('description')}"):
        return Reading("linear", frames, notes)
    notes.append("FC Portugal's agent starts a get-up from its Zero pose, so that is put first, as start_deg.")
    return Reading("linear", frames, notes, start=_ZERO_POSE)


def _parse(text: str) -> ElementTree.Element:
    if "<!doctype" in text.lower():
        raise UserError("XML with a DOCTYPE is not read. Remove that line.")
    # The declaration may name an encoding that the text no longer has. Its line breaks stay, for errors' line numbers.
    text = re.sub(r"^\s*<\?xml.*?\?>", lambda declaration: "\n" * declaration[0].count("\n"), text)
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise UserError(f"not valid XML: {error}.") from None
    if _tag(root) != "behavior":
        raise UserError(f"expected <behavior> with <slot>s in it, found <{printable(root.tag, 40)}>.")
    return root


def _read_slot(slot: ElementTree.Element, where: str, notes: list[str]) -> Frame:
    angles = {}
    for move in _children(slot, "move", notes):
        joint_id = number(move.get("id"), f"{where}, id")
        if joint_id not in range(len(_JOINTS_BY_ID)):
            raise UserError(f"{where}: joint ids go from 0 to {len(_JOINTS_BY_ID) - 1}, not {joint_id:g}.")
        angle = number(move.get("angle"), f"{where}, angle")
        angles[_JOINTS_BY_ID[int(joint_id)]] = -angle if joint_id in _REVERSED_IDS else angle
    return frame(number(slot.get("delta"), f"{where}, delta"), angles)


def _tag(element: ElementTree.Element) -> str:
    """Return the element's name in lower case, without its namespace."""
    return element.tag.rpartition("}")[2].lower()


def _children(parent: ElementTree.Element, tag: str, notes: list[str]) -> list[ElementTree.Element]:
    """Return the children with this tag, and add a note for each of the others."""
    notes += [f"<{printable(other.tag, 40)}> has no keyframe meaning." for other in parent if _tag(other) != tag]
    return [child for child in parent if _tag(child) == tag]
