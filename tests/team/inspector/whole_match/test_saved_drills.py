"""Saving any moment of a match as a drill."""

import math
from itertools import pairwise
from pathlib import Path

import pytest
from playwright.sync_api import expect

from lab.drills.loading import parse_drill
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode
from team.observation.kinds import Scene
from tests.team.inspector.browsing import downloaded

EXPORT_EACH_STEP = """async () => {
  const [{ canBeDrill, drillOf }, { momentAt }] = [await import("/drill.js"), await import("/moment.js")];
  const [drills, { source, session, numbers }] = [[], app];
  for (let step = 1; step * 2 * session.cycle < source.end; step++) {
    source.seek(step * 2 * session.cycle);
    if (!source.loaded.has(source.block) || !source.loaded.has(source.block + 1)) await loaded();
    app.moment = momentAt(source.timeline, source.time, numbers);
    drills.push({ time: source.time, possible: canBeDrill(app), ...drillOf(app) });
  }
  return drills;
}"""


def test_every_step_is_saved_as_a_drill_that_plays_and_says_what_it_changed(match, shown):
    scenes, field = list(match.recording.read(Scene)), match.competition.field
    speeds = [math.dist(before.ball, after.ball) / (after.time - before.time) for before, after in pairwise(scenes)]
    fastest = max(map(min, pairwise(speeds)))  # that lasts, as that of a ball which is put somewhere does not
    modes, highest = set(), 0.0
    for export in shown.evaluate(EXPORT_EACH_STEP):
        scene = [each for each in scenes if each.time <= export["time"] + 1e-6][-1]
        _, drill, warnings = parse_drill(export["text"], Path("saved.yaml"), match.competition)
        mode, notes = PlayMode(scene.mode), " ".join(export["notes"])
        assert export["possible"] and drill.platform == match.competition.name
        assert all(f"# {note}\n" in export["text"] for note in export["notes"])
        assert drill.mode is mode or (drill.mode.phase is Phase.KICK_OFF and "The drill starts with" in notes)
        assert not warnings or "referee" in notes
        assert math.hypot(*drill.ball.velocity) <= 1 + 2 * fastest
        assert ("Fallen" in notes) == any(robot[-1] < 0.5 for robot in scene.robots)
        if mode is PlayMode.PLAY_ON and export["time"] == pytest.approx(scene.time):
            assert Point(*drill.ball.at).distance_to(field.nearest_inside(Point(*scene.ball[:2]))) < 0.01
            assert max(drill.ball.height, field.ball_radius) == pytest.approx(
                max(scene.ball[2], field.ball_radius), abs=0.03
            )
        modes.add((mode.phase, drill.mode.phase))
        highest = max(highest, drill.ball.height)
    assert {(Phase.GOAL, Phase.KICK_OFF), (Phase.BEFORE_KICK_OFF, Phase.KICK_OFF)} <= modes and highest > 0.5
    assert ((Phase.PASS, Phase.PASS) in modes) == bool(match.competition.rules.pass_mode)


def test_the_button_downloads_the_drill_and_shows_its_notes(match, shown):
    shown.evaluate("visit(1)")
    assert parse_drill(downloaded(shown, "Save as drill").read_text(), Path("saved.yaml"), match.competition)
    expect(shown.locator("#drill-notes")).to_contain_text("The kick-off had not been given")
    shown.get_by_role("button", name="Close").click()
