"""Proves that a pack plays: its own scripts start it against a stand-in server, in a bare environment."""

import re
import shutil
import subprocess
from pathlib import Path

import trio

from basics.errors import UserError, printable, warn
from basics.lone_error import lone_error
from basics.pack_layout import Manifest
from basics.processors import best_level
from lab.packing.stand_in import StandInServer

_ANSWERS = 50  # from each player, which is a second of play
_PATIENCE_SECONDS = 180.0  # a busy machine is no reason to fail
_BARE_ENVIRONMENT = {"PATH": "/usr/bin:/bin", "HOME": "/nonexistent"}
_LOG_LINES = 8  # that an error shows

_LOG_FILE = re.compile(r" Its log is (/.*/eleven-\d+-\d+/[\w-]+\.log)$")
_COMPILING = re.compile(r"Compiling for this machine")
_SOMETHING_MISSING = re.compile(
    r".*(player failed|(?P<in_tactic>tactic failed).*(ModuleNotFound|Import|FileNotFound)Error).*"
)
_WORTH_KNOWING = re.compile(r"(?:tactic failed|compiling): .*")


def prove(pack: Path, team_size: int) -> None:
    """Raise UserError unless every player joins and answers, with no compiling and nothing missing.

    The whole team plays on the kernels for this processor, and one player on those for each other level.
    """
    manifest = Manifest.read(pack)
    best = best_level(manifest.processor_levels)
    with lone_error():
        log = trio.run(_play, pack, manifest.platform, team_size, {})
        for level in manifest.processor_levels[: manifest.processor_levels.index(best)]:
            log += trio.run(_play, pack, manifest.platform, 1, {"NUMBA_CPU_NAME": level})
    log = log.replace(f"{pack}/", "")
    if _COMPILING.search(log):
        raise UserError("The packed team had to compile its kernels again. Is there room in Eleven's cache folder?")
    if missing := _SOMETHING_MISSING.search(log):
        message = f"The packed team cannot play: {printable(missing[0], 600)}"
        if missing["in_tactic"]:
            message += (
                "\nGive `--include PATH` for a file that the tactic opens, and install a library that it imports."
            )
        raise UserError(message)
    for remark in dict.fromkeys(_WORTH_KNOWING.findall(log)):
        warn(f"On the stand-in server, {remark}")


async def _play(pack: Path, platform: str, players: int, environment: dict[str, str]) -> str:
    """Start the numbers from 1 to `players` on a stand-in server, wait for their answers, and return the log."""
    server = StandInServer(platform)
    arguments = [f"--players=1-{players}"]
    log_file = None
    async with trio.open_nursery() as nursery:
        port = await nursery.start(server.serve)
        try:
            started = await _run_script(pack / "start.sh", ["127.0.0.1", str(port), *arguments], environment)
            said = (started.stderr + started.stdout).decode(errors="replace")
            named = _LOG_FILE.search(said)
            log_file = Path(named[1]) if named else None
            if started.returncode or log_file is None:
                raise _failure("The packed team does not start:", _LOG_FILE.sub("", said), pack)
            with trio.move_on_after(_PATIENCE_SECONDS) as waiting:
                await _await_answers(server, players, log_file)
            if waiting.cancelled_caught:
                raise _failure("Not all packed players answer:", log_file.read_text(errors="replace"), pack)
            return log_file.read_text(errors="replace")
        finally:
            with trio.CancelScope(shield=True):
                await _run_script(pack / "kill.sh", [], {})
            if log_file:
                shutil.rmtree(log_file.parent, ignore_errors=True)
            nursery.cancel_scope.cancel()
    raise AssertionError("nothing but the `finally` above cancels the nursery")


async def _await_answers(server: StandInServer, players: int, log_file: Path) -> None:
    """Return once every player has answered often enough, or the log shows that something is missing."""
    while min(server.motor_commands[number] for number in range(1, players + 1)) < _ANSWERS:
        if _SOMETHING_MISSING.search(log_file.read_text(errors="replace")):
            return
        await trio.sleep(0.1)


async def _run_script(
    script: Path, arguments: list[str], environment: dict[str, str]
) -> subprocess.CompletedProcess[bytes]:
    command = [str(script), *arguments]
    return await trio.run_process(
        command, cwd="/", env=_BARE_ENVIRONMENT | environment, capture_stdout=True, capture_stderr=True, check=False
    )


def _failure(heading: str, output: str, pack: Path) -> UserError:
    lines = output.replace(f"{pack}/", "").strip().splitlines()[-_LOG_LINES:]
    return UserError("\n  ".join([heading, *(printable(line, 400) for line in lines)]))
