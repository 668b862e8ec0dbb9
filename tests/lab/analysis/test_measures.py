import gzip
import json
import math
from itertools import pairwise

import pytest

from comms.monitor.events import Kind, describe
from comms.monitor.snapshot import Foul, FoulKind, PartPose, RobotSnapshot, Snapshot
from comms.percept import GameState
from lab.analysis.analyser import Analyser, analyse_log
from lab.analysis.report import totals
from soccer.competitions import SIMSPARK
from soccer.nao import PART_COUNT
from soccer.play_modes import PlayMode, Side

LEFT, RIGHT = Side


class Scene:
    """A match told frame by frame, five to the second."""

    def __init__(self, robots, ball=(0, 0)):
        self.robots, self.ball, self.lying = dict(robots), ball, set()
        self.time, self.mode, self.names = 0.0, PlayMode.PLAY_ON, ("A", "B")
        self.analyser = Analyser("scene", SIMSPARK)
        self.frame()

    def frame(self, *fouls):
        def robot(shirt, place):
            down = shirt in self.lying
            torso = PartPose((*place, 0.08 if down else 0.35), (1, 0, 0), (1, 0, 0) if down else (0, 0, 1))
            return RobotSnapshot(*shirt, 0, torso, torso, lambda: (torso,) * PART_COUNT)

        robots = tuple(robot(*each) for each in self.robots.items())
        game = GameState(self.time, self.mode, 0, 0)
        self.analyser.add(Snapshot(game, 1, *self.names, (*self.ball, 0.04), robots, fouls, {}))
        self.time += 0.2

    def roll(self, x, y):
        """The ball sets off late in one interval, and slows down as a real one does."""
        start = self.ball
        for step in range(40):
            share = 1 - math.exp(-0.2 * step - 0.05)
            self.ball = (start[0] + share * (x - start[0]), start[1] + share * (y - start[1]))
            self.frame()

    def enter(self, mode):
        self.mode = mode
        self.frame()

    def events(self):
        return [tuple(event[1:5]) for event in self.analyser.finish().events]


def test_a_kick_to_a_team_mate_is_a_pass_and_one_to_an_opponent_is_not():
    scene = Scene({(LEFT, 7): (-0.15, 0), (LEFT, 9): (4, 3.15), (RIGHT, 2): (8.15, 3)})
    scene.roll(4, 3)
    scene.roll(8, 3)
    scene.roll(7.4, 3)
    assert scene.events() == [("kick", LEFT, 7, ""), ("pass", LEFT, 7, "to 9"), ("kick", LEFT, 9, "")]
    assert totals(scene.analyser.finish(), LEFT).possession_share == pytest.approx(2 / 3, abs=0.02)


def test_of_two_robots_at_the_ball_the_nearer_has_kicked():
    scene = Scene({(LEFT, 7): (-0.3, 0.2), (RIGHT, 2): (0, -0.12)})
    scene.roll(0, 4)
    assert scene.events() == [("kick", RIGHT, 2, "")]


@pytest.mark.parametrize(
    ("start", "end", "shots"),
    [((11, 0), (16, 0.5), ["on target"]), ((11, 0), (16, 2.5), ["wide"]), ((11, 0), (14, 5), []), ((0, 0), (5, 0), [])],
)
def test_a_shot_needs_both_aim_and_range(start, end, shots):
    scene = Scene({(LEFT, 9): (start[0] - 0.15, start[1])}, ball=start)
    scene.roll(*end)
    assert [detail for kind, _, _, detail in scene.events() if kind == "shot"] == shots


@pytest.mark.parametrize(("shirt", "goal"), [((LEFT, 9), (LEFT, 9, "")), ((RIGHT, 1), (LEFT, None, "own goal"))])
def test_a_goal_goes_to_the_last_touch(shirt, goal):
    scene = Scene({shirt: (14.2, 0)}, ball=(14.4, 0))
    scene.roll(15.2, 0)
    scene.enter(PlayMode.GOAL_LEFT)
    assert scene.events()[-1] == ("goal", *goal)


def test_an_own_goal_names_who_did_what():
    scene = Scene({(RIGHT, 4): (14.2, 0)}, ball=(14.4, 0))
    scene.roll(15.2, 0)
    scene.enter(PlayMode.GOAL_LEFT)
    report = scene.analyser.finish()
    assert describe(report.events[-1], report.names) == "goal for A, an own goal by B 4"


def test_threat_and_territory_belong_to_the_team_that_has_the_ball_at_the_other_goal():
    scene = Scene({(LEFT, 9): (11, 0), (RIGHT, 2): (0, 0)}, ball=(11.2, 0))
    scene.roll(13, 0)
    report = scene.analyser.finish()
    assert report.threat[LEFT] > 0.1 > 0.01 > report.threat[RIGHT]
    assert (report.territory(LEFT), report.territory(RIGHT)) == (1, 0)


def test_a_ball_that_is_put_somewhere_was_not_kicked():
    scene = Scene({(LEFT, 9): (-0.15, 0)})
    scene.ball = (12, 0)
    scene.frame()
    scene.roll(16, 0)
    assert scene.events() == []


def test_sway_and_the_referees_moves_are_not_distance_and_a_fall_counts_once():
    shirt = (LEFT, 5)
    scene = Scene({shirt: (0, 5)})
    for step in range(1, 51):
        scene.robots[shirt] = (0.1 * step + 8 * (step > 30), 5 + 0.015 * (-1) ** step)
        scene.frame()
    for lying in ({shirt}, {shirt}, set(), {shirt}):
        scene.lying = lying
        scene.frame()
    sums = totals(scene.analyser.finish(), *shirt)
    assert (sums.distance_m, sums.falls) == (pytest.approx(5, abs=0.2), 2)


def test_a_foul_counts_once_however_many_records_it_has():
    scene = Scene({})
    for records in (8, 10, 8, 0, 0, 0, 0, 10):
        scene.frame(*[Foul(0, FoulKind.CHARGING, RIGHT, 4)] * records)
    assert totals(scene.analyser.finish(), RIGHT).fouls == {"charging": 2}


def test_after_a_swap_of_sides_a_team_keeps_its_goals_and_its_half_of_the_heat_map():
    scene = Scene({(LEFT, 9): (-14.2, 0.5)}, ball=(-14.4, 0.5))
    scene.names = ("B", "A")
    scene.roll(-15.2, 0.5)
    scene.enter(PlayMode.GOAL_RIGHT)
    assert scene.events() == [("shot", LEFT, 9, "on target"), ("goal", LEFT, 9, "")]
    assert scene.analyser.finish().players[LEFT, 9].heat.seconds[:, :15].sum() == 0


@pytest.fixture(scope="module")
def real(shared):
    return analyse_log(shared / "captures" / "match.log.gz")


def test_the_known_events_of_a_real_match(real):
    called = (Kind.GOAL, Kind.FOUL, Kind.RESTART)
    assert [(round(time, 1), *rest[:4]) for time, *rest in real.events if rest[0] in called] == [
        (1.6, "restart", LEFT, None, "kick_off"),
        (37.4, "foul", LEFT, 10, "touching"),
        (51.2, "goal", LEFT, None, ""),
        (54.2, "restart", RIGHT, None, "kick_off"),
        (73.8, "restart", RIGHT, None, "pass_mode"),
        (76.4, "restart", LEFT, None, "kick_in"),
        (90.6, "restart", RIGHT, None, "pass_mode"),
        (94.0, "foul", LEFT, 10, "charging"),
        (96.0, "foul", LEFT, 11, "charging"),
        (96.4, "restart", RIGHT, None, "pass_mode"),
        (101.6, "restart", LEFT, None, "goal_kick"),
    ]
    assert (real.score, real.warnings) == ((1, 0), [])


@pytest.mark.parametrize(("side", "number"), [(LEFT, 10), (RIGHT, 5)])
def test_falls_and_distance_agree_with_that_robots_own_ground_truth(real, shared, side, number):
    with gzip.open(shared / "captures" / f"match-{side.value}-{number}.jsonl.gz") as capture:
        rows = [
            (float(row["received"].partition("(t ")[2].partition(")")[0]), row.get("truth"))
            for row in map(json.loads, capture)
        ]
    heads = [truth["mypos"] for time, truth in rows if truth and real.start < time <= real.end][::8]
    sums = totals(real, side, number)
    assert sums.falls == sum(before[2] >= 0.3 > after[2] for before, after in pairwise(heads))
    steps = [math.dist(before[:2], after[:2]) for before, after in pairwise(heads)]
    assert sums.distance_m == pytest.approx(sum(step for step in steps if step < 1), rel=0.12)
