import json
from types import SimpleNamespace

import trio
import trio.testing

from comms.framing import frame
from soccer.competitions import SIMSPARK
from team.inspector import live_server
from team.inspector.pipes import Round, Status
from team.observation.kinds import Whistle
from team.observation.plain import pack

GOAL_AT = 80  # seconds


def round_at(second):
    game = {"time": second, "phase": "PlayOn", "ours": False, "our_score": int(second >= GOAL_AT), "their_score": 0}
    return frame(pack(Round(Status(second, None, 0, 0, b"team.yaml", {}), [Whistle(second, 1, "left", game)])))


async def test_a_page_that_stalls_misses_batches_but_no_goal(nursery, monkeypatch):
    from_team = iter([*map(round_at, range(100)), b""])
    received, reads_again = [], trio.Event()

    async def hear_team():
        return next(from_team)

    async def send_text(text):
        await reads_again.wait()
        received.extend(json.loads(text))

    monkeypatch.setattr(live_server, "_hear_team", hear_team)
    monkeypatch.setattr(live_server, "_tell_team", lambda wanted: None)
    session = live_server.LiveSession("Us", SIMSPARK, None)
    feed_page = next(route.endpoint for route in session.routes() if route.path == "/api/live")
    page = SimpleNamespace(accept=trio.lowlevel.checkpoint, receive=trio.sleep_forever, send_text=send_text)
    nursery.start_soon(feed_page, page)
    await trio.testing.wait_all_tasks_blocked()
    await session.follow_team()
    reads_again.set()
    await trio.testing.wait_all_tasks_blocked()
    assert max(each["time"] for each in received if each["kind"] == "status") < GOAL_AT
    assert [each["time"] for each in received if each.get("what") == "goal"] == [GOAL_AT]
