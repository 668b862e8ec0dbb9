"""Writing one number into YAML text, and leaving every other character as it was."""

import re
from collections.abc import Sequence
from typing import Any

from ruamel.yaml.nodes import MappingNode, ScalarNode

from basics.spelling import folded
from basics.yaml_text import compose

_USUAL_INDENT = 2  # spaces
_DOCUMENT_START = re.compile(r"^---(?=\s|$).*\n", re.MULTILINE)
_PROPERTIES = re.compile(r"(?:[&!]\S*\s+)*")  # an anchor or a tag, before a value
_COLON = re.compile(r"\s*:")


def with_number(text: str, keys: Sequence[str], number: float) -> str:
    """Return `text` with `number` under `keys`. Mappings that are missing are added, in the style of their parent.

    Aliases are not minded, so the caller must check that the result says what it should.
    """
    text = text if text.endswith("\n") or not text else text + "\n"
    value = _written(number)
    root = compose(text)
    if not isinstance(root, MappingNode):
        return _in_empty_document(text, root, _block(keys, value, 0, _USUAL_INDENT))
    step = _indent_step(root) or _USUAL_INDENT
    # Go down through the keys that the text has already.
    mapping = root
    key, *inner = keys
    while (entry := _entry(mapping, key)) is not None:
        _, node = entry
        if not inner and not _is_nothing(node):
            return _splice(text, _start_of(text, node), node.end_mark.index, value)
        if not inner or _is_nothing(node) or _is_empty_braces(text, node):
            return _fill(text, mapping, entry, inner, value, step)
        mapping = node
        key, *inner = inner
    # `key` is the first that it lacks.
    if mapping.flow_style:
        inside = text.index("{", _start_of(text, mapping)) + 1
        return _splice(text, inside, inside, f"{key}: {_flow(inner, value)}{', ' if mapping.value else ''}")
    end = _line_after(text, mapping)
    return _splice(text, end, end, _block([key, *inner], value, mapping.value[0][0].start_mark.column, step))


def _fill(text: str, parent: Any, entry: tuple[Any, Any], keys: Sequence[str], value: str, step: int) -> str:
    """Give a value to an entry that has none, or only `null` or `{}`."""
    name, node = entry
    colon = _COLON.match(text, name.end_mark.index)
    start = colon.end() if colon else name.end_mark.index
    has_text = isinstance(node, MappingNode) or node.value != ""
    if has_text and node.start_mark.line != name.start_mark.line:  # comments may lie between the two
        return _splice(text, node.start_mark.index, node.end_mark.index, _flow(keys, value))
    stop = node.end_mark.index if has_text else start
    if parent.flow_style or not keys:
        return _splice(text, start, stop, f"{'' if colon else ':'} {_flow(keys, value)}")
    end = text.index("\n", stop) + 1
    return _splice(text, start, end, text[stop:end] + _block(keys, value, name.start_mark.column + step, step))


def _in_empty_document(text: str, root: Any, lines: str) -> str:
    """Put `lines` into a text that holds only comments, the marks of a document's start and end, or a lone `null`."""
    if root is not None and root.value:
        text = _splice(text, root.start_mark.index, root.end_mark.index, "")
    start = _DOCUMENT_START.search(text)
    return _splice(text, start.end(), start.end(), lines) if start else text + lines


def _entry(mapping: Any, key: str) -> tuple[Any, Any] | None:
    """Return the nodes of a key and of its value, or None if the mapping lacks the key."""
    return next(((name, node) for name, node in mapping.value if folded(name.value) == folded(key)), None)


def _is_nothing(node: Any) -> bool:
    return isinstance(node, ScalarNode) and str(node.tag).endswith(":null")


def _is_empty_braces(text: str, node: Any) -> bool:
    return bool(re.fullmatch(r"\{ *\}", text[node.start_mark.index : node.end_mark.index]))


def _start_of(text: str, node: Any) -> int:
    """Return where the node's own text begins, after any anchor or tag."""
    properties = _PROPERTIES.match(text, node.start_mark.index)
    assert properties is not None
    return properties.end()


def _line_after(text: str, node: Any) -> int:
    """Return where the line after a block's last value begins. The block's own end mark lies past any comments."""
    end = 0
    while not isinstance(node, ScalarNode) and not node.flow_style and node.start_mark.index >= end:
        node = node.value[-1]
        if isinstance(node, tuple):
            name, node = node
            end = name.end_mark.index
    if node.value != "" and node.start_mark.index >= end:  # an alias has the marks of its anchor, further up
        end = node.end_mark.index
    return text.index("\n", end - 1) + 1


def _indent_step(root: Any) -> int | None:
    """Return by how many spaces the document indents a mapping, if it has a nested one."""
    for name, node in root.value:
        if isinstance(node, MappingNode) and not node.flow_style:
            step: int = node.value[0][0].start_mark.column - name.start_mark.column
            return step if step > 0 else None
    return None


def _block(keys: Sequence[str], value: str, column: int, step: int) -> str:
    """Write nested keys in YAML's block style, from `column` on and indented by `step`."""
    lines = [f"{' ' * (column + depth * step)}{key}:" for depth, key in enumerate(keys)]
    return "\n".join(lines) + f" {value}\n"


def _flow(keys: Sequence[str], value: str) -> str:
    """Write nested keys in YAML's flow style, like `{a: {b: 1}}`."""
    return "".join(f"{{{key}: " for key in keys) + value + "}" * len(keys)


def _written(number: float) -> str:
    return str(int(number)) if number.is_integer() else repr(number)


def _splice(text: str, start: int, stop: int, new: str) -> str:
    return text[:start] + new + text[stop:]
