"""What the page looks at: a running team, a recording, a monitor log, or only the configuration."""

import math
from collections.abc import Sequence
from typing import Any, Protocol

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute

from basics.errors import UserError
from soccer.competition import Competition
from team.inspector.files import Files

MAX_SPAN = 30.0  # seconds in one request


class Session(Protocol):
    competition: Competition

    def describe(self) -> dict[str, Any]:
        """Return what the page must know of this kind of session, beginning with its `mode`."""

    def routes(self) -> Sequence[BaseRoute]:
        """Return the routes that only this kind of session has."""

    def files(self, time: float) -> Files:
        """Return the configuration files that were in force at `time`, or else those of now."""


def asked_span(request: Request) -> tuple[float, float]:
    start, end = asked_time(request, "start"), asked_time(request, "end")
    if not 0 <= end - start <= MAX_SPAN:
        raise UserError(f"Give start and end in seconds, at most {MAX_SPAN:g} s apart.")
    return start, end


def asked_time(request: Request, name: str = "time") -> float:
    """Return the seconds that the request gives under `name`, or infinity if it gives none."""
    try:
        return float(request.query_params.get(name, math.inf))
    except ValueError:
        raise UserError(f"Give {name} in seconds.") from None


def json_response(data: bytes) -> Response:
    return Response(data, media_type="application/json")
