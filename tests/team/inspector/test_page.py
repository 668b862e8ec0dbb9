"""The page in Chromium, on three of our players, an opponent with hostile texts and a team-mate that talks nonsense."""

import csv
import gzip
import json
import os
import re
import socket
import subprocess
import threading
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from comms.framing import FrameReader, frame
from comms.simspark import trainer
from comms.simspark.commands import SYN, init_command, scene_command
from lab.bench._children import ELEVEN, Child
from lab.bench._staging import await_output, own_arena, start_team
from lab.matches.monitor_client import MonitorClient
from soccer.play_modes import PlayMode, Side
from team.settings.config import copy_shipped_config, load_config
from tests.team.inspector.browsing import (
    ADDRESS,
    OURS,
    PATIENCE,
    PIXELS,
    chromium,
    downloaded,
    inspecting,
    on_pitch,
    open_app,
    wait_until,
)

HOSTILE_NAME, HOSTILE_TEXT = "<img/src=x>[red]", "=1+1,<b>@[/red]"
WHITE_AT = """([x, y]) => {
  const canvas = document.querySelector("#pitch"), box = canvas.getBoundingClientRect();
  return canvas.getContext("2d").getImageData(x - box.x, y - box.y, 1, 1).data.every((value) => value === 255);
}"""


def chatter(connection, team, text):
    reader, cycle = FrameReader(), 0
    with suppress(OSError):
        connection.sendall(frame(scene_command(0)))
        while data := connection.recv(2**16):
            for _ in reader.feed(data):
                cycle += 1
                speech = f"(say {text})".encode() if cycle % 25 == 0 else b""
                connection.sendall(frame((init_command(5, team) if cycle == 1 else speech) + SYN))


@pytest.fixture(scope="module")
def match(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inspected")
    team_yaml = copy_shipped_config(folder / "config")
    team_yaml.write_text("supervisor: {stall_seconds: 600, silence_seconds: 600}")  # a busy machine is no stall
    with ExitStack() as stack:
        stack.enter_context(pytest.MonkeyPatch.context()).setenv("XDG_STATE_HOME", str(folder))
        roboviz = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        roboviz.bind(("127.0.0.1", 0))
        server, arena = stack.enter_context(own_arena("--sync", f"--log={folder / 'match.log'}"))
        flags = [
            "--players=1,3,7",
            "--inspect=0",
            f"--monitor-port={server.monitor_port}",
            f"--record={folder / 'rec'}",
        ]
        flags.append(f"--roboviz=127.0.0.1:{roboviz.getsockname()[1]}")
        team = stack.enter_context(closing(start_team(server, "Ours", team_yaml, *flags)))
        url = await_output(team, ADDRESS)[0]
        await_output(team, "team on the field")
        for name, text in ((HOSTILE_NAME, HOSTILE_TEXT), ("Ours", "nonsense")):
            connection = stack.enter_context(socket.create_connection((server.host, server.agent_port)))
            threading.Thread(target=chatter, args=(connection, name, text), daemon=True).start()
        yield SimpleNamespace(url=url, server=server, arena=arena, folder=folder, team=team, roboviz=roboviz)


@pytest.fixture(scope="module")
def browser(needs):
    with chromium(needs, "--disable-3d-apis") as without_webgl:
        yield without_webgl


def watch_until(match, condition):
    with closing(MonitorClient(match.server)) as monitor:
        deadline = time.monotonic() + PATIENCE
        while not condition(monitor.read()):
            assert time.monotonic() < deadline


def drag(page, start, end, canvas="#board"):
    page.mouse.move(*on_pitch(page, canvas, *start))
    page.mouse.down()
    page.mouse.move(*on_pitch(page, canvas, *end), steps=2)
    page.mouse.up()


def drag_robot(page, number, end):
    """The robot walks on while the pointer comes, so take hold of it again until the page carries it."""
    robot = f"app.moment.truth.robots.find((robot) => robot.ours && robot.number === {number})"
    for _ in range(20):
        page.mouse.move(*on_pitch(page, "#pitch", *page.evaluate(f"[{robot}.x, {robot}.y]")))
        page.mouse.down()
        page.mouse.move(*on_pitch(page, "#pitch", *end), steps=2)
        is_carried = page.evaluate("Boolean(app.stage.carried)")
        page.mouse.up()
        if is_carried:
            return
        page.click("[data-follow=pitch]")  # the miss has moved the camera
    raise AssertionError("The pointer never met the robot")


def position(page, name):
    """The page makes the fields first and fills them a moment later."""
    fields = [page.get_by_label(f"{name} {axis}") for axis in "xy"]
    for field in fields:
        expect(field).not_to_have_value("")
    return [float(field.input_value()) for field in fields]


def open_formation(page, match, key):
    page.goto(match.url + "#formation")
    expect(page.locator("#formation-note")).to_contain_text("sample")
    page.select_option("#formation-key", key)
    path = match.folder / "config" / "formations" / f"{key.replace('_', '-')}.yaml"
    expect(page.locator("#formation-path")).to_have_text(str(path))
    return path


def exported(page, name):
    return downloaded(page, name).read_text().splitlines()


def test_without_webgl_the_flat_pitch_stays(page, match):
    page.goto(match.url)
    expect(page.get_by_role("button", name="3D")).to_be_disabled()
    expect(page.locator("#status")).to_have_text("● Live")
    expect(page.locator("#empty")).to_be_hidden()
    wait_until(page, f"() => ({PIXELS})('#pitch', {OURS}) > 200")


def test_traffic_is_decoded_filtered_and_exported_with_hostile_text_kept_as_text(page, match):
    page.goto(match.url + "#traffic")
    rows = page.locator("#messages tbody tr")
    expect(page.locator("tr.corrupt").first).to_contain_text("nonsense")
    page.select_option("#sender", "7")
    expect(page.locator("tr.corrupt")).to_have_count(0)
    expect(rows.first.locator(".field-ball")).to_have_text(re.compile(r"^\S{4}$"))
    page.click("#hold")
    page.locator("tr.delivered").first.click()
    expect(page.locator("#message")).to_contain_text(re.compile(r"from 7.*Heard by1 3"))
    assert {json.loads(line)["sender"] for line in exported(page, "JSONL")} == {7}

    page.click("#hold")
    page.select_option("#sender", "")
    page.get_by_role("button", name="foreign").click()
    page.fill("#search", "<B>")
    expect(rows.first.locator("code")).to_have_text(HOSTILE_TEXT)
    expect(page.locator("#their-name")).to_have_text(HOSTILE_NAME)
    assert page.locator("#messages b, #messages img, #scoreboard img").count() == 0
    cells = next(csv.DictReader(exported(page, "CSV")))
    assert (cells["team"], cells["text"], cells["fate"]) == (HOSTILE_NAME, "'" + HOSTILE_TEXT, "foreign")


def test_the_terminal_finds_the_team_and_keeps_hostile_text_as_text(match):
    with closing(Child([*ELEVEN, "say", "watch"])) as watcher:
        line = await_output(watcher, ".*foreign", PATIENCE)[0]
    assert HOSTILE_TEXT in line and HOSTILE_NAME[:12] in line


def test_roboviz_gets_whole_commands(match):
    match.roboviz.settimeout(PATIENCE)
    number, name = rb"[-\d.]{6}", rb"eleven\.left\.\d+\.\0"
    shapes = rb"\x01\0(%b){4}...|\x01\x01(%b){7}...|\x02\0(%b){3}...\w+\0|\0\0" % ((number,) * 3)
    for packet in [match.roboviz.recv(4096) for _ in range(6)]:
        assert len(packet) <= 512 and re.fullmatch(rb"(?s)((%b)%b)+" % (shapes, name), packet)


def test_a_drag_changes_the_file_and_moves_a_running_player(page, match):
    path = open_formation(page, match, "their_kick_off")
    before, start = path.read_text(), position(page, "3 sweeper")
    drag(page, start, (-11, 6))
    expect(page.locator("#formation-note")).to_contain_text("unsaved")
    page.keyboard.press("Control+z")
    expect(page.locator("#save")).to_be_disabled()
    page.keyboard.press("Control+y")
    page.click("#save")
    expect(page.locator("#formation-note")).to_have_text("Saved, and the team follows it.")
    changed = [new for old, new in zip(before.splitlines(), path.read_text().splitlines(), strict=True) if old != new]
    assert [json.loads(line.removeprefix("      sweeper:")) for line in changed] == [pytest.approx([-11, 6], abs=0.1)]
    watch_until(match, lambda seen: abs(seen.robot(Side.LEFT, 3).torso.position[1] - 6) < 0.5)


def test_a_slow_second_reading_of_a_formation_does_not_replace_an_edit(page, match):
    open_formation(page, match, "their_kick_off")
    held = []
    page.route("**/api/formations/our_kick_off?*known=", lambda route: held.append(route))
    page.select_option("#formation-key", "our_kick_off")
    while len(held) < 2:  # the menu's request, and that of the timer which follows the file
        page.wait_for_timeout(50)
    held[0].continue_()
    expect(page.locator("#formation-path")).to_contain_text("our-kick-off")
    drag(page, position(page, "3 sweeper"), (-11, 6))
    expect(page.locator("#formation-note")).to_contain_text("unsaved")
    with page.expect_request_finished(lambda request: request == held[1].request):
        held[1].continue_()
    page.evaluate("async () => { await fetch('api/session'); await new Promise(requestAnimationFrame); }")
    assert position(page, "3 sweeper") == pytest.approx([-11, 6], abs=0.1)


def test_bad_edits_are_explained_and_lose_nothing(page, match):
    path = open_formation(page, match, "our_kick_off")
    before = path.read_text()
    drag(page, (8, 8), (8, 7))
    page.click("#add-sample")
    expect(page.locator("#formation-error")).to_contain_text("collinear")
    expect(page.locator("#save")).to_be_disabled()
    page.click("#delete-sample")
    page.select_option("#sample", "0")
    page.get_by_label("3 sweeper y").fill("2")
    page.keyboard.press("Tab")
    path.write_text(outside := before.replace("version: 1", "version: ["))
    expect(page.locator("#alert")).to_contain_text("our-kick-off.yaml, line")
    page.click("#save")
    expect(page.locator("#formation-error")).to_contain_text("changed outside this page")
    assert path.read_text() == outside
    path.write_text(before)
    expect(page.locator("#alert")).to_be_hidden()


def test_the_editor_opens_on_the_formation_in_force_and_follows_its_file(page, match):
    page.goto(match.url + "#formation")
    expect(page.locator("#formation-note")).to_contain_text("In force now")
    path = Path(page.locator("#formation-path").inner_text())
    assert "kick-off" in path.name
    path.write_text(re.sub(r"goalkeeper: \[.*\]", "goalkeeper: [-13.37, 0]", path.read_text()))
    expect(page.get_by_label("1 goalkeeper x")).to_have_value("-13.37")


def test_a_setting_is_saved_safely_and_reaches_the_team(page, match):
    team_yaml = match.folder / "config" / "team.yaml"
    page.goto(match.url + "#settings")
    page.get_by_label("hero.challenger", exact=True).fill("99")
    page.click("#save-settings")
    expect(page.locator("#settings-error")).to_contain_text("hero.challenger")
    page.get_by_label("hero.challenger slider").fill("0.75")
    page.click("#save-settings")
    expect(page.locator("#settings-note")).to_have_text("Saved, and the team follows it.")
    assert load_config(team_yaml).file.tactics.settings.hero.challenger == 0.75

    page.get_by_label("hero.challenger", exact=True).fill("1")
    team_yaml.write_text(outside := team_yaml.read_text().replace("0.75", "0.5"))
    page.click("#save-settings")
    expect(page.locator("#settings-error")).to_contain_text("changed outside this page")
    assert team_yaml.read_text() == outside


def test_one_click_explains_the_hero_and_its_kick_after_a_kick_off_from_the_page(page, match):
    open_app(page, match.url)
    expect(page.locator("#their-name")).to_have_text(HOSTILE_NAME)
    page.get_by_role("button", name="Kick off").click()
    watch_until(match, lambda seen: seen.game.mode is not PlayMode.BEFORE_KICK_OFF)
    page.get_by_role("button", name="Why does 7 go for the ball?").click()
    expect(page.locator("#why")).to_contain_text(re.compile(r"7 goes for the ball.*of 3 votes"))
    expect(page.locator("#comparison")).to_contain_text("difference is “distance”")
    expect(page.locator("#viewpoint")).to_contain_text("what 7 believes")
    expect(page.locator("#matrix tbody tr").first.locator("td").first).to_have_text("3")
    page.keyboard.press("1")
    expect(page.locator("#why")).to_contain_text("1 leaves the ball to 7")
    page.keyboard.press("h")
    expect(page.locator("#vitals tbody tr")).to_have_count(3)
    wait_until(page, "() => app.source.timeline.touches[0]?.time < app.source.time")
    page.keyboard.press("k")
    expect(page.locator("#why-kick")).to_contain_text(re.compile(r"Our \d touched the ball at 0:"))
    expect(page.locator("#status")).to_have_text("Paused; the match goes on")


def test_a_ball_dragged_into_our_goal_is_a_mark_that_leads_back_to_before_it(page, match):
    open_app(page, match.url)
    expect(page.locator("#their-name")).to_have_text(HOSTILE_NAME)
    with closing(MonitorClient(match.server)) as monitor:
        monitor.send(trainer.DROP_BALL, trainer.place_ball((-4, -9, 0.05)))
    wait_until(page, "() => app.moment.truth?.scene.game_time > 5")
    drag_robot(page, 1, (-8, 7))
    watch_until(match, lambda seen: seen.robot(Side.LEFT, 1).torso.position[1] > 3)
    with closing(MonitorClient(match.server)) as monitor:
        monitor.send(trainer.DROP_BALL, trainer.place_ball((12, 8, 0.05)))
    wait_until(page, WHITE_AT, on_pitch(page, "#pitch", 12, 8))
    drag(page, (12, 8), (-15.3, 0), "#pitch")
    expect(page.locator("#score")).to_have_text(re.compile(": 1$"))
    page.select_option("#speed", "0.1")
    page.locator("#marks .goal.theirs").click()
    expect(page.locator("#status")).to_contain_text("Replay")
    expect(page.locator("#score")).to_have_text(re.compile(": 0$"))
    expect(page.locator("#incidents button.goal").first).to_contain_text(HOSTILE_NAME)
    page.click("#go-live")
    expect(page.locator("#score")).to_have_text(re.compile(": 1$"))


def test_a_lost_server_and_a_killed_team_are_told_and_the_recording_replays(page, match):
    page.goto(match.url)
    expect(page.locator("#status")).to_have_text("● Live")
    os.kill(match.arena, 9)
    expect(page.locator("#status")).to_contain_text("No server")
    expect(page.locator("#mode")).to_have_text("stopped")
    os.kill(match.team.pid, 9)
    expect(page.locator("#alert")).to_contain_text("Disconnected")

    with inspecting(match.folder / "rec") as url:
        page.goto(url + "#traffic")
        page.click("#play")
        page.fill("#scrub", "2")
        expect(page.locator("#mode")).to_have_text("before kick off")
        expect(page.locator("#messages tbody tr").first).to_contain_text("0:00.00")
        page.keyboard.press("ArrowRight")
        expect(page.locator("#scrub")).to_have_value("2.04")
        page.select_option("#speed", "8")
        page.click("#play")
        expect(page.locator("#scrub")).not_to_have_value("2.04")
    printed = subprocess.check_output([*ELEVEN, "say", "watch", str(match.folder / "rec"), "--json", "--problems"])
    assert "nonsense" in {json.loads(line)["text"] for line in printed.splitlines()}


def check_log(page, path, names, score, panel, text):
    with inspecting(path) as url:
        page.goto(url)
        expect(page.locator("#status")).to_have_text(path.name)
        page.click("#play")
        page.locator("#scrub").press("End")
        expect(page.locator("#scoreboard")).to_contain_text(re.compile(f"{names[0]}{score}{re.escape(names[1])}"))
        expect(page.locator(panel)).to_contain_text(text)


def test_a_cut_off_monitor_log_replays(page, match):
    text = (match.folder / "match.log").read_bytes()
    end = text.index(b"(RSG", text.index(HOSTILE_NAME.encode()) + 200_000)
    (path := match.folder / "cut.log.gz").write_bytes(gzip.compress(text[:end], 1)[:-20])
    check_log(page, path, ("Ours", HOSTILE_NAME), r"\d : \d", "#alert", "cut off")


def test_a_real_servers_log_has_its_fouls_by_kind(page, shared):
    path = shared / "captures" / "match.log.gz"
    check_log(page, path, ("Alpha", "Beta"), "1 : 0", "#incidents", "Foul, Alpha 10 (charging)")
