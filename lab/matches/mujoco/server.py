"""Starting the real, unchanged MuJoCo server on loopback, with no window."""

import re
import socket
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from basics.errors import UserError
from basics.extras import require
from comms.framing import frame
from lab.common.child import Child
from lab.matches.server_address import ServerAddress

HOST = "127.0.0.1"
_PATIENCE = 120.0  # seconds for the server to start, or to answer
_ENDING_SECONDS = 1.0  # that a failing server may need to end, after it has closed its connections
_LAST_LINES = 12
_START_TRIES = 3
_PARTING_SECONDS = 0.2  # in which the server notices that a monitor has left
_TRACEBACK_LINES = 100
# As it shuts down, the server writes lines for each robot, which would push the cause out of sight.
_ROUTINE = re.compile(r"\[INFO\] (Shut|Disconnected |Simulation thread finished|.* (removed|left the game)\.$)")


class ServerLost(UserError):
    """The server has ended, or has closed a connection."""


class ServerProcess(NamedTuple):
    address: ServerAddress
    child: Child

    def check(self) -> None:
        """Raise ServerLost if the server has ended. Its status is 0 even after an error in its simulation."""
        if (status := self.child.status) is not None:
            how = f"was ended by signal {-status}" if status < 0 else f"ended with status {status}"
            raise ServerLost(f"The MuJoCo server {how}.")

    def last_lines(self) -> str:
        """Return what the server wrote last, under a heading. A server that is failing gets a moment to say why."""
        deadline = time.monotonic() + _ENDING_SECONDS
        while self.child.status is None and time.monotonic() < deadline:
            time.sleep(0.05)
        lines = self.child.last_lines(_LAST_LINES, leaving_out=_ROUTINE)
        return f"The server's last lines:\n{lines or '  (it wrote nothing)'}"

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        """Add the server's last lines to an error that the server may have caused."""
        try:
            yield
        except UserError as error:
            if isinstance(error, ServerLost) or self.child.status is not None:
                error.args = (f"{error}\n{self.last_lines()}",)
            raise


@contextmanager
def running_server(
    sync: bool = True,
    realtime: bool = False,
    log: Path | None = None,
    agent_port: int = 0,
    monitor_port: int = 0,
    half: int = 1,
) -> Iterator[ServerAddress]:
    """Start a server, and yield its address. It plays one `half`, 1 or 2, and ends with the block or this thread.

    A port of 0 is a free one. A server that is not in real time is always in sync mode, and runs flat out.
    `log` is a monitor log to write. If the server is lost, the error shows its last lines.
    """
    with server_process(sync, realtime, log, agent_port, monitor_port, half) as server, server.explaining_errors():
        yield server.address


@contextmanager
def server_process(
    sync: bool = True,
    realtime: bool = False,
    log: Path | None = None,
    agent_port: int = 0,
    monitor_port: int = 0,
    half: int = 1,
    flags: Sequence[str] = (),
) -> Iterator[ServerProcess]:
    """Start a server as `running_server` does, and yield its process. `flags` are further options of the server."""
    require("mujoco")
    address = ServerAddress(HOST, *_claim_ports(agent_port, monitor_port))
    command = [sys.executable, "-P", "-m", "rcsssmj", "--no-render", f"--host={HOST}", f"--phase={half - 1}"]
    command += [f"--aport={address.agent_port}", f"--mport={address.monitor_port}"]
    command += ["--sync"] * sync + ["--realtime" if realtime else "--no-realtime", *flags]
    for tries_left in reversed(range(_START_TRIES)):
        logging = [f"--logfile={_emptied(log)}"] if log else []
        with ExitStack() as stack:
            # The server writes logs into its working folder. That goes once it runs, so even a kill leaves nothing.
            with tempfile.TemporaryDirectory(prefix="eleven-server-") as folder:
                server = ServerProcess(address, stack.enter_context(closing(Child(command + logging, Path(folder)))))
                with server.explaining_errors():
                    _await_first_step(server)
            if tries_left and _fails_at_parting(server):
                continue
            stack.callback(server.child.interrupt)  # so that it finishes its log
            yield server
            return


def _fails_at_parting(server: ServerProcess) -> bool:
    """Tell whether the monitor that has just left has stopped the server.

    One of its threads may close that connection while another is about to send on it.
    """
    time.sleep(_PARTING_SECONDS)
    return "Traceback" in server.child.last_lines(_TRACEBACK_LINES)


def send_to_monitor(address: ServerAddress, *commands: bytes) -> None:
    """Send trainer commands over a connection of their own, since a monitor that stays slows the server by half.

    The server has them when this returns, even while it waits for the robots. It obeys within two cycles.
    """
    try:
        with socket.create_connection((address.host, address.monitor_port), _PATIENCE) as connection:
            connection.sendall(frame(b"".join(commands)))
            take_leave(connection)
    except OSError as error:
        where = f"{address.host}:{address.monitor_port}"
        raise ServerLost(f"Cannot reach the monitor port {where}: {error.strerror or error}.") from None


def _await_first_step(server: ServerProcess) -> None:
    """Wait for the first monitor frame. A robot that joined before the first step would crash the server."""
    address = server.address
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        server.check()
        with suppress(OSError), socket.create_connection((address.host, address.monitor_port), _PATIENCE) as monitor:
            if monitor.recv(1):
                return take_leave(monitor)
        time.sleep(0.05)
    raise ServerLost(f"The MuJoCo server did not start in {_PATIENCE:g} s.")


def take_leave(connection: socket.socket) -> None:
    """Let the server close first. Closing with frames unread would reset the connection, and that stops the server."""
    connection.shutdown(socket.SHUT_WR)
    while connection.recv(2**18):
        pass


def _claim_ports(*wanted: int) -> list[int]:
    with ExitStack() as stack:
        ports = []
        for port in wanted:
            try:
                ports.append(stack.enter_context(socket.create_server((HOST, port))).getsockname()[1])
            except OSError as error:
                raise UserError(f"The MuJoCo server cannot have port {port}: {error.strerror}.") from None
        return ports


def _emptied(log: Path) -> Path:
    """Empty the log, since the server appends to it, and return its absolute path."""
    try:
        log.write_bytes(b"")
    except OSError as error:
        raise UserError(f"Cannot write {log}: {error.strerror}.") from None
    return log.resolve()
