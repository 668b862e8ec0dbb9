"""Set Eleven up in `.venv` and run it, on a machine that has only Python.

`python3 run.py play` (or any other command) runs `eleven`; `python3 run.py test` runs the tests.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXTRAS = {
    "test": "dev",
    "optimise": "lab",
    "league": "lab",
    "train": "learn",
    "camera": "camera",
    "bench": "lab,camera,learn",
}


def install(extras: str) -> None:
    """Install once for each set of extras and each state of pyproject.toml."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + extras.encode() + bytes(ROOT)).hexdigest()
    marker = ENVIRONMENT / f"installed-{digest[:12]}"
    if marker.exists():
        return
    print(f"Installing Eleven in {ENVIRONMENT} ...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    target = f"{ROOT}[{extras}]" if extras else str(ROOT)
    if subprocess.call(
        [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "-e", target], stdout=sys.stderr
    ):
        sys.exit("The installation failed; pip says why above.")
    marker.touch()


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file runs before anything is installed)
        sys.exit("Eleven needs Python 3.11 or later.")
    command, *arguments = sys.argv[1:] or ["--help"]
    install(EXTRAS.get(command, ""))
    if command == "test":
        os.chdir(ROOT)
        arguments = ["pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", *arguments]
    else:
        arguments = ["eleven", command, *arguments]
    os.execv(PYTHON, [str(PYTHON), "-m", *arguments])


if __name__ == "__main__":
    main()
