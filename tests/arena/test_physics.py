"""The arena's physics against ODE, step against step. `pytest -s` prints the agreement of each scene."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from arena.physics import build
from arena.physics.active_set import MAX_SOLVES
from arena.physics.collision import find_contacts
from arena.physics.records import CONTACT, MAX_CONTACTS, TREE
from arena.physics.world import World
from soccer.nao import Joint, robot_model
from tests.arena.ode import LIBRARY, Ode, Twin


@pytest.fixture(scope="module")
def ode(needs):
    needs(LIBRARY, "libode8")
    return Ode()


def standing(world, rng, cycle):
    world.command(0, np.full(24, 1e-3 * (-1) ** cycle))


def stepping(world, rng, cycle):
    speeds = np.zeros(24)
    for hip, phase in ((Joint.LEFT_HIP_PITCH, 0), (Joint.RIGHT_HIP_PITCH, math.pi)):
        speeds[hip : hip + 3] = np.array([1, -2, 1]) * (1.5 if cycle < 15 else 2 * math.sin(cycle * 0.5 + phase))
    world.command(0, speeds)


def flailing(world, rng, cycle):
    """Falls over, and drives its joints into their stops."""
    for slot in range(np.count_nonzero(world.trees["count"][1:])):
        if cycle % 12 == 0:
            world.command(slot, rng.uniform(-6, 6, 24))
        elif cycle % 12 == 8:
            world.command(slot, rng.uniform(-1, 1, 24))


def shot_at(world, rng, cycle):
    flailing(world, rng, cycle)
    if cycle % 10 == 0:
        way = Rotation.from_euler("yz", [rng.uniform(0, 1), rng.uniform(0, 6.3)]).apply([1.0, 0, 0])
        world.place_ball(world.parts(0)["position"][rng.integers(23)] - 0.3 * way, rng.uniform(1, 6) * way)


SCENES = {
    "standing": (standing, [(0, (3, 0, 0.4))]),
    **{f"stepping type {t}": (stepping, [(t, (3, 0, 0.45))]) for t in range(5)},
    **{f"fallen type {t}": (flailing, [(t, (3, 0, 0.45))]) for t in range(5)},
    "ball": (shot_at, [(4, (3, 0, 0.4))]),
    "in the goal": (shot_at, [(1, (15.3, 0.85, 0.43))]),
    "two robots": (flailing, [(0, (3, 0, 0.4)), (4, (3.12, 0.1, 0.4))]),
    "pile-up": (shot_at, [(0, (3, 0, 0.4)), (3, (3.15, 0.1, 0.5)), (4, (3.05, 0, 1.05))]),
}


@pytest.mark.parametrize("name", SCENES)
def test_each_step_agrees_with_ode(ode, name):
    drive, robots = SCENES[name]
    world, twin, rng = World(), Twin(ode, [robot_type for robot_type, _ in robots]), np.random.default_rng(1)
    for robot_type, position in robots:
        world.place_robot(world.add_robot(robot_type), position, rng.uniform(-3, 3))
    errors, solves, between_trees = [], [], 0
    for cycle in range(200 if len(robots) == 1 else 100):
        drive(world, rng, cycle)
        world.trees["idle_steps"] = 0
        before = world.bodies.copy()
        solves.append(world.step())
        velocities, positions, angles = twin.step(before, world.contacts)
        errors.append(np.abs(world.bodies["velocity"][list(twin.bodies)] - velocities).max())
        between_trees += np.count_nonzero(world.contacts["second"] != -1)
        assert world.bodies["position"][list(twin.bodies)] == pytest.approx(positions, abs=errors[-1] * 0.02 + 1e-9)
        turned = np.abs(angles) > 1e-3  # nearer to 0 the sign is that of a rounding error
        ours = world.bodies["angle"][list(twin.hinges)]
        assert ours[turned] == pytest.approx(angles[turned], abs=errors[-1] * 0.1 + 1e-7)
    print(f"\n{name}: median {np.median(errors):.1e}, worst {max(errors):.1e}; solves {np.mean(solves):.1f}", end="")
    assert np.mean(np.array(errors) < 1e-4) >= 0.99
    assert max(solves) < MAX_SOLVES
    assert (between_trees > 10) == (drive is shot_at or len(robots) > 1)


@pytest.mark.parametrize("parts", [(16, None), (0, None), (2, None), (16, 14), (0, 6), (2, 16), (16, 2), (2, 2)])
def test_contacts_are_those_that_ode_finds(ode, parts):
    rng, compared = np.random.default_rng(2), 0
    trees, contacts = np.zeros(2, TREE), np.zeros(MAX_CONTACTS, CONTACT)
    trees["start"], trees["count"] = (1, 0), (parts[1] is not None, 1)
    for _ in range(300):
        bodies = build.robot(0)[[parts[0], parts[1] or 0]].copy()
        for body in bodies:
            turn = Rotation.from_rotvec(rng.normal(size=3) * rng.choice([0.03, 2]))
            body["rotation"], body["quaternion"] = turn.as_matrix(), np.roll(turn.as_quat(), 1)
            body["position"] = rng.normal(size=3) * 0.04 + (0, 0, 0.05 if parts[1] is None else 5)
        found = contacts[: find_contacts(bodies, trees, build.fixtures(), np.zeros((2, 16, 3)), contacts)]
        expected = ode.collide(bodies[0], None if parts[1] is None else bodies[1])
        assert len(found) == len(expected)
        if len(found):
            compared += 1
            assert found["normal"][0] == pytest.approx(expected[0, 3:6], abs=1e-6)
            assert found["depth"].max() == pytest.approx(expected[:, 6].max(), abs=1e-6)
        if 0 < len(found) < 4 or (len(found) and parts[1] is None):  # from more than four, the choice differs
            assert np.sort(found["point"], axis=0) == pytest.approx(np.sort(expected[:, :3], axis=0), abs=1e-6)
    assert compared > 50


@pytest.mark.parametrize("robot_type", range(5))
def test_a_robot_stands_at_its_height_on_its_weight(robot_type):
    world = World()
    world.place_robot(world.add_robot(robot_type), (2, 0, 0.46), 1.0)
    for cycle in range(150):
        standing(world, None, cycle)
        world.step()
    assert world.parts(0)["position"][0, 2] == pytest.approx(robot_model(robot_type).standing_height, abs=0.002)
    assert world.contacts["force"][world.contacts["first"] > 0, 2].sum() == pytest.approx(4.6071 * 9.81, rel=0.01)


def test_a_rolling_ball_slows_at_the_servers_rate_and_falls_asleep():
    world, speeds = World(), []
    world.place_ball(velocity=(3, 0, 0))
    for _ in range(600):
        world.step()
        speeds.append(world.bodies["velocity"][0, 0])
    assert math.log(speeds[100] / speeds[150]) == pytest.approx(1.0534, rel=0.02)
    assert speeds[-1] == 0


def test_a_restored_world_repeats_itself_exactly():
    world, results = World(), []
    world.place_robot(world.add_robot(4), (0.2, 0, 0.4), 0.0)
    saved = world.save()
    for _ in range(2):
        world.restore(saved)
        rng = np.random.default_rng(3)
        for cycle in range(100):
            shot_at(world, rng, cycle)
            world.step()
        results.append(world.bodies["position"].copy())
    assert np.array_equal(*results)
