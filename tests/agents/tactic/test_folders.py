"""A tactic imports the modules beside it, and every player has its own copy of them."""

import gc
import pickle
import shutil
import sys
import textwrap

import pytest

from basics.errors import UserError
from basics.resuming import changes
from eleven.api import Tabletop
from lab.common.inputs import team_inputs
from team.recording.configuration import describe_config, restore_config
from team.settings.config import load_config

MAIN = """from eleven.api import Tactic
{top}
class Mine(Tactic):
    def decide(self, situation, intent):
        {first}
        self.draw.plot("value", {value})
        return intent
TACTIC = Mine
"""
ON_THE_PATH = "import os, sys; sys.path.insert(0, os.path.join(os.path.dirname(__file__), {!r}))"


def write(folder, files, value, top="", first="pass"):
    """Write a configuration whose tactic plots `value`. Its `top` is on line 2, and its `first` on line 5."""
    main = MAIN.format(top=top, first=first, value=value)
    for name, text in {"team.yaml": "tactics: {module: main.py}", "main.py": main, **files}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(textwrap.dedent(text))
    return folder


def plotted(folder):
    return [player.decision.plots["value"] for player in Tabletop(config=folder, numbers=[2, 3]).players.values()]


def value_of(config):
    """What the tactic of a loaded configuration plots, whatever has happened to its files since."""
    table = Tabletop(numbers=[2])
    player = table.players[2]
    player.mind.configure(config.player(2), player.abilities)
    table.run(0.5)
    return player.decision.plots["value"]


WAYS_TO_IMPORT = {
    "plain": ("import aid", "aid.X", {"aid.py": "X = {}"}),
    "from": ("from aid import X", "X", {"aid.py": "X = {}"}),
    "relative": ("from . import aid", "aid.X", {"aid.py": "X = {}"}),
    "relative from": ("from .aid import X", "X", {"aid.py": "from more import X", "more.py": "X = {}"}),
    "from __init__": ("from . import X", "X", {"__init__.py": "X = {}"}),
    "package": (
        "import plays.corner",
        "plays.corner.X",
        {"plays/__init__.py": "", "plays/corner.py": "from ..aid import X", "aid.py": "X = {}"},
    ),
    "as": ("import plays.corner as c", "c.X", {"plays/corner.py": "from .aid import X", "plays/aid.py": "X = {}"}),
    "star": (
        "from plays import *",
        "corner.X",
        {"plays/__init__.py": "__all__ = ['corner']", "plays/corner.py": "X = {}"},
    ),
    "computed": ("import importlib", "importlib.import_module('a' + 'id').X", {"aid.py": "X = {}"}),
    "computed relative": (
        "from importlib import import_module",
        "import_module('.corner', 'plays').X",
        {"plays/corner.py": "X = {}"},
    ),
    "named as our package": ("import strategy, team", "strategy.X", {"strategy.py": "X = {}", "team.py": ""}),
    "named as ours, which it uses": (
        "import soccer",
        "soccer.X",
        {"soccer.py": "from soccer.nao import Joint\nX = {}"},
    ),
    "folder named as ours": ("from strategy import corner", "corner.X", {"strategy/corner.py": "X = {}"}),
    "named as a library": ("import random", "random.X", {"random.py": "import random\nrandom.choice\nX = {}"}),
    "folder named as a library": ("import json, aid", "json.loads(aid.X)", {"json/a.py": "", "aid.py": "X = '{}'"}),
}


@pytest.mark.parametrize("lazily", [False, True], ids=["at the top", "in a method"])
@pytest.mark.parametrize("way", WAYS_TO_IMPORT)
def test_two_teams_have_their_own_modules_even_on_a_worker_without_the_files(way, lazily, tmp_path):
    statement, value, files = WAYS_TO_IMPORT[way]
    where = {"first" if lazily and "*" not in statement else "top": statement}
    modules_before, packed = dict(sys.modules), []
    for number in (1, 2):
        texts = {name: text.format(number) for name, text in files.items()}
        packed.append(pickle.dumps(load_config(write(tmp_path / str(number), texts, value, **where))))
        shutil.rmtree(tmp_path / str(number))
    assert [value_of(pickle.loads(each)) for each in packed] == [1, 2]
    for name in ("aid", "plays", "strategy", "team", "soccer", "random", "json"):
        assert sys.modules.get(name) is modules_before.get(name)


@pytest.mark.parametrize("library", [".", "lib", "../common"])
def test_a_folder_that_the_tactic_puts_on_the_path_is_its_own_too(library, tmp_path):
    path_before, configs = list(sys.path), []
    for number in (1, 2):
        top = f"{ON_THE_PATH.format(library)}; import aid"
        files = {f"{library}/aid.py": f"X = {number}"}
        configs.append(load_config(write(tmp_path / str(number) / "team", files, "aid.X", top)))
    assert [value_of(config) for config in configs] == [1, 2]
    assert value_of(restore_config(describe_config(0, 0, configs[0]), run_code=True)) == 1
    assert sys.path == path_before


def test_players_share_no_module_but_each_has_one_for_all_its_imports(tmp_path):
    files = {"aid.py": "SEEN = set()", "more.py": "from .aid import SEEN"}
    first = "import aid, more; aid.SEEN.add(situation.number)"
    assert plotted(write(tmp_path, files, "sum(more.SEEN)", first=first)) == [2, 3]


def test_its_modules_can_use_dataclasses_and_pickle(tmp_path):
    aid = """
        from __future__ import annotations
        import dataclasses, pickle
        @dataclasses.dataclass
        class Plan:
            x: int = 7
        def again():
            return pickle.loads(pickle.dumps(Plan())).x
    """
    assert plotted(write(tmp_path, {"aid.py": aid}, "aid.again()", "import aid")) == [7, 7]


def test_a_resumed_run_compares_the_modules_that_it_imports_and_no_others(tmp_path):
    files = {"aid.py": "X = 1", "test_main.py": "import main"}
    before = team_inputs(load_config(write(tmp_path, files, "aid.X", first="import aid"))).whole
    for name in files:
        (tmp_path / name).write_text("X = 2")
    after = team_inputs(load_config(tmp_path)).whole
    assert changes({"--config": before}, {"--config": after}) == "aid.py of --config has changed"


def test_it_also_compares_the_data_that_the_tactic_reads_as_it_loads_but_not_its_own_log(tmp_path):
    aid = """
        import json, pathlib, numpy
        here = pathlib.Path(__file__).parent
        X = json.loads((here / "plays.json").read_text()) + numpy.loadtxt(here / "data" / "spots.csv")
        with open(here / "log.txt", "a") as log:
            log.write((here / "log.txt").read_text()[:1] + "loaded")
    """
    data = {"plays.json": "1", "data/spots.csv": "1", "notes.txt": "1"}
    before = team_inputs(load_config(write(tmp_path, data | {"aid.py": aid}, "aid.X", top="import aid"))).whole
    for name in data:
        (tmp_path / name).write_text("2")
    after = team_inputs(load_config(tmp_path)).whole
    assert [key for key in after if before[key] != after[key]] == ["data/spots.csv", "plays.json"]


def test_a_recording_has_the_modules_that_played(tmp_path):
    files = {"plays/__init__.py": "", "plays/corner.py": "X = 1"}
    config = load_config(write(tmp_path, files, "X", first="from plays.corner import X"))
    (tmp_path / "plays/corner.py").write_text("X = 2")
    assert value_of(restore_config(describe_config(0, 0, config), run_code=True)) == 1


def test_the_libraries_that_it_imports_are_known(tmp_path):
    files = {"aid.py": "def later():\n    import scipy.spatial\n    from . import main"}
    tactic = load_config(write(tmp_path, files, "1", "import aid, math")).player(1).tactics.tactic
    assert tactic.libraries == {"eleven", "math", "scipy"}


@pytest.mark.parametrize("where", ["top", "first"])
@pytest.mark.parametrize(
    ("aid", "message"),
    [
        ("\n1 / 0", r"aid\.py, line 2: ZeroDivisionError"),
        ("\ndef (", r"aid\.py, line 2: SyntaxError"),
        ("\nfrom .gone import X", r"aid\.py, line 2: ModuleNotFoundError: No module named 'gone'"),
    ],
)
def test_a_fault_names_the_module_and_its_line(aid, message, where, tmp_path):
    with pytest.raises(UserError, match=message):
        plotted(write(tmp_path, {"aid.py": aid}, "1", **{where: "import aid"}))


def test_copies_that_no_player_has_any_more_are_dropped(tmp_path):
    tactic = load_config(write(tmp_path, {"aid.py": ""}, "1", "import aid")).player(1).tactics.tactic
    gc.collect()
    tactic.instance()
    count = len(sys.modules)
    for _ in range(20):
        tactic.instance()
    assert len(sys.modules) == count


def test_a_table_takes_its_platform_from_the_configuration_that_names_the_file(tmp_path):
    write(tmp_path / "plays", {"team.yaml": "tactics: {module: other.py}", "other.py": ""}, "1")
    main = tmp_path / "plays/main.py"
    assert len(Tabletop(main).players) == 11
    (tmp_path / "team.yaml").write_text("platform: mujoco\ntactics: {module: plays/main.py}")
    assert len(Tabletop(main).players) == 7
    assert len(Tabletop(main, platform="simspark").players) == 11
