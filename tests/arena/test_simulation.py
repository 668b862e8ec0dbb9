import gzip
import math
import pickle
from itertools import combinations

import numpy as np
import pytest

from arena.monitor import MonitorStream, monitor_log
from arena.roster import Refused
from arena.simulation import Simulation
from basics.errors import UserError
from comms.action import Action
from comms.monitor.snapshot import FoulKind
from comms.simspark.monitor_reader import MonitorReader
from soccer.geometry import Pose
from soccer.nao import JOINT_COUNT, Joint
from soccer.play_modes import PlayMode, Side


def speeds(**by_joint):
    values = np.full(JOINT_COUNT, np.nan)
    for name, speed in by_joint.items():
        values[Joint[name.upper()]] = speed
    return Action(values)


def run(simulation, cycles, actions=None):
    return [simulation.step(actions or {}) for _ in range(cycles)]


def field_with(*robots, seed=0):
    simulation = Simulation(seed)
    slots = [simulation.join(team, number, number % 5) for team, number in robots]
    run(simulation, 20)
    return simulation, *slots


def test_robots_park_in_their_halves_and_learn_their_side_once():
    simulation = Simulation()
    slots = [simulation.join(*entry) for entry in (("A", 0, 0), ("B", 5, 1), ("A", 0, 4))]
    first, second = run(simulation, 2)
    assert [first[slot].identity for slot in slots] == [(1, Side.LEFT), (5, Side.RIGHT), (2, Side.LEFT)]
    assert all(percept.identity is None for percept in second.values())
    places = [(*simulation.pose(slot).position[:2], simulation.pose(slot).forward[0]) for slot in slots]
    np.testing.assert_allclose(places, [(-14.2, 9.2, 1), (14.2, 9.2, -1), (-14.2, 8.0, 1)], atol=0.02)


@pytest.mark.parametrize(
    ("entry", "reason"),
    [
        (("C", 1, 0), "third team"),
        (("A", 3, 1), "cannot have number 3"),
        (("A", 12, 1), "cannot have number 12"),
        (("A", 8, 0), "at most 7"),
        (("A\x1b[2J", 8, 1), "team name"),
        (("", 8, 1), "team name"),
    ],
)
def test_a_refused_robot_is_told_why_and_leaves_no_trace(entry, reason):
    simulation = Simulation()
    for team, number in [*(("A", number) for number in range(1, 8)), ("B", 1)]:
        simulation.join(team, number, 0)
    with pytest.raises(Refused, match=reason) as refusal:
        simulation.join(*entry)
    assert str(refusal.value).isprintable()
    assert len(simulation.step({})) == 8


def test_robots_that_arrive_together_appear_apart():
    simulation = Simulation()
    places = [simulation.pose(simulation.add_robot(0)).position for _ in range(32)]
    assert places[0] == (0, -1, 1.5)
    assert min(math.dist(a, b) for a, b in combinations(places, 2)) > 0.5
    with pytest.raises(Refused, match="at most 32"):
        simulation.add_robot(0)


def test_leaving_frees_the_number_but_not_the_name():
    simulation, slot = field_with(("A", 4))
    simulation.leave(slot)
    assert simulation.side(simulation.join("B", 4, 0)) is Side.RIGHT
    assert simulation.side(simulation.join("A", 4, 0)) is Side.LEFT


def test_a_reply_first_shows_two_percepts_later():
    simulation, slot = field_with(("A", 1))
    percepts = [simulation.step({slot: speeds(neck_yaw=1.0)}), *run(simulation, 2)]
    angles = [math.degrees(each[slot].joints[Joint.NECK_YAW]) for each in percepts]
    assert angles == pytest.approx([0, 1.146, 2.292], abs=0.011)


def test_a_beam_is_noisy_mirrored_clamped_and_only_for_pauses():
    simulation, _, slot = field_with(("A", 1), ("B", 1))
    poses = []
    for _ in range(60):
        run(simulation, 1, {slot: Action(beam=Pose(-5, 30, math.pi / 2))})
        run(simulation, 1)
        poses.append((*simulation.pose(slot).position[:2], math.degrees(simulation.pose(slot).heading)))
    np.testing.assert_allclose(np.min(poses, axis=0), (4.95, -10, -100), rtol=0.015)
    np.testing.assert_allclose(np.max(poses, axis=0), (5.05, -10, -80), rtol=0.015)
    simulation.kick_off()
    run(simulation, 3, {slot: Action(beam=Pose(-9, 0, 0))})
    assert simulation.pose(slot).position[1] < -9


def test_one_message_per_team_gets_through_every_other_cycle():
    simulation, first, second, listener, opponent = field_with(("A", 1), ("A", 2), ("A", 3), ("B", 1))
    says = {first: Action(say="one"), second: Action(say="two"), opponent: Action(say="them")}
    percepts = run(simulation, 5, says)
    assert [[heard.text for heard in each[listener].heard] for each in percepts] == [[], ["one", "them"]] * 2 + [[]]
    assert [(heard.team, heard.text) for heard in percepts[1][second].heard] == [
        ("A", "two"),
        ("A", "one"),
        ("B", "them"),
    ]
    own, mate, _ = percepts[1][second].heard
    assert (own.direction, mate.direction) == (None, pytest.approx(math.pi / 2, abs=0.01))
    assert percepts[1][opponent].heard[1].direction == pytest.approx(0, abs=0.01)  # in its own team's frame


@pytest.mark.parametrize(("text", "heard"), [("x" * 20, True), ("x" * 21, False), ("a b", False), ("é", False)])
def test_what_can_be_said(text, heard):
    simulation, speaker, listener = field_with(("A", 1), ("A", 2))
    assert bool(run(simulation, 2, {speaker: Action(say=text)})[1][listener].heard) is heard


def test_a_real_touch_starts_play_and_decides_the_restart():
    simulation, _, slot = field_with(("A", 1), ("B", 1))
    simulation.kick_off(Side.RIGHT)
    simulation.place_robot(slot, (0.5, 0, 0.39), math.pi)
    simulation.place_ball((0, 0.055, 0.042), (2, 0, 0))
    run(simulation, 30)
    assert simulation.game_state.mode is PlayMode.PLAY_ON
    simulation.place_ball((3, 9.9, 0.042), (0, 2, 0))
    run(simulation, 70)
    assert simulation.game_state.mode is PlayMode.KICK_IN_LEFT
    assert simulation.ball == pytest.approx((3, 9.958, 0.042))


def test_a_pile_up_is_a_touching_foul():
    simulation, *slots = field_with(("A", 2), ("A", 3), ("B", 2))
    simulation.set_play_mode(PlayMode.PLAY_ON)
    for index, slot in enumerate(slots):
        simulation.place_robot(slot, (5, 0.25 * index, 0.42), 0.0)
    run(simulation, 2)
    assert [foul.kind for foul in simulation.game.fouls] == [FoulKind.TOUCHING]


# Degrees. The real server finds the left hand in the left thigh on the way to this pose, and nothing on a shorter way.
HAND_IN_THIGH = np.concatenate(
    ([-55, -15], [-69, 22, 36, -68], [-69, -67, -10, 19], [-45, 38, 75, -34, 64, 17], [-40, 2, 21, -60, 61, 10, 29, 45])
)


@pytest.mark.parametrize(("share", "frozen"), [(1.0, [2, 3, 4, 5, 10, 11, 12, 13, 14, 15, 22]), (0.85, [])])
def test_limbs_that_pass_through_each_other_are_frozen(share, frozen):
    simulation, slot = field_with(("A", 4))
    simulation.set_play_mode(PlayMode.PLAY_ON)
    simulation.place_robot(slot, (5, 0, 200))
    run(simulation, 40, {slot: Action(share * np.radians(HAND_IN_THIGH) / 0.8)})
    assert [foul.kind for foul in simulation.game.fouls] == [FoulKind.SELF_COLLISION] * bool(frozen)
    back = {slot: Action(-0.1 * np.sign(HAND_IN_THIGH))}
    joints = [percepts[slot].joints for percepts in run(simulation, 70, back)]
    assert np.flatnonzero(abs(joints[40] - joints[5]) < 0.01).tolist() == frozen
    assert abs(joints[69] - joints[55]).min() > 0.01


def flail(simulation, cycles=40):
    random = np.random.default_rng(5)
    percepts = []
    for _ in range(cycles):
        actions = {slot: Action(random.normal(0, 3, 24), "hi", Pose(-1, 0, 0)) for slot in simulation.roster.robots}
        percepts.append(simulation.step(actions))
    return repr(percepts)


def test_a_seed_fixes_the_match():
    one, again, other = (flail(field_with(("A", 1), ("A", 2), seed=seed)[0]) for seed in (1, 1, 2))
    assert one == again != other


def test_a_checkpoint_restores_everything_even_in_another_process():
    simulation, slot, _ = field_with(("A", 1), ("B", 2))
    flail(simulation, 7)
    checkpoint = simulation.save()
    expected = flail(simulation)
    simulation.leave(slot)
    simulation.set_score(3, 0)
    for each in (simulation, Simulation(9)):
        each.restore(pickle.loads(pickle.dumps(checkpoint)))
        assert flail(each) == expected
    simulation.restore(checkpoint, seed=4)
    reseeded = flail(simulation)
    simulation.restore(checkpoint, seed=4)
    assert flail(simulation) == reseeded != expected


def test_a_monitor_sees_what_the_simulation_has():
    simulation, _, slot = field_with(("A", 1), ("B", 4))
    stream, reader = MonitorStream(simulation), MonitorReader()
    reader.read(stream.frame())
    flail(simulation, 10)
    simulation.set_score(2, 1)
    simulation.game.record_foul(simulation.roster.players[slot], FoulKind.CHARGING)
    delta = stream.frame()
    assert b"(RDS" in delta
    snapshot = reader.read(delta)
    assert (snapshot.game, snapshot.team_left, snapshot.team_right) == (simulation.game_state, "A", "B")
    assert snapshot.fouls == ((1, FoulKind.CHARGING, Side.RIGHT, 4),)
    assert not reader.read(stream.frame()).fouls
    expected = [simulation.pose(slot, part) for part in range(25)]
    np.testing.assert_allclose(snapshot.robot(Side.RIGHT, 4).parts(), expected, atol=6e-5)


def test_a_monitor_sees_the_scoring_ban_count_down():
    simulation, slot = field_with(("A", 1))
    simulation.set_play_mode(PlayMode.PLAY_ON)
    simulation.place_robot(slot, (-0.4, 0, 0.39))
    run(simulation, 10, {slot: Action(request_pass=True)})
    assert simulation.game_state.mode is PlayMode.PASS_LEFT
    run(simulation, 250)
    bans = MonitorReader().read(MonitorStream(simulation).frame()).scoring_bans
    assert bans == {Side.LEFT: pytest.approx(8.9, abs=0.1)}


@pytest.mark.parametrize(("name", "opener"), [("match.log", open), ("deep/match.log.gz", gzip.open)])
def test_the_log_has_five_lines_a_second_and_a_full_frame_every_three(tmp_path, name, opener):
    simulation, _ = field_with(("A", 1))
    simulation.kick_off()
    with monitor_log(simulation, tmp_path / name) as record:
        for _ in range(200):
            simulation.step({})
            record()
    with opener(tmp_path / name, "rb") as file:
        lines, reader = file.readlines(), MonitorReader()
    assert [reader.read(line).game.time for line in lines] == pytest.approx([0.02, *(n / 5 for n in range(1, 21))])
    assert [index for index, line in enumerate(lines) if b"(RSG" in line] == [0, 15]


def test_a_log_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(UserError, match="Cannot write the log"), monitor_log(Simulation(), tmp_path):
        pass
