"""The tactical settings' side of the server: their values in team.yaml, and saving new ones there."""

import io
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import trio
from pydantic import ValidationError
from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.error import YAMLError
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route

from agents.decisions.settings import TacticsSection
from basics.documents import Model
from basics.errors import UserError
from basics.spelling import respelt
from team.inspector.files import body_of, first_problem, stamp_of
from team.inspector.session import Session, asked_time
from team.settings.reading import parse_team_file


class _Edit(Model):
    values: dict[str, float]  # by keys like `marking.distance`
    stamp: str  # of the text that was edited


def settings_routes(session: Session, saving: trio.Lock) -> list[BaseRoute]:
    platform = session.competition.name

    def load(request: Request) -> Response:
        document = session.files(asked_time(request)).team
        stamp = stamp_of(text := document.read())
        if stamp == request.query_params.get("known"):
            return JSONResponse(None)
        file = parse_team_file(text, document.name, platform)
        settings = [each._asdict() for each in file.tactics.settings.listed(file.default_settings())]
        return JSONResponse({"path": document.name, "locked": document.locked, "stamp": stamp, "settings": settings})

    async def save(request: Request) -> Response:
        document, edit = session.files(asked_time(request)).team, await body_of(request, _Edit)
        async with saving:
            change = partial(with_values, values=edit.values, source=document.name, platform=platform)
            return JSONResponse({"stamp": await trio.to_thread.run_sync(document.save, edit.stamp, change)})

    return [Route("/api/settings", load), Route("/api/settings", save, methods=["PUT"])]


def with_values(text: str, values: Mapping[str, float], source: str, platform: str) -> str:
    """The text of a team.yaml with these settings changed. Its comments stay, and so does all else that it says."""
    before = _section(text, source, platform)
    try:
        wanted = before.model_copy(update={"settings": before.settings.changed(values)})
    except ValidationError as error:
        raise first_problem(error) from None
    yaml, output = YAML(), io.StringIO()
    yaml.preserve_quotes, yaml.width = True, 10_000
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.representer.add_representer(type(None), lambda out, _: out.represent_scalar("tag:yaml.org,2002:null", "null"))
    with suppress(YAMLError):
        document = yaml.load(text) or CommentedMap()
        for key, value in values.items():
            _put(document, ["tactics", "settings", *key.split(".")], int(value) if value.is_integer() else value)
        yaml.dump(document, output)
        if _section(output.getvalue(), source, platform).model_dump() == wanted.model_dump():
            return output.getvalue()
    raise UserError(f"{source} has tabs, or settings that are shared by aliases. Nothing was saved; edit it by hand.")


def _put(mapping: Any, keys: list[str], value: float) -> None:
    """A new key goes first, since the comments after a mapping's last key belong to what follows it."""
    key, inner = respelt(keys[0], mapping), keys[1:]
    if key not in mapping:
        mapping.insert(int(next(iter(mapping), None) == "version"), key, None)
    if not inner or mapping[key] in (None, {}):
        mapping[key] = CommentedMap() if inner else value
    if inner:
        _put(mapping[key], inner, value)


def _section(text: str, source: str, platform: str) -> TacticsSection:
    """No file that it names is read."""
    return parse_team_file(text, source, platform).tactics
