"""The links, paths and Python names in the manual lead somewhere."""

import re
from functools import cache

import pytest

from tests.docs.pages import PAGES, ROOT, prose_of, text_of

PACKAGES = ("eleven", "lab", "team", "agents", "strategy", "arena", "comms", "soccer", "basics")
FOLDERS = (*PACKAGES, "config", "docs", "examples", "experiments", "tests", ".ci")
ABOUT_THE_READERS_FILES = ("docs/api.md", "docs/tutorial.md", "docs/skills-tutorial.md")
MADE_BY_RUNNING = ("basics/.kernel_cache",)


@cache
def source_files():
    files = [*ROOT.glob("*.py"), *(file for folder in FOLDERS for file in (ROOT / folder).rglob("*.py"))]
    return [file.as_posix() for file in files]


def anchors_of(page):
    """Return the anchors that GitHub makes of the page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose_of(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_exists(page, link):
    name, _, anchor = link.partition("#")
    target = (ROOT / page).parent / name if name else ROOT / page
    return target.exists() and (not anchor or anchor in anchors_of(target))


def path_exists(path):
    """A word in capitals, as in `config/motions/typeN/NAME.yaml`, stands for any name."""
    return (ROOT / path).exists() or any(ROOT.glob(re.sub(r"[A-Z]+", "*", path).rstrip("/")))


def python_file_exists(name):
    """A file may be named by the end of its path. One that an example names is the reader's own."""
    if any(file.endswith(f"/{name}") for file in source_files()):
        return True
    return any(f"# {name}" in text_of(page) for page in PAGES)


def python_name_exists(dotted):
    """Look in the module's text for the name, since importing every module would take long."""
    parts = dotted.split(".")
    for length in range(len(parts), 0, -1):
        base = ROOT.joinpath(*parts[:length])
        for file in (base.with_suffix(".py"), base / "__init__.py"):
            if file.exists():
                return length == len(parts) or re.search(rf"\b{parts[length]}\b", file.read_text()) is not None
    return False


def quoted_in(page, pattern):
    return [quote for quote in re.findall(r"`([^`\n]+)`", prose_of(page)) if re.fullmatch(pattern, quote)]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files_and_headings(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose_of(page))
    assert [link for link in links if not link_exists(page, link)] == []


@pytest.mark.parametrize("page", PAGES)
def test_paths_and_python_names_exist(page):
    paths = quoted_in(page, rf"({'|'.join(FOLDERS)})/[\w./*-]*")
    files = [] if page in ABOUT_THE_READERS_FILES else quoted_in(page, r"[a-z0-9_/]+\.py")
    names = quoted_in(page, rf"({'|'.join(PACKAGES)})(\.(?!(yaml|py|sh|json|log)\b)\w+)+")
    missing = [path for path in paths if path not in MADE_BY_RUNNING and not path_exists(path)]
    missing += [file for file in files if not python_file_exists(file)]
    missing += [name for name in names if not python_name_exists(name)]
    assert missing == []


def test_the_readme_leads_to_every_page():
    assert [page for page in PAGES if page != "README.md" and f"]({page}" not in text_of("README.md")] == []


def test_what_does_not_exist_is_noticed():
    assert link_exists("docs/arena.md", "architecture.md#what-is-public")
    assert not link_exists("docs/arena.md", "architecture.md#what-is-secret")
    assert not link_exists("docs/arena.md", "nowhere.md")
    assert not path_exists("agents/nowhere/")
    assert not python_file_exists("walk/nowhere.py")
    assert not python_name_exists("eleven.api.Nowhere")
