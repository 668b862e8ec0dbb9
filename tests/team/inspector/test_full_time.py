"""A live match that ends stays to be looked at, and `eleven play` ends when its page is closed."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from lab.bench._children import ELEVEN
from lab.bench._staging import await_output
from lab.common.child import Child
from team.settings.config import copy_shipped_config
from tests.team.inspector.browsing import ADDRESS, PATIENCE, chromium, open_app


@pytest.fixture(scope="module")
def browser(needs):
    with chromium(needs, "--disable-3d-apis") as without_webgl:
        yield without_webgl


@pytest.mark.parametrize("platform", ["simspark", "mujoco"])
def test_after_full_time_the_match_is_still_there(page, tmp_path, platform):
    if platform == "mujoco":
        pytest.importorskip("rcsssmj")
    team_yaml = copy_shipped_config(tmp_path / "team", platform)
    team_yaml.write_text(f"platform: {platform}\nsupervisor: {{stall_seconds: 600, silence_seconds: 600}}")
    flags = [f"--config={team_yaml}", "--opponent=none", "--duration=4", "--no-browser"]
    with closing(Child([*ELEVEN, "play", *flags])) as match:
        open_app(page, await_output(match, ADDRESS)[0])
        expect(page.locator("#status")).to_have_text("Match over", timeout=3000 * PATIENCE)
        expect(page.locator("#mode")).to_have_text("full time")
        expect(page.locator("#alert")).to_be_hidden()
        await_output(match, "stays until you close its page")
        page.evaluate("visit(app.source.end - 1)")
        expect(page.locator("#empty")).to_be_hidden()
        expect(page.locator("#caption")).to_contain_text("Why that kick?")
        page.close()
        await_output(match, r"Eleven \d:\d after 4 s")
