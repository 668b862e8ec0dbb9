import pytest

from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from team.inspector.settings import with_values


def saved(text, values, platform="simspark"):
    return with_values(text, values, "team.yaml", platform)


def test_only_the_lines_of_the_settings_change_in_the_shipped_file():
    text = (SHIPPED_CONFIG / "team.yaml").read_text()
    once = saved(text, {"marking.distance": 2.0})
    assert once == text.replace("  settings: {}\n", "  settings:\n    marking:\n      distance: 2\n")
    assert saved(once, {"marking.distance": 1.25}) == once.replace("distance: 2\n", "distance: 1.25\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("name: Mine # ours\n", "tactics:\n  settings:\n    hero:\n      fallen: 4\nname: Mine # ours\n"),
        ("Tactics: {Settings: {hero: {fallen: 1}}} # why\n", "Tactics: {Settings: {hero: {fallen: 4}}} # why\n"),
        ("tactics:\n  settings:\n", "tactics:\n  settings:\n    hero:\n      fallen: 4\n"),
    ],
)
def test_a_setting_finds_its_place_in_any_layout(before, after):
    assert saved(before, {"hero.fallen": 4.0}) == after


@pytest.mark.parametrize(
    ("values", "problem"),
    [({"hero.fallen": 11.0}, "hero.fallen.*10"), ({"module": 1.0}, "module"), ({"a.b.c": 1.0}, "a")],
)
def test_only_settings_within_their_range_are_written(values, problem):
    with pytest.raises(UserError, match=problem):
        saved("name: Mine\n", values)


def test_a_value_that_an_alias_would_spread_is_refused():
    text = "tactics:\n  settings:\n    position: &same {restlessness: 0.5}\n    keeper: *same\n"
    with pytest.raises(UserError, match="aliases"):
        saved(text, {"keeper.restlessness": 0.1})
