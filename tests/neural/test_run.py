import math

import numpy as np
import pytest

from agents.motion.requests import Gait, Halt, RunTo, Walk
from agents.nao.motion.system import MotionSystem
from agents.nao.skills.run import Run
from basics.documents import load_document
from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from lab.league.league_file import League
from lab.learning.starts import standing
from lab.matches.match import Placement, SimulatedMatch, new_simulator
from soccer.competitions import SIMSPARK
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point, Pose
from soccer.nao import Joint
from soccer.play_modes import Side
from team.settings.config import load_config
from tests.samples import sampled
from tests.skills import attempt

RUNNERS = {kind: settings for kind, settings in load_config(None).settings_by_type.items() if settings.networks.run}
ERRAND = """from eleven.api import GoTo, Point, Tactic
class TACTIC(Tactic):
    def decide(self, situation, intent):
        return GoTo(Point(4, {}), 0)
"""


def run_alone(target, swing_foot, cycles):
    """The robot after each cycle of a run from a standstill, towards a point that stays where it is in its frame."""
    robot, run = standing(1), Run(1, RUNNERS[1].networks.run)
    angles = robot.senses.joints.copy()
    run.start(angles[0], swing_foot)
    for _ in range(cycles):
        body = robot.senses.body(0)
        run.step(target and RunTo(target), body, angles[0])
        robot.cycle(angles)
        yield robot, run, angles[0]


@pytest.mark.parametrize("robot_type", RUNNERS)
@sampled(0.9)
def test_a_player_walks_runs_to_points_all_round_and_stops_there(robot_type, seed):
    result = attempt("run", RUNNERS[robot_type], seed)
    assert result.outcome == "success"
    assert result.values.get("speed", math.inf) > 2.9
    assert result.values["self_collisions"] == 0


def test_the_run_to_the_right_mirrors_the_run_to_the_left():
    left, right = (list(run_alone(Point(5.0, side * 3.0), side, 12))[-1] for side in (1, -1))
    assert right[2][Joint.RIGHT_HIP_YAW_PITCH : Joint.LEFT_TOE] == pytest.approx(
        left[2][Joint.LEFT_HIP_YAW_PITCH : Joint.RIGHT_HIP_YAW_PITCH] * (1, -1, 1, 1, 1, -1), abs=0.02
    )
    assert right[0].torso["position"][0] == pytest.approx(left[0].torso["position"][0] * (1, -1, 1), abs=0.005)


def test_the_speedometer_follows_the_true_speed():
    estimates, places = [], []
    for robot, run, _ in run_alone(Point(20.0, 0.0), 1, 250):
        estimates.append(run.velocity.x)
        places.append(robot.torso["position"][0, :2].copy())
    true_speed = math.dist(places[-1], places[-101]) / (100 * CYCLE)
    assert np.mean(estimates[-100:]) == pytest.approx(true_speed, rel=0.3)


@pytest.mark.parametrize("target", [None, Point(0.1, 0.0), Point(math.nan, 0.0)])
def test_with_nowhere_to_go_it_soon_hands_back(target):
    assert any(run.done for _, run, _ in run_alone(target, 1, 40))


def test_a_policy_for_another_robot_type_is_refused_when_the_team_loads(tmp_path):
    (tmp_path / "team.yaml").write_text(f"networks: {{run: {{3: '{SHIPPED_CONFIG}/policies/run-type1.onnx'}}}}")
    with pytest.raises(UserError, match="trained for robot type 1, not 3"):
        load_config(tmp_path)


def test_the_league_sets_the_team_against_itself_without_the_run():
    walkers = load_config(SHIPPED_CONFIG.parent / "experiments/teams/walkers.yaml").player(11)
    assert walkers.networks.run is None
    assert walkers.motions == RUNNERS[1].motions
    assert len(load_document(SHIPPED_CONFIG.parent / "experiments/running.yaml", League).fixtures) == 20


@pytest.mark.parametrize("aside", [-0.1, 0.0, 0.05])
def test_a_player_who_runs_to_its_place_leaves_a_ball_on_the_way_alone(aside, tmp_path):
    (tmp_path / "team.yaml").write_text("tactics: {module: errand.py}")
    (tmp_path / "errand.py").write_text(ERRAND.format(2 * aside))
    scene = Placement((0.0, 0.0, BALL_RADIUS), {(Side.LEFT, 2): Pose(-4.0, 0.0, 0.0)})
    match = SimulatedMatch(new_simulator(SIMSPARK, 1, 300), {2: load_config(tmp_path).player(2)}, {}, 1, scene)
    ((slot, seat),), ran = match.seats.items(), False
    for cycle in range(400):
        match.step(hold=cycle < 50)
        ran |= seat.player.robot.running
    assert ran
    assert match.simulation.pose(slot).position[:2] == pytest.approx((4, 2 * aside), abs=1)
    assert math.hypot(*match.simulation.ball[:2]) < 0.01


@pytest.mark.parametrize("robot_type", RUNNERS)
def test_the_start_of_a_brisk_walk_is_not_taken_for_a_stumble(robot_type):
    robot, settings = standing(robot_type), RUNNERS[robot_type]
    motion = MotionSystem(robot_type, settings.motions, settings.networks)
    for cycle in range(100):
        motion.step(Halt() if cycle < 50 else Walk(2.1, 0.0, -0.7, Gait.SPRINT), robot.senses.body(0))
        robot.cycle(motion.targets[None])
        assert not motion.running
    assert robot.torso["position"][0, 0] > 0.2
