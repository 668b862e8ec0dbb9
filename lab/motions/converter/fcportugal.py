"""FC Portugal's slot behaviours: XML, with linear motion from slot to slot."""

import re
from xml.etree import ElementTree

from basics.errors import UserError, printable
from lab.motions.converter.joint_names import NAO_NAMES
from lab.motions.converter.reading import Reading, frame, number
from soccer.nao import PERCEPTORS

_BY_ID = [
    "hj1",
    "hj2",
    *(f"{side}{limb}j{n}" for limb, count in (("l", 6), ("a", 4)) for n in range(1, count + 1) for side in "lr"),
    "llj7",
    "rlj7",
]
_REVERSED = {5, 13, 17, 18, 20}
# Their agent lies in this pose, straight and with its arms at its sides, before it starts a get-up.
_ZERO_POSE = dict.fromkeys((name.removeprefix("left_") for name in NAO_NAMES if not name.startswith("right_")), 0.0)
_ZERO_POSE |= {"shoulder_pitch": -90.0, "arm_roll": -90.0}
_FROM_ZERO_POSE = re.compile(r"zero pose|get.?up", re.IGNORECASE)


def read(text: str, name: str) -> Reading:
    if "<!doctype" in text.lower():
        raise UserError("XML with a DOCTYPE is not read. Remove that line.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", lambda found: "\n" * found[0].count("\n"), text))
    except ElementTree.ParseError as error:
        raise UserError(f"not valid XML: {error}.") from None
    if _name(root) != "behavior":
        raise UserError(f"expected <behavior> with <slot>s in it, found <{printable(root.tag, 40)}>.")
    frames, notes = [], []
    if root.get("auto_head") == "1":
        notes.append("auto_head is left out: the head stays where the keyframes put it.")
    for index, slot in enumerate(_children(root, "slot", notes), 1):
        angles = {}
        for move in _children(slot, "move", notes):
            joint = number(move.get("id"), f"slot {index}, id")
            if joint not in range(len(_BY_ID)):
                raise UserError(f"slot {index}: joint ids go from 0 to {len(_BY_ID) - 1}, not {joint:g}.")
            angle = number(move.get("angle"), f"slot {index}, angle")
            angles[NAO_NAMES[PERCEPTORS.index(_BY_ID[int(joint)])]] = -angle if joint in _REVERSED else angle
        frames.append(frame(number(slot.get("delta"), f"slot {index}, delta"), angles))
    if not _FROM_ZERO_POSE.search(f"{name} {root.get('description')}"):
        return Reading("linear", frames, notes)
    notes.append("FC Portugal's agent starts a get-up from its Zero pose, so that is put first, as start_deg.")
    return Reading("linear", frames, notes, _ZERO_POSE)


def _name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _children(parent: ElementTree.Element, name: str, notes: list[str]) -> list[ElementTree.Element]:
    notes += [f"<{printable(other.tag, 40)}> has no keyframe meaning." for other in parent if _name(other) != name]
    return [child for child in parent if _name(child) == name]
