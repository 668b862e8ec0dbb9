"""Our facts about the T1, and our two models of it, against the model that the server ships."""

import mujoco
import numpy as np
import pytest

from agents.t1.motion.keyframes import NAMES
from agents.t1.motion.posture import STANCE
from agents.t1.skills.feet import toe_of
from agents.t1.world.aiming import launch_direction, standard_length
from basics.compiled import kernel
from lab.learning.t1.get_up_ends import get_up_ends
from lab.learning.t1.kicks import launches_of
from lab.learning.t1.model import legs_model, whole_model
from lab.learning.t1.robots import T1Robots, ball_travel
from soccer.geometry import Point
from soccer.t1 import LOWER, UPPER, WAIST

WHOLE = whole_model(ball=False)


def posed(model, angles):
    data = mujoco.MjData(model)
    data.qpos[7 : 7 + len(angles)] = angles
    mujoco.mj_forward(model, data)
    return data


def test_the_joint_limits_are_the_models():
    np.testing.assert_allclose(np.column_stack([LOWER, UPPER]), WHOLE.jnt_range[1:])


def test_mirrored_angles_give_the_mirrored_body():
    for angles in np.random.default_rng(1).uniform(LOWER, UPPER, (20, len(LOWER))):
        places, mirrored = (posed(WHOLE, each).xpos[2:] for each in (angles, NAMES.mirror(angles)))
        np.testing.assert_allclose(mirrored[NAMES.twins] * (1, -1, 1), places, atol=1e-3)


def test_the_legs_model_has_the_mass_and_inertia_of_the_whole_robot():
    legs = legs_model(ball=False)
    whole, stripped = posed(WHOLE, STANCE), posed(legs, STANCE[WAIST:])
    assert legs.body_mass.sum() == pytest.approx(31.6, abs=0.05)
    np.testing.assert_allclose(stripped.subtree_com[1], whole.subtree_com[1], atol=1e-6)
    np.testing.assert_allclose(stripped.crb[1], whole.crb[1], atol=1e-4)


@kernel
def toe_and_axis(bodies, side):
    return toe_of(bodies[0], side, 0.0)


@pytest.mark.parametrize(("side", "foot"), [(1.0, "left_foot"), (-1.0, "right_foot")])
def test_a_player_knows_where_its_toes_are(side, foot):
    robots = T1Robots(WHOLE, 1)
    for angles in np.random.default_rng(1).uniform(LOWER, UPPER, (10, len(LOWER))):
        robots.put(0, angles, lean=0.3)
        robots.data.qpos[:] = robots.places[0]
        mujoco.mj_kinematics(WHOLE, robots.data)
        shape = robots.data.geom(foot)
        along = shape.xmat.reshape(3, 3)[:, 0]
        toe, axis = toe_and_axis(robots.bodies, side)
        front = shape.xpos + WHOLE.geom(foot).size[0] * along
        np.testing.assert_allclose(toe, front - (*robots.position[0, :2], 0.0), atol=0.004)
        np.testing.assert_allclose(axis, along, atol=0.004)


@pytest.mark.parametrize("model", [legs_model, whole_model])
def test_a_rival_pushes_the_robot_and_leaves_the_ball(model):
    robots, both = T1Robots(model(ball=True, rival=True), 2), np.arange(2)
    robots.stand(both)
    robots.place_ball(both, np.array([[0.06, 0.45]] * 2))
    for y in np.linspace(0.6, 0.15, 20):
        robots.rivals[1, :2] = 0.06, y
        robots.cycle(np.tile(STANCE, (2, 1)))
    assert robots.position[1, 1] < robots.position[0, 1] - 0.01
    np.testing.assert_allclose(robots.ball_position[1, :2], (0.06, 0.45), atol=0.001)


def test_a_target_first_shows_in_the_second_percept_after_it():
    robots, knee = T1Robots(WHOLE, 2), 14
    targets = np.tile(STANCE, (2, 1))
    targets[1, knee] += 0.5
    robots.put(0, STANCE)
    robots.put(1, STANCE)
    differences = []
    for _ in range(2):
        robots.cycle(targets)
        differences.append(np.diff(robots.bodies["angles"][:, knee])[0])
    assert differences[0] == 0
    assert differences[1] > 0.005


@pytest.mark.parametrize(("speed", "topspin"), [(3, 0), (6, -3), (6, 0), (9, -2)])
@pytest.mark.parametrize("direction", [0.0, 0.3, np.pi / 4])
def test_the_length_of_a_kick_is_foreseen(speed, topspin, direction):
    model = whole_model(ball=True)
    data, (x, y) = mujoco.MjData(model), (np.cos(direction), np.sin(direction))
    data.qpos[:2] = -5, 0
    data.qvel[-6:] = speed * x, speed * y, 0, -topspin * y / 0.11, topspin * x / 0.11, 0
    foreseen = ball_travel(data.qpos[-7:], data.qvel[-6:])
    mujoco.mj_step(model, data, 1600)
    assert np.linalg.norm(foreseen - data.qpos[-7:-5]) < 0.06 * np.linalg.norm(data.qpos[-7:-5])


@pytest.mark.parametrize("direction", [0.0, 0.2, 0.5, np.pi / 4, -2.0])
def test_a_kick_that_is_aimed_by_its_standard_length_stops_at_its_target(direction):
    """The task's judge and the player's aim must agree with each other, and with MuJoCo."""
    target = 10.0 * np.array([np.cos(direction), np.sin(direction)])
    launch = launch_direction(Point(0.0, 0.0), direction, 10.0)
    speeds = np.zeros((200, 6))
    speeds[:, :2] = np.linspace(3, 8, 200)[:, None] * (np.cos(launch), np.sin(launch))
    judged = launches_of(np.tile((0.0, 0.0, 0.11, 1.0, 0.0, 0.0, 0.0), (200, 1)), speeds)
    model = whole_model(ball=True)
    data = mujoco.MjData(model)
    data.qpos[:2] = -5, 5
    data.qvel[-6:] = speeds[np.argmin(np.abs(judged.lengths - standard_length(direction, 10.0)))]
    mujoco.mj_step(model, data, 1600)
    assert np.linalg.norm(data.qpos[-7:-5] - target) < 0.7


def test_the_legs_model_takes_over_the_state_in_which_a_get_up_ends():
    places, speeds = get_up_ends()
    assert len(places) > 150
    robots = T1Robots(legs_model(ball=False), 2)
    for robot, row in enumerate((0, -1)):  # after the get-up from the front, and after that from the back
        robots.put_in_motion(robot, places[row], speeds[row])
    assert not robots.failed.any() and robots.position[:, 2].max() < 0.48
    assert robots.senses.gyro[1, 1] > 5
    np.testing.assert_allclose(robots.senses.joints[:, WAIST:], places[[0, -1], 7 + WAIST :])
