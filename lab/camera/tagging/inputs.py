"""Records what each source was tagged with, so that a second run does not keep poses that came from other inputs."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from basics.documents import Model
from basics.errors import UserError
from basics.files import read_text, write_atomically
from basics.resuming import refuse_changes

FILE_NAME = "inputs.json"
MAX_BYTES = 256 * 2**20


class SourceInputs(Model):
    settings: dict[str, Any]  # the options that affect every image
    images: dict[str, dict[str, Any]]  # by an image's name, what affects that image alone


class _InputsFile(Model):
    version: Literal[1] = 1
    sources: dict[str, SourceInputs] = Field(default_factory=dict)


def hold_to_inputs(folder: Path, source: str, now: SourceInputs, kept: Collection[str]) -> None:
    """Record this run's inputs. Raises `UserError` if the `kept` images got their poses from other inputs."""
    path = folder / FILE_NAME
    try:
        sources = _InputsFile.model_validate_json(read_text(path, MAX_BYTES)).sources if path.exists() else {}
    except ValidationError:
        raise UserError(f"{path} is damaged, or was written by a newer Eleven. Delete it to go on.") from None
    before = sources.get(source, now)
    if kept:
        refuse_changes(folder, _flat(before, kept), _flat(now, kept), "redo the images with --again")
    images = before.images | now.images | {name: before.images[name] for name in kept if name in before.images}
    recorded = _InputsFile(sources=sources | {source: SourceInputs(settings=now.settings, images=images)})
    write_atomically(path, recorded.model_dump_json())


def _flat(inputs: SourceInputs, names: Collection[str]) -> Mapping[str, Any]:
    own = {f"{key} of {name}": value for name in names for key, value in inputs.images.get(name, {}).items()}
    return inputs.settings | own
