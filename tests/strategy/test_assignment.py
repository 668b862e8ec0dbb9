"""Roles, votes, the Hero and marking."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from comms.say.message import Message
from soccer.competitions import SIMSPARK
from soccer.geometry import Point
from strategy.hero import Teammate, rank_candidates, vote_weight
from strategy.hungarian import assign
from strategy.marking import choose_marks, dangerous_opponents, greedy_roles, hungarian_roles, marking_spot
from strategy.roles import by_number, propose_roles
from strategy.settings import Settings
from strategy.voting import BallotBox

BY_NUMBER, FIELD, SETTINGS = by_number(11), SIMSPARK.field, Settings()
MARKING = FIELD, SETTINGS.marking
points = st.builds(Point, st.floats(-16, 16), st.floats(-11, 11))
permutations = st.permutations(range(11)).map(tuple)


def said(sender, hero=2, weight=0.5, roles=BY_NUMBER, fallen=False):
    return Message(sender, 0, fallen, True, hero, weight, Point(0.0, 0.0), Point(float(sender), 0.0), roles)


def box_with(*messages):
    box = BallotBox(SIMSPARK, 0.4)
    for message in messages:
        box.add(10.0, message)
    return box


@given(st.integers(1, 11), st.integers(0, 5), st.integers(0, 1000), st.booleans())
def test_the_hungarian_method_matches_scipy(rows, spare, seed, ties):
    costs = np.random.default_rng(seed).uniform(-3, 3, (rows, rows + spare))
    costs = costs.round() if ties else costs
    chosen = assign(costs)
    assert len(set(chosen)) == rows
    assert costs[range(rows), chosen].sum() == pytest.approx(costs[linear_sum_assignment(costs)].sum())


@given(
    st.dictionaries(st.integers(1, 11), points),
    st.lists(points, min_size=11, max_size=11),
    permutations,
    permutations,
    st.integers(0, 11),
    st.integers(1, 10),
)
def test_a_proposal_is_always_a_permutation(players, targets, importance, current, hero, hero_role):
    roles = propose_roles(players, targets, importance, current, hero, hero_role, 1.0)
    assert sorted(roles) == list(range(11))
    assert 1 not in players or roles[0] == 0
    assert hero == 1 or hero not in players or roles[hero - 1] == hero_role


@pytest.mark.parametrize(("offset", "swapped"), [(0.3, False), (1.0, True)])
def test_two_players_swap_roles_only_for_a_clear_gain(offset, swapped):
    targets = [Point(0.0, 0.0), Point(-3.0, 0.0), Point(3.0, 0.0), *[Point(0.0, 9.0)] * 8]
    players = {1: targets[0], 2: Point(offset, 0.0), 3: Point(-offset, 0.0)}
    assert propose_roles(players, targets, BY_NUMBER, BY_NUMBER, 0, 5, 1.0)[1:3] == ((2, 1) if swapped else (1, 2))


@given(st.lists(permutations, min_size=1, max_size=11))
def test_the_tally_is_a_permutation_whatever_the_order_and_is_the_plurality_where_that_is_one(proposals):
    messages = [said(number, roles=roles) for number, roles in enumerate(proposals, 1)]
    roles = box_with(*messages).tally(10.0, 0).roles
    assert sorted(roles) == list(range(11))
    assert box_with(*reversed(messages)).tally(10.0, 0).roles == roles
    majority = [said(number, roles=proposals[0]) for number in range(6, 12)]
    assert box_with(*messages, *majority).tally(10.0, 0).roles == proposals[0]


def test_one_sure_vote_outweighs_two_unsure_ones_and_a_new_one_an_old_one():
    box = box_with(said(2, hero=2, weight=0.2), said(3, hero=2, weight=0.2), said(4, hero=4, weight=0.9))
    assert box.tally(10.0, 0).hero == 4
    box.add(10.4, said(3, hero=3, weight=0.5))
    assert box.tally(10.4, 0).hero == 3


def test_the_nearest_stands_in_for_a_fallen_or_barred_hero():
    assert box_with(said(1), said(2, fallen=True), said(5), said(4)).tally(10.0, 0).hero == 4
    assert box_with(said(2), said(3), said(5)).tally(10.0, barred=2).hero == 3


def test_a_message_without_roles_leaves_the_senders_proposal_standing():
    box = box_with(said(2, roles=BY_NUMBER[::-1]), said(3, roles=None))
    box.add(10.4, said(2, roles=None))
    assert box.tally(10.4, 0).roles == BY_NUMBER[::-1]


def test_old_votes_expire():
    box = box_with(said(2, roles=BY_NUMBER[::-1]), said(3, roles=BY_NUMBER[::-1]))
    box.add(11.0, said(4))
    assert box.tally(11.0, 0).roles == BY_NUMBER[::-1]
    box.add(11.88, said(4))
    consensus = box.tally(11.88, 0)
    assert (consensus.roles, consensus.hero, len(consensus.ballots)) == (BY_NUMBER, 4, 1)


EVEN = Teammate(5, Point(-2.0, 0.0), Point(0.0, 0.0), False, True)


@pytest.mark.parametrize(
    ("rival", "last_hero", "criterion"),
    [
        (EVEN._replace(number=2, fallen=True), 0, "fallen"),
        (EVEN._replace(number=2, sees_ball=False), 0, "unsighted"),
        (EVEN._replace(number=2, position=Point(-2.5, 0.0)), 0, "distance"),
        (EVEN._replace(number=2, velocity=Point(-1.0, 0.0)), 0, "distance"),
        (EVEN._replace(number=2, position=Point(2.0, 0.0)), 0, "ahead_of_ball"),
        (EVEN._replace(number=1), 0, "goalkeeper"),
        (EVEN._replace(number=2), 5, "not_last_hero"),
    ],
)
def test_each_of_the_six_criteria_can_decide(rival, last_hero, criterion):
    best, second = rank_candidates([rival, EVEN], Point(0.0, 0.0), last_hero, 1.0, FIELD, SETTINGS)
    assert best.number == 5
    assert [key for key, value in second.seconds._asdict().items() if value > getattr(best.seconds, key)] == [criterion]
    assert 0 < vote_weight(best, 25.0, 60.0) < vote_weight(best, 0.0, 0.0) < 1


def test_the_four_conditions_of_marking():
    opponents = {2: Point(-7, 0.5), 3: Point(-8, 1), 4: Point(-6, 8), 5: Point(-11, -3), 6: Point(-9, -5)}
    assert dangerous_opponents(opponents, Point(-7, 0), *MARKING) == [
        5,
        6,
    ]  # 2 is on the ball, 3 beside it, 4 out of range
    assert dangerous_opponents(opponents, Point(-13, 1), *MARKING) == []  # 5 is on the ball, the others are behind it
    assert marking_spot(Point(-11, 3), FIELD, 1.5) == pytest.approx((-12.2, 2.1))


def test_hungarian_marking_walks_less_than_greedy():
    spots, roles = [Point(0, 0), Point(2, 0)], {4: Point(0.9, 0), 7: Point(-1.5, 0)}
    assert greedy_roles(spots, roles) == [4, 7]
    assert hungarian_roles(spots, roles) == [7, 4]


@given(st.dictionaries(st.integers(1, 11), points), points, st.dictionaries(st.integers(0, 10), points))
def test_no_role_marks_twice(opponents, ball, roles):
    for method in ("hungarian", "greedy"):
        marks = choose_marks(method, opponents, ball, roles, *MARKING)
        assert len({mark.role for mark in marks}) == min(
            len(roles), len(dangerous_opponents(opponents, ball, *MARKING))
        )
