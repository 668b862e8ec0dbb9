import math
import pickle

import pytest

from agents.decisions.decision import Activity
from agents.intents import Beam, Conduct, KickBall, Save
from soccer.geometry import Point, Pose
from soccer.play_modes import Phase
from strategy.on_ball import Play
from strategy.pitch import OUR_GOAL, THEIR_GOAL, in_our_area
from tests.agents.tabletop import Table, tactics


def hero_of(table):
    (number,) = table.heroes
    return table.robots[number]


def open_play(ball, **keys):
    table = Table(**keys)
    table.settle(Phase.PLAY_ON, ball=ball)
    return table


@pytest.mark.parametrize(("phase", "ours"), [(Phase.BEFORE_KICK_OFF, False), (Phase.GOAL, True), (Phase.GOAL, False)])
def test_everybody_beams_apart_into_our_half(phase, ours):
    table = Table()
    table.set(phase, ours)
    table.step()
    assert all(isinstance(robot.decision.intent, Beam) for robot in table.robots.values())
    places = [robot.pose.position for robot in table.robots.values()]
    assert max(place.x for place in places) < -0.4
    assert min(a.distance_to(b) for a in places for b in places if a is not b) > 1.0
    we_kick_off = phase is Phase.GOAL and not ours
    assert sum(place.length < 2.2 for place in places) == (1 if we_kick_off else 0)


@pytest.mark.parametrize("keys", [{}, {"alphabet": "base64", "navigation": "rrt"}])
def test_kick_off_to_goal_with_one_hero_and_no_double_touch(keys):
    table = Table(**keys)
    table.set(Phase.KICK_OFF, ours=True)

    def scored():
        assert len(table.heroes) == 1
        assert len(set(table.roles.values())) == 11
        return table.ball.x > 15

    assert table.run(40, until=scored) < 30
    assert abs(table.ball.y) < 1.05
    (taker, _, first), (second, where, _), *_ = table.touches
    assert isinstance(first, KickBall)
    assert second != taker
    assert where.length > 2.0


def test_a_team_without_communication_scores_in_silence():
    table = Table(communication=False)
    table.set(Phase.KICK_OFF, ours=True)
    assert table.run(40, until=lambda: table.ball.x > 15) < 40
    assert table.touches[0][0] != table.touches[1][0]
    assert table.run(1, until=lambda: any(robot.decision.say for robot in table.robots.values())) == math.inf


def test_a_player_alone_takes_the_kick_off_and_goes_on():
    table = Table(numbers=[7])
    table.set(Phase.KICK_OFF, ours=True)
    assert table.run(60, until=lambda: table.ball.x > 15) < 60


@pytest.mark.parametrize("delay", [0.02, 0.12, 0.22, 0.32, 0.42])
@pytest.mark.parametrize("mishap", ["falls", "disconnects"])
def test_a_new_hero_within_half_a_second(mishap, delay):
    table = open_play((3, 2))
    table.frozen = True
    table.run(delay)
    (old,) = table.heroes
    if mishap == "falls":
        table.robots[old].fallen = True
    else:
        del table.robots[old]
    assert table.run(2, until=lambda: table.heroes not in ([], [old])) <= 0.501
    assert table.run(1, until=lambda: len(table.heroes) != 1 or old in table.heroes) == math.inf


def test_a_silent_players_role_is_filled_by_importance():
    table = open_play((0, 0))
    names = table.robots[1].decision.lineup.names
    for number, role in table.roles.items():
        if names[role] in ("goalkeeper", "sweeper"):
            del table.robots[number]
    table.run(3)
    assert set(names) - {names[role] for role in table.roles.values()} == {"midfielder", "right_back"}


def test_agreement_with_three_messages_in_ten_lost():
    table = Table(loss=0.3)
    table.run(3)
    table.set(Phase.KICK_OFF, ours=True)
    single, distinct = [], []
    while table.ball.x < 15 and len(single) < 2000:
        table.step()
        single.append(len(table.heroes) == 1)
        distinct.append(len(set(table.roles.values())) == 11)
    assert table.ball.x > 15
    assert sum(single) / len(single) > 0.95
    assert sum(distinct) / len(distinct) > 0.85


def test_the_decision_tells_why_a_player_went_for_the_ball():
    table = open_play((5, -3))
    (number,) = table.heroes
    decision = table.robots[1].decision
    best, second, *_ = decision.vote.candidates
    assert best.number == number == max(decision.consensus.support, key=decision.consensus.support.get)
    assert best.seconds.distance < 0.5 < second.seconds.distance
    assert decision.consensus.role_votes()[number - 1][decision.lineup.hero_role] == 11
    assert pickle.loads(pickle.dumps(decision)) == decision


RESTARTS = [
    (Phase.KICK_IN, (12, 9.958)),
    (Phase.KICK_IN, (-13, -9.958)),
    (Phase.CORNER_KICK, (14.958, -5.483)),
    (Phase.GOAL_KICK, (-14, 0)),
    (Phase.FREE_KICK, (10, 1)),
    (Phase.DIRECT_FREE_KICK, (-5, 1)),
]


@pytest.mark.parametrize(("phase", "ball"), RESTARTS)
def test_our_restart_is_one_kick_into_the_field_after_the_pause(phase, ball):
    table = open_play((ball[0] * 0.8, ball[1] * 0.6))
    table.set(phase, True, ball)
    assert 1.1 < table.run(15, until=lambda: table.touches) < 13
    assert abs(table.rest.x) < 15
    assert abs(table.rest.y) < 10
    table.run(15, until=lambda: len(table.touches) > 1)
    assert isinstance(table.touches[0][2], KickBall)
    assert table.touches[0][0] != table.touches[1][0]


@pytest.mark.parametrize(("phase", "ball"), [*RESTARTS, (Phase.KICK_OFF, (0, 0)), (Phase.PASS, (3, 3))])
def test_at_their_restart_we_keep_our_distance(phase, ball):
    table = Table()
    table.settle(phase, False, (-ball[0], ball[1]))
    places = [robot.pose.position for robot in table.robots.values()]
    assert min(place.distance_to(table.ball) for place in places) > (1.1 if phase is Phase.PASS else 2.1)
    assert sum(in_our_area(place) for place in places) <= 3
    if phase is Phase.KICK_OFF:
        assert max(place.x for place in places) < -0.2
    if phase is Phase.GOAL_KICK:
        assert not any(in_our_area(Point(-place.x, place.y), 0.1) for place in places)


@pytest.mark.parametrize("ball", [(-14, 0.5), (-14.5, 2.5), (-12, -1), (-13.5, -4)])
def test_a_siege_puts_at_most_three_in_our_area_and_one_at_the_ball(ball):
    table = Table()
    table.opponents = {7: (-13, 2), 8: (-13, -2), 9: (-12, 0.5), 10: (-14, -1.5), 11: (ball[0] + 0.3, ball[1])}
    table.settle(Phase.PLAY_ON, ball=ball)
    assert sum(in_our_area(robot.pose.position) for robot in table.robots.values()) <= 3
    assert sum(robot.pose.position.distance_to(table.ball) < 0.7 for n, robot in table.robots.items() if n > 1) <= 1


@pytest.mark.parametrize(("marking", "markers"), [("hungarian", 1), ("greedy", 1), ("none", 0)])
def test_a_lurking_opponent_is_marked_goal_side(marking, markers):
    table = Table(marking=marking)
    table.opponents = {9: (-9, 0), 10: (-2, 6)}
    table.settle(Phase.PLAY_ON, ball=(-2.5, 6))
    found = [robot for robot in table.robots.values() if robot.decision.move.activity is Activity.MARK]
    assert [robot.pose.position for robot in found] == [pytest.approx((-10.5, 0))] * markers


def test_the_taker_stays_off_the_ball_until_it_has_been_played_again():
    table = Table(numbers=[2, 3])
    table.set(Phase.KICK_OFF, ours=True)
    table.run(10, until=lambda: table.touches)
    table.frozen = True
    table.robots[2].pose = Pose(table.rest.x - 0.3, table.rest.y, 0.0)
    assert table.run(8, until=lambda: table.heroes != [3] and table.ball.length > 0.5) == math.inf
    table.set(Phase.PLAY_ON, ball=(table.rest.x + 1, table.rest.y))
    assert table.run(2, until=lambda: table.heroes == [2]) < 1.5


def test_a_player_stops_short_of_a_robot_that_stands_on_its_target():
    table = open_play((0, 0))
    robot = table.robots[3]
    place = robot.pose.position
    table.opponents, robot.pose = {5: place}, Pose(place.x, place.y + 1.5, 0.0)
    assert table.run(2.5, until=lambda: robot.pose.position.distance_to(place) < 0.5) == math.inf
    assert robot.pose.position.distance_to(place) < 0.7


def test_the_hero_shoots_past_the_goalkeeper():
    table = Table()
    table.opponents = {1: (14.3, 0.5)}
    table.settle(Phase.PLAY_ON, ball=(10, 0))
    choice = hero_of(table).decision.move.choice
    assert choice.play is Play.SHOOT
    assert -0.95 < choice.target.y * 5 / (choice.target.x - 10) < -0.1


def test_the_hero_gets_goal_side_of_an_opponent_who_has_the_ball():
    table = Table(numbers=[5])
    table.opponents = {9: (0.2, 0)}
    table.set(Phase.PLAY_ON, ball=(0, 0))
    table.robots[5].pose = Pose(2.0, 0.5, 0.0)
    nearest = []
    table.run(
        8, until=lambda: nearest.append(table.robots[5].pose.position.distance_to(Point(0.2, 0))) or table.touches
    )
    assert min(nearest) > 0.3
    assert table.rest.distance_to(OUR_GOAL) > 14.9


def test_pass_mode_is_asked_for_under_pressure_and_its_ban_is_kept():
    table = open_play((-4, 0))
    assert not hero_of(table).decision.request_pass
    table.opponents = {9: (-2.8, 0.9)}
    table.frozen = True
    assert table.run(0.5, until=lambda: hero_of(table).decision.request_pass) < 0.3

    table = Table(numbers=[9])
    table.settle(Phase.PASS, True, ball=(11, 0))
    table.run(10, until=lambda: table.touches)
    assert 10 < table.run(30, until=lambda: table.ball.x > 15) < 20
    assert abs(table.ball.y) < 1.05


def test_no_pass_mode_when_it_is_switched_off():
    table = open_play((-4, 0), use_pass_mode=False)
    table.opponents = {9: (-2.8, 0.9)}
    assert table.run(1, until=lambda: hero_of(table).decision.request_pass) == math.inf


@pytest.mark.parametrize(
    ("aim", "save"), [(0.8, Save.DIVE_LEFT), (-0.8, Save.DIVE_RIGHT), (0.05, Save.BLOCK), (2.5, None)]
)
def test_the_goalkeeper_dives_to_where_the_shot_will_cross(aim, save):
    table = open_play((-9, 0))
    table.rest = table.ball.moved(table.ball.bearing_to(Point(-15, aim)), 11)
    table.frozen = True
    table.run(1, until=lambda: isinstance(table.robots[1].decision.intent, Save))
    intent = table.robots[1].decision.intent
    assert (intent if isinstance(intent, Save) else None) is save


def test_the_goalkeeper_clears_a_ball_in_front_of_its_goal():
    table = open_play((-2, 0))
    table.set(Phase.PLAY_ON, ball=(-13.4, 0.3))
    table.run(8, until=lambda: table.touches)
    assert table.touches[0][0] == 1
    assert table.rest.x > -8


def test_in_a_shoot_out_the_taker_scores_alone_and_the_goalkeeper_stays_home():
    taker = Table(numbers=[11], penalty_shootout=True)
    taker.opponents = {1: (14.2, 0)}
    taker.set(Phase.KICK_OFF, ours=True)
    assert taker.run(40, until=lambda: taker.ball.x > 15) < 35
    assert taker.ball.distance_to(THEIR_GOAL) < 1.05
    assert all(isinstance(intent, KickBall | Conduct) for _, _, intent in taker.touches)

    keeper = Table(numbers=[1], penalty_shootout=True)
    keeper.set(Phase.PLAY_ON, ball=(-12.5, 1))
    assert keeper.run(5, until=lambda: not in_our_area(keeper.robots[1].pose.position, -0.3)) == math.inf


def test_a_reload_takes_effect_in_the_next_cycle():
    table = open_play((5, 0))
    old = tactics()
    new = type(old)(old.section, old.formations | {"attack": old.formations["our_kick_off"]}, old.set_plays)
    table.robots[3].mind.reconfigure(pickle.loads(pickle.dumps(new)))
    table.step()
    assert table.robots[3].decision.lineup.targets[2] == (-10, 0)
