"""A proxy on loopback that mistreats what the server sends."""

import random
import re
import socket
import struct
from contextlib import suppress

import trio


class Link:
    """One player's connection."""

    def __init__(self, player, server):
        self.player, self.server = player, server
        self.number = None
        self.split = False  # into pieces of a few bytes
        self.held = False  # keep what comes, to deliver it merged once this is cleared
        self.delay = 0.0
        self.injected = b""  # sent ahead of the next frame
        self.scope = trio.CancelScope()

    def reset(self):
        self.player.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.scope.cancel()

    async def upstream(self):
        async for data in self.player:
            if found := re.search(rb"\(unum (\d+)\)", data):
                self.number = int(found[1])
            await self.server.send_all(data)

    async def downstream(self):
        chance, waiting = random.Random(1), b""
        async for data in self.server:
            waiting += data
            if self.held:
                continue
            await trio.sleep(self.delay)
            waiting, self.injected = self.injected + waiting, b""
            while waiting:
                size = chance.randint(1, 40) if self.split else len(waiting)
                await self.player.send_all(waiting[:size])
                await trio.sleep(0.001 * self.split)
                waiting = waiting[size:]


class FaultyProxy:
    def __init__(self, server_port, on_connect=lambda link: None):
        self.server_port, self.on_connect = server_port, on_connect
        self.links = []

    def link(self, number):
        return next(link for link in reversed(self.links) if link.number == number)

    async def run(self, *, task_status):
        listeners = await trio.open_tcp_listeners(0, host="127.0.0.1")
        self.port = listeners[0].socket.getsockname()[1]
        task_status.started(self)
        await trio.serve_listeners(self._relay, listeners)

    async def _relay(self, player):
        async def pump(direction):
            with suppress(trio.BrokenResourceError):
                await direction()
            link.scope.cancel()

        async with await trio.open_tcp_stream("127.0.0.1", self.server_port) as server:
            link = Link(player, server)
            self.links.append(link)
            self.on_connect(link)
            with link.scope:
                async with trio.open_nursery() as nursery:
                    nursery.start_soon(pump, link.upstream)
                    nursery.start_soon(pump, link.downstream)
