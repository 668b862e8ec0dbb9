"""Each example on the tabletop, which has the team's real decisions and no physics."""

from pathlib import Path

import pytest

from eleven.api import Point, Tabletop

HERE = Path(__file__).parent


def test_number_5_stands_a_metre_behind_their_nearest_player():
    table = Tabletop(HERE / "shadow.py")
    table.opponents[9] = Point(-4, -6)
    table.run(10, until=lambda: table.position(5).distance_to(Point(-5, -6)) < 0.1)
    assert table.position(5) == pytest.approx((-5, -6), abs=0.1)


def test_the_hero_makes_for_the_corner():
    table = Tabletop(HERE / "corner_flag.py", numbers=[9])
    table.place(9, Point(4, 3))
    table.place_ball(Point(5, 3))
    table.run(40, until=lambda: table.ball.distance_to(Point(13, 8)) < 1)
    assert table.ball.distance_to(Point(13, 8)) < 1


@pytest.mark.parametrize(("attackers", "comes_back"), [(2, False), (3, True)])
def test_number_11_comes_back_on_the_goalkeeper_s_word(attackers, comes_back):
    table = Tabletop(HERE / "lookout.py")
    table.opponents.update({number: Point(-8, 2 * number) for number in range(1, attackers + 1)})
    table.run(2, frozen=True)
    assert (table.intent(11).target == pytest.approx((-4, 0))) == comes_back
