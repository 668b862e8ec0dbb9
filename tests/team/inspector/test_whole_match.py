"""The page over every touch, every change of Hero and every step of a recorded match, on both platforms.

The match is played once. What the players really did in each cycle is noted beside the recording, and the page is held
to those notes. One page is loaded, and is then taken from moment to moment by a script of its own.
"""

import csv
import json
import math
import re
from collections import Counter
from contextlib import closing
from functools import partial
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from agents.decisions.reason import Cause, HeroRule
from agents.intents import AT_THE_BALL
from comms.monitor.events import Kind
from lab.analysis.analyser import analyse_file
from lab.drills.loading import parse_drill
from lab.matches.match import new_match, play_cycles
from soccer.geometry import Point
from soccer.play_modes import Phase, PlayMode, Side
from team.inspector.traffic import recorded_messages
from team.observation.kinds import Scene, Touch
from team.observation.touches import TouchCause
from team.recording.reader import Recording
from team.settings.config import load_config
from tests.team.inspector.browsing import PATIENCE, chromium, downloaded, inspecting, open_app, wait_until

SECONDS = 26  # of game time
OURS, THEIRS = (1, 2, 4, 6), (1, 5)


class Trainer:
    """Sees to it that a short match has passes, a ball in the air, a ball that is moved, a goal and a last shot."""

    def __init__(self, match, competition):
        self._match, self._simulation, self._field = match, match.simulation, competition.field
        self._calls = {7: self._loft, 23: self._set_up_a_shot}
        self._calls |= {12 + turn: partial(self._hit_an_opponent, 2 * turn) for turn in range(3)}
        self._calls |= dict.fromkeys((16, 17, 18), self._score)
        self._goal_sign = 1
        if competition.rules.pass_mode:
            self._calls[10] = lambda: self._simulation.set_play_mode(PlayMode.PASS_LEFT)

    def act(self, game_time):
        if call := self._calls.pop(int(game_time), None):
            call()

    def _place_of(self, side, number):
        return self._simulation.snapshot().robot(side, number).torso.position

    def _put(self, x, y, velocity=(0, 0, 0), height=0):
        self._simulation.set_play_mode(PlayMode.PLAY_ON)
        self._simulation.place_ball((x, y, self._field.ball_radius + height), velocity)

    def _loft(self):
        x, y, _ = self._place_of(Side.LEFT, 6)
        self._put(x + 3, y + 1, (-1, 0, 3), height=0.3)

    def _hit_an_opponent(self, angle):
        """One ball may pass between its legs, so they come from several sides."""
        x, y, height = self._place_of(Side.RIGHT, 5)
        cos, sin = math.cos(angle), math.sin(angle)
        self._put(x - 1.5 * height * cos, y - 1.5 * height * sin, (3 * cos, 3 * sin, 0))

    def _score(self):
        """The referee allows no goal straight after a kick-off or pass mode, so each goal is tried in turn."""
        game, sign = self._simulation.snapshot().game, self._goal_sign
        self._goal_sign = -sign
        if not game.score_left + game.score_right:
            self._put(sign * (self._field.half_length - 0.2), 0.8 * self._field.goal_half_width, (sign * 4, 0, 0))

    def _set_up_a_shot(self):
        x, y, _ = self._place_of(Side.LEFT, 2)
        self._put(x + 1, y, (-4, 0, 0))


@pytest.fixture(scope="module", params=["simspark", "mujoco"])
def match(request, tmp_path_factory):
    if request.param == "mujoco":
        pytest.importorskip("rcsssmj")
    folder = tmp_path_factory.mktemp(request.param)
    ours, theirs = (load_config(None, name=name, platform=request.param) for name in ("Us", "Them"))
    teams = ({number: config.player(number) for number in team} for config, team in ((ours, OURS), (theirs, THEIRS)))
    played = new_match(*teams, SECONDS, seed=1)
    trainer, cycles = Trainer(played, ours.competition), []
    with played.recording(folder / "rec", ours, Side.LEFT):
        for game_time in play_cycles(played, SECONDS, folder / "match.log"):
            cycles.append({seat.number: seat.player.decision for seat in played.team(Side.LEFT).values()})
            trainer.act(game_time)
    recording = Recording(folder / "rec")
    with inspecting(recording.path) as url:
        yield SimpleNamespace(url=url, folder=folder, recording=recording, competition=ours.competition, cycles=cycles)


@pytest.fixture(scope="module")
def browser(needs):
    with chromium(needs, "--disable-3d-apis") as without_webgl:
        yield without_webgl


@pytest.fixture(scope="module")
def shown(browser, match):
    """The one page on this match."""
    errors = []
    with closing(browser.new_page(viewport={"width": 1100, "height": 640})) as page:
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", lambda error: errors.append(error))
        open_app(page, match.url)
        yield page
    assert not errors


def decisions_at(match, time):
    """Return what each of our players had decided at a time of the recording, whose first cycle ends at 0."""
    return match.cycles[min(round(time / match.competition.cycle), len(match.cycles) - 1)]


def targets_lately(match, number, time):
    """Return where the player has wanted the ball in the last moments. A kick from standing takes longest."""
    times = (time - cycles * match.competition.cycle for cycles in range(1, 125))
    intents = (decisions_at(match, each)[number].intent for each in times if each >= 0)
    return [intent.target for intent in intents if isinstance(intent, AT_THE_BALL)]


def test_log_recording_and_page_count_the_same_events(match, shown):
    from_log, from_recording = (analyse_file(match.folder / name).events for name in ("match.log", "rec"))
    assert [event[:5] for event in from_log] == [event[:5] for event in from_recording]
    counts = Counter((event.kind, event.side) for event in from_log)
    assert any(counts[Kind.GOAL, side] for side in Side) and counts[Kind.KICK, Side.LEFT] >= 1
    shown.evaluate("async () => { app.show('events'); await visit(5); }")
    for kind in (Kind.GOAL, Kind.SHOT, Kind.PASS, Kind.KICK, Kind.FOUL, Kind.FALL):
        tally = shown.locator(f"#tally [data-what={kind}] b").all_inner_texts()
        assert tally == [str(counts[kind, side]) for side in Side]


ASK_AFTER_EACH = """async (times) => {
  const answers = [];
  for (const time of times) {
    await visit(time);
    answers.push(await askWhyThatKick());
  }
  return answers;
}"""


def test_just_after_each_touch_the_page_explains_that_touch(match, shown):
    touches = list(match.recording.read(Touch))
    assert {TouchCause.CHOICE, TouchCause.OPPONENT} <= {touch.cause for touch in touches}
    gaps = [after.time - before.time for before, after in pairwise(touches)] + [math.inf]
    times = [touch.time + (0.1 if gap > 0.2 else 0) for touch, gap in zip(touches, gaps, strict=True)]
    for touch, answer in zip(touches, shown.evaluate(ASK_AFTER_EACH, times), strict=True):
        assert answer["time"] == touch.time
        assert answer["why"].startswith(f"{'Our' if touch.side == 'left' else 'Their'} {touch.number} touched the ball")
        assert answer["label"] in answer["why"]
        assert numbers_in(answer["went"])[:2] == pytest.approx(touch.end, abs=0.06)
        if touch.side == "right":
            assert "opponent" in answer["why"] and not answer["meant"] and not answer["chosen"]
        elif touch.cause in (TouchCause.CHOICE, TouchCause.LINING_UP):
            decided = decisions_at(match, touch.decided_at)[touch.number].move.choice
            assert touch.decided_at < touch.time and decided.target in targets_lately(match, touch.number, touch.time)
            assert numbers_in(answer["meant"])[:2] == pytest.approx(decided.target, abs=0.06)
            assert numbers_in(answer["chosen"]) == numbers_in(answer["meant"])[:2]
            if is_in_kick(match, touch):
                assert f"{decided.play.value.replace('_', ' ')}: " in answer["doing"]
        else:
            assert "No choice was behind" in answer["why"] and not answer["chosen"]
        if touch.cause == TouchCause.NO_CHOICE:
            assert not isinstance(decisions_at(match, touch.time - 0.02)[touch.number].intent, AT_THE_BALL)
        if touch.cause == TouchCause.CHOICE:
            assert_is_latest_choice(match, touch)
        assert (f"Its motion was the {touch.kick}".replace("_", " ") in answer["why"]) == (touch.kick is not None)
    assert any(touch.kick for touch in touches)


def is_in_kick(match, touch):
    """Tell whether the player's last snapshot up to the touch has it in a kick that it cannot break off."""
    minds = [
        mind for mind in match.recording.minds(touch.decided_at, touch.time + 0.001) if mind.number == touch.number
    ]
    return minds[-1].kick_began is not None


def assert_is_latest_choice(match, touch):
    """Only a kick that nothing can stop goes by a choice that the player has since replaced."""
    cycle = match.competition.cycle
    then, last = (decisions_at(match, time)[touch.number] for time in (touch.decided_at, touch.time - cycle))
    is_committed = any(mind.kick_began for mind in match.recording.minds(touch.decided_at, touch.time))
    assert is_committed or last.move.choice in (then.move.choice, None)


def numbers_in(text):
    return [float(number) for number in re.findall(r"-?\d+\.\d", text)]


ASK_AT_EACH_EVENT = """async () => {
  const answers = [];
  app.hiddenKinds.clear();
  for (const [row, incident] of app.incidents.entries()) {
    if (!["shot", "pass", "kick"].includes(incident.what)) continue;
    app.show("events");
    app.update();
    document.querySelectorAll("#incidents button")[row].click();
    await loaded();
    answers.push([incident, await askWhyThatKick()]);
  }
  return answers;
}"""


def test_a_click_on_each_kick_and_the_button_explain_that_kick(shown):
    answers = shown.evaluate(ASK_AT_EACH_EVENT)
    assert answers
    for incident, answer in answers:
        assert answer["time"] == incident["time"]
        assert answer["why"].startswith(f"{'Our' if incident['side'] == 'left' else 'Their'} {incident['number']} ")


LOOK_AT_HEROES = """async (times) => {
  const [looks, text] = [[], (selector) => document.querySelector(selector).textContent];
  const starred = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent)
    .filter((words) => /[★☆]/.test(words)).map((words) => Number(/\\d+/.exec(words))).sort((a, b) => a - b);
  app.show("votes");
  for (const time of times) {
    app.choose(null);
    await visit(time);
    const look = { bar: starred("#squad button"), table: starred("#weights td:first-child") };
    look.caption = text("#caption p");
    for (const { number } of app.moment.minds) {
      app.choose(number);
      app.update();
      look[number] = { title: text("#why b"), why: text("#why"), caption: text("#caption p") };
    }
    looks.push(look);
  }
  app.choose(null);
  return looks;
}"""
WORDS_FOR = {
    HeroRule.VOTES: "by the votes",
    HeroRule.STAND_IN: "as a stand-in",
    HeroRule.OWN_VOTE: "by its own vote",
    HeroRule.PASS: "as the receiver",
    Cause.EARLY_START: "ahead of the count",
}


def goers_in(decisions):
    return {
        number: decision.reason.hero.rule if decision.is_hero else decision.reason.cause
        for number, decision in decisions.items()
        if decision.reason.goes_for_ball
    }


def test_at_each_change_of_hero_all_views_show_who_goes_and_by_which_rule(match, shown):
    goers, cycle = list(map(goers_in, match.cycles)), match.competition.cycle
    changes = [index for index in range(20, len(goers)) if goers[index] != goers[index - 1]]
    assert len(changes) > 5
    looks = shown.evaluate(LOOK_AT_HEROES, [round(index * cycle, 2) for index in changes])
    events = shown.evaluate("app.source.timeline.incidents.filter(({ what }) => what === 'hero')")
    for index, look in zip(changes, looks, strict=True):
        going, decisions = goers[index], match.cycles[index]
        assert {number for number, each in decisions.items() if isinstance(each.intent, AT_THE_BALL)} <= set(going)
        assert look["bar"] == look["table"] == sorted(going)
        assert not going or int(re.match(r"[★☆] (\d+)", look["caption"])[1]) in going
        for number in decisions:
            view = look[str(number)]
            assert view["title"].startswith(f"{number} goes for the ball") == (number in going)
            if "leaves the ball" in view["title"]:
                assert list(map(int, re.findall(r"\d+", view["title"]))) == [number, *sorted(going)]
            if number in going:
                assert WORDS_FOR[going[number]] in view["caption"]
                assert ("No vote names" in view["why"]) == (decisions[number].reason.hero.rule is HeroRule.STAND_IN)
        for number in set(going) - set(goers[index - 1]):
            (event,) = (each for each in events if (each["time"], each["number"]) == (round(index * cycle, 2), number))
            assert WORDS_FOR[going[number]] in event["text"]
    assert all(event["number"] in goers[round(event["time"] / cycle)] for event in events)


THROUGH_THE_HERO_EVENTS = """async () => {
  const looks = [];
  app.hiddenKinds = new Set(["goal", "shot", "pass", "kick", "foul", "fall"]);
  await visit(0);
  for (const incident of app.incidents) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "]", bubbles: true }));
    await loaded();
    looks.push([incident, app.source.time, document.querySelector("#caption p").textContent]);
  }
  app.hiddenKinds.clear();
  app.choose(null);
  return looks;
}"""


def test_going_to_each_hero_event_stops_at_it_with_that_players_reason(shown):
    looks = shown.evaluate(THROUGH_THE_HERO_EVENTS)
    assert looks
    for incident, time, caption in looks:
        words = next(words for reason, words in WORDS_FOR.items() if reason.value == incident["detail"])
        assert time == incident["time"] and re.match(f"[★☆] {incident['number']} .*{words}", caption)


WITH_OPTIONS = """async (moves) => {
  const { explainOptions } = await import("/panels/options.js");
  return moves.map((move) => explainOptions({ decision: { move } }, "It is").map((node) => node.textContent).join("|"));
}"""


def test_any_kind_of_kick_is_shown_by_its_name_and_only_a_tactics_pick_is_called_one(shown):
    strike = {"play": "strike", "target": [5, 1], "worth": 0.1, "terms": {"outcome": 0.1}}
    long, chip = strike | {"long": True, "worth": 0.2}, strike | {"play": "high_chip", "worth": 0.3}
    moves = [{"choice": choice, "options": [long, strike, chip]} for choice in (long, long | {"target": [5, 2]})]
    shipped, picked = shown.evaluate(WITH_OPTIONS, moves)
    assert "A long strikeB strikeC high chip" in shipped and "tactic" not in shipped
    assert "`choose` picked it in place of the team's first option, “long strike towards 5.0, 1.0”" in picked


IN_WORDS = """async (reasons) => {
  const { briefReason, fullReason } = await import("/reasons.js");
  await visit(5);
  const [mind] = app.moment.minds;
  return reasons.map((reason) => {
    const changed = { ...mind, decision: { ...mind.decision, is_hero: reason.hero.number === mind.number, reason } };
    return [briefReason(changed), ...Object.values(fullReason(changed, []))].join(" | ");
  });
}"""


def test_the_page_has_words_for_every_reason_that_a_player_can_record(shown):
    def reason(cause, number, rule):
        hero = {"number": number, "rule": rule.value, "passer": 8}
        return {"goes_for_ball": cause.goes_for_ball, "cause": cause.value, "hero": hero}

    as_hero = [reason(Cause.HERO, 1, rule) for rule in HeroRule]
    otherwise = [reason(cause, 2, HeroRule.VOTES) for cause in Cause if cause is not Cause.HERO]
    texts = shown.evaluate(IN_WORDS, as_hero + otherwise)
    assert len(set(texts)) == len(texts)
    assert not [text for text in texts if re.search("“|undefined", text)]
    assert "1 goes for the ball because it is the Hero | 8 announced a pass to 1" in texts[3]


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
