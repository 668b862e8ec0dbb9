import json

import pytest
from typer.testing import CliRunner

from basics.errors import UserError
from eleven.commands.tune import app
from lab.tuning.choice import choose_dials
from lab.tuning.scoring import Score
from strategy.settings import Settings
from team.settings.config import load_config


def tune(folder, *arguments):
    result = CliRunner().invoke(app, [*arguments, "--out", str(folder), "--workers=0"], catch_exceptions=False)
    return json.loads(result.stdout) if "--json" in arguments else result.stdout


def test_a_group_a_key_and_a_range_choose_settings():
    dials = choose_dials(["Marking", "hero.fallen=1:5"], Settings())
    assert {"marking.distance", "marking.lead", "hero.fallen"} <= dials.keys()
    assert dials["hero.fallen"].knob[1:] == (1, 1, 5)


@pytest.mark.parametrize(
    ("wish", "message"),
    [
        ("marking.distanse", r"Did you mean marking\.distance"),
        ("hero.fallen=5:1", "LOW:HIGH"),
        ("hero.fallen=0:99", "within"),
    ],
)
def test_a_wrong_choice_names_its_cause(wish, message):
    with pytest.raises(UserError, match=message):
        choose_dials([wish], Settings())


def test_a_known_best_is_found_across_a_resume_and_written_as_a_team_file(tmp_path, monkeypatch):
    def bowl(setup, attempt):
        generations.add(attempt.seed)
        return Score(-((attempt.values["marking.distance"] - 3) ** 2))

    generations = set()
    monkeypatch.setattr("lab.tuning.scoring.score", bowl)
    arguments = ["marking.distance", "--drill=duel", "--json"]
    tune(tmp_path, *arguments, "--generations=6")
    report = tune(tmp_path, *arguments, "--generations=12")
    assert len(generations) == 12 + 1  # the re-test has a seed of its own
    assert report["better"]
    assert load_config(tmp_path / "settings.yaml").file.tactics.settings.marking.distance == pytest.approx(3, abs=0.15)
    assert (tmp_path / "convergence.png").exists()
    with pytest.raises(UserError, match=r"the list of settings was .*marking\.distance.* and is now .*hero\.fallen"):
        tune(tmp_path, "hero.fallen", "--drill=duel")


def test_a_setting_that_changes_nothing_in_real_play_is_called_no_better(tmp_path):
    (drill := tmp_path / "alone.yaml").write_text("seconds: 0.2\nball: {at: [1, 0]}\nours: {9: [0, 0]}\nsuccess: goal")
    flags = "--generations=1", "--population=4", "--trials=1", "--retests=2"
    assert "no better" in tune(tmp_path / "out", "marking.distance", f"--drill={drill}", *flags)
