"""The page's search, its exports, its keys and its camera."""

import csv
import json
import re

import pytest
from playwright.sync_api import expect

from team.inspector.traffic import recorded_messages
from team.observation.kinds import Scene
from tests.team.inspector.browsing import downloaded, wait_until


def test_traffic_exports_what_it_lists_and_tells_of_later_matches(match, shown):
    ours = [each for each in recorded_messages(match.recording) if each["fate"] != "foreign"]
    shown.evaluate("async () => { app.show('traffic'); await visit(9); }")
    rows = list(csv.DictReader(downloaded(shown, "CSV").read_text().splitlines()))
    assert [float(row["time"]) for row in rows] == [each["time"] for each in ours if each["time"] <= 9]
    scene = next(match.recording.read(Scene, float(rows[-1]["time"])))
    assert float(rows[-1]["game_time"]) == pytest.approx(scene.game_time, abs=0.12)

    shown.fill("#search", "0:20.")
    expect(shown.locator("#messages")).to_contain_text(re.compile(r"No message up to here matches, but \d+ later"))
    shown.check("#whole-match")
    shown.fill("#search", "hero 6")
    found = [json.loads(line) for line in downloaded(shown, "JSONL").read_text().splitlines()]
    assert len(found) == sum(each["values"]["hero"] == 6 for each in ours)
    role = shown.evaluate("app.moment.minds[0].decision.lineup.names[1]")
    shown.fill("#search", role)
    found = [json.loads(line) for line in downloaded(shown, "JSONL").read_text().splitlines()]
    assert len(found) >= sum(bool(each["values"]["roles"]) for each in ours) > 0
    shown.fill("#search", "")


def test_space_pauses_after_a_click_on_an_event_and_the_camera_comes_back(shown):
    shown.get_by_role("tab", name="Events").click()
    shown.locator("[data-follow=ball]").click()
    shown.select_option("#speed", "0.1")
    shown.locator("#incidents button.goal").first.click()
    expect(shown.locator("#play")).to_have_text("Pause")
    shown.keyboard.press("Space")
    expect(shown.locator("#play")).to_have_text("Play")
    shown.get_by_role("button", name="Why that kick?").click()
    wait_until(shown, "() => app.stage.camera.follows === null")
    shown.keyboard.press("Space")
    expect(shown.locator("[data-follow=ball]")).to_have_attribute("aria-pressed", "true")
    expect(shown.locator("#kick")).to_be_hidden()
    shown.keyboard.press("Space")
