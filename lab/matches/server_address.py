"""Where a running server is."""

from typing import NamedTuple

from basics.errors import UserError


class ServerAddress(NamedTuple):
    host: str
    agent_port: int
    monitor_port: int

    @staticmethod
    def parse(text: str) -> "ServerAddress":
        host, *ports = text.rsplit(":", 2)
        if not host or len(ports) != 2 or not all(port.isdecimal() and 0 < int(port) < 65536 for port in ports):
            raise UserError(f"Expected a server as HOST:AGENTPORT:MONITORPORT, like 127.0.0.1:3100:3200, not {text!r}.")
        return ServerAddress(host, int(ports[0]), int(ports[1]))
