"""Running a user's Python file, such as a task or a tactic, with errors that name its line."""

import re
import sys
import traceback
from collections.abc import Collection
from pathlib import Path
from types import ModuleType

from basics.errors import UserError, printable
from basics.files import read_text

USER_MODULE_PREFIX = "eleven_user_"  # of the names that users' modules have in `sys.modules`

_PRIVATE_PACKAGE = re.compile(rf"{USER_MODULE_PREFIX}\w+\.")


def load_user_file(path: Path, source: str | None = None) -> ModuleType:
    """Run the file as a new module. `source` is its text, where that has been read already or sent to a worker."""
    text = read_text(path) if source is None else source
    module = ModuleType(f"{USER_MODULE_PREFIX}{path.stem.replace('.', '_')}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look for a class's module there
    try:
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise UserError(describe_failure(error, path)) from error
    return module


def describe_failure(error: BaseException, path: Path) -> str:
    """Describe `error` in one line, with the last line of the user's file at `path` that it passed through."""
    return f"{place_of_failure(error, [str(path)]) or path}: {name_failure(error)}"


def place_of_failure(error: BaseException, files: Collection[str]) -> str | None:
    """Return the last line in any of `files` that `error` passed through, as in "corner.py, line 4"."""
    if isinstance(error, SyntaxError) and error.filename in files:
        return f"{error.filename}, line {error.lineno}"
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    return next((f"{file}, line {line}" for file, line in reversed(places) if file in files), None)


def name_failure(error: BaseException) -> str:
    """Return the error's type and message. Modules have the names in it by which the user knows them."""
    message = str(error.msg if isinstance(error, SyntaxError) else error)
    return f"{type(error).__name__}: {printable(_PRIVATE_PACKAGE.sub('', message))}"
