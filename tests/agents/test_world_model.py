import itertools
import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from agents.beliefs import Hearsay
from agents.intents import Stand
from agents.nao.body.model import BodyModel
from agents.nao.world.ball_physics import crossing, position_after
from agents.nao.world.gaze import Gaze
from agents.nao.world.model import WorldModel
from agents.nao.world.settings import LocalizationSettings, OdometryScales
from agents.player import Player
from arena.referee.game import MatchOptions
from comms.action import Action
from comms.percept import GameState
from comms.simspark.percept import Vision
from lab.matches.match import Match
from lab.replay import accuracy
from lab.replay.estimates import replay
from lab.replay.tour import tour
from lab.rig.arena import ArenaRig
from lab.rig.base import NUMBER, START, TEAM_NAME
from soccer.field import BALL_RADIUS, CYCLE
from soccer.geometry import Point, Pose, wrap
from soccer.nao import JOINT_COUNT
from soccer.play_modes import Phase, PlayMode, Side
from team.settings.config import load_config
from tests.agents.excerpts import KICK_AND_FALL, MATCH, load
from tests.samples import sampled

DEFAULTS = LocalizationSettings()
NOTHING = Vision(np.full((8, 3), np.nan), np.full(3, np.nan), np.empty((0, 2, 3)), (), np.empty((0, 5, 3)))


def views(capture, change=None, localization=DEFAULTS):
    """`change(index, percept)` gives the percept to use, or None to skip it."""
    frames = [f._replace(percept=change(i, f.percept)) if change else f for i, f in enumerate(capture.frames)]
    return accuracy.views(replay(capture._replace(frames=frames), localization))


def without(percept, **parts):
    return percept._replace(vision=percept.vision._replace(**parts)) if percept.vision else percept


def mean_error(run):
    return np.mean([view.error for view in run])


class Watcher:
    """A robot that stands on the arena at `START`."""

    def __init__(self, localization=DEFAULTS):
        self.rig, self.body = ArenaRig(0), BodyModel(0)
        self.world = WorldModel(NUMBER, Side.LEFT, TEAM_NAME, localization, 1)
        self.run(0.5)

    def run(self, seconds, change=lambda percept: percept, hearsay=(), odometry=None):
        for _ in range(round(seconds / CYCLE)):
            percept = change(self.rig.step(Action(np.zeros(JOINT_COUNT))))
            beliefs = self.world.update(percept, self.body.update(percept), odometry, hearsay)
        return beliefs


def blind(percept):
    return percept._replace(vision=percept.vision and NOTHING)


@cache
def shipped_player(number):
    return load_config(None).player(number)


@cache
def own_tour(seed):
    return tour(ArenaRig(shipped_player(9).robot_type), shipped_player(9), 1, seed)


def test_real_captures_meet_the_figures(shared):
    for name in ("walk-type0", "kicks-ut-type0", "match-left-10"):
        run = views(load(shared / "captures" / f"{name}.jsonl.gz"))
        errors = [view.error for view in accuracy.walking(run)]
        assert np.mean(errors) < 0.0065 and np.percentile(errors, 95) < 0.014
        assert max(accuracy.recovery_seconds(run)) == 0


@pytest.mark.parametrize("path", [KICK_AND_FALL, MATCH])
def test_real_excerpts_are_followed_to_the_centimetre(path):
    run = views(load(path))[3:]
    assert mean_error(run) < 0.01
    assert max(view.error for view in run) < 0.05
    assert math.degrees(np.mean([view.heading_error for view in run if view.head_height > 0.4])) < 0.3


def test_a_real_kick_is_predicted():
    run = views(load(KICK_AND_FALL))
    (error,) = accuracy.stop_errors(run)
    assert error < 0.2
    assert np.mean(list(accuracy.near_ball_errors(run))) < 0.01


@sampled(0.9, broken=0.3)
def test_our_own_walk_is_followed_through_a_teleport_and_a_fall(seed):
    run = views(own_tour(seed))
    assert mean_error(accuracy.walking(run)) < 0.005
    assert max(accuracy.recovery_seconds(run)) == 0
    assert np.mean(list(accuracy.near_ball_errors(run))) < 0.005


@sampled(0.9, broken=0.3)
def test_particles_alone_follow_our_walk(seed):
    assert mean_error(accuracy.walking(views(own_tour(seed), None, LocalizationSettings(refine=False)))) < 0.05


def test_lines_alone_are_enough_after_the_first_fix():
    run = views(load(KICK_AND_FALL), lambda i, p: without(p, landmarks=NOTHING.landmarks) if i > 10 else p)
    assert mean_error(run[3:]) < 0.015


def test_landmarks_alone_are_enough():
    assert mean_error(views(load(MATCH), None, LocalizationSettings(lines=False))[5:]) < 0.03


def test_skipped_cycles_cost_little():
    skipped = np.random.default_rng(1).random(500) < 0.2
    assert mean_error(views(load(KICK_AND_FALL), lambda i, p: None if skipped[i] and i > 9 else p)[3:]) < 0.03


def test_one_impossible_view_is_passed_over():
    wrong = np.tile([3.0, 0.5, 0.2], (8, 1))
    run = views(load(MATCH), lambda i, p: without(p, landmarks=wrong) if 60 <= i < 63 else p)
    assert max(view.error for view in run[5:]) < 0.03


def test_a_move_by_the_referee_is_found_from_lines_alone():
    watcher = Watcher()
    watcher.rig.place_robot((-3.0, 2.0, watcher.rig.part().position[2]), START.heading)
    beliefs = watcher.run(0.5, lambda percept: without(percept, landmarks=NOTHING.landmarks))
    assert beliefs.pose.position.distance_to(watcher.rig.pose.position) < 0.03


def test_headings_are_averaged_across_the_half_turn():
    watcher = Watcher(LocalizationSettings(refine=False))
    watcher.rig.place_robot((3.0, 1.0, watcher.rig.part().position[2]), math.pi)
    beliefs = watcher.run(1.0)
    assert beliefs.particles[:, 2].min() < -3 and beliefs.particles[:, 2].max() > 3
    assert abs(wrap(beliefs.pose.heading - math.pi)) < 0.02


def test_particles_move_by_the_scaled_odometry():
    """They move at the next view. That has only a line that fits nowhere, so it favours none of them."""
    watcher = Watcher(LocalizationSettings(odometry=OdometryScales(sideways=0.5)))
    watcher.run(0.2, blind, odometry=Pose(0.0, 0.04, 0.0))

    def stray_line(percept):
        return without(percept, landmarks=NOTHING.landmarks, lines=np.array([[[90.0, 0.5, 0.0], [90.0, -0.5, 0.0]]]))

    assert watcher.run(0.06, stray_line).particles[:, 1].mean() == pytest.approx(0.2, abs=0.05)


def test_a_minute_of_blindness_is_admitted_and_ends_at_first_sight():
    watcher = Watcher()
    before, after = watcher.run(0.5), watcher.run(60, blind)
    assert before.uncertainty < 0.01 < 0.1 < after.uncertainty
    assert after.pose.position.distance_to(watcher.rig.pose.position) < 2 * after.uncertainty
    assert before.ball is not None and after.ball is None
    assert watcher.run(0.06).uncertainty < 0.05


@pytest.mark.parametrize("velocity", [(9.0, 1.0, 0.0), (8.0, -1.0, 3.0), (12.0, 0.0, 5.0)])
def test_the_prediction_agrees_with_the_physics(velocity):
    watcher = Watcher()
    rig = watcher.rig
    rig.place_ball((-6.5, 0.0, BALL_RADIUS))
    assert watcher.run(0.5).ball.velocity == (0, 0)
    rig.place_ball((-6.5, 0.0, BALL_RADIUS), velocity)
    ball, path = watcher.run(0.4).ball, []
    for _ in range(400):
        rig.step(Action())
        path.append(rig.ball)
    travel = path[-1][0] + 6.5
    assert position_after(ball, 0.2).distance_to(Point(*path[9][:2])) < 0.05
    assert ball.resting_place.distance_to(Point(*path[-1][:2])) < 0.15 * travel  # a thrown ball has no spin
    line = ball.position.x + 1.0
    index = next(index for index, point in enumerate(path) if point[0] >= line)
    assert crossing(ball, line) == pytest.approx(((index + 0.5) * CYCLE, *path[index][1:]), abs=0.06)
    assert crossing(ball, 14.0) is None and crossing(ball, -7.0) is None


def test_other_players_are_tracked_in_a_real_match_and_fade():
    capture = load(MATCH)
    body, world = (
        BodyModel(capture.robot_type),
        WorldModel(capture.number, capture.side, capture.team_name, DEFAULTS, 1),
    )
    for percept, _, _ in capture.frames:
        beliefs = world.update(percept, body.update(percept), None, ())
    keepers = beliefs.teammates[0], beliefs.opponents[0]
    assert [keeper.number for keeper in keepers] == [1, 1]
    assert keepers[0].position.x < -13 and keepers[1].position.x > 13
    assert capture.number not in [track.number for track in beliefs.teammates]
    assert all(track.velocity.length < 1.5 for track in beliefs.opponents)
    for _ in range(410):
        beliefs = world.update(blind(percept), body.update(blind(percept)), None, ())
    assert beliefs.teammates == beliefs.opponents == ()


def test_hearsay_gives_tracks_and_a_ball_but_yields_to_sight():
    watcher = Watcher()
    watcher.rig.place_ball((-6.0, 0.0, BALL_RADIUS))
    watcher.run(0.3)
    said = [Hearsay(4, Point(1.0, 2.0), True, Point(-12.0, 3.0))]
    assert watcher.run(0.3, hearsay=said).ball.position == pytest.approx((-6, 0), abs=0.01)
    watcher.run(0.5, blind, said)
    for step in range(100):
        beliefs = watcher.run(CYCLE, blind, [Hearsay(4, Point(1.0 + 0.01 * step, 2.0), True, Point(-12.0, 3.0))])
    assert beliefs.ball.resting_place == pytest.approx((-12, 3), abs=0.05)
    (mate,) = beliefs.teammates
    assert (mate.number, mate.fallen) == (4, True)
    assert mate.velocity == pytest.approx((0.5, 0), abs=0.05)


def test_a_runner_who_comes_into_view_has_its_speed_within_three_sightings():
    watcher, cycle = Watcher(), itertools.count()

    def with_runner(percept):
        y = -1.0 + 3.0 * CYCLE * next(cycle)
        parts = np.full((1, 5, 3), np.nan)
        parts[0, 0] = math.hypot(4.0, y), math.atan2(y, 4.0), 0.0
        return without(percept, players=(("Them", 7),), player_parts=parts)

    (runner,) = watcher.run(0.18, with_runner).opponents
    assert runner.velocity == pytest.approx((0, 3), abs=0.15)
    (runner,) = watcher.run(0.3, blind).opponents
    assert runner.position == pytest.approx((START.x + 4.0, START.y - 1.0 + 3.0 * 0.46), abs=0.1)


@pytest.mark.parametrize("swapped", [True, False])
@pytest.mark.parametrize("break_seconds", [3.0, 0.0])
@sampled(0.95, broken=0.4)
def test_a_change_of_ends_at_half_time_is_noticed(swapped, break_seconds, seed):
    """As on the real server, only the referee knows. The robot has attacked until the whistle."""
    match = Match({4: shipped_player(4)}, {}, seed, MatchOptions(half_seconds=1.0, kick_off_after=None))
    simulation, ((slot, (_, _, player)),) = match.simulation, match.seats.items()
    simulation.set_play_mode(PlayMode.PLAY_ON)
    simulation.place_robot(slot, (-8.0 if swapped else 8.0, 3.0, 0.4), 0.0)
    while simulation.game_state.mode is PlayMode.PLAY_ON:
        match.step()
    side = simulation.roster.players[slot].side = Side.RIGHT if swapped else Side.LEFT
    simulation.roster.team_names[side] = simulation.roster.team_names.pop(Side.LEFT)
    for cycle in range(350):
        if cycle == round(break_seconds / CYCLE) + 2:
            simulation.game.options = MatchOptions()
            simulation.kick_off(side.other)
        match.step()
    x, y, _ = simulation.pose(slot).position
    assert player.robot.side is side and not player.beliefs.game.ours
    assert player.beliefs.pose.position == pytest.approx((side.sign * x, side.sign * y), abs=0.3)


@settings(max_examples=20)
@given(st.lists(st.floats() | st.floats(0, 2000), min_size=1, max_size=5))
def test_a_clock_that_steps_back_or_leaps_is_recovered_from(times):
    capture, gaze = load(MATCH), Gaze()
    body_model, world = BodyModel(capture.robot_type), WorldModel(capture.number, capture.side, "Beta", DEFAULTS, 1)
    for index, (percept, truth, _) in enumerate(capture.frames):
        if 30 <= index < 30 + len(times):
            percept = percept._replace(time=times[index - 30], game=percept.game._replace(time=times[index - 30]))
        beliefs = world.update(percept, body := body_model.update(percept), None, ())
        assert np.isfinite([*beliefs.pose, *gaze.look(beliefs, body, False)]).all()
        assert all(0 <= track.age < 9 for track in beliefs.teammates + beliefs.opponents)
        if truth and index > 60:
            assert beliefs.pose.position.distance_to(Point(*truth.head[:2])) < 0.15


def test_the_game_is_told_from_our_side():
    percept = load(MATCH).frames[0].percept._replace(game=GameState(5.0, PlayMode.KICK_IN_RIGHT, 2, 1))
    world, body = WorldModel(1, Side.RIGHT, "Beta", DEFAULTS, 1), BodyModel(0).update(percept)
    assert world.update(percept, body, None, ()).game == (5.0, Phase.KICK_IN, True, 1, 2)
    unknown = percept._replace(game=GameState(6.0, None, 2, 1))
    assert world.update(unknown, body, None, ()).game.phase is Phase.KICK_IN


@pytest.mark.parametrize("ball", [(-10.0, 0.5), (-8.0, -3.0), (-7.85, 0.0)])
@sampled(0.95, broken=0.5)
def test_the_head_finds_a_ball_anywhere_and_keeps_it_fresh(ball, seed):
    player_settings = shipped_player(NUMBER)
    rig, player, ages = ArenaRig(player_settings.robot_type), Player(NUMBER, Side.LEFT, player_settings, seed), []
    percept = rig.reset(seed)
    rig.place_ball((*ball, BALL_RADIUS))
    for _ in range(250):
        player.sense(percept)
        percept = rig.step(player.follow(Stand(), watch_ball=True))
        ages.append(player.beliefs.ball.seen_age if player.beliefs.ball else math.inf)
    assert max(ages[150:]) < 0.15
    assert player.beliefs.ball.relative == pytest.approx(rig.pose.to_local(Point(*rig.ball[:2])), abs=0.02)


@settings(max_examples=15)
@given(st.integers(0, 2**32))
def test_nonsense_leaves_estimates_finite_and_is_recovered_from(seed):
    random, capture = np.random.default_rng(seed), load(MATCH)
    body, world = BodyModel(capture.robot_type), WorldModel(capture.number, capture.side, "Beta", DEFAULTS, seed)

    def wild(array):
        return np.where(random.random(array.shape) < 0.3, random.normal(0, 10, array.shape) ** 2, array)

    for index, (percept, truth, _) in enumerate(capture.frames):
        odometry, said = None, ()
        if index < 60:
            senses = {name: wild(getattr(percept, name)) for name in ("gyro", "acceleration", "joints", "feet")}
            percept = percept._replace(time=random.uniform(0, 2000), **senses)
            if vision := percept.vision:
                percept = without(
                    percept, landmarks=wild(vision.landmarks), lines=wild(vision.lines), ball=wild(vision.ball)
                )
            odometry = Pose(*random.choice([0.01, 1e9, math.nan, math.inf], 3).tolist())
            said = [Hearsay(int(random.integers(-3, 15)), Point(math.nan, 0.0), False, Point(math.inf, 0.0))]
        beliefs = world.update(percept, body.update(percept), odometry, said)
        tracks = [track.position for track in beliefs.teammates + beliefs.opponents]
        assert np.isfinite(np.hstack([beliefs.pose, beliefs.uncertainty, *(beliefs.ball or ()), *tracks])).all()
        if truth and index > 120:
            assert beliefs.pose.position.distance_to(Point(*truth.head[:2])) < 0.15
