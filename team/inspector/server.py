"""The web server: the page's files, the routes that every kind of session has, and the listening socket."""

import ipaddress
import os
import secrets
import socket
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any, cast

import trio
from hypercorn.config import Config
from hypercorn.trio import serve as serve_asgi
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from basics.errors import UserError, printable
from soccer.competition import Competition
from soccer.figure import Part, figures
from team.inspector.formations import formation_routes
from team.inspector.guard import Guard
from team.inspector.session import Session
from team.inspector.settings import settings_routes
from team.observation.plain import pack, unpack


async def serve(
    session: Session,
    host: str,
    port: int,
    *,
    task_status: trio.TaskStatus[str] = trio.TASK_STATUS_IGNORED,
) -> None:
    """Serve until cancelled. It reports the page's address once it listens; port 0 takes any."""

    async def describe(request: Request) -> Response:
        return JSONResponse(session.describe() | _facts(session.competition))

    saving = trio.Lock()
    page = Mount("/", StaticFiles(directory=Path(__file__).with_name("page"), html=True))
    routes = [
        Route("/api/session", describe),
        *session.routes(),
        *formation_routes(session, saving),
        *settings_routes(session, saving),
        page,
    ]
    app = Starlette(routes=routes, exception_handlers={UserError: _explain, HTTPException: _explain})
    listener = _listen(host, port)
    address, port = listener.getsockname()[:2]
    bound = ipaddress.ip_address(address)
    token = None if bound.is_loopback else secrets.token_urlsafe(18)
    name = f"[{address}]" if bound.version == 6 else address
    if bound.is_unspecified:  # it listens on every address
        name = socket.gethostname()
    config = Config.from_mapping(bind=[f"fd://{listener.detach()}"], loglevel="ERROR", graceful_timeout=0)
    config.websocket_max_message_size = 1024  # the page sends nothing
    task_status.started(f"http://{name}:{port}/" + (f"?token={token}" if token else ""))
    await serve_asgi(cast(Any, Guard(app, host, port, token)), config, shutdown_trigger=trio.sleep_forever)


def open_in_browser(url: str) -> None:
    """Open `url` if there is a desktop. Without one, Python would start a text browser in this terminal."""
    if sys.platform in ("darwin", "win32") or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()


def _facts(competition: Competition) -> dict[str, Any]:
    """Return all that the page needs to know of the game and of the robots."""
    return {
        "platform": competition.name,
        "field": competition.field._asdict(),
        "team_size": competition.team_size,
        "cycle": competition.cycle,
        "slot": competition.slot_seconds,
        "figures": [{"parts": unpack(pack(figure.parts), tuple[Part, ...])} for figure in figures(competition)],
    }


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, UnicodeError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        raise UserError(
            f"The inspector cannot listen on {printable(host)}:{port}: {reason}. Choose another port, or 0 for any."
        ) from None


def _explain(request: Request, error: Exception) -> Response:
    """Answer a refused request with a sentence for the page to show."""
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code)
    return JSONResponse({"error": str(error)}, 422)
