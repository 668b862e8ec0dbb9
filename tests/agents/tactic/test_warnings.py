"""What a tactic is told about mistakes that raise nothing, and what becomes of its prints and its fields."""

import itertools
import math
import os
import textwrap
import warnings

import pytest

from agents.tactic.slowness import TimeAccount
from eleven.api import Phase, Point, SayField, Tabletop, Tactic
from team.processes.time_limit import run_limited


def write(folder, body):
    path = folder / "mine.py"
    lines = textwrap.indent(body, "    ")
    path.write_text(f"from eleven.api import *\nimport sys\nclass Mine(Tactic):\n{lines}\nTACTIC = Mine\n")
    return path


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Decide", "decide"),
        ("decied", "decide"),
        ("_decide", "decide"),
        ("voteForHero", "vote_for_hero"),
        ("vote_hero", "vote_for_hero"),
        ("propose_role", "propose_roles"),
        ("marks", "mark"),
        ("chose", "choose"),
        ("sya", "say"),
    ],
)
def test_a_method_that_is_nearly_ours_gets_a_warning_and_no_error(typed, meant, tmp_path):
    with pytest.warns(match=rf"mine\.py, line 4: warning: `{typed}` is never used. Did you mean `{meant}`") as caught:
        table = Tabletop(write(tmp_path, f"def {typed}(self, situation, given): pass"), numbers=[2, 3])
    assert (len(caught), table.faults) == (1, [])


def test_so_does_a_table_that_is_nearly_ours(tmp_path):
    with pytest.warns(match="line 5: warning: `motion` is never used. Did you mean `motions`"):
        Tabletop(write(tmp_path, "x = 1\nmotion = {'wave': 'wave.yaml'}"), numbers=[2])


@pytest.mark.parametrize(
    "body",
    [
        "def marks(self): pass\ndef decide(self, s, intent):\n    self.marks()\n    return intent",
        "def decide2(self): pass\ndef decide(self, s, intent): return intent",
        "def nearest(self): pass\nchosen = 3",
    ],
)
def test_a_helper_gets_none(body, tmp_path):
    with warnings.catch_warnings(action="error"):
        assert Tabletop(write(tmp_path, body), numbers=[2]).players[2].mind.tactic.faults == []


def test_a_slow_method_gets_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr("agents.tactic.runner.perf_counter", itertools.count(step=0.15).__next__)
    with pytest.warns(UserWarning) as caught:
        Tabletop(write(tmp_path, "def decide(self, s, intent): return intent"), numbers=[2])
    assert any("line 4: warning: `decide` is slow" in str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("seconds", "slow"),
    [([0.02] * 20, True), (([0.001] * 9 + [0.2]) * 6, True), ([5.0] + ([0.001] * 50 + [0.2]) * 20, False)],
    ids=["always", "in every tenth call", "at first, and on a busy machine"],
)
def test_slow_means_slow_for_a_while(seconds, slow):
    assert any(map(TimeAccount().is_overdrawn_by, seconds)) == slow


def test_prints_go_to_standard_error(tmp_path, capsys):
    body = "print('loading')\ndef decide(self, s, intent):\n    sys.stdout.write('deciding')\n    return intent"
    Tabletop(write(tmp_path, body), numbers=[2])
    print("ours")
    output, errors = capsys.readouterr()
    assert output == "ours\n"
    assert "loading" in errors and "deciding" in errors


def test_in_a_trial_so_does_the_output_of_a_program_that_it_runs(tmp_path, capfd):
    body = "def decide(self, s, intent):\n    if s.time > 1: __import__('os').system('echo child')\n    return intent"
    table = Tabletop(write(tmp_path, body), numbers=[2])
    with warnings.catch_warnings(action="ignore"):  # that it is slow
        run_limited(lambda: table.run(0.3), 600, "It")
    os.write(1, b"ours")
    output, errors = capfd.readouterr()
    assert output == "ours"
    assert "child" in errors


def test_every_failed_call_is_counted():
    calls = []

    class Failing(Tactic):
        def decide(self, situation, intent):
            calls.append(situation.time)
            return [intent, "nonsense"][len(calls) % 3]  # or an IndexError

    table = Tabletop(Failing, numbers=[2], strict=False)
    table.run(3)
    assert table.players[2].mind.tactic.failed_calls == len(calls) - len(calls) // 3 > 5


@pytest.mark.parametrize("platform", ["simspark", "mujoco"])
def test_fields_keep_arriving_while_the_hero_announces_a_pass_which_stays_in_force(platform):
    heard = []

    class Caller(Tactic):
        says = {"second": SayField(0, 255)}  # noqa: RUF012

        def say(self, situation):
            return {"second": situation.time} if situation.is_hero else None

        def choose(self, situation, options):
            return options[0]._replace(target=Point(5, 5), receiver=3, seconds=0)

        def decide(self, situation, intent):
            if situation.number == 2:
                heard.append((situation.time, situation.said.get(4, {}).get("second", -math.inf), situation.announced))
            return intent

    table = Tabletop(Caller, platform=platform, numbers=[2, 3, 4])
    table.set_mode(Phase.PLAY_ON)
    table.place(4, Point(-0.3, 0))
    table.run(3, frozen=True)
    heard.clear()
    table.run(10, frozen=True)
    assert table.heroes == [4]
    assert max(now - said for now, said, _ in heard) < 2
    assert all(announced and announced.receiver == 3 for _, _, announced in heard)
