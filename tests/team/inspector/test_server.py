"""The server's routes and its guard, over real sockets."""

import json
from contextlib import asynccontextmanager, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
import trio
from starlette.responses import PlainTextResponse
from starlette.routing import WebSocketRoute

from basics.errors import UserError
from basics.lone_error import lone_error
from basics.shipped import SHIPPED_CONFIG
from team.inspector.archive import EditorSession
from team.inspector.files import recorded_files
from team.inspector.guard import Guard
from team.inspector.server import serve
from team.observation.kinds import Configuration

UPGRADE = {"connection": "Upgrade", "upgrade": "websocket", "sec-websocket-version": "13"}
UPGRADE["sec-websocket-key"] = "dGhlIHNhbXBsZSBub25jZQ=="
ONLY = "/api/formations/our_kick_off"


class SocketSession(EditorSession):
    def routes(self):
        async def accept(socket):
            await socket.accept()
            await socket.receive()

        return [WebSocketRoute("/api/live", accept)]


@pytest.fixture
def formation(team_yaml):
    return team_yaml.parent / "formations" / "our-kick-off.yaml"


@asynccontextmanager
async def serving(formation):
    """Yields `request(path, method, body, **headers)`, which gives the status and the text."""
    with lone_error():
        async with trio.open_nursery() as nursery:
            port = urlsplit(await nursery.start(serve, SocketSession(formation.parents[1]), "127.0.0.1", 0)).port

            def exchange(path, method, body, headers):
                with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
                    connection.request(method, path, body if type(body) is not dict else json.dumps(body), headers)
                    response = connection.getresponse()
                    return response.status, response.read().decode()

            async def request(path, method="GET", body=None, **headers):
                return await trio.to_thread.run_sync(exchange, path, method, body, headers)

            request.port = port
            yield request
            nursery.cancel_scope.cancel()


async def moved(request):
    loaded = json.loads((await request(ONLY))[1])
    loaded["formation"]["samples"][0]["positions"]["sweeper"] = [-7.25, 1]
    return {"formation": loaded["formation"], "origins": [0], "stamp": loaded["stamp"]}


async def test_other_origins_and_host_names_are_refused_on_the_socket_and_on_writes(formation):
    before = formation.read_bytes()
    async with serving(formation) as request:
        edit, own = await moved(request), f"localhost:{request.port}"
        for headers in (
            {"origin": "http://other.test"},
            {"origin": "null"},
            {"origin": "http://127.0.0.1:1"},
            {"host": "other.test", "origin": "http://other.test"},
            {"host": "127.0.0.1.other.test"},
            {"sec-fetch-site": "cross-site"},
        ):
            assert (await request(ONLY, "PUT", edit, **headers))[0] == 403
            assert (await request("/api/live", **UPGRADE, **headers))[0] == 403
        assert formation.read_bytes() == before
        assert (await request("/api/live", **UPGRADE, host=own, origin=f"http://{own}"))[0] == 101
        assert (await request(ONLY, "PUT", edit, host=own, origin=f"http://{own}"))[0] == 200
    assert "sweeper: [-7.25, 1]" in formation.read_text()


@pytest.mark.parametrize(
    ("query", "cookie", "status"),
    [
        (b"", b"", 403),
        (b"token=wrong", b"", 403),
        (b"token=%FF", b"", 403),
        (b"token=right", b"", 200),
        (b"", b"eleven-80=right", 200),
    ],
)
async def test_beyond_loopback_the_token_is_needed(query, cookie, status):
    sent = []

    async def send(message):
        sent.append(message)

    headers = [(b"host", b"192.0.2.1"), (b"cookie", cookie)]
    scope = {"type": "http", "path": "/", "query_string": query, "headers": headers}
    await Guard(PlainTextResponse("page"), "192.0.2.1", 80, "right")(scope, None, send)
    assert sent[0]["status"] == status
    assert (b"right" in dict(sent[0]["headers"]).get(b"set-cookie", b"")) == (status == 200)


async def test_bad_saves_leave_the_file_alone(formation):
    formation.write_bytes(before := formation.read_bytes().replace(b"\n", b"\r\n"))
    async with serving(formation) as request:
        edit = await moved(request)
        twice = edit | {"formation": edit["formation"] | {"samples": edit["formation"]["samples"] * 2}}
        assert "duplicate" in (await request(ONLY, "PUT", twice))[1]
        assert (await request(ONLY, "PUT", "[" * 5000))[0] == 422
        assert (await request(ONLY, "PUT", " " * (2**20 + 1)))[0] == 413
        assert (await request("/api/formations/team.yaml", "PUT", edit))[0] == 404
        assert (await request("/%2e%2e/server.py"))[0] == 404
        assert formation.read_bytes() == before
        assert (await request(ONLY, "PUT", edit))[0] == 200
        assert formation.read_bytes().count(b"\r\n") == before.count(b"\r\n")
        assert (await request(ONLY, "PUT", edit))[0] == 409


async def test_a_busy_port_is_named(formation):
    async with serving(formation) as request:
        with pytest.raises(UserError, match=f"{request.port}.*another port"):
            await serve(EditorSession(None), "127.0.0.1", request.port)


async def test_the_shipped_files_are_never_written():
    formation = SHIPPED_CONFIG / "formations" / "our-kick-off.yaml"
    before = formation.read_bytes(), (SHIPPED_CONFIG / "team.yaml").read_bytes()
    async with serving(formation) as request:
        settings = {"values": {"hero.fallen": 1}, "stamp": json.loads((await request("/api/settings"))[1])["stamp"]}
        for path, edit in (ONLY, await moved(request)), ("/api/settings", settings):
            status, text = await request(path, "PUT", edit)
            assert status == 403 and "eleven init" in text
    assert (formation.read_bytes(), (SHIPPED_CONFIG / "team.yaml").read_bytes()) == before


def test_a_recording_cannot_name_a_file_on_this_machine(formation):
    recorded = Configuration(0, 0, "A", {}, False, {"team.yaml": f"tactics: {{formations: {{attack: {formation}}}}}"})
    assert recorded_files(recorded, {"attack": "formations/attack.yaml"}).formations == {}
