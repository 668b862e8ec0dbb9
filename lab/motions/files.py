"""Writes motion files that people can read."""

import io
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from agents.motion.tunable import MotionFile
from basics.files import write_atomically


def write_motion(motion: MotionFile, path: Path) -> None:
    """Write YAML that begins with the version and the kind, and leaves out keys that say nothing."""
    data = motion.model_dump(mode="json")
    data = {"version": data["version"], "kind": data["kind"]} | data
    yaml = YAML()
    yaml.width = 1000
    yaml.indent(mapping=2, sequence=4, offset=2)
    text = io.StringIO()
    yaml.dump(_without_empty_keys(data), text)
    write_atomically(path, text.getvalue())


def _without_empty_keys(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _without_empty_keys(value) for key, value in data.items() if not _says_nothing(key, value)}
    if isinstance(data, list):
        return [_without_empty_keys(value) for value in data]
    return data


def _says_nothing(key: str, value: object) -> bool:
    """Return whether a key may be left out of a file, because it is empty or is the default `slowing` of 0."""
    return value in ({}, [], None) or (key == "slowing" and value == 0)
