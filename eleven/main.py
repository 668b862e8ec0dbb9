"""The entry point. Only the module of the command that was asked for is imported, so `--help` is instant."""

import _thread
import importlib
import os
import sys
import threading
from typing import Any

from basics.errors import UserError

_INTERRUPTED = 130  # the shell's status for Ctrl-C

COMMANDS = {
    "play": "Play a match on this machine and watch it in the inspector.",
    "start": "Start the team on a SimSpark or MuJoCo server.",
    "init": "Copy the shipped configuration to a folder to edit.",
    "pack": "Pack a team into one folder or archive for a tournament.",
    "arena": "Run the built-in server alone, for any team.",
    "inspect": "Open a recording or a monitor log in the inspector.",
    "say": "Explain a say message, or watch the traffic.",
    "formation": "Import, query and draw formations.",
    "replay": "Run a capture through the world model.",
    "odometry": "Fit the walk's odometry scales.",
    "motion": "Import and try keyframe motions.",
    "optimise": "Tune a motion with CMA-ES.",
    "drill": "Play one situation many times, and compare teams on it.",
    "tune": "Search tactical settings against drills or matches.",
    "settings": "List the tactical settings.",
    "fit": "Fit the worth of a position and the race for the ball to logs.",
    "train": "Learn a neural skill, or rebuild networks by a recipe.",
    "skill": "Measure or watch one skill of the whole player.",
    "league": "Play many matches and compare teams.",
    "analyse": "Read goals, possession, kicks and fouls from monitor logs.",
    "camera": "Reality Sim: real camera images for any pose.",
    "bench": "Measure the figures in the docs.",
}


def main() -> None:
    for threads in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # our matrices are tiny; a thread pool only costs
        os.environ.setdefault(threads, "1")
    sys.unraisablehook = _repeat_lost_interrupt
    name, *arguments = sys.argv[1:] or ["--help"]
    try:
        if name in ("--help", "-h"):
            print(_overview())
        elif name == "--version":
            print(importlib.import_module("importlib.metadata").version("eleven"))
        elif name in COMMANDS:
            importlib.import_module(f"eleven.commands.{name}").app(arguments, prog_name=f"eleven {name}")
        else:
            raise UserError(f"There is no command {name!r}. `eleven --help` lists them.")
    except UserError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:
        if not _comes_from_interrupt(error):
            raise
        sys.exit(_INTERRUPTED)


def _repeat_lost_interrupt(unraisable: Any) -> None:
    """Repeat a Ctrl-C that arrived in a finaliser, where Python drops it. Imports run many finalisers."""
    if isinstance(unraisable.exc_value, KeyboardInterrupt):
        threading.Timer(0.01, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(unraisable)


def _comes_from_interrupt(error: BaseException | None) -> bool:
    """Tell whether Ctrl-C caused `error`. A library that is interrupted as it is imported raises its own error."""
    while error and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def _overview() -> str:
    rows = "\n".join(f"  {name:<10} {summary}" for name, summary in COMMANDS.items())
    return (
        "Usage: eleven COMMAND [OPTIONS]\n\nA team for the RoboCup 3D Soccer Simulation League, and its workshop.\n\n"
        f"Commands:\n{rows}\n\n`eleven COMMAND --help` explains one."
    )
