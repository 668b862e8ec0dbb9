"""The routes by which the page loads the tactical settings from team.yaml, and saves new values there."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

import trio
from pydantic import ValidationError
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route

from agents.decisions.settings import TacticsSection
from basics.documents import Model
from basics.errors import UserError
from team.inspector.files import body_of, first_problem
from team.inspector.session import Session, asked_time
from team.inspector.setting_edits import with_number
from team.settings.reading import parse_team_file


class _Edit(Model):
    values: dict[str, float]  # by keys like `marking.distance`
    stamp: str  # of the text that was edited


def settings_routes(session: Session, saving: trio.Lock) -> list[BaseRoute]:
    platform = session.competition.name

    def load(request: Request) -> Response:
        document = session.files(asked_time(request)).team
        stamp = document.stamp_of(text := document.read())
        if stamp == request.query_params.get("known"):
            return JSONResponse(None)
        file = parse_team_file(text, document.name, platform)
        settings = [each._asdict() for each in file.tactics.settings.listed(file.default_settings())]
        return JSONResponse({"path": document.name, "locked": document.locked, "stamp": stamp, "settings": settings})

    async def save(request: Request) -> Response:
        document = session.files(asked_time(request)).team
        edit = await body_of(request, _Edit)
        async with saving:
            change = partial(with_values, values=edit.values, source=document.name, platform=platform)
            return JSONResponse({"stamp": await trio.to_thread.run_sync(document.save, edit.stamp, change)})

    return [Route("/api/settings", load), Route("/api/settings", save, methods=["PUT"])]


def with_values(text: str, values: Mapping[str, float], source: str, platform: str) -> str:
    """Return the text of a team.yaml with these settings changed, and every other character as it was."""
    before = _section(text, source, platform)
    try:
        wanted = before.model_copy(update={"settings": before.settings.changed(values)})
    except ValidationError as error:
        raise first_problem(error) from None
    with suppress(UserError):
        for key, value in values.items():
            text = with_number(text, ["tactics", "settings", *key.split(".")], value)
        if _section(text, source, platform).model_dump() == wanted.model_dump():
            return text
    raise UserError(f"{source} has settings that are shared by aliases. Nothing was saved; edit it by hand.")


def _section(text: str, source: str, platform: str) -> TacticsSection:
    """Return the `tactics` section of a team.yaml, without reading any file that it names."""
    return parse_team_file(text, source, platform).tactics
