"""Parses S-expressions as the server writes them, in which only white space and parentheses are special."""

from typing import TypeAlias

from comms.framing import ProtocolError

MAX_DEPTH = 64

Expression: TypeAlias = "str | list[Expression]"


def parse(payload: bytes) -> list[Expression]:
    """Return the top-level expressions of a frame, as nested lists of words.

    As on the server, an unbalanced parenthesis loses only the rest of the frame. Raises `ProtocolError` for a frame
    that is nested too deep.
    """
    top: list[Expression] = []
    current = top  # the list that is being filled
    unclosed = []  # the lists around it, outermost first
    for token in payload.decode("ascii", "replace").replace("(", " ( ").replace(")", " ) ").split():
        if token == "(":
            unclosed.append(current)
            current = []
            if len(unclosed) > MAX_DEPTH:
                raise ProtocolError(f"A frame is nested deeper than the limit of {MAX_DEPTH}.")
        elif token != ")":
            current.append(token)
        elif unclosed:
            unclosed[-1].append(current)
            current = unclosed.pop()
        else:
            break
    return top
