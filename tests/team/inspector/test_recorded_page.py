"""The page with WebGL, on recordings: a drill in which a team with a tactic concedes, and one of version 1."""

import gzip
import json
import re
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from basics.errors import UserError
from lab.bench._children import ELEVEN
from lab.drills.loading import load_drill
from lab.drills.trial import play_trial
from soccer.competitions import SIMSPARK
from strategy.formations.formation_file import parse_formation
from team.inspector.archive import Opening
from team.inspector.traffic import recorded_messages
from team.observation.kinds import Scene, Snapshot
from team.recording.reader import Recording
from team.recording.replay import replay
from team.settings.config import copy_shipped_config, load_config
from tests.team.inspector.browsing import OURS, PIXELS, chromium, downloaded, inspecting, open_app, wait_until

VERSION_1 = Path(__file__).parents[2] / "data" / "version1" / "recording.jsonl.gz"
VERSION_2 = Path(__file__).parents[2] / "data" / "ca0d230" / "recording.jsonl.gz"
HOSTILE = "<img src=x>"
MAGENTA = "(r, g, b) => r > 200 && g < 70 && b > 200"
NO_WEBGL = """{
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind) {
    return kind === "2d" ? getContext.call(this, kind) : null;
  };
}"""
STROKES_ON_THE_PITCH = """async () => {
  const [app, colours] = [await (await import("/main.js")).started, []];
  CanvasRenderingContext2D.prototype.stroke = function () {
    colours.push(this.strokeStyle);
  };
  app.stage.draw();
  return colours;
}"""
DRILL = """
seconds: 10
ball: {at: [-11, 0], velocity: [-8, 0]}
ours: {7: [-9, 1, 180], 9: [-6, -3, 180]}
theirs: {4: [-10, 2, 180]}
success: no goal against
"""
TACTIC = f"""
from pathlib import Path
from eleven.api import SayField, Tactic

Path(__file__).with_name("ran").touch()

class Showing(Tactic):
    says = {{{HOSTILE!r}: SayField(0, 99)}}

    def decide(self, situation, intent):
        self.draw.circle(situation.beliefs.pose.position, 1, "magenta")
        self.draw.text(situation.beliefs.pose.position, {HOSTILE!r}, "url(x)")
        self.draw.plot({HOSTILE!r}, 42)
        return intent

    def say(self, situation):
        return {{{HOSTILE!r}: 70 + situation.number}}

TACTIC = Showing
"""


@pytest.fixture(scope="module")
def match(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recorded")
    team_yaml = copy_shipped_config(folder)
    team_yaml.write_text("tactics: {module: showing.py, settings: {marking: {distance: 1.75}}}")
    (folder / "showing.py").write_text(TACTIC.replace("Path(__file__)", f"Path({str(team_yaml)!r})"))
    (folder / "drill.yaml").write_text(DRILL)
    for name in ("attack", "defence"):
        path = folder / "formations" / f"{name}.yaml"
        path.write_text(re.sub(r"goalkeeper: \[.*\]", "goalkeeper: [-13.37, 0]", path.read_text()))
    teams = load_config(team_yaml), load_config(None, name="Them")
    play_trial(load_drill(folder / "drill.yaml", SIMSPARK).file, *teams, 1, 1, folder / "rec")
    (folder / "ran").unlink()
    with inspecting(folder / "rec") as url:
        yield SimpleNamespace(url=url, folder=folder, recording=Recording(folder / "rec"))


@pytest.fixture(scope="module")
def browser(needs):
    with chromium(needs, "--enable-unsafe-swiftshader") as with_webgl:
        yield with_webgl


def stop_at(page, url, time, webgl=False):
    """WebGL costs a machine with no graphics card much, so most tests go without."""
    if not webgl:
        page.add_init_script(NO_WEBGL)
    page.goto(url)
    expect(page.locator("#status")).to_contain_text(".jsonl.gz")
    page.click("#back")
    page.fill("#scrub", f"{round(time * 50) / 50:g}")


def pixels(page, passes):
    return page.evaluate(f"({PIXELS})('#pitch', {passes})")


def test_the_3d_view_draws_robots_that_grow_with_the_zoom_and_turn_with_the_view(page, match):
    stop_at(page, match.url, 0.4, webgl=True)
    page.evaluate("document.querySelectorAll('#layers input').forEach((box) => (box.checked = false))")  # the overlays
    page.keyboard.press("7")
    page.locator("[data-follow=player]").click()
    wait_until(page, f"() => ({PIXELS})('#pitch', {OURS}) > 300")
    page.locator("#pitch").hover()
    page.mouse.wheel(0, -900)
    wait_until(page, f"() => ({PIXELS})('#pitch', {OURS}) > 5000")
    before = pixels(page, OURS)
    page.mouse.down()
    page.mouse.move(150, 350)
    page.mouse.up()
    wait_until(page, f"() => Math.abs(({PIXELS})('#pitch', {OURS}) / {before} - 1) > 0.15")


def test_the_flat_pitch_zooms(page, match):
    stop_at(page, match.url, match.recording.end - 0.3)
    wait_until(page, f"() => ({PIXELS})('#pitch', {MAGENTA}) > 50")
    before = pixels(page, MAGENTA)
    page.locator("[data-follow=player]").click()
    wait_until(page, f"() => ({PIXELS})('#pitch', {MAGENTA}) > 1.5 * {before}")
    assert pixels(page, OURS) > 200


def test_why_did_we_concede(page, match):
    stop_at(page, match.url, match.recording.end)
    goal = next(scene for scene in match.recording.read(Scene) if scene.score == (0, 1))
    expect(page.locator("#banner")).to_have_text("Goal, Them")
    expect(page.locator("#tally [data-what=goal]")).to_have_text("0Goals1")
    expect(page.locator("#tally .problem")).to_have_count(0)
    page.select_option("#speed", "0.1")
    page.get_by_label(f"0:{int(goal.game_time):02} Goal, Them").click()
    expect(page.locator("#score")).to_have_text("0 : 0")
    expect(page.locator("#play")).to_have_text("Pause")


def test_the_options_of_the_moment_add_up(page, match):
    mind = [each for each in match.recording.read(Snapshot) if each.decision["move"]["options"]][-1]
    best = mind.decision["move"]["choice"]
    stop_at(page, match.url + "#player", mind.time)
    page.keyboard.press(str(mind.number))
    page.evaluate("document.querySelector('#layers [name=options]').click()")
    expect(page.locator("#choice")).to_contain_text(f"Its choice is: {'quick ' * best['quick']}{best['play']}")
    column = {
        row.locator("th").inner_text(): row.locator("td").first.inner_text()
        for row in page.locator("#terms tbody tr").all()
    }
    terms = [float(column[name.replace("_", " ")].replace("·", "0")) for name in best["terms"]]
    assert sum(terms) == pytest.approx(best["worth"], abs=0.004) == float(column["worth"])
    strokes = page.evaluate(STROKES_ON_THE_PITCH)
    assert {"#5e58c9", "#f0e442"} <= set(strokes)  # violet for the worst option, and yellow for the best


def test_what_did_that_message_do(page, match):
    stop_at(page, match.url + "#traffic", match.recording.end)
    rows, messages = page.locator("#messages tbody tr"), list(recorded_messages(match.recording))
    expect(rows).to_have_count(sum(each["fate"] != "foreign" for each in messages))
    page.check("#consequential")
    expect(rows).to_have_count(sum(bool(each["changed"]) for each in messages))
    rows.filter(has_text="Hero 7").first.click()
    expect(page.locator("#message")).to_contain_text(re.compile(r"9 took 7 for the Hero"))


def test_a_tactics_fields_and_plots_are_shown_as_text_and_its_code_is_never_run(page, match):
    stop_at(page, match.url + "#traffic", match.recording.end - 0.3)
    expect(page.locator("#messages")).to_contain_text(f"{HOSTILE} 79")
    page.keyboard.press("7")
    page.keyboard.press("p")
    expect(page.get_by_role("img", name=f"{HOSTILE}: 42.00")).to_be_visible()
    expect(page.get_by_role("img", name=re.compile(r"Speed: player 7 \d\.\d\d m.s, ball [1-7]\."))).to_be_visible()
    expect(page.get_by_role("img", name=re.compile(r"Error of its estimate: place 0\.[0-4]"))).to_be_visible()
    page.keyboard.press("s")
    expect(page.get_by_label("marking.distance", exact=True)).to_have_value("1.75")
    expect(page.locator("#settings-locked")).to_contain_text("the file that was played")
    assert page.locator("aside img").count() == 0
    with pytest.raises(UserError, match=r"showing\.py.*--run-tactic"):
        list(replay(match.recording))
    assert not (match.folder / "ran").exists()


def test_say_decode_names_the_fields_of_a_tactic_that_it_is_given(match):
    text = next(each["text"] for each in recorded_messages(match.recording) if each["fields"] and each["sender"] == 7)
    printed = subprocess.check_output([*ELEVEN, "say", "decode", "--json", f"--config={match.folder}", "--", text])
    (match.folder / "ran").unlink()
    assert json.loads(printed)["named_fields"] == {HOSTILE: 77}


def test_the_formation_is_the_one_that_was_played_and_can_only_be_downloaded(page, match):
    stop_at(page, match.url + "#formation", match.recording.end - 0.2)
    expect(page.get_by_label("1 goalkeeper x")).to_have_value("-13.37")
    expect(page.locator("#save")).to_be_hidden()
    page.select_option("#sample", "0")
    page.get_by_label("1 goalkeeper y").fill("0.5")
    page.keyboard.press("Tab")
    formation = parse_formation(downloaded(page, "Download").read_text(), "download")
    assert [sample.positions["goalkeeper"] for sample in formation.samples[:2]] == [(-13.37, 0.5), (-13.37, 0)]


def test_a_moment_is_saved_as_a_drill(page, match):
    scene = next(each for each in match.recording.read(Scene) if each.ball[0] < -12)
    stop_at(page, match.url, scene.time)
    expect(page.locator("#position")).to_have_text(re.compile(r"0:0\d\.\d\d"))
    expect(page.locator("#mode")).to_have_text("play on")
    drill = load_drill(downloaded(page, "Save as drill"), SIMSPARK).file
    assert drill.ball.at == pytest.approx(scene.ball[:2], abs=0.02) and drill.ball.velocity[0] < -3
    for side, number, x, y, *_ in scene.robots:
        assert (drill.ours if side == "left" else drill.theirs)[number][:2] == pytest.approx((x, y), abs=0.02)
    assert (abs(drill.ours[9][2]) > 90, drill.success) == (True, "no goal against")


def test_a_recording_of_version_1_has_its_goal_its_votes_and_its_formation(page):
    with inspecting(VERSION_1) as url:
        stop_at(page, url, 2)
        expect(page.locator("#incidents")).to_contain_text("Goal, Eleven")
        page.keyboard.press("7")
        for tab, text in ("Player", "7 · "), ("Votes", "Hero"), ("Traffic", "delivered"), ("Formation", "was played"):
            page.get_by_role("tab", name=tab).click()
            expect(page.locator(f"#{tab.lower()}")).to_contain_text(text)


def test_an_unpacked_recording_of_version_2_opens_and_says_what_it_lacks(page, tmp_path):
    (unpacked := tmp_path / "match.jsonl").write_bytes(gzip.decompress(VERSION_2.read_bytes()))
    page.add_init_script(NO_WEBGL)
    with inspecting(unpacked) as url:
        open_app(page, url)
        page.evaluate("visit(1.5)")
        expect(page.locator("#tally")).to_contain_text(re.compile("1Shots0.*earlier release"))
        expect(page.locator("#caption")).to_contain_text("Hero, rule not recorded")
        page.get_by_role("button", name="Why does 7 go for the ball?").click()
        expect(page.locator("#why")).to_contain_text("does not hold the rule")
        page.get_by_label(re.compile("Shot, Eleven 7")).dispatch_event("click")
        page.get_by_role("button", name="Why that kick?").click()
        expect(page.locator("#kick")).to_contain_text(re.compile("Our 7 touched the ball.*earlier release.*a goal"))


def test_an_address_opens_a_recording_in_slow_motion_with_the_camera_on_a_player(page, match):
    page.add_init_script(NO_WEBGL)
    start = round(match.recording.end - 0.1, 2)
    open_app(page, Opening(time=start, speed=0.2, player=9, repeat=True).address(match.url))
    expect(page.locator("#speed")).to_have_value("0.2")
    expect(page.locator("[data-follow=player]")).to_have_attribute("aria-pressed", "true")
    wait_until(page, f"() => app.source.jumps > 1 && app.source.time >= {start} && app.chosen === 9")
    expect(page.locator("#play")).to_have_text("Pause")


def test_a_number_in_a_search_is_a_whole_one_and_repeated_fouls_are_counted(page, match):
    page.add_init_script(NO_WEBGL)
    open_app(page, match.url + "#traffic")
    page.evaluate("visit(app.source.end)")
    page.evaluate("""() => {
      const ours = app.source.timeline.messages.filter(({ fate }) => fate === "delivered");
      for (const [index, message] of ours.entries()) {
        Object.assign(message, { changed: {}, values: { ...message.values, hero: [1, 10, 11][Math.min(index, 2)] } });
      }
    }""")
    page.fill("#search", "hero 1")
    expect(page.locator("#messages tbody tr")).to_have_count(1)

    written = page.evaluate("""() => {
      const [{ timeline, time }, written] = [app.source, []];
      for (const [age, number] of [[0.1, 6], [0.7, 6], [1.3, 8]]) {
        const foul = { what: "foul", side: "left", number, text: "", place: [age / 9, 0], detail: "charging" };
        timeline.add({ kind: "incident", time: time - age, ...foul });
      }
      CanvasRenderingContext2D.prototype.fillText = (text, x, y) => written.push([String(text), y]);
      app.stage.draw();
      return written.filter(([text]) => text.startsWith("charging"));
    }""")
    assert sorted(text for text, _ in written) == ["charging by 6, 2 times", "charging by 8"]
    assert abs(written[0][1] - written[1][1]) >= 14
