"""Has PyInstaller bundle the runtime of a pack, which is the interpreter and the libraries.

The bundle holds nothing of Eleven or of the team, so it is built once and serves every pack with the same libraries.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from basics.errors import UserError, printable
from basics.kernel_cache import private_cache_folder
from basics.pack_layout import EXECUTABLE, PROGRAM
from lab.packing.libraries import Libraries

_KEPT_BUNDLES = 3  # in the cache; each has about 300 MB
_ERROR_LINES = 6  # of PyInstaller's output, which an error shows
_OLDEST_GLIBC_OF_WHEELS = (2, 17)

# The bundle's main script. It hands over to the pack's copy of Eleven. Its last function is never called: the import
# statements that are added to it show PyInstaller what to bundle.
_LAUNCHER = f'''\
import importlib
import pathlib
import sys

pack = pathlib.Path(sys.executable).resolve().parents[1]
sys.path.insert(0, str(pack / "{PROGRAM}"))
importlib.import_module("eleven.packed").start_packed_team(pack)


def imports_for_the_bundler_to_follow():
'''


def check_tools() -> None:
    """Raise UserError unless this machine can bundle."""
    if sys.platform != "linux":
        raise UserError("A pack runs on the kind of system that made it, and tournaments use Linux. Pack on Linux.")
    if not (shutil.which("objdump") and shutil.which("strip")):
        raise UserError("Packing needs objdump and strip. Install the system's package `binutils`.")


def copy_runtime(libraries: Libraries, target: Path) -> None:
    """Copy the bundle with these libraries to `target`. It is built first, unless the cache has it."""
    launcher = _LAUNCHER + "".join(f"    {statement}\n" for statement in libraries.imports)
    options = _bundler_options(libraries)
    bundles = private_cache_folder() / "bundles"
    bundle = bundles / _bundle_name(launcher, libraries)
    if not bundle.is_dir():
        print("Bundling Python and the libraries. It takes a minute or so, and later packs reuse it.", file=sys.stderr)
        _build(launcher, options, bundle)
    os.utime(bundle)
    shutil.copytree(bundle, target, symlinks=True)
    by_last_use = sorted(bundles.glob("[0-9a-f]*"), key=lambda each: each.stat().st_mtime)
    for old in by_last_use[:-_KEPT_BUNDLES]:
        shutil.rmtree(old, ignore_errors=True)


def oldest_glibc(runtime: Path) -> str:
    """Return the oldest version of the GNU C library that can run `runtime`. That library cannot be bundled."""
    command = ["objdump", "--private-headers", *map(str, _binaries(runtime))]
    headers = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False).stdout
    versions = {(int(major), int(minor)) for major, minor in re.findall(r"\bGLIBC_(\d+)\.(\d+)", headers)}
    return ".".join(map(str, max(versions, default=_OLDEST_GLIBC_OF_WHEELS)))


def _bundler_options(libraries: Libraries) -> list[str]:
    options = ["--onedir", f"--name={EXECUTABLE}", "--contents-directory=lib", "--noupx", "--log-level=WARN"]
    options += ["--python-option=X utf8", "--python-option=u"]
    options += [f"--exclude-module={name}" for name in libraries.excluded]
    options += [f"--collect-all={name}" for name in libraries.whole_packages]
    options += [f"--copy-metadata={name}" for name in libraries.versions]  # which holds their licences
    return options


def _bundle_name(launcher: str, libraries: Libraries) -> str:
    """Return a digest of all that decides what the bundle holds."""
    stamps = [(file, file.stat().st_mtime_ns) for file in libraries.unversioned]
    tools = sys.version, sys.base_prefix, metadata.version("pyinstaller"), Path(__file__).read_bytes()
    inputs = launcher, libraries.whole_packages, libraries.versions, stamps, tools
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]


def _build(launcher: str, options: list[str], bundle: Path) -> None:
    """Run PyInstaller in a scratch folder, and rename its result to `bundle`. So a bundle is never half made."""
    bundle.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".building-", dir=bundle.parent) as scratch:
        folder = Path(scratch)
        (folder / "launcher.py").write_text(launcher, encoding="utf-8")
        command = [sys.executable, "-P", "-m", "PyInstaller", *options, "launcher.py"]
        environment = os.environ | {"PYINSTALLER_CONFIG_DIR": scratch}
        ended = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
        if ended.returncode:
            lines = ended.stderr.decode(errors="replace").strip().splitlines()[-_ERROR_LINES:]
            raise UserError("\n  ".join(["PyInstaller could not bundle the libraries:", *map(printable, lines)]))
        built = folder / "dist" / EXECUTABLE
        _strip_symbols(built / "lib")
        with suppress(FileNotFoundError):
            shutil.copyfile(Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), built / "LICENSE-python.txt")
        try:
            built.rename(bundle)
        except OSError:
            if not bundle.is_dir():  # or else another pack has built it meanwhile
                raise


def _strip_symbols(libraries: Path) -> None:
    """Strip the symbols from Python and LLVM, where they are large. It would break some libraries of other wheels."""
    for pattern in ("libpython*.so*", "**/lib-dynload/*.so", "llvmlite/binding/*.so"):
        for file in libraries.glob(pattern):
            if not file.is_symlink():
                subprocess.run(["strip", "--strip-unneeded", str(file)], capture_output=True, check=False)


def _binaries(runtime: Path) -> list[Path]:
    return [runtime / EXECUTABLE, *(file for file in runtime.rglob("*.so*") if file.is_file())]
