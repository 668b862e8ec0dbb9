"""The arena's percepts against the real server's, for the same commands."""

import gzip
import json
import math
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from arena.simulation import Simulation
from comms.simspark.command_reader import read_commands
from comms.simspark.percept_reader import read_percept, read_truth
from comms.simspark.percept_writer import write_percept
from soccer.field import LANDMARKS

EXCERPT = Path(__file__).parents[1] / "data" / "match-excerpt.jsonl.gz"
TOLERANCE = np.array([0.12, math.radians(1.5), math.radians(1.5)])  # noise, and the camera's fixed error up close


def replay(capture, cycles):
    """Pairs of the real percept and the arena's, which has gone through its text."""
    simulation, slot = Simulation(), None
    with gzip.open(capture) as file:
        for line in map(json.loads, islice(file, cycles)):
            commands = read_commands(line["sent"].encode())
            slot = simulation.add_robot(commands.scene) if slot is None else slot
            percept = simulation.advance()[slot]
            if commands.init:
                simulation.enrol(slot, *reversed(commands.init))
            simulation.act(slot, commands.action)
            text = write_percept(percept, simulation.roster.robots[slot].robot_type)
            yield read_percept(line["received"].encode()), read_percept(text)


def check_feeling(pairs):
    """From the first landing on. The real accelerometer has float32 noise sideways."""
    assert not np.isnan(pairs[5][0].feet[:2]).any()
    for real, ours in pairs[4:]:
        np.testing.assert_allclose(np.degrees(ours.joints), np.degrees(real.joints), atol=0.05)
        np.testing.assert_allclose(np.degrees(ours.gyro), np.degrees(real.gyro), atol=0.1)
        np.testing.assert_allclose(ours.acceleration[::2], real.acceleration[::2], atol=0.1)
        np.testing.assert_allclose(ours.feet, real.feet, atol=0.05)


def test_a_first_landing_feels_as_on_the_real_server():
    check_feeling(list(replay(EXCERPT, 6)))


@pytest.mark.parametrize("name", ["walk-type0", "tour-type1", "kicks-type4"])
def test_landing_and_crouching_feel_as_on_the_real_server(shared, name):
    check_feeling(list(replay(shared / "captures" / f"{name}.jsonl.gz", 15)))


@pytest.mark.parametrize("cycle", [0, 3])
def test_the_first_views_are_the_real_servers(shared, cycle):
    real, ours = (each.vision for each in list(replay(shared / "captures" / "kicks-type4.jsonl.gz", 4))[cycle])
    assert ours.players == real.players
    for name in ("landmarks", "ball"):
        np.testing.assert_allclose(getattr(ours, name) / TOLERANCE, getattr(real, name) / TOLERANCE, atol=1)
    np.testing.assert_allclose(ours.player_parts, real.player_parts, atol=0.1)
    assert len(ours.lines) == len(real.lines)
    for line in real.lines:
        gaps = [abs((ours.lines - ends) / TOLERANCE).max(axis=(1, 2)).min() for ends in (line, line[::-1])]
        assert min(gaps) < 2


def standing(seconds):
    """A right-hand robot at (5, 0), facing its opponents' goal and a player."""
    simulation = Simulation()
    other, slot = simulation.join("A", 3, 0), simulation.join("B", 1, 0)
    simulation.place_robot(slot, (5, 0, 0.385), math.pi)
    simulation.place_robot(other, (-1, 0, 0.385), 0)
    return simulation, slot, [simulation.step({})[slot] for _ in range(50 * seconds)]


def test_vision_comes_every_third_cycle_with_the_servers_noise():
    _, _, percepts = standing(60)
    assert [percept.vision is not None for percept in percepts[:7]] == [True, False, False] * 2 + [True]
    flag = np.array([percept.vision.landmarks[0] for percept in percepts[51::3]])
    distance = math.dist(LANDMARKS[0], (5, 0, 0.54))
    assert flag.mean(axis=0) == pytest.approx((distance, -math.atan2(10, 20), -math.asin(0.54 / distance)), abs=0.008)
    assert flag.std(axis=0) == pytest.approx((0.000965 * distance, *np.radians([0.1480, 0.1225])), rel=0.08)


def test_a_robot_sees_others_and_its_own_hands_but_nothing_behind_it():
    simulation, slot, percepts = standing(1)
    vision = percepts[48].vision
    assert vision.players == (("A", 3), ("B", 1))
    assert vision.player_parts[0, 0, 0] == pytest.approx(6, abs=0.04)
    assert np.isnan(vision.player_parts[1, :, 0]).tolist() == [True, False, False, True, True]
    assert np.isnan(vision.landmarks[:, 0]).tolist() == [False, False, True, True] * 2
    truth = read_truth(write_percept(percepts[48], 0, simulation.truth(slot)))
    assert (*truth.head, truth.heading, *truth.ball) == pytest.approx((-5, 0, 0.54, 0, 0, 0, 0.04), abs=0.011)
