import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from eleven.commands.train import app

RELEASED = Path(__file__).parents[1] / "data" / "ca0d230"


@pytest.fixture
def train():
    """`train(*arguments)` runs the command in this process, and returns its JSON."""

    def run(*arguments):
        result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
        run.result = result
        return json.loads(result.stdout)

    return run


@pytest.fixture
def balance(tmp_path):
    """The task of the released manual, which has its own `observe` and `step`."""
    return shutil.copy(RELEASED / "training" / "balance.py.txt", str(tmp_path / "balance.py"))


@pytest.fixture(autouse=True)
def quick_curves(request, monkeypatch):
    """Drawing takes longer than these small trainings, so only the tests of the picture do it."""
    if "curves" not in request.node.name:
        monkeypatch.setattr("lab.learning.curves.draw_curves", lambda *_: None)
