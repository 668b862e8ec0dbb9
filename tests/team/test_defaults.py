"""Each platform has its own defaults, and a configuration that a release's `eleven init` wrote keeps its meaning."""

import json
import tarfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

from basics.shipped import ROOT
from eleven.commands.settings import app
from team.inspector.settings import with_values
from team.settings.config import load_config
from team.settings.defaults import DEFAULTS, version1_defaults
from team.settings.reading import parse_team_file, read_team_file

DATA = Path(__file__).parents[1] / "data"
RELEASED = json.loads((DATA / "ca0d230/settings.json").read_text())  # what ca0d230 printed for its own `init`


def values(settings):
    return {each.key: each.value for each in settings.listed()}


def printed(*arguments):
    result = CliRunner().invoke(app, list(arguments), catch_exceptions=False)
    return result.stdout


@pytest.mark.parametrize("text", ["platform: mujoco", "version: 1\nplatform: mujoco\ntactics:\nsupervisor:"])
def test_the_platform_alone_is_the_shipped_team(tmp_path, text):
    (tmp_path / "team.yaml").write_text(text)
    alone, shipped = load_config(tmp_path).file, load_config(None, platform="mujoco").file
    assert alone.tactics.settings == shipped.tactics.settings != load_config(None).file.tactics.settings
    assert (alone.supervisor, alone.world, alone.server) == (shipped.supervisor, shipped.world, shipped.server)
    assert load_config(tmp_path).files()[1:] == load_config(None, platform="mujoco").files()[1:]


def test_one_key_leaves_its_neighbours_at_the_platform_s_defaults():
    text = "Tactics: {Settings: {Marking: {Distance: 1.5}, keeper: }}\nsupervisor: {hang_seconds: 1}"
    file = parse_team_file(text, "team.yaml", "mujoco")
    assert values(file.tactics.settings) == values(DEFAULTS["mujoco"]) | {"marking.distance": 1.5}
    assert (file.supervisor.hang_seconds, file.supervisor.silence_seconds) == (1, 30)


def test_the_inspector_saves_one_setting_and_no_other():
    saved = with_values("platform: mujoco\n", {"keeper.depth": 1.0}, "team.yaml", "mujoco")
    settings = parse_team_file(saved, "team.yaml", None).tactics.settings
    assert values(settings) == values(DEFAULTS["mujoco"]) | {"keeper.depth": 1.0}


@pytest.mark.parametrize("platform", DEFAULTS)
def test_the_command_shows_the_platform_s_own_defaults(platform):
    listed = json.loads(printed("--platform", platform, "--json"))
    assert {each["key"]: each["default"] for each in listed} == values(DEFAULTS[platform])
    assert all(each["value"] == each["default"] for each in listed)


def test_the_tables_in_the_docs_are_those_that_the_code_makes():
    page = (ROOT / "docs/settings.md").read_text()
    assert printed("--defaults").strip() in page, "paste in what `eleven settings --defaults` prints"


@pytest.fixture
def other_defaults(monkeypatch):
    """Give every setting another default, as a later release might."""
    for platform, settings in DEFAULTS.items():
        moved = {each.key: each.low + 0.987 * (each.high - each.low) for each in settings.listed()}
        monkeypatch.setitem(DEFAULTS, platform, settings.changed(moved))
    parse_team_file.cache_clear()
    version1_defaults.cache_clear()
    yield
    parse_team_file.cache_clear()
    version1_defaults.cache_clear()


@pytest.mark.usefixtures("other_defaults")
@pytest.mark.parametrize(
    ("archive", "platform"),
    [("version1/init", "simspark"), ("ca0d230/init-simspark", "simspark"), ("ca0d230/init-mujoco", "mujoco")],
)
def test_what_a_release_s_init_wrote_keeps_its_settings_and_its_own_files(tmp_path, archive, platform):
    with tarfile.open(DATA / f"{archive}.tar.xz") as packed:
        packed.extractall(tmp_path, filter="data")
    path = tmp_path / "team.yaml"
    file = read_team_file(path)
    assert values(file.tactics.settings).items() >= RELEASED[platform].items()
    assert all(named.is_relative_to(tmp_path) for named in file.files(path)), "a new key brings in a shipped file"

    path.write_text(path.read_text().replace("version: 1", "version: 2"))
    upgraded = read_team_file(path).tactics.settings
    assert upgraded.ball.strike_error == DEFAULTS[platform].ball.strike_error
