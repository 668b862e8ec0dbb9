import itertools
import re

import pytest

from basics.errors import UserError
from basics.shipped import SHIPPED_CONFIG
from team.inspector.settings import with_values
from team.settings.reading import parse_team_file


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
        ("name: Mine # ours\n", "name: Mine # ours\ntactics:\n  settings:\n    hero:\n      fallen: 4\n"),
        ("Tactics: {Settings: {hero: {fallen: 1}}} # why\n", "Tactics: {Settings: {hero: {fallen: 4}}} # why\n"),
        ("tactics:\n  settings:\n", "tactics:\n  settings:\n    hero:\n      fallen: 4\n"),
        ("# only\n# comments", "# only\n# comments\ntactics:\n  settings:\n    hero:\n      fallen: 4\n"),
        (
            "# above\n---\ntactics:\n    settings: ~  # none yet\n# below\n",
            "# above\n---\ntactics:\n    settings:  # none yet\n        hero:\n            fallen: 4\n# below\n",
        ),
        (
            "tactics: {  # a\n  settings: {  # b\n    marking: {distance: 1},  # c\n  }}\n",
            "tactics: {  # a\n  settings: {hero: {fallen: 4},   # b\n    marking: {distance: 1},  # c\n  }}\n",
        ),
        (
            "tactics:\n settings:\n  hero:\n   challenger:\t1.50 # tab\n\n# the name\nname:   'Mine'\n",
            "tactics:\n settings:\n  hero:\n   challenger:\t1.50 # tab\n   fallen: 4\n\n# the name\nname:   'Mine'\n",
        ),
    ],
)
def test_a_setting_finds_its_place_in_any_layout(before, after):
    assert saved(before, {"hero.fallen": 4.0}) == after


STARTS = ["", "# top\n", "# top\n---\n", "%YAML 1.2\n--- # here\n# more\n"]
BODIES = [
    "",
    "{}\n",
    "{name: Mine} # all\n",
    "tactics: # empty\n\n# next\nname: Mine\n",
    "tactics: null\n",
    "tactics: {settings: {hero: {}}, communication: true} # flow\n",
    "tactics:\n   # inside\n   settings:\n      # why\n      {}\n",
    "tactics:\n   settings:\n      hero:\n         fallen: &mine 1 # one\n   # after\nname: >-\n   Mine\n",
    "name: >-\n  Mine\n# after\n",
    "tactics:\n  settings:\n    keeper: &same {restlessness: 0.5} # shared\n    position: *same # too\n# end\n",
]


@pytest.mark.parametrize("body", BODIES)
def test_no_comment_is_lost_and_no_line_is_indented_anew(body):
    for start, end in itertools.product(STARTS, ["", "# last", "...\n" if body else ""]):
        before = start + body + end or "# an empty file is no configuration\n"
        after = saved(before, {"hero.fallen": 4.0, "marking.distance": 1.25, "hero.challenger": 0.00001})
        hero = parse_team_file(after, "team.yaml", "simspark").tactics.settings.hero
        assert (hero.fallen, hero.challenger) == (4, 0.00001)
        assert re.findall("#.*", after) == re.findall("#.*", before)
        assert set(re.findall(r"(?m)^ *\w+:", before)) <= set(re.findall(r"(?m)^ *\w+:", after))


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
