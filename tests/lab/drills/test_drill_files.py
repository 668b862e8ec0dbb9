import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from basics.errors import UserError
from lab.common.proportions import paired_difference, rate_interval
from lab.drills.drill_file import ROBOT_ROOM, load_drill
from lab.drills.run import find_drills
from lab.drills.starts import draw_start
from soccer.competitions import COMPETITIONS, MUJOCO, SIMSPARK
from soccer.play_modes import PlayMode, Side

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
        ("version: 1", "platform: mujoco", "line 1: platform: this drill is for mujoco"),
    ],
)
def test_a_bad_drill_gets_file_line_and_cause(tmp_path, old, new, message):
    with pytest.raises(UserError, match=f"mine.yaml, {message}"):
        load(tmp_path, old, new)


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
def test_the_shipped_drills_suit_their_field(competition):
    assert len(find_drills(["shipped"], competition)) >= 12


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
