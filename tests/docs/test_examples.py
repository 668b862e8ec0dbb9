"""Every Python example in the manual runs, on its own and in an empty folder.

- An example imports all that it uses.
- One whose first line is a comment that starts with a file name, as in `# shadow.py: ...`, is saved under that name,
  so that the examples of the same page can load it.
- Its functions named `test_...` are called, and a `TACTIC` that it names plays on the tabletop.
- What the page's text takes for given, such as a trained model, comes from `GIVEN`.
"""

import builtins
import dis
import gzip
import re
import socket
import sys
from pathlib import Path
from types import CodeType, ModuleType

import pytest

from comms.framing import frame
from eleven.api import Point, Tabletop
from tests.docs.pages import PAGES, ROOT, examples_of

TESTED_ELSEWHERE = ("docs/tutorial.md", "docs/skills-tutorial.md")  # Each has a test that follows its steps.


def a_model_of_stable_baselines(monkeypatch):
    from stable_baselines3 import PPO

    return {"model": PPO("MlpPolicy", "Pendulum-v1", device="cpu")}


def an_image_database_and_a_server(monkeypatch):
    """The server is one end of a pair of sockets, which has sent one frame and hung up."""
    import numpy as np

    from lab.camera import calibration, database, fields, pictures, tag
    from lab.camera.api import CameraPose

    with database.writing_database(Path("walk-db"), calibration.LENSES["nao"], fields.FIELDS["spl"]) as writer:
        known = tag.Tag(tag.Status.KNOWN, CameraPose(-1.1, 0.0, 0.3, 0.3, 0.0, 0.45))
        writer.put("walk", "first", known, pictures.Picture(np.zeros((480, 640, 3), np.uint8)))
    ours, theirs = socket.socketpair()
    with theirs, gzip.open(ROOT / "tests/data/monitor-excerpt.log.gz") as log:
        theirs.sendall(frame(log.readline()))
    monkeypatch.setattr(socket, "create_connection", lambda *_: ours)
    return {}


# For an example that contains the text, a function that sets the scene and returns the names that it may use.
GIVEN = {
    "model.policy": a_model_of_stable_baselines,
    '"walk-db"': an_image_database_and_a_server,
}


def globals_read_by(code):
    """Return the global names that the code reads, also inside functions that the example never calls."""
    names = {each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL"}
    return names.union(*(globals_read_by(inner) for inner in code.co_consts if isinstance(inner, CodeType)))


def save_named_examples(page):
    for _, source in examples_of(page):
        if named := re.match(r"# ([\w/]+\.py)\b", source):
            Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(named[1]).write_text(source, encoding="utf-8")


def run_example(page, line, source, monkeypatch):
    module = ModuleType("example")
    monkeypatch.setitem(sys.modules, "example", module)  # dataclasses look their module up
    names = vars(module)
    for text, set_the_scene in GIVEN.items():
        if text in source:
            names.update(set_the_scene(monkeypatch))

    code = compile("\n" * (line - 1) + source, ROOT / page, "exec")  # so that a traceback shows the page's lines
    exec(code, names)
    assert globals_read_by(code) - set(names) - set(vars(builtins)) == set(), "used, but never imported"

    for name, value in list(names.items()):
        if name.startswith("test_"):
            value()
    if "TACTIC" in names:
        table = Tabletop(names["TACTIC"])
        table.opponents = {7: Point(-4, 6)}
        table.run(1)


EXAMPLES = [
    pytest.param(page, line, source, id=f"{page}:{line}")
    for page in PAGES
    if page not in TESTED_ELSEWHERE
    for line, source in examples_of(page)
]


@pytest.mark.parametrize(("page", "line", "source"), EXAMPLES)
def test_the_example_runs(page, line, source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    save_named_examples(page)
    run_example(page, line, source, monkeypatch)


def test_a_missing_import_is_noticed_in_a_function_that_is_never_called(monkeypatch):
    with pytest.raises(AssertionError, match="never imported"):
        run_example("README.md", 1, "class Balance:\n    def act(self):\n        return Joint.LEFT_KNEE\n", monkeypatch)
