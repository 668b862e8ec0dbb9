"""How the wheel is built: all that it installs has a name that begins with `eleven`.

The checkout has packages such as `agents` and `strategy` at its top. In site-packages those names would collide with
other projects' and with a user's own files. So the wheel holds them in `eleven/_packages/`, and their imports of each
other are rewritten to match, line for line. `eleven/_import_paths.py` keeps the short names working for users.
"""

import re
import runpy
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_IMPORT_PATHS = Path(__file__).parent / "eleven" / "_import_paths.py"
_NAMES = runpy.run_path(str(_IMPORT_PATHS))
_PACKAGES = _NAMES["PACKAGES"]
_PREFIX = _NAMES["PREFIX"]
_DATA = ("config", "experiments")
_SCRIPTS = ("start.sh", "start_penalty.sh", "kill.sh")  # for `eleven pack`
_IMPORT = re.compile(rf"^( *)(from|import) (?=(?:{'|'.join(_PACKAGES)})\b(?:[\w.]* import |[\w.]*(?: as \w+)?$))", re.M)
# It uses a copy of that file. Importing `eleven` itself so early would hide a checkout in the working folder.
_AT_PYTHONS_START = "import eleven_import_paths; eleven_import_paths.serve_wheel()\n"
_LEFT_OUT = shutil.ignore_patterns("__pycache__", ".*")


class MovePackages(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root, staged = Path(self.root), Path(tempfile.mkdtemp(prefix="eleven-wheel-"))
        self._staged = staged
        inside = staged.joinpath(*_PREFIX.split("."))
        shutil.copytree(root / "eleven", staged / "eleven", ignore=_LEFT_OUT)
        for name in (*_PACKAGES, *_DATA):
            shutil.copytree(root / name, inside / name, ignore=_LEFT_OUT)
        for name in _SCRIPTS:
            shutil.copy(root / name, inside)
        (inside / "__init__.py").touch()
        for source in staged.rglob("*.py"):
            source.write_bytes(_with_full_names(source).encode())
        shutil.copy(_IMPORT_PATHS, staged / "eleven_import_paths.py")
        (staged / "eleven.pth").write_text(_AT_PYTHONS_START)
        build_data["force_include"] |= {str(path): path.name for path in staged.iterdir()}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if version != "editable":
            shutil.rmtree(self._staged)


def _with_full_names(source: Path) -> str:
    def rewrite(found: re.Match[str]) -> str:
        if found[2] == "import":
            raise ValueError(f"{source.name} imports one of our packages by `import`. Write `from ... import ...`.")
        return f"{found[1]}from {_PREFIX}"

    return _IMPORT.sub(rewrite, source.read_text(encoding="utf-8"))
