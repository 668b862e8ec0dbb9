"""Writing edited samples back into a formation's YAML text, and leaving every other character as it was."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from basics.errors import UserError
from basics.spelling import folded
from basics.yaml_text import compose
from strategy.formations.formation_file import FormationFile, Sample, parse_formation, write_formation

_COMMENT = re.compile(r"(?:^|(?<=[ \t]))#.*", re.MULTILINE)


class _Splice(NamedTuple):
    """The characters from `start` to `stop` are to be replaced by `text`."""

    start: int
    stop: int
    text: str


def rewrite(text: str, edited: FormationFile, origins: Sequence[int | None]) -> str:
    """Return a formation file's `text`, changed so that it holds the samples of `edited`.

    `origins` gives for each edited sample its index in `text`, or None if it is new. New ones come last. A file that
    cannot be edited in place, as when samples share positions by an alias, is written afresh with all its comments at
    the top.
    """
    with suppress(UserError, LookupError):
        result = text if text.endswith("\n") else text + "\n"
        for start, stop, replacement in sorted(_splices(result, edited, origins), reverse=True):
            result = result[:start] + replacement + result[stop:]
        if parse_formation(result, "") == edited:
            return result
    return write_formation(edited, "\n".join(comment[1:].strip() for comment in _COMMENT.findall(text)))


def _splices(text: str, edited: FormationFile, origins: Sequence[int | None]) -> Iterator[_Splice]:
    """Yield the changes to kept samples, the removal of deleted ones but for their comments, and the new ones."""
    nodes = _children(compose(text))["samples"].value
    kept = dict(zip(origins, edited.samples, strict=True))
    for index, node in enumerate(nodes):
        if index in kept:
            yield from _changed_numbers(node, kept[index])
        else:
            start, stop = _lines_of(text, node)
            comments = [f"  {comment}\n" for comment in _COMMENT.findall(text[start:stop])]
            yield _Splice(start, stop, "".join(comments))
    added = tuple(sample for origin, sample in zip(origins, edited.samples, strict=True) if origin is None)
    if added:
        start, stop = _lines_of(text, nodes[-1])
        last_sample = text[start:stop]
        indent = " " * (len(last_sample) - len(last_sample.lstrip(" ")))
        file_of_added = write_formation(edited.model_copy(update={"samples": added}), "")
        _, _, lines = file_of_added.partition("\nsamples:\n")
        yield _Splice(stop, stop, re.sub(r"(?m)^  ", indent, lines))


def _changed_numbers(node: Any, sample: Sample) -> Iterator[_Splice]:
    keys = _children(node)
    pairs = [(keys["ball"], sample.ball)]
    positions = {folded(role): point for role, point in sample.positions.items()}
    pairs += [(pair, positions[role]) for role, pair in _children(keys["positions"]).items()]
    for pair, point in pairs:
        for scalar, value in zip(pair.value, point, strict=True):
            with suppress(ValueError):
                if float(scalar.value) == value:
                    continue
            written = f"{value + 0.0:.6f}".rstrip("0").rstrip(".")  # adding 0 turns -0 into 0
            yield _Splice(scalar.start_mark.index, scalar.end_mark.index, written)


def _children(mapping: Any) -> dict[str, Any]:
    return {folded(key.value): value for key, value in mapping.value}


def _lines_of(text: str, sample: Any) -> tuple[int, int]:
    """Return where a sample's first line starts and where its last line ends.

    A block's own end mark lies past any comments after it, so the end is taken from its last value.
    """
    last = sample
    while not isinstance(last.value, str) and not last.flow_style:
        last = last.value[-1][1] if isinstance(last.value[-1], tuple) else last.value[-1]
    return text.rfind("\n", 0, sample.start_mark.index) + 1, text.index("\n", last.end_mark.index) + 1
