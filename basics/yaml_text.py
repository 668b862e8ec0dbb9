"""YAML text as people type it: plain data within limits, and the line that each value stands on."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode
from ruamel.yaml.parser import Parser
from ruamel.yaml.reader import ReaderError

from basics.errors import UserError, printable
from basics.spelling import folded

MAX_DEPTH = 32
MAX_VALUES = 100_000  # with aliases expanded

_DECIMAL_COMMA = re.compile(r"(?<![\w.])-?\d+,\d+(?![\w.])")
_LIST_OF_NUMBERS = re.compile(r"\[[-+\N{MINUS SIGN}\d\s.,eE]*+\]")
_INDENTATION = re.compile(r"[ \t]*+(?=[^#])")
_UNFINISHED = ("simple key", "quoted scalar", "flow sequence", "flow mapping")  # noticed only on a later line


def read_yaml(text: str, source: str) -> Any:
    """Return the text's plain data, or None if it has none. `source` names the text in errors.

    Raise UserError if it is not YAML, is too large, or is nested too deep.
    """
    try:
        return _loader().load(_spaced(text))
    except _PastLimit as error:
        raise UserError(f"{source}, {error}.") from None
    except MarkedYAMLError as error:
        raise UserError(f"{source}, {_syntax_problem(error, text)}") from None
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise UserError(f"{source}, line {line}: remove the control character U+{error.character:04X}.") from None
    except (YAMLError, ValueError, TypeError, KeyError, AssertionError) as error:
        raise UserError(f"{source}: not valid YAML: {printable(str(error).partition(chr(10))[0])}.") from None


def compose(text: str) -> Any:
    """Return the tree of nodes of a text that `read_yaml` accepts. Their marks are places in `text`."""
    return _loader().compose(_spaced(text))


def line_of(text: str, keys: Sequence[str | int]) -> int:
    """Return the line, counted from 1, of the deepest of `keys` that the document has."""
    named = node = compose(text)
    for key in keys:
        if (child := _child(node, key)) is None:
            break
        named, node = child
    return int(named.start_mark.line) + 1 if named else 1


def comma_hint(text: str, line: int) -> str:
    """Return a sentence about a number on that line that seems to have a decimal comma, or "" if there is none."""
    found = _DECIMAL_COMMA.search(_line(text, line))
    return f" If {found[0]} has a decimal comma, write {found[0].replace(',', '.')}." if found else ""


def doubtful_commas(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line with a list like `[6,5, 2]`, and the whole text as it reads if that list has decimal commas.

    A comma is in doubt if it stands between digits, in a list where other commas are followed by a space.
    """
    for found in _LIST_OF_NUMBERS.finditer(text):
        numbers = found[0]
        line_start = text.rfind("\n", 0, found.start()) + 1
        is_in_doubt = re.search(r",\s", numbers) or re.search(r"\d,0\d|-0,\d", numbers)
        if is_in_doubt and (comma := _DECIMAL_COMMA.search(numbers)) and "#" not in text[line_start : found.start()]:
            with_points = _DECIMAL_COMMA.sub(lambda number: number[0].replace(",", "."), numbers)
            line = text.count("\n", 0, found.start() + comma.start()) + 1
            yield line, text[: found.start()] + with_points + text[found.end() :]


def _loader() -> YAML:
    yaml = YAML(typ="safe", pure=True)
    yaml.Parser = _LimitedParser
    yaml.composer.warn_double_anchors = False  # YAML allows them
    return yaml


def _spaced(text: str) -> str:
    """Replace each tab that does not indent, which the parser would refuse, by a space. Drop a final `---`."""
    lines = []
    for line in text.replace("\N{NO-BREAK SPACE}", " ").split("\n"):
        indent = found.end() if (found := _INDENTATION.match(line)) else 0
        lines.append(line[:indent] + line[indent:].replace("\t", " "))
    spaced = "\n".join(lines)
    return spaced.rstrip().removesuffix("---") if spaced.rstrip().endswith("\n---") else spaced


def _line(text: str, number: int) -> str:
    """Return the line with this number, counted from 1, without its comment."""
    return "".join(text.split("\n")[number - 1 : number]).partition(" #")[0]


def _child(node: Node, key: str | int) -> tuple[Node, Node] | None:
    """Return the node that names the value under `key`, and the value's own node."""
    if isinstance(node, SequenceNode) and isinstance(key, int) and key < len(node.value):
        return node.value[key], node.value[key]
    if not isinstance(node, MappingNode):
        return None
    found = [(name, value) for name, value in node.value if name.value == str(key)]
    found += [(name, value) for name, value in node.value if folded(name.value).lstrip("0") == folded(key).lstrip("0")]
    for merged in (value for name, value in node.value if name.value == "<<"):
        sources = merged.value if isinstance(merged, SequenceNode) else [merged]
        found += filter(None, (_child(each, key) for each in sources))
    return found[0] if found else None


def _syntax_problem(error: MarkedYAMLError, text: str) -> str:
    problem = str(error.problem)
    context = str(error.context)
    unfinished = context.endswith(_UNFINISHED) and error.context_mark and "\\t" not in problem
    mark = error.context_mark if unfinished else error.problem_mark
    line = mark.line + 1 if mark else 1
    if "mapping values are not allowed" in problem and re.fullmatch(r"[ -]*\w+:\S+\s*", _line(text, line - 1)):
        return f"line {line - 1}: not valid YAML. Put a space after the colon."
    if "\\t" in problem:
        hint = " Indent with spaces, not tabs."
    elif unfinished and "simple key" not in context:
        hint = " Is the bracket or quote that opens here closed?"
    else:
        hint = comma_hint(text, line) if "duplicate key" in problem else ""
    return f"line {line}: not valid YAML: {printable(problem)}.{hint}"


class _LimitedParser(Parser):
    """Counts values on the event stream, so that a bomb is refused before its aliases are expanded."""

    def __init__(self, loader: YAML) -> None:
        super().__init__(loader)
        self._sizes: dict[str, int] = {}  # how many values each anchor stands for
        self._unclosed: list[tuple[str | None, int]] = []  # each open collection's anchor, and the count at its start
        self._count = 0  # values so far

    def get_event(self) -> Any:
        event = super().get_event()
        if isinstance(event, events.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in self._unclosed):
                raise _PastLimit(event, f"the alias *{printable(event.anchor)} contains itself")
            self._count += self._sizes.get(event.anchor, 1)
        elif isinstance(event, events.CollectionStartEvent):
            self._unclosed.append((event.anchor, self._count))
            self._count += 1
        elif isinstance(event, events.CollectionEndEvent):
            anchor, before = self._unclosed.pop()
            if anchor:
                self._sizes[anchor] = self._count - before
        else:
            self._count += 1
        if len(self._unclosed) > MAX_DEPTH:
            raise _PastLimit(event, f"nested deeper than the limit of {MAX_DEPTH}")
        if self._count > MAX_VALUES:
            raise _PastLimit(event, f"more than the limit of {MAX_VALUES} values, with aliases expanded")
        return event


class _PastLimit(Exception):
    def __init__(self, event: events.Event, problem: str) -> None:
        super().__init__(f"line {event.start_mark.line + 1}: {problem}")
