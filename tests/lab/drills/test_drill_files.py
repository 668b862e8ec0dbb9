import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from basics.errors import UserError
from lab.common.proportions import paired_difference, rate_interval
from lab.drills.loading import find_drills, load_drill, platform_named_by
from lab.drills.starts import BALL_ROOM, ROBOT_ROOM, draw_start
from soccer.competitions import COMPETITIONS, MUJOCO, SIMSPARK
from soccer.play_modes import PlayMode, Side

SAVED_BY_THE_PAGE = Path(__file__).parents[2] / "data" / "ca0d230" / "drills"
TEXT = """version: 1
seconds: 15
mode: PlayOn                      # or any restart
ball: {at: [8, 2]}                # velocity: [x, y] is optional
ours: {9: [6.5, 2], 10: [8, -3]}  # by number; a third value is the heading in degrees
theirs: {1: [14.4, 0], 4: [11, 1]}
jitter: 0.3                       # metres, on every place
success: goal
"""


def load(tmp_path, old="", new="", competition=SIMSPARK):
    (tmp_path / "mine.yaml").write_text(TEXT.replace(old, new))
    return load_drill(tmp_path / "mine.yaml", competition).file


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[11, 1]", "[11, 12]", "line 6: theirs.4: this robot is off the field"),
        ("[11, 1]", "[8, -3]", "line 6: theirs.4: this robot is in the same place as ours.10"),
        ("[11, 1]", "[8, 2]", "line 6: theirs.4: this robot stands on the ball"),
        ("[11, 1]", "[11,5, 1,5]", r"line 6: theirs.4: expected \[x, y\] or"),
        ("4: [", "12: [", "line 6: theirs.12: shirt numbers run from 1 to 11"),
        ("[8, 2]", "[16, 2]", "line 4: ball.at: the ball is off the field"),
        ("PlayOn", "Lunch", "line 3: mode: unknown mode 'Lunch'"),
        ("PlayOn", "Goal_Left", "line 3: mode: unknown mode"),
        ("success: goal\n", "", r"line \d+: success: is required"),
        ("success: goal", "success: fun", "line 8: success: expected one of: goal, no goal against"),
        ("success: goal", "success: ball in a zone", "line 8: success: needs a zone"),
        ("success: goal", "success: ball in a zone\nzone: {x: [0, 15]}", "line 9: zone: the ball starts in it"),
        ("success: goal", "success: ball in a zone\nzone: {x: [20, 25]}", "line 9: zone.x: the zone is off the field"),
        ("success: goal", "success: ball in a zone\nzone: {y: [-11, -12]}", "line 9: zone.y: the zone is off"),
        ("success: goal", "success: ball in a zone\nzone: {x: [3, 3]}", "line 9: zone.x: the zone has no width"),
        ("[6.5, 2]", "[6,5, 2]", r"line 5: is that a decimal comma\? If 6,5 has a decimal comma, write 6\.5"),
        ("[11, 1]", "[11, -1,5]", r"line 6: is that a decimal comma\? If -1,5 has"),
        ("[11, 1]", "[11,05,1]", r"line 6: .* decimal comma"),
        ("[8, 2]}", "[8, 2], velocity: [3,5, 0]}", r"line 4: is that a decimal comma\? If 3,5 has"),
        ("[8, 2]}", "[8, 2], height: 0,5}", r"line 4: .* If 0,5 has a decimal comma"),
        ("version: 1", "version: 3", "line 1: version"),
        ("version: 1", "platform: mujoco", "line 1: platform: this drill is for mujoco"),
    ],
)
def test_a_bad_drill_gets_file_line_and_cause(tmp_path, old, new, message):
    with pytest.raises(UserError, match=f"mine.yaml, {message}"):
        load(tmp_path, old, new)


@pytest.mark.parametrize(("typed", "place"), [("[6,5]", (6, 5)), ("[6,5,2]", (6, 5, 2)), ("[6.5,2, 9]", (6.5, 2, 9))])
def test_a_list_with_one_reading_needs_no_spaces(tmp_path, typed, place):
    assert load(tmp_path, "[6.5, 2]", typed).ours[9] == place


def test_pass_mode_needs_rules_that_have_it(tmp_path):
    assert load(tmp_path, "PlayOn", "their pass mode").mode is PlayMode.PASS_RIGHT
    with pytest.raises(UserError, match="line 3: mode: the rules on mujoco have no pass mode"):
        load(tmp_path, "PlayOn", "pass_left", MUJOCO)


def test_a_drill_tells_its_platform(tmp_path):
    assert platform_named_by(["duel"]) is None
    (tmp_path / "t1.yaml").write_text(TEXT + "platform: MuJoCo")
    assert platform_named_by(["duel", str(tmp_path)]) == "mujoco"


def test_a_kicker_that_leans_over_the_ball_steps_back_with_a_warning():
    drill = load_drill(SAVED_BY_THE_PAGE / "saved-at-a-kick.yaml", SIMSPARK)
    [warning] = drill.warnings
    assert "line 9: ours.3: this robot would stand in the ball" in warning
    start = draw_start(drill.file.model_copy(update={"jitter": 0}), SIMSPARK, 1, 1)
    assert start.robots[Side.LEFT, 3].to_local(start.ball) == pytest.approx((BALL_ROOM["simspark"], 0), abs=0.01)


def test_a_ball_that_the_referee_moves_gets_a_warning():
    warnings = load_drill(SAVED_BY_THE_PAGE / "saved-at-kick-off.yaml", SIMSPARK).warnings
    assert "line 6: ball.at: at their kick-off the ball lies at [0, 0], not at [7, -6]" in warnings[0]


@given(st.integers(1, 10**4))
def test_no_trial_begins_in_the_zone(tmp_path_factory, trial):
    drill = load(tmp_path_factory.getbasetemp(), "success: goal", "success: ball in a zone\nzone: {x: [8.05, 9]}")
    assert draw_start(drill, SIMSPARK, 1, trial).ball.x < 8.05


def test_the_competition_decides_which_numbers_there_are(tmp_path):
    with pytest.raises(UserError, match="from 1 to 7"):
        load(tmp_path, competition=MUJOCO)


@pytest.mark.parametrize("typed", ["corner_kick_right", "Their Corner Kick", "CORNER_KICK_RIGHT"])
def test_their_corner_is_taken_from_the_referees_spot_at_our_goal(tmp_path, typed):
    drill = load(tmp_path, "PlayOn", typed)
    assert drill.mode is PlayMode.CORNER_KICK_RIGHT
    assert draw_start(drill, SIMSPARK, 1, 1).ball == pytest.approx((-14.958, 5.483))


@given(st.integers(0, 10**6), st.integers(1, 10**4))
def test_jitter_stays_within_its_bounds_and_puts_nobody_into_another(tmp_path_factory, seed, trial):
    drill = load(tmp_path_factory.getbasetemp(), "10: [8, -3]", "10: [6.5, 2.35, 90]")
    start = draw_start(drill, SIMSPARK, seed, trial)
    first, second = start.robots[Side.LEFT, 9], start.robots[Side.LEFT, 10]
    assert max(abs(first.x - 6.5), abs(first.y - 2), abs(start.ball.x - 8)) <= 0.3
    assert first.position.distance_to(second.position) >= ROBOT_ROOM
    assert (first.heading, second.heading) == pytest.approx((first.position.bearing_to(start.ball), math.pi / 2))
    assert start != draw_start(drill, SIMSPARK, seed, trial + 1)


@pytest.mark.parametrize("competition", COMPETITIONS.values(), ids=list(COMPETITIONS))
def test_the_shipped_drills_suit_their_field(competition, capsys):
    assert len(find_drills(["shipped"], competition)) >= 12
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(("successes", "trials"), [(0, 4), (7, 20), (50, 50)])
def test_a_rates_interval_is_wilsons(successes, trials):
    expected = stats.binomtest(successes, trials).proportion_ci(method="wilson")
    assert rate_interval(successes, trials) == pytest.approx(expected, abs=1e-6)


def test_a_paired_difference_rests_on_the_trials_that_differ():
    paired = paired_difference([True] * 30 + [False] * 10, [True] * 18 + [False] * 12 + [True] * 2 + [False] * 8)
    assert paired[:1] + paired[2:4] == (0.25, 12, 2)
    assert paired.p_value == pytest.approx(stats.binomtest(2, 14).pvalue)
    assert paired.significant
    low, high = paired_difference([False] * 40, [False] * 40).interval
    assert -0.1 < low < 0 < high < 0.1
