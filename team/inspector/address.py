"""Where the newest live inspector is, so that `eleven say watch` needs no argument."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from basics.errors import UserError
from basics.files import read_text, write_atomically


@contextmanager
def announcing(url: str) -> Iterator[None]:
    """Keep `url` in a file while the inspector runs, if the user has a home to keep it in.

    The address may hold a token, so its folder is the user's alone.
    """
    with suppress(OSError, RuntimeError, UserError):
        _note().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_atomically(_note(), url)
    try:
        yield
    finally:
        if announced() == url:
            _note().unlink(missing_ok=True)


def announced() -> str | None:
    with suppress(RuntimeError, UserError):
        return read_text(_note()).strip()
    return None


def _note() -> Path:
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state") / "eleven" / "inspector-address"
