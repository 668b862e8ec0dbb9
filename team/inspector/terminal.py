"""The inspector in a terminal: `eleven say watch`, with a line for each message, and `eleven inspect --exchanges`."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlsplit

from rich.console import Console
from rich.text import Text

from basics.errors import UserError, printable
from comms.say.report import list_fields
from team.inspector.address import announced
from team.inspector.traffic import Record, recorded_messages
from team.observation.kinds import Exchange
from team.recording.reader import Recording

_FIELD_STYLES = {
    "signature": "dim",
    "sender": "bright_cyan",
    "flags": "magenta",
    "ball": "yellow",
    "position": "green",
    "roles": "bright_blue",
    "check": "dim",
}
_FATE_STYLES = {"delivered": "dim", "foreign": "yellow"}
_PATIENCE = 5.0  # seconds to connect
_MAX_LINE = 2**21  # bytes
_ADVICE = "Run `eleven play` or `eleven start --inspect PORT` first, or name a recording."


def watch(source: str | None, problems_only: bool, as_json: bool) -> None:
    """Print a line for each say message.

    `source` is a recording, or an inspector's address or port. None stands for this user's newest inspector.
    """
    console = Console(highlight=False, soft_wrap=True)
    with _until_unread():
        for message in _messages(source):
            if problems_only and message["fate"] in ("delivered", "foreign"):
                continue
            if as_json:
                print(json.dumps({key: value for key, value in message.items() if key != "kind"}), flush=True)
            else:
                console.print(_line(message))


def print_exchanges(path: Path) -> None:
    with _until_unread():
        for exchange in Recording(path).read(Exchange):
            print(json.dumps(vars(exchange), separators=(",", ":")))


@contextmanager
def _until_unread() -> Iterator[None]:
    """End quietly once nobody reads standard output any more."""
    try:
        yield
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _messages(source: str | None) -> Iterator[Record]:
    source = source or announced()
    if source is None:
        raise UserError(f"No team is being inspected. {_ADVICE}")
    if source.startswith("http://"):
        return _live(source)
    if source.isdecimal() and not Path(source).exists():
        return _live(f"http://127.0.0.1:{source}/")
    recording = Recording(Path(source))
    if recording.cut_off:
        print(f"Warning: {recording.path} is cut off. It is read as far as it goes.", file=sys.stderr)
    return recorded_messages(recording)


def _live(url: str) -> Iterator[Record]:
    where = printable(url.partition("?")[0])
    try:
        address = urlsplit(url)
        connection = HTTPConnection(address.hostname or "", address.port, timeout=_PATIENCE)
        connection.request("GET", f"/api/messages?{address.query}")
        socket = connection.sock
        response = connection.getresponse()
        socket.settimeout(None)  # a team may be silent for long
    except (OSError, ValueError, HTTPException):
        raise UserError(f"No inspector answers at {where}. {_ADVICE}") from None
    with closing(connection):
        if response.status == 403:
            raise UserError(f"The inspector at {where} refused. Give the whole address that it printed.")
        if response.status != 200 or "jsonl" not in response.getheader("content-type", ""):
            raise UserError(f"{where} does not show a running team. {_ADVICE}")
        print(f"Watching {where} until Ctrl-C.", file=sys.stderr)
        with suppress(ConnectionResetError, HTTPException):
            while (line := response.readline(_MAX_LINE)).endswith(b"\n"):
                yield json.loads(line)
    print("The team has stopped.", file=sys.stderr)


def _line(message: Record) -> Text:
    """Build a message's line from plain pieces, so that no team's name or text can be markup or a control sequence."""
    values, fate = message["values"], message["fate"]
    line = Text(f"{message['time']:7.2f} {printable(message['team'], 12):<12} {message['sender'] or '?':>2}  ")
    if values:
        for name, characters in values["characters"].items():
            line.append(characters, _FIELD_STYLES.get(name))
    else:
        line.append(f"{printable(message['text'], 20):<20}")
    line.append(f"  {fate:<9}", _FATE_STYLES.get(fate, "bold reverse red"))
    if values:
        line.append(f" ball {_place(values['ball'])} at {_place(values['position'])} hero {values['hero']:>2}")
        line.append(" fallen" if values["fallen"] else "")
    if message["missed_by"]:
        line.append(f" missed by {' '.join(map(str, message['missed_by']))}")
    else:
        line.append(f" {message['problem']}" if message["problem"] else f" {len(message['heard_by'])} heard")
    if message["fields"]:
        line.append(f"; says {list_fields(message['fields'])}")
    if message["changed"]:
        line.append(f"; changed {', '.join(map(printable, message['changed']))}", "bold")
    return line


def _place(point: list[float] | None) -> str:
    return f"{point[0]:5.1f},{point[1]:5.1f}" if point else f"{'unknown':>11}"
