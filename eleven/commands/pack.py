"""`eleven pack`."""

import json
import shlex
import signal
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from basics.extras import require
from eleven.cli import JsonFlag, PlatformOption, new_app

app = new_app()


@app.command()
def pack(
    config: Annotated[Path, Argument(metavar="CONFIG", help="A team.yaml, or its folder.")],
    out: Annotated[Path, Argument(metavar="OUT", help="The folder to write, or an archive if it ends in .tar.gz.")],
    include: Annotated[
        list[Path] | None,
        Option(metavar="PATH", help="A further file or folder, such as one that your tactic opens during play."),
    ] = None,
    platform: PlatformOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Pack a team for a tournament, with all that it needs to play, and prove that it joins a server."""
    require("pack")
    from lab.packing.build import pack_team

    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))  # so that nothing is left behind
    packed = pack_team(config, out, include or [], platform and str(platform))
    if as_json:
        print(json.dumps({"out": str(out), **packed._asdict()}))
        return
    print(
        f"Wrote {shlex.quote(str(out))}, {packed.megabytes:.0f} MB unpacked. "
        f"All {packed.players} players of {packed.team} joined a stand-in server and answered.\n"
        f"It needs {packed.needs}.\n"
        f"`./start.sh HOST` in it plays on {packed.platform}, at port {packed.default_port} unless another follows."
    )
