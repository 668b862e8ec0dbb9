"""Running a user's Python file, such as a task or a tactic, with errors that name its line."""

import sys
import traceback
from pathlib import Path
from types import ModuleType

from basics.errors import UserError, printable
from basics.files import read_text


def load_user_file(path: Path, source: str | None = None) -> ModuleType:
    """Run the file as a new module. `source` is its text, where that has been read already or sent to a worker."""
    text = read_text(path) if source is None else source
    module = ModuleType(f"eleven_user_{path.stem.replace('.', '_')}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look for a class's module there
    try:
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise UserError(describe_failure(error, path)) from error
    return module


def describe_failure(error: BaseException, path: Path) -> str:
    """`error` in one line, with the last line of the user's file at `path` that it passed through."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename == str(path):
        lines, message = [error.lineno], error.msg
    where = f"{path}, line {lines[-1]}" if lines else str(path)
    return f"{where}: {type(error).__name__}: {printable(message)}"
