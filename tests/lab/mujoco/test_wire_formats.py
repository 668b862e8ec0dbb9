"""Our readers, writers and the simulator's senses, held against the code of the `rcsssmj` package."""

import base64
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rcsssmj.games.soccer.server.soccer_action_parser import SoccerActionParser
from rcsssmj.games.soccer.server.soccer_command_parser import SoccerCommandParser
from rcsssmj.server.perception_encoder import DefaultPerceptionEncoder

from basics.errors import UserError
from comms.action import Action
from comms.framing import ProtocolError
from comms.monitor.snapshot import FoulKind
from comms.mujoco import trainer
from comms.mujoco.commands import write_action
from comms.mujoco.monitor_reader import MonitorReader
from comms.mujoco.percept_reader import read_percept
from lab.matches.mujoco.simulator import MujocoSimulator
from soccer.competitions import MUJOCO
from soccer.geometry import Point, Pose
from soccer.play_modes import PlayMode, Side

TWISTED = np.column_stack([np.linspace(0.3, -0.1, 23), np.full(23, 60.0), np.full(23, 1.5)])


def three_robots():
    simulator = MujocoSimulator()
    for team, number in (("Blau", 1), ("Rød", 7), ("Blau", 2)):
        simulator.join(team, number)
    for slot, pose in enumerate((Pose(-3, 0.5, 0.2), Pose(2, -1, 3), Pose(-1, -2, 1))):
        simulator.stand_robot(slot, pose)
    return simulator


def server_texts(world):
    world.generate_perceptions(gen_vision=True)
    return [DefaultPerceptionEncoder().encode(agent.perceptions) for agent in world.sim_agents]


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    """The simulator after half a second, its last percepts, and its log."""
    simulator, log = three_robots(), tmp_path_factory.mktemp("mujoco") / "match.log"
    with simulator.log(log) as record:
        for _ in range(24):
            percepts = simulator.step(dict.fromkeys(range(3), Action(TWISTED)))
            record()
    return simulator, percepts, log.read_bytes().splitlines()


def test_the_simulator_senses_what_the_server_would_send(played):
    simulator, percepts, _ = played
    for slot, text in zip((0, 2, 1), server_texts(simulator._world), strict=True):
        ours, theirs = percepts[slot], read_percept(text)
        assert (ours.game, ours.teams) == (theirs.game, theirs.teams)
        assert np.concatenate(ours[3:9]) == pytest.approx(np.concatenate(theirs[3:9]), abs=1e-9)
        assert ours.vision.ball == pytest.approx(theirs.vision.ball)
        seen, sent = sorted(ours.vision.players), sorted(theirs.vision.players)
        assert [player[:3] for player in seen] == [player[:3] for player in sent] != []
        assert np.array([player.place for player in seen]) == pytest.approx(np.array([player.place for player in sent]))


def test_a_percept_is_in_radians_and_names_the_sides(played):
    percept = read_percept(server_texts(played[0]._world)[0])
    assert percept.joints[:2] == pytest.approx(TWISTED[:2, 0], abs=0.02)
    assert [percept.side_of(name) for name in ("Blau", "Rød", "Grün")] == [Side.LEFT, Side.RIGHT, None]


def test_a_time_that_was_cut_short_is_put_back_on_its_cycle(played):
    _, rest = server_texts(played[0]._world)[0].split(b"))", 1)
    times = [read_percept(b"(time (now %s))" % now + rest).time for now in (b"112.62", b"112.63", b"112.64")]
    assert times == pytest.approx([112.62, 112.64, 112.64])


def test_messages_are_heard_as_base_64(played):
    text = server_texts(played[0]._world)[0]
    heard = read_percept(text.replace(b"(See", b"(MIC hear (-90 AAEC)(45 /+8=))(See")).heard
    assert [(each.direction, each.text) for each in heard] == [(-math.pi / 2, "AAEC"), (math.pi / 4, "/+8=")]
    assert read_percept(text.replace(b"(See", b"(MIC hear )(See")).heard == ()


def test_a_frame_from_simspark_is_no_percept():
    with pytest.raises(ProtocolError, match=r"not a T1's percept .* \(GS \.\.\.\)"):
        read_percept(b"(time (now 1.00))(GS (sl 0) (sr 0) (t 0.00) (pm BeforeKickOff))")


damage = st.tuples(
    st.floats(0, 1), st.integers(0, 9), st.sampled_from([b"", b"(", b")", b" ", b"nan", b"e999", b"\xff"])
)


def damaged(text, where, length, insert):
    at = int(where * len(text))
    return text[:at] + insert + text[at + length :]


@given(damage)
def test_a_damaged_percept_is_refused_or_finite(played, damage):
    try:
        percept = read_percept(damaged(server_texts(played[0]._world)[0], *damage))
    except ProtocolError:
        return
    assert np.isfinite([percept.time, *np.concatenate(percept[3:9])]).all()
    assert np.isfinite([player.place for player in percept.vision.players] if percept.vision else []).all()


def test_the_servers_parser_reads_our_action():
    motors = TWISTED.copy()
    motors[1:-1] = math.nan
    text = write_action(Action(motors, base64.b64encode(b"0123456789").decode(), Pose(-4, 2, 0.5)), Side.RIGHT)
    first, last, beam, say = SoccerActionParser().parse_action(text, "")
    assert (first.actuator_name, last.actuator_name) == ("he1", "rle6")
    assert (first.q, first.dq, first.kp, first.kd, first.tau) == pytest.approx((0.3, 0, 60, 1.5, 0), abs=1e-3)
    assert beam.target_pose == pytest.approx((-4, -2, 0.5), abs=1e-3)
    assert (say.actuator_name, say.volume, say.message) == ("say", 1.0, b"0123456789")
    assert write_action(Action(), Side.LEFT) == b"(syn)"


def test_a_beam_is_in_the_teams_frame_and_takes_effect_a_cycle_late():
    simulator = three_robots()
    places = [simulator.step(actions)[1].position[:2] for actions in ({1: Action(beam=Pose(-9, 4, 0))}, {})]
    assert np.array(places) == pytest.approx(np.array([(2, -1), (9, -4)]), abs=0.01)


def test_the_server_obeys_our_trainer_commands():
    simulator = three_robots()
    text = (
        trainer.kick_off(Side.RIGHT) + trainer.place_ball((1, 2, 3)) + trainer.place_robot(Side.RIGHT, 7, (9, 8, 1), 2)
    )
    for command in SoccerCommandParser().parse(text):
        command.perform(simulator._world)
    percept, snapshot = simulator.step({})[1], simulator.snapshot()
    assert percept.game.mode is PlayMode.KICK_OFF_RIGHT
    assert (*snapshot.ball, *percept.position) == pytest.approx((1, 2, 3, 9, 8, 1), abs=0.01)
    assert snapshot.robot(Side.RIGHT, 7).torso.heading == pytest.approx(2, abs=0.01)


def test_the_monitor_stream_shows_every_part_where_the_physics_has_it(played):
    simulator, _, lines = played
    reader, truth = MonitorReader(), simulator.snapshot()
    read = [reader.read(line) for line in lines][-1]
    assert read[:4] == truth[:4]
    assert read.ball == pytest.approx(truth.ball, abs=0.006)
    assert len(read.robots) == 3
    for robot in read.robots:
        true = truth.robot(robot.side, robot.number)
        parts, true_parts = ([each.torso, each.head, *each.parts()] for each in (robot, true))
        assert np.array(parts) == pytest.approx(np.array(true_parts), abs=0.025)


def test_a_foul_is_read_from_the_stream(played):
    snapshot = MonitorReader().read(played[2][0].replace(b"(team_left", b"(foul 10 2 7)(team_left"))
    assert snapshot.fouls == ((1, FoulKind.HANDS, Side.RIGHT, 7),)


@given(st.integers(0, 1), damage)
def test_a_damaged_frame_costs_no_more_than_the_frames_up_to_the_next_full_one(played, line, damage):
    lines, reader = played[2], MonitorReader()
    try:
        for text in (*lines[:line], damaged(lines[line], *damage)):
            [robot.parts() for robot in reader.read(text).robots]
    except ProtocolError:
        pass
    assert len(reader.read(lines[0]).robots) == 3


def test_the_simulator_refuses_whom_the_server_would():
    simulator = three_robots()
    for team, number in (("Blau", 2), ("Third", 1)):
        with pytest.raises(UserError, match=f"Number {number} of {team} cannot join"):
            simulator.join(team, number)
    simulator.leave(2)
    assert simulator.join("Blau", 2) == 3
    assert list(simulator.step({})) == [0, 1, 3]


def test_the_competition_has_the_referees_numbers():
    simulator, rules = three_robots(), MUJOCO.rules
    simulator.set_play_mode(PlayMode.CORNER_KICK_LEFT, Point(20, 5))
    assert simulator.ball[:2] == rules.corner_spot
    simulator.set_play_mode(PlayMode.GOAL_KICK_RIGHT)
    assert simulator.ball[:2] == rules.goal_kick_spot
    for margin, removed in ((0.1, False), (-0.1, True)):
        simulator.set_play_mode(PlayMode.FREE_KICK_LEFT, Point(10, 0))
        simulator.stand_robot(1, Pose(10 + rules.restart_distance + margin, 0, 0))
        simulator.step({})
        assert (abs(simulator.step({})[1].position[1]) > MUJOCO.field.half_width) == removed
