"""The errors and warnings that users see."""

import sys


class UserError(Exception):
    """A problem that the user can fix. The message names the cause and the fix in one or two lines.

    The command line prints it without a traceback.
    """


def printable(text: str, limit: int = 200) -> str:
    """Make someone else's text safe for a terminal: escape its control characters, and cut it to `limit`."""
    shown = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text[:limit])
    return shown + "..." if len(text) > limit else shown


def warn(message: str) -> None:
    """Tell the user, on standard error, of something that does not stop the command."""
    print(f"Warning: {printable(message, 600)}", file=sys.stderr, flush=True)
