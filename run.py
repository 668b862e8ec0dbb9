"""Set Eleven up in `.venv` and run it, on a machine that has only Python.

`python3 run.py play` (or any other command) runs `eleven`; `python3 run.py test` runs the tests.
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXTRAS = {
    "test": "dev",
    "optimise": "lab",
    "league": "lab",
    "drill": "lab",
    "tune": "lab",
    "train": "learn",
    "skill": "lab",
    "camera": "camera",
    "pack": "pack",
    "bench": "lab,camera,learn,pack",
}


def install(extras: str) -> None:
    """Install once for each set of extras and each state of pyproject.toml."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + extras.encode() + bytes(ROOT)).hexdigest()
    marker = ENVIRONMENT / f"installed-{digest[:12]}"
    if marker.exists():
        return
    check_wheels(extras)
    print(f"Installing Eleven in {ENVIRONMENT} ...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    target = f"{ROOT}[{extras}]" if extras else str(ROOT)
    if subprocess.call(
        [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "-e", target], stdout=sys.stderr
    ):
        sys.exit("The installation failed; pip says why above.")
    marker.touch()


def check_wheels(extras: str) -> None:
    """End with one line if this Python is too new for the MuJoCo server, which the tests need too."""
    if {"mujoco", "dev"} & set(extras.split(",")) and sys.version_info >= (3, 14):
        sys.exit(
            "The 'mujoco' extra has no wheel for Python 3.14 or later. "
            f"Use Python 3.11, 3.12 or 3.13, and first remove {ENVIRONMENT} if it exists."
        )


def extras_for(command: str, arguments: list[str]) -> str:
    """Return the extras that a command needs, with commas between them.

    `start`, `init` and `pack` need no MuJoCo on any platform. Other commands run its server or its physics.
    """
    needed = [EXTRAS[command]] if command in EXTRAS else []
    if command not in ("start", "init", "pack") and any(map(asks_for_mujoco, arguments)):
        needed.append("mujoco")
    return ",".join(needed)


def asks_for_mujoco(argument: str) -> bool:
    """Return whether an argument names the platform mujoco: by itself, in a YAML file, or in a folder's team.yaml."""
    value = argument.rpartition("=")[2]
    for path in (Path(value), Path(value, "team.yaml")):
        with suppress(OSError, ValueError):
            if path.suffix in (".yaml", ".yml") and re.search(rb"(?im)^platform\W+mujoco", path.read_bytes()):
                return True
    return value.lower() == "mujoco"


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file runs before anything is installed)
        sys.exit("Eleven needs Python 3.11 or later.")
    command, *arguments = sys.argv[1:] or ["--help"]
    install(extras_for(command, arguments))
    if command == "test":
        os.chdir(ROOT)
        workers = min(2 * (os.cpu_count() or 1), 4)  # two for each core, since many tests wait for a match in real time
        arguments = ["pytest", "-n", str(workers), "--dist", "loadfile", *arguments]
    else:
        arguments = ["eleven", command, *arguments]
    os.execv(PYTHON, [str(PYTHON), "-m", *arguments])


if __name__ == "__main__":
    main()
