"""What the page says of every touch and every change of Hero, against what the players really did."""

import math
import re
from collections import Counter
from itertools import pairwise

import pytest

from agents.decisions.reason import Cause, HeroRule
from agents.intents import AT_THE_BALL
from comms.monitor.events import Kind
from lab.analysis.analyser import analyse_file
from soccer.play_modes import Side
from team.observation.kinds import Touch
from team.observation.touches import TouchCause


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
        assert tally == [str(counts[kind, side]) for side in Side], [each for each in from_log if each.kind is kind]


TWO_FOULS_AT_ONCE = """async () => {
  const timeline = new (await import("/timeline.js")).Timeline();
  const foul = { kind: "incident", time: 3, what: "foul", side: "left", number: 2 };
  for (const detail of ["double_touch", "hands", "hands"]) timeline.add({ ...foul, detail });
  return timeline.incidents.map(({ detail }) => detail);
}"""


def test_the_page_keeps_two_fouls_of_one_moment_and_drops_a_repeat(shown):
    assert shown.evaluate(TWO_FOULS_AT_ONCE) == ["double_touch", "hands"]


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
