"""Each decision says whether its player goes for the ball, and by which rule."""

import pytest

from agents.decisions.reason import Cause, Hero, HeroRule, Reason
from eleven.api import KickBall, Phase, Point, Stand, Tabletop, Tactic
from tests.agents.tabletop import settled
from tests.agents.test_mind import pass_to_the_forward


def reason_of(table, number):
    return table.players[number].decision.reason


def test_the_elected_hero_goes_and_the_others_name_it():
    table = settled((3, 2), numbers=[1, 5, 9])
    (hero,) = table.heroes
    for number in table.players:
        cause = Cause.HERO if number == hero else Cause.NOT_HERO
        assert reason_of(table, number) == Reason(number == hero, cause, Hero(hero, HeroRule.VOTES))


def test_a_receiver_is_the_hero_by_the_pass_while_the_votes_name_the_passer():
    table = pass_to_the_forward(settings={"ball.pass_bonus": 0.2})
    table.run(8, until=lambda: table.heroes == [9])
    assert reason_of(table, 9) == Reason(True, Cause.HERO, Hero(9, HeroRule.PASS, passer=5))
    assert table.players[9].decision.consensus.hero == 5


def test_a_player_that_sets_off_ahead_of_the_count_says_so():
    table = Tabletop(numbers=[3, 5, 7, 9])
    table.place(9, Point(4, 5))
    table.place_ball(Point(-2, 0))
    table.run(1.5, frozen=True)
    table.place_ball(Point(-2, 0), rolling_to=Point(5, 5))
    table.run(2, until=lambda: reason_of(table, 9).goes_for_ball, frozen=True)
    assert reason_of(table, 9).cause is Cause.EARLY_START
    assert 9 not in table.heroes


def test_a_stand_in_goes_while_all_votes_name_a_player_who_has_fallen():
    class Loyal(Tactic):
        def vote_for_hero(self, situation, candidates):
            return 9

    table = settled((3, 2), tactic=Loyal, numbers=[1, 5, 9])
    table.players[9].fallen = True
    table.run(1.5, frozen=True)
    assert reason_of(table, 5) == Reason(True, Cause.HERO, Hero(5, HeroRule.STAND_IN))


def test_a_silent_team_goes_by_each_players_own_vote(team_yaml):
    table = settled((3, 2), config=team_yaml("tactics: {communication: false}"), numbers=[1, 9])
    assert {reason_of(table, number).hero.rule for number in table.players} == {HeroRule.OWN_VOTE}


def test_a_hero_that_stays_where_it_is_does_not_go():
    table = settled((5, 0), opponents={9: Point(5.5, 0)}, numbers=[1])
    assert reason_of(table, 1)[:2] == (False, Cause.STAYS_IN_GOAL)
    table.set_mode(Phase.GOAL)
    table.run(0.1)
    assert reason_of(table, 1)[:2] == (False, Cause.PLAY_STOPPED)


@pytest.mark.parametrize(
    ("intent", "causes"),
    [
        (Stand(), {Cause.KEPT_BY_TACTIC, Cause.NOT_HERO}),
        (KickBall(Point(15, 0)), {Cause.HERO, Cause.SENT_BY_TACTIC}),
    ],
)
def test_a_tactic_that_overrules_the_votes_is_named(intent, causes):
    class Fixed(Tactic):
        def decide(self, situation, shipped):
            return intent

    table = Tabletop(Fixed, numbers=[5, 9])
    table.run(1.5, frozen=True)
    assert {reason_of(table, number).cause for number in table.players} == causes
