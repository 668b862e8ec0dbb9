"""Scenes keep the robots' limbs, and the chronicle finds the story in them."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from comms.monitor.log_file import MonitorLog
from comms.monitor.snapshot import Foul, FoulKind, PartPose, RobotSnapshot, Snapshot
from comms.percept import GameState
from soccer.competitions import MUJOCO, SIMSPARK
from soccer.figure import figures
from soccer.play_modes import PlayMode, Side
from team.observation import kinds
from team.observation.chronicle import Chronicle
from team.observation.scenes import SceneMaker, as_snapshot
from team.observation.stance import part_poses, seen_stance, sensed_stance, torso_pose
from team.recording.reader import Recording

VERSION_1 = Path(__file__).parents[1] / "data" / "version1" / "recording.jsonl.gz"
UPRIGHT = PartPose((2.0, 1.0, 0.38), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))


def positions(parts):
    return np.array([part.position for part in parts])


def test_a_real_servers_robots_come_back_from_their_scene_to_the_centimetre(shared):
    seen = next(each for each in MonitorLog(shared / "captures" / "match.log.gz") if each.game.time > 3)
    again = as_snapshot(SceneMaker(SIMSPARK).add(0.0, seen), SIMSPARK)
    for robot, restored in zip(seen.robots, again.robots, strict=True):
        assert positions(restored.parts()) == pytest.approx(positions(robot.parts()), abs=0.015)


def test_the_t1s_figure_moves_as_the_servers_model_does():
    mujoco, package = pytest.importorskip("mujoco"), pytest.importorskip("rcsssmj")
    model = mujoco.MjModel.from_xml_path(f"{package.__path__[0]}/resources/robots/T1/robot.xml")
    data, chance = mujoco.MjData(model), np.random.default_rng(1)
    data.qpos[3:] = [*chance.normal(size=4), *chance.uniform(*model.jnt_range[1:].T)]
    mujoco.mj_kinematics(model, data)
    frames = data.xmat.reshape(-1, 3, 3)[1:]
    parts = [PartPose(at, frame[:, 0], frame[:, 2]) for at, frame in zip(data.xpos[1:], frames, strict=True)]
    (figure,) = figures(MUJOCO)
    stance = seen_stance(figure, parts)
    restored = part_poses(figure, torso_pose(parts[0].position, stance), stance)
    assert positions(restored) == pytest.approx(positions(parts), abs=0.025)


def test_a_robot_that_senses_the_vertical_behind_it_leans_forwards():
    torso = torso_pose((0, 0, 0), sensed_stance(np.array([-0.5, 0, math.sqrt(0.75)]), np.zeros(3)))
    assert [*torso.forward, *torso.up] == pytest.approx([0.866, 0, -0.5, 0.5, 0, 0.866], abs=0.01)


def test_a_foul_between_two_scenes_is_told_once_on_the_teams_clock():
    parts = part_poses(figures(SIMSPARK)[0], UPRIGHT, "")
    robot = RobotSnapshot(Side.RIGHT, 4, 0, UPRIGHT, UPRIGHT, lambda: parts)
    maker, chronicle, story = SceneMaker(SIMSPARK), Chronicle(SIMSPARK), []
    for frame in range(12):
        game = GameState(20 + 0.04 * frame, PlayMode.PLAY_ON, 0, 0)
        fouls = (Foul(frame, FoulKind.CHARGING, Side.RIGHT, 4),) * (frame in (3, 5))
        scene = maker.add(100 + 0.04 * frame, Snapshot(game, 1, "A", "B", (0, 0, 0), (robot,), fouls, {}))
        story += chronicle.add([scene] if scene else [])
    assert story == [
        kinds.Clock(100, 20, True),
        kinds.Incident(100.2, "foul", "right", 4, "foul, B 4 (charging)", [2, 1], "charging"),
    ]


def test_two_goals_within_a_second_are_both_told():
    maker, chronicle, story = SceneMaker(SIMSPARK), Chronicle(SIMSPARK), []
    for frame in range(50):
        goals = (frame >= 10) + (frame >= 30)
        mode = PlayMode.GOAL_LEFT if frame // 10 in (1, 3) else PlayMode.PLAY_ON
        game = GameState(20 + 0.04 * frame, mode, goals, 0)
        scene = maker.add(0.04 * frame, Snapshot(game, 1, "A", "B", (15.1, 0, 0), (), (), {}))
        story += chronicle.add([scene] if scene else [])
    assert [each.what for each in story if isinstance(each, kinds.Incident)] == ["goal", "goal"]


@pytest.fixture
def minds():
    return list(Recording(VERSION_1).minds())


def told(observations, what):
    return [each for each in Chronicle(SIMSPARK).add(observations) if getattr(each, "what", each.kind) == what]


def test_a_goal_is_told_once_with_the_truth_and_without(minds):
    scenes = list(Recording(VERSION_1).read(kinds.Scene))
    (seen,), (believed,) = told(minds + scenes, "goal"), told(minds, "goal")
    assert (seen.side, seen.text, believed.side, believed.text) == ("left", "goal, Eleven", "left", "goal for us")
    assert believed.time == pytest.approx(seen.time, abs=0.3)


def test_the_games_clock_is_read_when_it_starts(minds):
    stopped, running = told(minds, "clock")
    assert (stopped.running, stopped.game_time, running.running) == (False, 0, True)
    assert running.game_time + minds[-1].time - running.time == pytest.approx(minds[-1].game["time"], abs=0.3)


def test_a_goal_that_fell_while_nobody_watched_keeps_its_time(minds):
    scenes = list(Recording(VERSION_1).read(kinds.Scene))
    (seen,) = told(minds + scenes, "goal")
    whistles = [kinds.Whistle(each.time, each.number, each.side, each.game) for each in minds]
    for closed, opened in ((-3, 1.2), (-0.1, 1.5), (-3, 0.1), (-3, -0.05)):
        watched = [each for each in scenes if not closed < each.time - seen.time < opened]
        chronicle = Chronicle(SIMSPARK)
        story = chronicle.add(whistles + watched) + chronicle.finish()
        goals = [each.time for each in story if getattr(each, "what", "") == "goal"]
        assert goals == [pytest.approx(seen.time, abs=0.3)]


def test_hero_events_name_who_goes_for_the_ball_and_by_which_rule(minds):
    def mind(time, number, cause, hero, rule, passer=0):
        goes = cause in ("hero", "early_start")
        reason = {"goes_for_ball": goes, "cause": cause, "hero": {"number": hero, "rule": rule, "passer": passer}}
        decision = minds[-1].decision | {"is_hero": hero == number, "reason": reason}
        return replace(minds[-1], time=time, number=number, decision=decision)

    waiting = [mind(10, number, "not_hero", 0, "nobody") for number in (1, 2, 3)]
    changes = [
        mind(10.1, 1, "hero", 1, "stand_in"),
        mind(10.2, 2, "hero", 2, "pass", passer=1),
        mind(10.3, 2, "hero", 2, "votes"),
        mind(10.4, 3, "early_start", 2, "votes"),
        mind(10.5, 3, "hero", 3, "votes"),
    ]
    assert [(each.time, each.text) for each in told(waiting + changes, "hero")] == [
        (10.1, "Hero, 1 goes for the ball as a stand-in, since no vote names an able player"),
        (10.2, "Hero, 2 takes over from 1 as the receiver of 1's pass"),
        (10.4, "3 sets off for a rolling ball, ahead of the count"),
        (10.5, "Hero, 3 takes over from 2 by the votes"),
    ]
