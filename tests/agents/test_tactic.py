"""A user's tactic, written as a user would write it."""

import math
import pickle
import re
import textwrap
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from agents.decisions.decision import Activity
from agents.tactic.fields import pack, unpack
from basics.errors import UserError
from eleven import api
from eleven.api import GoTo, Phase, Point, SayField, Stand, Tabletop, Tactic
from team.settings.config import load_config
from tests.agents.tabletop import hero_of, roles_of, settled

DOCS = Path(__file__).resolve().parents[2] / "docs"
SHADOW = '''from eleven.api import GoTo, Point, Tactic


class Shadow(Tactic):
    def decide(self, situation, intent):
        """`intent` is what the shipped team would do now."""
        if situation.number != 5 or not situation.beliefs.opponents:
            return intent
        here = situation.beliefs.pose.position
        nearest = min(situation.beliefs.opponents, key=lambda track: track.position.distance_to(here))
        return GoTo(Point(nearest.position.x - 1, nearest.position.y), heading=0)


TACTIC = Shadow
'''


@pytest.fixture
def tactic(tmp_path):
    """`tactic(body)` writes a file in which the body of the class begins on line 4."""

    def write(body, top=""):
        path = tmp_path / "mine.py"
        lines = textwrap.indent(textwrap.dedent(body).strip("\n"), "    ")
        path.write_text(f"from eleven.api import *\n{top}\nclass Mine(Tactic):\n{lines}\nTACTIC = Mine\n")
        return path

    return write


def test_number_five_shadows_their_nearest_player(tmp_path, team_yaml):
    (tmp_path / "shadow.py").write_text(SHADOW)
    table = Tabletop(config=team_yaml("tactics: {module: shadow.py}"))
    table.opponents = {7: Point(-4, 6), 8: Point(12, -8)}
    table.run(8)
    assert table.position(5).distance_to(Point(-5, 6)) < 0.1
    assert [n for n, player in table.players.items() if player.decision.move.activity is Activity.TACTIC] == [5]


def test_a_users_go_to_goes_round_obstacles():
    class Across(Tactic):
        def decide(self, situation, intent):
            return GoTo((-2, 5), 0)

    table, nearest = Tabletop(Across, numbers=[5]), []
    table.place(5, Point(-8, 5))
    table.opponents = {3: Point(-5, 5)}
    table.run(8, until=lambda: nearest.append(table.position(5).distance_to(Point(-5, 5))))
    assert min(nearest) > 0.5
    assert table.position(5).distance_to(Point(-2, 5)) < 0.1


def test_it_replaces_the_vote_the_roles_the_marking_and_the_choice(tactic):
    path = tactic("""
        def vote_for_hero(self, situation, candidates):
            return 7
        def propose_roles(self, situation, roles):
            return [0, *range(10, 0, -1)]
        def mark(self, situation, marks):
            return [Mark(9, Point(-6, 6), role=4)]
        def choose(self, situation, options):
            return Choice(BallPlay.PASS, Point(-9, -9))
    """)
    table = settled((3, 0), tactic=path)
    assert table.heroes == [7]
    assert list(roles_of(table).values()) == [0, *range(10, 0, -1)]
    assert table.position(8) == (-6, 6)
    assert hero_of(table).decision.intent == api.KickBall(Point(-9, -9), 0.16)


@pytest.mark.parametrize("alphabet", ["base83", "base64"])
def test_team_mates_get_its_fields_and_the_votes_go_on(alphabet, tactic, team_yaml):
    path = tactic("""
        says = {"mood": SayField(0, 11), "x": SayField(-15, 15, 0.01), "flag": SayField(0, 1)}
        def say(self, situation):
            return {"mood": situation.number, "x": -1.234, "flag": True}
        def decide(self, situation, intent):
            self.draw.text(situation.here, situation.said.get(4))
            self.draw.plot("speakers", len(situation.said))
            return intent
    """)
    table = settled((3, 0), tactic=path, config=team_yaml(f"tactics: {{alphabet: {alphabet}}}"))
    decision = table.players[2].decision
    assert [each.text for each in decision.drawings] == ["{'mood': 4, 'x': -1.23, 'flag': 1}"]
    assert (decision.plots, decision.fields["mood"]) == ({"speakers": 10}, 2)
    assert len(table.heroes) == 1
    assert roles_of(table) == roles_of(settled((3, 0)))


@given(st.lists(st.tuples(st.integers(-50, 50), st.integers(1, 300), st.floats(-100, 400)), max_size=4))
def test_fields_come_back_to_the_nearest_step_within_their_range(rows):
    fields = {str(n): SayField(low, low + steps / 2, 0.5) for n, (low, steps, _) in enumerate(rows)}
    packed = pack(fields, {str(n): value for n, (_, _, value) in enumerate(rows)})
    assert 0 <= packed < 2 ** sum(field.bits for field in fields.values())
    expected = [min(max(value, low), low + steps / 2) for low, steps, value in rows]
    assert list(unpack(fields, packed).values()) == pytest.approx(expected, abs=0.2501)


def test_players_share_neither_an_instance_nor_the_files_variables(tactic):
    body = """
        callers = set()
        def decide(self, situation, intent):
            SEEN.add(situation.number)
            self.callers.add(situation.number)
            self.draw.plot("seen", len(SEEN | self.callers))
            return intent
    """
    table = Tabletop(tactic(body, top="SEEN = set()"))
    assert {player.decision.plots["seen"] for player in table.players.values()} == {1}


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("def decide(self, s, intent):\n    return 1 / 0", 5, "ZeroDivisionError"),
        ("def decide(self, s, intent):\n    raise SystemExit(s.time)", 5, "SystemExit"),
        ("def decide(self, s, intent):\n    return self.decide(s, intent)", 5, "RecursionError"),
        ("def decide(self, s):\n    pass", 4, "TypeError"),
        ("def decide(self, s, intent):\n    pass", 4, "found None"),
        ("def decide(self, s, intent):\n    return Point(s.time, 2)", 4, "expected an intent"),
        ("def decide(self, s, intent):\n    return GoTo(Point(float('nan'), 0), 0)", 4, "expected a point"),
        ("def decide(self, s, intent):\n    return GoTo(Point(1e300, 0), 0)", 4, "expected a point"),
        ("def decide(self, s, intent):\n    return GoTo('left', 0)", 4, "expected a point"),
        ("def decide(self, s, intent):\n    return GoTo(s.ball, '0')", 4, "finite number"),
        ("def decide(self, s, intent):\n    return KickBall(s.ball, 0)", 4, "tolerance"),
        ("def decide(self, s, intent):\n    return Perform('wave')", 4, "'wave'"),
        ("def decide(self, s, intent):\n    self.draw.circle(None, 1)", 5, "expected a point"),
        ("def decide(self, s, intent):\n    s.settings.marking.distance = 2", 5, "frozen"),
        ("def vote_for_hero(self, s, candidates):\n    return 12", 4, "from 1 to 11"),
        ("def propose_roles(self, s, roles):\n    return [0] * 11", 4, "each role"),
        ("def mark(self, s, marks):\n    return [Mark(2, s.ball, 11)]", 4, "a role"),
        ("def choose(self, s, options):\n    return s.ball", 4, "expected a Choice"),
        ("def say(self, s):\n    return {'x': 1}", 4, "`says`"),
    ],
)
def test_a_fault_is_reported_once_with_its_line_and_the_player_plays_as_shipped(body, line, cause, tactic):
    path = tactic(body)
    table, shipped = Tabletop(path, numbers=[2, 3], strict=False), Tabletop(numbers=[2, 3])
    for each in (table, shipped):
        each.run(1.5)
    (fault,) = hero_of(table).mind.tactic.faults
    assert fault.startswith(f"{path}, line {line}: ")
    assert cause in fault
    assert [table.position(n) for n in (2, 3)] == [shipped.position(n) for n in (2, 3)]


def test_on_a_strict_table_a_fault_fails_the_test(tactic):
    with pytest.raises(UserError, match="line 5: KeyError"):
        Tabletop(tactic("def decide(self, s, intent):\n    return {}[s.number]"))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("def decide(self", r"mine\.py, line 4: SyntaxError"),
        ("x = missing", r"mine\.py, line 4: NameError"),
        ("def __init__(self):\n    [][0]", r"mine\.py, line 5: IndexError"),
        ("says = {'a': SayField(0, 65535), 'b': SayField(0, 511)}", r"needs 25 bits \(a 16, b 9\).* room for 24"),
        ("says = {'a': SayField(3, 3)}", "line 4: .*low below its high"),
        ("says = ['a']", "`says` must be a dict"),
        ("skills = {'a': Skill}", "`skills` must be a dict"),
    ],
)
def test_a_tactic_that_cannot_work_is_refused_at_load(body, message, tactic, team_yaml):
    with pytest.raises(UserError, match=message):
        load_config(team_yaml(f"tactics: {{module: {tactic(body).name}}}"))


def test_a_file_that_names_no_tactic_is_told_how(tmp_path):
    (tmp_path / "none.py").write_text("x = 1")
    with pytest.raises(UserError, match="TACTIC = YourClass"):
        Tabletop(tmp_path / "none.py")


def test_a_reload_keeps_the_tactics_memory_unless_its_file_has_changed(tactic, team_yaml):
    body = """
        calls = 0
        def decide(self, situation, intent):
            self.calls += 1
            self.draw.plot("calls", self.calls)
            return {}
    """
    config = team_yaml(f"tactics: {{module: {tactic(body.format('intent')).name}}}")
    table = Tabletop(config=config, numbers=[2])
    player = table.players[2]
    for answer, fresh in (("intent", False), ("Stand()", True)):
        tactic(body.format(answer))
        player.mind.configure(pickle.loads(pickle.dumps(load_config(config).player(2))), player.abilities)
        table.run(0.25)
        assert (player.decision.plots["calls"] < 4) == fresh
    assert table.intent(2) == Stand()


def test_a_go_to_does_not_keep_a_player_from_its_place_for_the_kick_off(tmp_path):
    (tmp_path / "shadow.py").write_text(SHADOW)
    table = Tabletop(tmp_path / "shadow.py")
    table.opponents = {7: Point(4, 6)}
    table.set_mode(Phase.GOAL)
    assert table.run(2, until=lambda: table.position(5).x > 0) == math.inf


PUBLIC = """Abilities Ball BallPlay Beam Beliefs Candidate Canvas Choice Competition Conduct Field Gains Game GoTo
Intent Joint KickBall Lineup Mark Pass Perform Phase Point Pose Restrictions Save SayField Senses Signature Situation
Skill Stand StrikeBall T1Joint Tabletop Tactic TopSpeeds Track"""


def test_the_public_names_are_these_and_each_is_documented():
    assert api.__all__ == PUBLIC.split() == sorted(name for name in vars(api) if not name.startswith("_"))
    page = (DOCS / "api.md").read_text()
    assert [name for name in api.__all__ if not re.search(rf"^(#+ |\| )`{name}\b", page, re.MULTILINE)] == []


def test_every_member_that_the_docs_promise_exists():
    page = (DOCS / "api.md").read_text()
    sections = re.findall(r"^#+ `(\w+)`\n(.*?)(?=^#|\Z)", page, re.MULTILINE | re.DOTALL)
    promised = [(name, member) for name, text in sections for member in re.findall(r"^\| `(\w+)", text, re.MULTILINE)]
    examples = {"Tabletop": Tabletop(numbers=[2])}
    assert len(promised) > 60
    for name, member in promised:
        kind = getattr(api, name)
        assert hasattr(examples.get(name, kind), member) or member in kind.__annotations__, (name, member)


@pytest.mark.parametrize(
    ("text", "message"),
    [("{marking: {distance: 40}}", "line 2: .*marking.distance: .* 6"), ("{marking: {distanse: 1}}", "unknown key")],
)
def test_a_setting_out_of_range_or_misspelt_is_refused(text, message, team_yaml):
    with pytest.raises(UserError, match=message):
        load_config(team_yaml(f"tactics:\n  settings: {text}"))
