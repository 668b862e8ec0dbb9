"""Writing motion files that people can read."""

import io
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from agents.motion.tunable import MotionFile
from basics.files import write_atomically


def write_motion(motion: MotionFile, path: Path) -> None:
    data = motion.model_dump(mode="json")
    data = {key: data[key] for key in ("version", "kind")} | data
    yaml, text = YAML(), io.StringIO()
    yaml.width = 1000
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(_without_empty(data), text)
    write_atomically(path, text.getvalue())


def _without_empty(data: Any) -> Any:
    if isinstance(data, dict):
        return {
            key: _without_empty(value)
            for key, value in data.items()
            if value not in ({}, [], None) and (key, value) != ("slowing", 0)
        }
    return [_without_empty(value) for value in data] if isinstance(data, list) else data
