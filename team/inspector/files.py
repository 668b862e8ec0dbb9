"""The configuration files that the page shows, and the one safe way in which it saves them.

A request names a key, never a path. Only team.yaml and the formations that it names can be reached.
"""

import hashlib
import posixpath
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple, TypeVar

from pydantic import ValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request

from basics.documents import MAX_BYTES, Model, parse_yaml
from basics.errors import UserError, printable
from basics.files import read_text, write_atomically
from basics.shipped import SHIPPED_CONFIG
from basics.spelling import respelt
from soccer.competition import Competition
from soccer.competitions import SIMSPARK
from team.observation.kinds import Configuration

M = TypeVar("M", bound=Model)

_SHIPPED = (
    "This is the shipped file, which stays as it is. To change it while you watch, make your own copy with"
    " “{init} my-team”, and add “--config my-team” to the command."
)
_RECORDED = "This is the file that was played. To edit your own, add “--config FILE” to the command."


class Document(NamedTuple):
    """One configuration file, on the disk or in a recording."""

    name: str
    read: Callable[[], str]
    locked: str | None  # why it cannot be saved; if it can, `name` is its path

    def stamp_of(self, text: str) -> str:
        """Return a mark of this file with this text. Another file with the same text has another."""
        return hashlib.sha256(f"{self.name}\0{text}".encode(errors="surrogatepass")).hexdigest()

    def save(self, stamp: str, edit: Callable[[str], str]) -> str:
        """Replace the text that had `stamp` with `edit` of it, in one step. Return the new stamp."""
        if self.locked:
            raise HTTPException(403, self.locked)
        path = Path(self.name)
        text = edit(self._unchanged(stamp))
        self._unchanged(stamp)  # editing takes long enough for an editor to save meanwhile
        write_atomically(path, text.replace("\n", "\r\n") if b"\r\n" in path.read_bytes() else text)
        return self.stamp_of(text)

    def _unchanged(self, stamp: str) -> str:
        """Return the file's text, or refuse the request if that no longer has `stamp`."""
        if self.stamp_of(text := self.read()) != stamp:
            problem = "was changed outside this page, or team.yaml has named it in place of another file"
            raise HTTPException(409, f"{Path(self.name).name} {problem}. Nothing was saved. Reload it first.")
        return text


class Files(NamedTuple):
    team: Document
    formations: Mapping[str, Document]


def files_on_disk(team_yaml: Path, formations: Mapping[str, str], competition: Competition) -> Files:
    """Return the files of a team. `formations` has each formation's file name by its key, as team.yaml gives it."""
    init = "eleven init" if competition.name == SIMSPARK.name else f"eleven init --platform {competition.name}"

    def document(path: Path) -> Document:
        shipped = path.resolve().is_relative_to(SHIPPED_CONFIG)
        return Document(str(path), partial(read_text, path, MAX_BYTES), _SHIPPED.format(init=init) if shipped else None)

    return Files(document(team_yaml), {key: document(team_yaml.parent / name) for key, name in formations.items()})


def recorded_files(recorded: Configuration, usual: Mapping[str, str]) -> Files:
    """Return the files that a recording holds. Nothing is read from the disk, whatever the recording names.

    `usual` has each formation's default file name by its key.
    """

    def document(name: str) -> Document:
        return Document(name, partial(recorded.files.__getitem__, name), _RECORDED)

    team = next(iter(recorded.files), None)
    if team is None:
        raise UserError("The recording's configuration is incomplete.")
    parsed = parse_yaml(recorded.files[team], team)
    formations = {}
    for key, default in usual.items():
        name = str(_value_under(parsed, ("tactics", "formations", key)) or default)
        if found := _recorded_name(recorded, team, name):
            formations[key] = document(found)
    return Files(document(team), formations)


def _recorded_name(recorded: Configuration, team_yaml: str, name: str) -> str | None:
    """Return under which name the recording holds a file that team.yaml names. A shipped one lies elsewhere."""
    beside = posixpath.normpath(PurePosixPath(team_yaml).parent / name)
    if beside in recorded.files:
        return beside
    folder_and_name = PurePosixPath(name).parts[-2:]
    return next((each for each in recorded.files if PurePosixPath(each).parts[-2:] == folder_and_name), None)


def _value_under(parsed: Any, keys: Sequence[str]) -> Any:
    """Return the value that these nested keys have in a YAML document, or None."""
    for key in keys:
        parsed = parsed.get(respelt(key, parsed)) if isinstance(parsed, dict) else None
    return parsed


async def body_of(request: Request, model: type[M]) -> M:
    """Read the request's JSON body as a `model`. Raise `UserError` if it is none."""
    data = b""
    async for piece in request.stream():
        data += piece
        if len(data) > MAX_BYTES:
            raise HTTPException(413, "The request is larger than the limit of 1 MiB.")
    try:
        return model.model_validate_json(data)
    except ValidationError as error:
        raise first_problem(error) from None


def first_problem(error: ValidationError) -> UserError:
    first = error.errors()[0]
    return problem_at(first["loc"], first["msg"].removeprefix("Value error, ").replace("Input should be", "expected"))


def problem_at(keys: Sequence[str | int], problem: str) -> UserError:
    """Return an error that names a value as the page does: a sample by its number, and a setting by its key."""
    match [key for key in keys if key != "formation"]:
        case ["samples", int(index), "positions", role, *_]:
            where = f"Sample {index + 1}, {str(role).replace('_', ' ')}"
        case ["samples", int(index), *_]:
            where = f"Sample {index + 1}"
        case ["samples"]:
            where = "Samples"
        case others:
            where = ".".join(map(str, others)) or "The request"
    return UserError(printable(f"{where}: {problem.rstrip('.')}."))
