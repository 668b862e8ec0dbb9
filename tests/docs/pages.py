"""The manual's pages, split into prose and fenced code."""

import re
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = sorted(path.relative_to(ROOT).as_posix() for path in (*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")))

_FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def prose_of(page):
    return _FENCED.sub("", text_of(page))


def examples_of(page):
    """Return the page's Python examples, each with the number of its first line."""
    text = text_of(page)
    blocks = [block for block in _FENCED.finditer(text) if block[1] == "python"]
    return [(text.count("\n", 0, block.start(2)) + 1, textwrap.dedent(block[2])) for block in blocks]
