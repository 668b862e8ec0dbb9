"""The editor with no match, on both platforms: a save loses nothing, and the page claims nothing that it did not do."""

import re
import shutil
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from team.inspector.archive import EditorSession
from team.settings.config import copy_shipped_config, load_config
from tests.team.inspector.browsing import chromium, inspecting


@pytest.fixture(scope="module", params=["simspark", "mujoco"])
def editor(request, tmp_path_factory):
    team_yaml = copy_shipped_config(tmp_path_factory.mktemp("edited") / "team", request.param)
    attack = team_yaml.parent / "formations" / "attack.yaml"
    commented = re.sub(r"(?m)^( *)(- ball:.*)", r"\1# before\n\1\2 # beside", attack.read_text())
    with inspecting("--config", team_yaml) as url:
        yield SimpleNamespace(url=url, team_yaml=team_yaml, attack=attack, text=commented, yaml=team_yaml.read_text())


@pytest.fixture(scope="module")
def browser(needs):
    with chromium(needs, "--disable-3d-apis") as without_webgl:
        yield without_webgl


def open_attack(page, editor):
    editor.attack.write_text(editor.text)
    editor.team_yaml.write_text(editor.yaml)
    page.goto(editor.url + "#formation")
    expect(page.locator("#formation-note")).to_contain_text("sample")
    page.select_option("#formation-key", "attack")
    expect(page.locator("#formation-path")).to_have_text(str(editor.attack))


def save(page):
    expect(page.locator("#formation-note")).to_contain_text("unsaved")
    page.keyboard.press("Control+s")
    expect(page.locator("#formation-note")).to_have_text("Saved.")


def test_undoing_a_saved_deletion_gives_the_file_back_and_a_typed_number_is_saved(page, editor):
    open_attack(page, editor)
    for sample in (editor.text.count("- ball:") - 1, 3):
        page.select_option("#sample", str(sample))
        page.click("#delete-sample")
        save(page)
        assert editor.attack.read_text().count("- ball:") == editor.text.count("- ball:") - 1
        assert re.findall("#.*", editor.attack.read_text()) == re.findall("#.*", editor.text)
        page.click("#undo")
        save(page)
        assert editor.attack.read_text() == editor.text

    field = page.get_by_label("1 goalkeeper y")
    field.fill("")
    page.keyboard.press("Control+s")
    expect(page.locator("#formation-error")).to_contain_text("“1 goalkeeper y” is not a number")
    field.press_sequentially("0.77")
    page.keyboard.press("Control+s")
    expect(page.locator("#formation-note")).to_have_text("Saved.")
    assert re.search(r"goalkeeper: \[.*, 0.77\]", editor.attack.read_text())

    field.fill("0.88")
    page.dblclick("#save")
    expect(page.locator("#formation-note")).to_have_text("Saved.")
    expect(page.locator("#formation-error")).to_be_hidden()
    assert "0.88]" in editor.attack.read_text()

    page.get_by_role("tab", name="Settings").click()
    page.get_by_label("hero.challenger", exact=True).fill("0.75")
    page.dblclick("#save-settings")
    expect(page.locator("#settings-note")).to_have_text("Saved.")
    expect(page.locator("#settings-error")).to_be_hidden()
    assert load_config(editor.team_yaml).file.tactics.settings.hero.challenger == 0.75


def test_the_editor_follows_team_yaml_to_another_file_and_one_error_hides_no_other(page, editor):
    open_attack(page, editor)
    other = shutil.copy(editor.attack, editor.attack.with_name("other.yaml"))
    page.select_option("#sample", "0")
    page.get_by_label("1 goalkeeper y").fill("0.77")
    editor.team_yaml.write_text(editor.yaml.replace("formations/attack.yaml", "formations/other.yaml"))
    page.click("#save")
    expect(page.locator("#formation-error")).to_contain_text("Nothing was saved")
    assert editor.attack.read_text() == other.read_text() == editor.text

    page.get_by_label("1 goalkeeper y").fill("500")
    expect(page.locator("#formation-error")).to_contain_text("Sample 1, goalkeeper: 500 is further than")
    page.once("dialog", lambda dialog: dialog.accept())
    page.click("#reload")
    expect(page.locator("#formation-path")).to_have_text(str(other))
    page.select_option("#sample", "0")
    page.get_by_label("1 goalkeeper y").fill("0.77")
    save(page)
    assert editor.attack.read_text() == editor.text and "0.77]" in other.read_text()


@pytest.mark.parametrize(("platform", "command"), [("simspark", "init my-team"), ("mujoco", "init --platform mujoco")])
def test_the_advice_for_saving_makes_a_team_of_the_same_platform(platform, command):
    assert f"eleven {command}" in EditorSession(None, platform).files(0).team.locked
