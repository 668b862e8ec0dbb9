"""The formation editor's side of the server. A request names a key of team.yaml, never a path."""

import hashlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import trio
from pydantic import ValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route

from basics.documents import MAX_BYTES, Model
from basics.errors import UserError, printable
from basics.files import read_text, write_atomically
from soccer.geometry import Point
from strategy.formations.formation import Formation
from strategy.formations.formation_file import Coordinates, FormationFile, find_problems, parse_formation
from team.inspector.formation_edits import rewrite
from team.settings.team_file import TeamFile

M = TypeVar("M", bound=Model)


class _Preview(Model):
    formation: FormationFile
    ball: Coordinates


class _Save(Model):
    formation: FormationFile
    origins: tuple[int | None, ...]  # each sample's place in the file, or None for a new one
    stamp: str  # of the text that was edited


def formation_files(team: TeamFile, team_yaml: Path) -> dict[str, Path]:
    return {key: team_yaml.parent / name for key, name in team.tactics.formations}


def formation_routes(files: Callable[[], Mapping[str, Path]]) -> list[BaseRoute]:
    """`files` is asked each time, since a reload can change them."""
    saving = trio.Lock()

    def path_of(request: Request) -> Path:
        path = files().get(request.path_params["key"])
        if path is None:
            raise HTTPException(404, "The configuration names no such formation.")
        return path

    async def list_keys(request: Request) -> Response:
        return JSONResponse(list(files()))

    async def load(request: Request) -> Response:
        return JSONResponse(await trio.to_thread.run_sync(_load, path_of(request)))

    async def save(request: Request) -> Response:
        path, edit = path_of(request), await _body(request, _Save)
        async with saving:
            return JSONResponse(await trio.to_thread.run_sync(_save, path, edit))

    async def preview(request: Request) -> Response:
        return JSONResponse(await trio.to_thread.run_sync(_preview, await _body(request, _Preview)))

    return [
        Route("/api/formations", list_keys),
        Route("/api/formations/{key}", load),
        Route("/api/formations/{key}", save, methods=["PUT"]),
        Route("/api/preview", preview, methods=["POST"]),
    ]


async def _body(request: Request, model: type[M]) -> M:
    data = b""
    async for piece in request.stream():
        data += piece
        if len(data) > MAX_BYTES:
            raise HTTPException(413, "The request is larger than the limit of 1 MiB.")
    try:
        return model.model_validate_json(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise UserError(printable(f"{'.'.join(map(str, first['loc']))}: {first['msg']}")) from None


def _load(path: Path) -> dict[str, Any]:
    text = read_text(path, MAX_BYTES)
    return {"path": str(path), "stamp": _stamp(text), "formation": parse_formation(text, str(path)).model_dump()}


def _preview(request: _Preview) -> dict[str, Any]:
    """By the code that the players use."""
    _check(request.formation)
    formation = Formation.of(request.formation)
    return {"positions": formation.at(Point(*request.ball)), "triangles": formation.triangles.tolist()}


def _save(path: Path, edit: _Save) -> dict[str, Any]:
    _check(edit.formation)
    if len(edit.origins) != len(edit.formation.samples):
        raise UserError("Every sample needs an origin.")
    text = rewrite(_unchanged(path, edit.stamp), edit.formation, edit.origins)
    _unchanged(path, edit.stamp)  # rewriting takes long enough for an editor to save meanwhile
    write_atomically(path, text.replace("\n", "\r\n") if b"\r\n" in path.read_bytes() else text)
    return {"stamp": _stamp(text)}


def _unchanged(path: Path, stamp: str) -> str:
    text = read_text(path, MAX_BYTES)
    if _stamp(text) != stamp:
        raise HTTPException(409, f"{path.name} was changed outside this page, so nothing was saved. Reload it first.")
    return text


def _check(file: FormationFile) -> None:
    for keys, problem in find_problems(file):
        where = f"Sample {int(keys[1]) + 1}" if keys[0] == "samples" and len(keys) > 1 else str(keys[0]).title()
        raise UserError(f"{where}: {problem}")


def _stamp(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
