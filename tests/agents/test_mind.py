"""The team's decisions, on the table, with the robots that it really fields."""

import math
import pickle
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from agents.decisions.decision import Activity
from eleven.api import Beam, KickBall, Phase, Point, Save, StrikeBall, Tabletop
from soccer.competitions import SIMSPARK
from soccer.geometry import Pose, wrap
from team.settings.config import load_config
from tests.agents.tabletop import hero_of, places_of, roles_of, settled

FIELD = SIMSPARK.field
WALKERS = "networks: {run: {}, strike: {}}"


def kick_off(**keys):
    table = Tabletop(**keys)
    table.set_mode(Phase.GOAL)
    table.run(1)
    table.set_mode(Phase.KICK_OFF, ours=True)
    return table


@pytest.mark.parametrize(("phase", "ours"), [(Phase.BEFORE_KICK_OFF, False), (Phase.GOAL, True), (Phase.GOAL, False)])
def test_everybody_beams_apart_into_our_half(phase, ours):
    table = Tabletop()
    table.set_mode(phase, ours)
    table.run(0.02)
    assert all(isinstance(table.intent(number), Beam) for number in table.players)
    places = places_of(table)
    assert max(place.x for place in places) < -0.4
    assert min(a.distance_to(b) for a in places for b in places if a is not b) > 1.0
    we_kick_off = phase is Phase.GOAL and not ours
    assert sum(place.length < 2.2 for place in places) == (1 if we_kick_off else 0)


@pytest.mark.parametrize("text", ["version: 1", "tactics: {alphabet: base64, navigation: potential_field}", WALKERS])
def test_kick_off_to_goal_with_one_hero_and_no_double_touch(text, team_yaml):
    table, heroes = kick_off(config=team_yaml(text)), []

    def scored():
        heroes.append(len(table.heroes))
        assert len(set(roles_of(table).values())) == 11
        return table.ball.x > 15

    assert table.run(40, until=scored) < 30
    assert heroes.count(1) > 0.97 * len(heroes)
    assert abs(table.ball.y) < 1.05
    (taker, _, first), (second, where, _), *_ = table.touches
    assert isinstance(first, KickBall)
    assert second != taker
    assert where.length > 2.0


def test_a_team_without_communication_scores_in_silence(team_yaml):
    table = kick_off(config=team_yaml("tactics: {communication: false}"))
    assert table.run(40, until=lambda: table.ball.x > 15) < 40
    assert table.touches[0].number != table.touches[1].number
    assert table.run(1, until=lambda: any(player.decision.say for player in table.players.values())) == math.inf


def test_a_player_alone_takes_the_kick_off_and_goes_on():
    table = kick_off(numbers=[7])
    assert table.run(60, until=lambda: table.ball.x > 15) < 60


@pytest.mark.parametrize("delay", [0.02, 0.12, 0.22, 0.32, 0.42])
@pytest.mark.parametrize("mishap", ["falls", "disconnects"])
def test_a_new_hero_within_half_a_second(mishap, delay):
    table = settled((3, 2))
    table.run(delay, frozen=True)
    (old,) = table.heroes
    if mishap == "falls":
        table.players[old].fallen = True
    else:
        del table.players[old]
    assert table.run(2, until=lambda: table.heroes not in ([], [old]), frozen=True) <= 0.501
    assert table.run(1, until=lambda: len(table.heroes) != 1 or old in table.heroes, frozen=True) == math.inf


def test_a_silent_players_role_is_filled_by_importance():
    table = settled((0, 0))
    names = table.players[1].decision.lineup.names
    for number, role in roles_of(table).items():
        if names[role] in ("goalkeeper", "sweeper"):
            del table.players[number]
    table.run(3, frozen=True)
    assert set(names) - {names[role] for role in roles_of(table).values()} == {"midfielder", "right_back"}


def test_agreement_with_three_messages_in_ten_lost():
    table, single, distinct = kick_off(loss=0.3), [], []
    while table.ball.x < 15 and len(single) < 2000:
        table.run(0.02)
        single.append(len(table.heroes) == 1)
        distinct.append(len(set(roles_of(table).values())) == 11)
    assert table.ball.x > 15
    assert sum(single) / len(single) > 0.9
    assert sum(distinct) / len(distinct) > 0.8


def test_the_decision_tells_why_a_player_went_for_the_ball():
    table = settled((5, -3))
    (number,) = table.heroes
    decision = table.players[1].decision
    best, second, *_ = decision.vote.candidates
    assert best.number == number == max(decision.consensus.support, key=decision.consensus.support.get)
    assert best.seconds.distance < 0.2 < second.seconds.distance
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
    table = settled((ball[0] * 0.8, ball[1] * 0.6))
    table.set_mode(phase, ours=True)
    table.place_ball(ball)
    assert 1.1 < table.run(15, until=lambda: table.touches) < 13
    table.run(15, until=lambda: len(table.touches) > 1)
    first, second = table.touches
    is_long_kick = isinstance(first.intent, StrikeBall) and first.ball.distance_to(first.intent.target) > 5
    assert isinstance(first.intent, KickBall) or is_long_kick
    assert first.number != second.number
    assert FIELD.nearest_inside(second.ball) == second.ball


@pytest.mark.parametrize(("phase", "ball"), [*RESTARTS, (Phase.KICK_OFF, (0, 0)), (Phase.PASS, (3, 3))])
def test_at_their_restart_we_keep_our_distance(phase, ball):
    table = settled((-ball[0], ball[1]), phase, opponents={7: (2, 1), 8: (-4, 3)})
    places = places_of(table)
    assert min(place.distance_to(table.ball) for place in places) > (1.1 if phase is Phase.PASS else 2.1)
    assert sum(FIELD.in_our_area(place) for place in places) <= 3
    if phase is Phase.KICK_OFF:
        assert max(place.x for place in places) < -0.2
    if phase is Phase.GOAL_KICK:
        assert not any(FIELD.in_our_area(Point(-place.x, place.y), 0.1) for place in places)


@pytest.mark.parametrize("ball", [(-14, 0.5), (-14.5, 2.5), (-12, -1), (-13.5, -4)])
def test_a_siege_puts_at_most_three_in_our_area_and_one_at_the_ball(ball):
    opponents = {7: (-13, 2), 8: (-13, -2), 9: (-12, 0.5), 10: (-14, -1.5), 11: (ball[0] + 0.3, ball[1])}
    places = places_of(settled(ball, opponents=opponents))
    assert sum(FIELD.in_our_area(place) for place in places) <= 3
    assert sum(place.distance_to(Point(*ball)) < 0.7 for place in places[1:]) <= 1


@pytest.mark.parametrize(("marking", "markers"), [("hungarian", 1), ("greedy", 1), ("none", 0)])
def test_a_lurking_opponent_is_marked_goal_side(marking, markers, team_yaml):
    config = team_yaml(f"tactics: {{marking: {marking}, settings: {{marking: {{distance: 1.2}}}}}}")
    table = settled((-2.5, 6), opponents={9: (-9, 0), 10: (-2, 6)}, config=config)
    found = [player for player in table.players.values() if player.decision.move.activity is Activity.MARK]
    assert [player.pose.position for player in found] == [pytest.approx((-10.2, 0))] * markers


def test_a_player_covers_between_a_duel_and_our_goal():
    table = settled((2, 0), opponents={9: (2.5, 0)})
    (cover,) = [player for player in table.players.values() if player.decision.move.activity is Activity.COVER]
    assert -3.5 < cover.pose.x < 1
    assert abs(cover.pose.y) < 0.4


def test_the_taker_stays_off_the_ball_until_it_has_been_played_again():
    table = kick_off(numbers=[2, 3])
    table.run(10, until=lambda: table.touches)
    table.run(4, frozen=True)
    table.place(2, Point(table.ball.x - 0.3, table.ball.y))
    assert table.run(4, until=lambda: table.heroes != [3], frozen=True) == math.inf
    table.place_ball(Point(table.ball.x + 1, table.ball.y))
    assert table.run(2, until=lambda: table.heroes == [2], frozen=True) < 1.5


def test_a_player_stops_short_of_a_robot_that_stands_on_its_target():
    table = settled((12, 0))
    number = min(range(2, 12), key=lambda each: table.position(each).x)
    place = table.position(number)
    table.opponents = {5: place}
    table.place(number, Point(place.x, place.y + 1.5))
    table.run(0.5, frozen=True)
    assert table.players[number].decision.move.target.distance_to(place) == pytest.approx(0.6, abs=0.05)


def test_the_hero_shoots_past_the_goalkeeper():
    choice = hero_of(settled((12, 0), opponents={1: (14.3, 0.5)})).decision.move.choice
    assert choice.goal_chance > 0.25
    assert -0.95 < choice.target.y * 3 / (choice.target.x - 12) < 0.05


@pytest.mark.parametrize(("text", "strikes"), [("version: 1", True), (WALKERS, False)])
def test_under_pressure_the_hero_strikes_and_a_walker_does_not(text, strikes, team_yaml):
    table = Tabletop(config=team_yaml(text))
    table.opponents = {9: Point(3.0, 0.3)}
    table.place_ball(Point(2, 0))
    table.run(1, frozen=True)
    assert isinstance(hero_of(table).decision.intent, StrikeBall) == strikes


def test_the_hero_gets_goal_side_of_an_opponent_who_has_the_ball():
    table, nearest = Tabletop(numbers=[5], settings={"defence.contain_beyond": 0.5}), []
    table.opponents = {9: Point(0.3, 0)}
    table.place(5, Point(3.0, 0.5))
    table.run(8, until=lambda: nearest.append(table.position(5).distance_to(Point(0.3, 0))) or table.touches)
    assert min(nearest) > 0.35
    assert table.touches[0].intent.target.x > -1


@pytest.mark.parametrize(("pounce_speed", "first"), [(0.6, True), (50, False)])
def test_a_player_sets_off_for_a_rolling_ball_before_the_votes_are_counted(pounce_speed, first):
    table = Tabletop(numbers=[3, 5, 7, 9], settings={"hero.pounce_speed": pounce_speed})
    table.place(9, Point(4, 5))
    table.place_ball(Point(-2, 0))
    table.run(1.5, frozen=True)
    table.place_ball(Point(-2, 0), rolling_to=Point(5, 5))
    assert table.run(2, until=lambda: table.players[9].decision.move.choice, frozen=True) < 2
    assert (9 not in table.heroes) == first


def long_ball_to_the_hero(opponents=None):
    """A ball that has 9 m to roll, straight at a player who stands 1 m short of its resting place."""
    table = settled((6.0, 0.0), opponents=opponents, numbers=[1, 2, 3])
    number = table.heroes[0]
    table.place(number, Point(5.0, 0.0), heading=math.pi)
    table.place_ball(Point(-3.0, 0.0), rolling_to=Point(6.0, 0.0))
    table.run(0.3)
    return table, number


def test_a_hero_ahead_of_a_long_ball_lets_it_pass_and_then_plays_it():
    table, number = long_ball_to_the_hero()
    move = table.players[number].decision.move
    assert move.activity is Activity.RECEIVE
    assert 4.0 < move.intent.target.x < 6.0
    assert 0.3 < abs(move.intent.target.y) < 1.5
    assert table.run(8, until=lambda: table.touches) < 8
    assert table.touches[0][0] == number


def test_a_hero_waits_for_a_ball_that_is_too_fast_for_the_opponent_beside_it():
    table, number = long_ball_to_the_hero({4: Point(-1.5, 0.6)})
    assert table.players[number].decision.move.activity is Activity.RECEIVE


@pytest.mark.parametrize(
    ("opponents", "activity"), [({}, Activity.RECEIVE), ({4: Point(3.6, 0.5)}, Activity.PLAY_BALL)]
)
def test_a_hero_waits_for_a_slow_ball_only_if_no_opponent_runs_with_it(opponents, activity):
    table = settled((6.0, 0.0), opponents=opponents, numbers=[1, 2, 3], settings={"passes.meet_within": 1.2})
    number = table.heroes[0]
    table.place(number, Point(5.4, -0.6), heading=math.pi)
    table.place_ball(Point(3.9, 0.0), rolling_to=Point(6.0, 0.0))
    table.run(0.2, frozen=True)
    assert table.players[number].decision.move.activity is activity


def pass_to_the_forward(**keys):
    table = Tabletop(numbers=[1, 5, 9], **keys)
    table.opponents = {1: Point(14.2, 0), 4: Point(-1, 0.5), 6: Point(6, 5)}
    table.place(5, Point(-6.5, -1))
    table.place(9, Point(-0.5, -3))
    table.place_ball(Point(-4, -1))
    table.run(1.5, frozen=True)
    return table


def test_a_pass_is_announced_and_its_receiver_starts_first_and_takes_over_at_once():
    table = pass_to_the_forward(settings={"ball.pass_bonus": 0.2})
    receiver = table.players[9]
    assert table.run(5, until=lambda: receiver.decision.move.activity is Activity.RECEIVE) < 5
    assert not table.touches
    assert receiver.decision.announced.receiver == 9
    table.run(5, until=lambda: table.touches)
    assert table.run(1, until=lambda: table.heroes == [9]) <= 0.121
    table.run(5, until=lambda: len(table.touches) > 1)
    assert [touch.number for touch in table.touches] == [5, 9]


def test_a_receiver_waits_side_on_beside_the_path_and_behind_the_target():
    table = pass_to_the_forward(settings={"ball.pass_bonus": 0.2})
    receiver = table.players[9]
    assert table.run(5, until=lambda: receiver.decision.move.activity is Activity.RECEIVE) < 5
    place, heading, _ = receiver.decision.move.intent
    target = receiver.decision.announced.target
    along, aside = Pose(*target, table.ball.bearing_to(target)).to_local(place)
    assert along < 0
    assert abs(aside) > 0.5
    assert abs(wrap(heading - place.bearing_to(table.ball))) == pytest.approx(math.radians(100), abs=0.1)


def test_no_pass_is_announced_when_that_is_switched_off(team_yaml):
    table = pass_to_the_forward(
        config=team_yaml("tactics: {announce_passes: false}"), settings={"ball.pass_bonus": 0.2}
    )
    assert table.run(5, until=lambda: table.players[9].decision.announced) == math.inf


@pytest.mark.parametrize("use", [True, False])
def test_a_walker_asks_for_pass_mode_under_pressure_unless_that_is_switched_off(use, team_yaml):
    table = settled((-4, 0), config=team_yaml(f"{WALKERS}\ntactics: {{use_pass_mode: {use}}}"))
    assert not hero_of(table).decision.request_pass
    table.opponents = {9: Point(-2.8, 0.9)}
    assert (table.run(1, until=lambda: hero_of(table).decision.request_pass, frozen=True) < 0.5) == use


def test_the_scoring_ban_of_pass_mode_is_kept():
    table = settled((11, 0), Phase.PASS, ours=True, numbers=[9])
    table.run(10, until=lambda: table.touches)
    assert 10 < table.run(30, until=lambda: table.ball.x > 15) < 20
    assert abs(table.ball.y) < 1.05


@pytest.mark.parametrize(
    ("aim", "save"), [(0.8, Save.DIVE_LEFT), (-0.8, Save.DIVE_RIGHT), (0.05, Save.BLOCK), (2.5, None)]
)
def test_the_goalkeeper_dives_to_where_the_shot_will_cross(aim, save):
    table = settled((-9, 0))
    table.place_ball(table.ball, rolling_to=table.ball.moved(table.ball.bearing_to(Point(-15, aim)), 11))
    table.run(1, until=lambda: isinstance(table.intent(1), Save), frozen=True)
    assert (table.intent(1) if isinstance(table.intent(1), Save) else None) is save


def test_the_goalkeeper_clears_a_ball_in_front_of_its_goal():
    table = settled((-2, 0))
    table.place_ball(Point(-13.4, 0.3))
    table.run(8, until=lambda: table.touches)
    assert table.touches[0].number == 1
    assert table.touches[0].intent.target.x > -11


def test_a_goalkeeper_alone_does_not_leave_its_goal_to_an_opponent():
    table = Tabletop(numbers=[1])
    table.opponents = {9: Point(1, 0)}
    assert table.run(5, until=lambda: not FIELD.in_our_area(table.position(1))) == math.inf


def test_in_a_shoot_out_the_taker_scores_alone_and_the_goalkeeper_stays_home(team_yaml):
    config = team_yaml("tactics: {penalty_shootout: true}")
    taker = kick_off(numbers=[11], config=config)
    taker.opponents = {1: Point(14.2, 0)}
    assert taker.run(40, until=lambda: taker.ball.x > 15) < 35
    assert taker.ball.distance_to(FIELD.their_goal) < 1.05

    keeper = Tabletop(numbers=[1], config=config)
    keeper.place_ball(Point(-12.5, 1))
    assert keeper.run(5, until=lambda: not FIELD.in_our_area(keeper.position(1), -0.3)) == math.inf


def test_a_reload_takes_effect_in_the_next_decision():
    table, old = settled((5, 0)), load_config(None).player(3)
    formations = {**old.tactics.formations, "attack": old.tactics.formations["our_kick_off"]}
    player = table.players[3]
    player.mind.configure(
        pickle.loads(pickle.dumps(replace(old, tactics=replace(old.tactics, formations=formations)))), player.abilities
    )
    table.run(0.25, frozen=True)
    assert player.decision.lineup.targets[2] == (-10, 0)


@settings(max_examples=12)
@given(st.lists(st.sampled_from([-1e308, -500.0, -0.3, 0.7, 400.0, 1e308, math.inf, math.nan]), min_size=1, max_size=4))
def test_the_team_agrees_again_after_the_servers_clock_steps_back_or_leaps(leaps):
    table = Tabletop(numbers=[1, 2, 3])
    for leap in leaps:
        for player in table.players.values():
            listen = type(player.mind).listen
            player.mind.listen = lambda percept, mind=player.mind, listen=listen, leap=leap: listen(
                mind, percept._replace(time=percept.time + leap)
            )
        table.run(0.3)
    for player in table.players.values():
        del player.mind.listen
    table.run(2, frozen=True)
    assert len(table.heroes) == 1
    assert len(table.players[1].decision.consensus.ballots) == 3


def test_a_player_goes_round_our_area_when_it_would_be_one_too_many():
    table = Tabletop(numbers=[1, 2, 3, 4])
    table.place_ball(Point(-13, -8))
    for number, place in {1: (-14.5, 0), 2: (-14, 1.5), 3: (-13, -7.5), 4: (-14, 4.2)}.items():
        table.place(number, Point(*place))
    table.players[2].fallen = True
    table.run(1, frozen=True)
    assert table.run(3, until=lambda: FIELD.in_our_area(table.position(4))) == math.inf
    assert table.position(4).x > -12
