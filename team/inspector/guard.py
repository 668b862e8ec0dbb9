"""Who may use the inspector.

Any page in the user's browser can send requests to loopback, or point a name of its own there. So a request must name
this server as its host, and come from this server's page or from no page at all. Beyond loopback it needs a token.
"""

import ipaddress
import secrets
import socket
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "content-security-policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cache-control": "no-store",
}


class Guard:
    """ASGI middleware that refuses all other requests, and adds the security headers to each answer."""

    def __init__(self, app: ASGIApp, host: str, port: int, token: str | None) -> None:
        self._app = app
        self._token = token  # None on loopback
        self._names = {"localhost", host.lower()} | ({socket.gethostname().lower()} if token else set())
        self._cookie = f"eleven-{port}"  # cookies do not tell ports apart

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if self._token:
                    headers.append("set-cookie", f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict")
            await send(message)

        refusal = self._refusal(HTTPConnection(scope))
        if refusal is None:
            return await self._app(scope, receive, send_with_headers)
        if scope["type"] == "websocket":
            return await send({"type": "websocket.close"})
        return await PlainTextResponse(refusal, 403)(scope, receive, send)

    def _refusal(self, request: HTTPConnection) -> str | None:
        """Return why the request is refused, or None if it is not."""
        host = request.headers.get("host", "")
        if not self._is_ours(host):
            return "The inspector does not answer to this host name. Use the address that it printed."
        from_elsewhere = request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
        has_other_origin = request.headers.get("origin", f"http://{host}") != f"http://{host}"
        if has_other_origin or (from_elsewhere and request.scope["path"] != "/"):  # a link may lead to the page itself
            return "The inspector answers only to its own page."
        given = request.query_params.get("token") or request.cookies.get(self._cookie, "")
        if self._token and not secrets.compare_digest(given.encode(errors="replace"), self._token.encode()):
            return "The token is missing or wrong. Use the whole address that the inspector printed."
        return None

    def _is_ours(self, host: str) -> bool:
        """Tell whether a Host header names this server. Any port will do, so that a tunnel works."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or ipaddress.ip_address(name).is_loopback or self._token is not None
        except ValueError:  # a name, not an address
            return False
