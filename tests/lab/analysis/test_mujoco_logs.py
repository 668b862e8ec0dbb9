"""Logs of the MuJoCo server: halves that it played in separate runs, calls that it does not report, and its fields."""

import gzip
import math
from pathlib import Path

import pytest
from rcsssmj.games.soccer.sim.soccer_state_info import SoccerEnvironmentInformation
from rcsssmj.games.soccer.soccer_fields import FIFA7vs7SoccerField, FIFASoccerField
from rcsssmj.games.soccer.soccer_rules import FIFASoccerRules

from comms.monitor.events import Kind
from comms.monitor.protocols import competition_of
from comms.monitor.touches import scale_of
from lab.analysis.analyser import analyse_log
from lab.analysis.formats import as_json, half_tables
from lab.matches.mujoco.simulator import MujocoSimulator
from soccer.competitions import MUJOCO
from soccer.geometry import Point, Pose
from soccer.play_modes import PlayMode, Side

DATA = Path(__file__).parents[2] / "data"


def frames_of(name):
    return gzip.decompress((DATA / name).read_bytes()).splitlines(keepends=True)


def analysed(frames, folder):
    (folder / "match.log").write_bytes(b"".join(frames))
    return analyse_log(folder / "match.log", quiet=True)


def numbers(team):
    return [player["number"] for player in team["players"]]


@pytest.mark.parametrize("name", ["two-halves.log.gz", "two-halves-swapped.log.gz"])
def test_two_runs_of_the_server_are_one_match_with_figures_for_each_half(name):
    report = analyse_log(DATA / name, quiet=True)
    figures = as_json(report)
    assert (figures["score"], figures["warnings"]) == ([0, 1], [])
    assert [(half["half"], half["score"]) for half in figures["halves"]] == [(1, [0, 1]), (2, [0, 0])]
    for part in (figures, *figures["halves"]):
        assert [(team["name"], numbers(team)) for team in part["teams"].values()] == [("A", [2]), ("B", [5])]
    assert [half["teams"]["right"]["goals"] for half in figures["halves"]] == [1, 0]
    assert [table[0] for table in half_tables(report)] == [["Half 1", "A", "B"], ["Half 2", "A", "B"]]


@pytest.mark.parametrize(("swapped", "score"), [(False, (0, 2)), (True, (1, 1))])
def test_a_second_run_whose_clock_begins_at_zero_is_the_second_half(swapped, score, tmp_path):
    """In each run the team on the right scores."""
    first = frames_of("two-halves.log.gz")[:14]
    second = [frame.replace(b" A", b" ?").replace(b" B)", b" A)").replace(b" B ", b" A ") for frame in first]
    second = [frame.replace(b" ?", b" B") for frame in second] if swapped else first
    report = analysed(first + second, tmp_path)
    assert (report.score, report.warnings) == (score, [])
    assert [half.number for half in report.halves] == [1, 2]
    assert [event.side for event in report.halves[1].events if event.kind is Kind.GOAL] == [
        Side.LEFT if swapped else Side.RIGHT
    ]


def test_a_log_that_goes_on_with_other_teams_gets_a_warning(tmp_path):
    frames = frames_of("two-halves.log.gz")
    report = analysed(frames[:14] + [frame.replace(b"right B)", b"right C)") for frame in frames[14:]], tmp_path)
    assert "other teams (C)" in " ".join(report.warnings)


def test_the_field_and_the_goals_are_those_of_the_log():
    def field_in(world):
        return competition_of(b"((RSMP 1 0)" + world.to_sexp(full=True).encode())

    usual, large = (
        field_in(SoccerEnvironmentInformation(field, FIFASoccerRules(), 0.11))
        for field in (FIFA7vs7SoccerField(), FIFASoccerField())
    )
    assert usual is MUJOCO
    assert large.field == pytest.approx((52.5, 34, 3.66, 2.44, 1.6, 5.5, 9.16, 16.5, 20.16, 9.15, 0.11))
    assert large.rules.restart_distance == 9.15
    assert scale_of(large.field) == scale_of(usual.field)  # the robots are the same


@pytest.mark.parametrize("first_frame", [0, 1])
def test_every_call_of_the_referee_is_counted_once_whichever_cycles_the_log_has(first_frame, tmp_path):
    simulator, path = MujocoSimulator(), tmp_path / "match.log"
    ours = [simulator.join("A", number) for number in (1, 2, 3)]
    theirs = simulator.join("B", 9)

    def play(seconds):
        for _ in range(round(seconds / MUJOCO.cycle)):
            simulator.step({})
            write_frame()

    def line_up(ours_at, theirs_at):
        for slot, place in zip((*ours, theirs), (*ours_at, theirs_at), strict=True):
            simulator.stand_robot(slot, Pose(*place, 0.0))
            play(MUJOCO.cycle)

    apart = [(-26, 0), (-15, 5), (-15, -5)]
    with simulator.log(path) as write_frame:
        simulator.set_play_mode(PlayMode.PLAY_ON)
        play(first_frame * MUJOCO.cycle)
        for mode, spot, theirs_at in [
            (PlayMode.KICK_IN_LEFT, Point(5, 18), (5, 15)),
            (PlayMode.GOAL_KICK_LEFT, None, (-25, 3)),
            (PlayMode.KICK_OFF_LEFT, None, (3, 0)),
            (PlayMode.CORNER_KICK_LEFT, Point(20, 5), (15, 0)),  # far enough
        ]:
            simulator.set_play_mode(PlayMode.PLAY_ON)
            line_up(apart, theirs_at)
            play(0.3)
            simulator.set_play_mode(mode, spot)
            play(0.3)
        simulator.set_play_mode(PlayMode.PLAY_ON)
        line_up([(-26, 0), (-25, 2), (-23, -2)], (15, 0))
        play(0.3)
        simulator.stand_robot(ours[2], Pose(-24, -2, math.pi))
        play(0.4)
    fouls = [event[2:5] for event in analyse_log(path, quiet=True).events if event.kind is Kind.FOUL]
    assert fouls == [(Side.RIGHT, 9, "removed_for_distance")] * 3 + [(Side.LEFT, 3, "illegal_defence")]


@pytest.mark.parametrize("reported", [True, False])
def test_a_double_touch_is_found_from_the_free_kick_that_follows_it(reported, tmp_path):
    simulator, path = MujocoSimulator(), tmp_path / "match.log"
    simulator.join("A", 2)
    simulator.join("B", 5)
    with simulator.log(path) as write_frame:
        for cycle in range(30):
            if cycle == 0:
                simulator.set_play_mode(PlayMode.PLAY_ON, Point(3, 3))
                simulator.stand_robot(0, Pose(2.5, 3, 0))
            if cycle == 15:
                simulator.set_play_mode(PlayMode.FREE_KICK_RIGHT)
            simulator.step({})
            write_frame()
    frames = path.read_bytes().splitlines(keepends=True)
    if reported:
        called = next(index for index, frame in enumerate(frames) if b"(play_mode 16)" in frame)
        frames[called] = frames[called].replace(b"(play_mode 16)", b"(play_mode 16)(foul 9 1 2)")
    teams = as_json(analysed(frames, tmp_path))["teams"]
    assert (teams["left"]["fouls"], teams["right"]["fouls"]) == ({"double_touch": 1, "removed_for_distance": 1}, {})
