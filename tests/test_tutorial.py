"""The tutorial's files, taken from its page."""

import re
from pathlib import Path

from team.settings.config import copy_shipped_config, load_config

PAGE = (Path(__file__).parents[1] / "docs/tutorial.md").read_text()


def test_its_tactic_loads_and_passes_its_tests(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tactic, tests = re.findall(r"(?s)```python\n(.*?)```", PAGE)
    team_yaml = copy_shipped_config(Path("mine"))
    Path("mine/corner_flag.py").write_text(tactic)
    team_yaml.write_text(team_yaml.read_text().replace("module: null", "module: corner_flag.py"))
    assert load_config(team_yaml).player(9).tactics.tactic.text == tactic
    sample, role = re.search(r"the sample with `(ball: .*?)`, set its `(\w+)`", PAGE).groups()
    assert f"{role}:" in Path("mine/formations/attack.yaml").read_text().split(sample)[1].split("ball:")[0]
    exec(tests, scope := {})
    assert [test() for name, test in scope.items() if name.startswith("test_")] == [None, None]
