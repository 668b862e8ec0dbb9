import json
import math
import subprocess
import sys
from functools import cache, partial
from random import Random

import pytest

from arena.referee.game import MatchOptions
from basics.errors import UserError
from comms.simspark.commands import write_action
from comms.simspark.monitor_reader import MonitorReader
from lab.bench._agreement import Agreement, Glimpse
from lab.bench.nao._teamplay.handovers import hero_handovers
from lab.bench.nao._teamplay.refereeing import RestartLog
from lab.bench.nao._teamplay.shots import shots_kept_out
from lab.matches.match import Match, Placement, SimulatedMatch, new_simulator, play_match
from soccer.competitions import SIMSPARK
from soccer.geometry import Point, Pose
from soccer.play_modes import PlayMode, Side
from team.settings.config import load_config
from tests.samples import sampled

shipped_config = cache(partial(load_config, None))


def team(name, numbers):
    config = shipped_config(name=name)
    return {number: config.player(number) for number in numbers}


def everything_sent(seed, log=None):
    sent = []

    def observe(match):
        sent.extend(map(write_action, match.actions.values()))

    result = play_match(team("A", [1, 2, 7]), team("B", [2]), 2.0, seed, log, observe)
    return result, sent


def test_players_who_go_through_the_stages_together_send_what_they_would_one_by_one(monkeypatch):
    together = everything_sent(1)[1]

    def one_by_one(players, percepts, hold):
        return [player.step(percept, hold) for player, percept in zip(players, percepts, strict=True)]

    monkeypatch.setattr("lab.matches.match.step_together", one_by_one)
    assert everything_sent(1)[1] == together


def scene(left, right, seed, ball, robots):
    """A match in open play, whose players have had time to look round."""
    simulation = new_simulator(SIMSPARK, seed, half_seconds=300)
    match = SimulatedMatch(simulation, team("A", left), team("B", right), seed, Placement((*ball, 0.042), robots))
    for _ in range(30):
        match.step(hold=True)
    return match


@sampled(0.62, broken=0.35)
def test_a_shot_from_nine_metres_beats_the_goalkeeper(seed):
    robots = {(Side.LEFT, 9): Pose(4.8, Random(seed).uniform(-0.5, 0.5), 0), (Side.RIGHT, 1): Pose(13.85, 0, math.pi)}
    match = scene([9], [1], seed, (6, 0), robots)
    for _ in range(200):
        match.step()
    assert match.simulation.game_state.score_left == 1


@sampled(0.7, broken=0.5)
def test_a_player_who_is_down_when_a_goal_falls_stays_up_after_its_beam(seed):
    random = Random(seed)
    match = scene([5], [], seed, (5, 0), {(Side.LEFT, 5): Pose(-5, 0, 0)})
    (slot,) = match.seats
    match.simulation.place_robot(slot, (-5, 0, 0.3), 0, random.choice([-1.3, 1.3]), random.uniform(-0.5, 0.5))
    for _ in range(random.randrange(5, 70)):
        match.step()
    match.simulation.place_ball((15.3, 0, 0.042), (1, 0, 0))
    is_up = []
    for _ in range(150):
        match.step()
        is_up.append(match.simulation.pose(slot).position[2] > 0.25)
    assert is_up[-1]
    assert all(is_up[is_up.index(True) :])


def test_one_seed_gives_one_match_and_its_log(tmp_path):
    result, sent = everything_sent(1, tmp_path / "match.log")
    assert (result.score, result.game_seconds) == ((0, 0), 2.0)
    assert everything_sent(1)[1] == sent != everything_sent(2)[1]
    reader = MonitorReader()
    last = [reader.read(line) for line in (tmp_path / "match.log").read_bytes().splitlines()][-1]
    assert (last.team_left, last.team_right, len(last.robots)) == ("A", "B", 4)


def test_each_team_kicks_off_one_half_and_hears_all_that_it_says():
    match, modes, agreement = Match(team("A", [2, 3, 4]), team("B", [2]), 1, MatchOptions(0.5, 1.0)), [], Agreement()
    while match.simulation.game.mode is not PlayMode.GAME_OVER:
        match.step()
        modes.append(match.simulation.game.mode)
        agreement.add({seat.number: Glimpse.of(seat.player) for seat in match.team(Side.LEFT).values()}, False)
    assert modes.index(PlayMode.KICK_OFF_LEFT) < modes.index(PlayMode.KICK_OFF_RIGHT)
    assert agreement.figures()["heard_by_all_share"] == 1


def test_two_teams_of_one_name_are_refused():
    with pytest.raises(UserError, match="same name"):
        Match(team("A", [1]), team("A", [2]))


def test_agreement_counts_what_went_wrong():
    agreement, quiet = Agreement(), Glimpse(False, 2, None, ())
    agreement.add({1: Glimpse(True, 1, "a", ()), 2: quiet}, open_play=True)
    agreement.add({1: Glimpse(True, 1, None, ()), 2: Glimpse(True, 2, "b", ())}, open_play=True)
    agreement.add({1: quiet, 2: quiet._replace(accepted=("a",))}, open_play=True)
    agreement.add({1: quiet._replace(role=1), 2: quiet}, open_play=False)
    assert list(agreement.figures().values()) == [2, 0.5, pytest.approx(1 / 3), 0.75]


@pytest.mark.parametrize(("touches", "legal"), [(0, 0), (1, 1), (2, 0)])
def test_a_restart_is_legal_with_exactly_one_touch(touches, legal):
    simulation, log = Match(team("A", [2]), {}, 1, MatchOptions()).simulation, RestartLog(Side.LEFT)
    simulation.set_play_mode(PlayMode.FREE_KICK_LEFT, Point(3.0, 3.0))
    for cycle in range(800):
        if cycle in (100, 200)[:touches]:
            x, y, _ = simulation.ball
            simulation.place_robot(0, (x - 0.05, y - 0.05, 0.42), 0.0)
        elif simulation.game.touching_ball:
            simulation.place_robot(0, (0.0, 0.0, 0.4), 0.0)
        simulation.step({})
        log.watch(simulation.game)
    assert (log.awarded, log.legal) == (1, legal)


@sampled(0.95, broken=0.5)
def test_a_hero_who_is_knocked_over_or_leaves_is_replaced_within_a_second(seed):
    (fall,), (disconnection,) = hero_handovers(team("A", [2, 4, 5, 11]), 1, 1, seed)
    assert 0 < fall < 1
    assert 0 < disconnection < 1


@sampled(0.75, broken=0.4)
def test_the_goalkeeper_keeps_out_most_shots(seed):
    assert shots_kept_out(shipped_config(penalty_shootout=True), shots=1, seed=seed) == 1


def test_eleven_processes_and_one_send_the_same_bytes():
    """In a process of its own, since it forks and takes over the signals."""
    script = (
        "import json; from lab.bench.nao._teamplay.sockets import over_sockets;"
        "from team.settings.config import load_config; from team.processes.warming import warm_team;"
        "config = load_config(None); warm_team(config);"
        "print(json.dumps(over_sockets(config, None, 0, 1)))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    figures = json.loads(done.stdout.splitlines()[-1])
    assert figures["sockets_messages_said"] > 30
    assert figures["same_bytes_share"] == figures["sockets_heard_by_all_share"] == 1


@pytest.mark.parametrize("number", [2, 7, 11])
@sampled(0.95)
def test_a_taker_who_runs_up_does_not_touch_the_ball_before_the_kick(number, seed):
    match, spot = Match(team("A", [number]), {}, seed, MatchOptions()), Point(3.0, 3.0)
    distance = Random(seed).uniform(3.5, 5.0)
    simulation, player = match.simulation, match.seats[0].player
    for _ in range(70):
        match.step()
    simulation.place_robot(0, (spot.x - distance, spot.y, 0.39), 0.0)
    simulation.set_play_mode(PlayMode.FREE_KICK_LEFT, spot)
    while not player.robot.motion.kicking:
        match.step()
        assert simulation.game.mode is PlayMode.FREE_KICK_LEFT
