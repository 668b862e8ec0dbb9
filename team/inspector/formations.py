"""The routes by which the page lists, loads, previews and saves formations."""

from functools import partial
from typing import Any

import trio
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route

from basics.documents import Model
from basics.errors import UserError
from soccer.geometry import Point
from strategy.formations.formation import Formation
from strategy.formations.formation_file import Coordinates, FormationFile, find_problems, parse_formation
from team.inspector.files import Document, body_of, problem_at
from team.inspector.formation_edits import rewrite
from team.inspector.session import Session, asked_time

_REMEMBERED_TEXTS = 200


class _Preview(Model):
    formation: FormationFile
    ball: Coordinates


class _Edit(Model):
    formation: FormationFile
    origins: tuple[int | None, ...]  # each sample's place in the text that was loaded, or None for a new one
    stamp: str  # of the text that the file should have now
    base: str | None = None  # the stamp of the text that was loaded, if the page has saved since

    def apply(self, text: str) -> str:
        """Return `text` with this edit made. Raise `UserError` if the result would be no formation."""
        _check(self.formation)
        if len(self.origins) != len(self.formation.samples):
            raise UserError("Every sample needs an origin.")
        return rewrite(text, self.formation, self.origins)


class _LoadedTexts:
    """The texts that pages have loaded, by their stamps.

    Each save edits the text that its page first loaded. So a sample that is deleted, saved and brought back by Undo
    returns to its own lines, with its comments. A page never sends text of its own.
    """

    def __init__(self) -> None:
        self._texts: dict[str, str] = {}

    def remember(self, stamp: str, text: str) -> None:
        self._texts.pop(stamp, None)
        self._texts[stamp] = text
        for oldest in list(self._texts)[:-_REMEMBERED_TEXTS]:
            self._texts.pop(oldest, None)

    def edited(self, document: Document, edit: _Edit, current: str) -> str:
        """Return the text with `edit` made. `current` is the file's text now."""
        if edit.base in (None, document.stamp_of(current)):
            return edit.apply(current)
        base = self._texts.get(edit.base or "")
        if base is None or document.stamp_of(base) != edit.base:
            raise HTTPException(409, "The inspector no longer knows the text that this page loaded. Reload it first.")
        return edit.apply(base)


def formation_routes(session: Session, saving: trio.Lock) -> list[BaseRoute]:
    loaded = _LoadedTexts()

    def document_of(request: Request) -> Document:
        document = session.files(asked_time(request)).formations.get(request.path_params["key"])
        if document is None:
            raise HTTPException(404, "The configuration names no such formation.")
        return document

    def list_keys(request: Request) -> Response:
        return JSONResponse(list(session.files(asked_time(request)).formations))

    def load(request: Request) -> Response:
        """Return a formation to a page, which asks every second. It gets nothing if it knows the file's stamp."""
        document = document_of(request)
        stamp = document.stamp_of(text := document.read())
        if stamp == request.query_params.get("known"):
            return JSONResponse(None)
        formation = parse_formation(text, document.name, session.competition).model_dump()
        loaded.remember(stamp, text)
        return JSONResponse({"path": document.name, "locked": document.locked, "stamp": stamp, "formation": formation})

    async def save(request: Request) -> Response:
        document, edit = document_of(request), await body_of(request, _Edit)
        async with saving:
            change = partial(loaded.edited, document, edit)
            return JSONResponse({"stamp": await trio.to_thread.run_sync(document.save, edit.stamp, change)})

    async def export(request: Request) -> Response:
        document, edit = document_of(request), await body_of(request, _Edit)
        text = await trio.to_thread.run_sync(lambda: loaded.edited(document, edit, document.read()))
        return JSONResponse({"text": text})

    async def preview(request: Request) -> Response:
        return JSONResponse(await trio.to_thread.run_sync(_preview, await body_of(request, _Preview)))

    return [
        Route("/api/formations", list_keys),
        Route("/api/formations/{key}", load),
        Route("/api/formations/{key}", save, methods=["PUT"]),
        Route("/api/formations/{key}/text", export, methods=["POST"]),
        Route("/api/preview", preview, methods=["POST"]),
    ]


def _preview(request: _Preview) -> dict[str, Any]:
    """Return the roles' positions for a ball, and the samples' triangles, by the code that the players use."""
    _check(request.formation)
    formation = Formation.of(request.formation)
    return {"positions": formation.at(Point(*request.ball)), "triangles": formation.triangles.tolist()}


def _check(file: FormationFile) -> None:
    for keys, problem in find_problems(file):
        raise problem_at(keys, problem)
