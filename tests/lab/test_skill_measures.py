import gzip
import json
import math

import numpy as np
import pytest
from scipy import stats
from typer.testing import CliRunner

from basics.errors import UserError
from eleven.commands.skill import app
from lab.skills import kicking
from lab.skills.measure import Attempt
from lab.skills.summary import differences, is_significant, median_of, summarise


@pytest.fixture
def skill(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def kicks(lengths, outcome="success"):
    return [Attempt(outcome, {"length": length}) for length in lengths]


@pytest.mark.parametrize("platform", ["simspark", "mujoco"])
def test_each_attempt_has_a_row_and_any_one_can_be_watched(skill, platform, tmp_path):
    result = json.loads(skill("measure", "strike", "--platform", platform, "--attempts", 3, "--json").stdout)
    assert [row["number"] for row in result["attempts"]] == [1, 2, 3]
    assert result["figures"]["length"]["value"] == np.median([row["length"] for row in result["attempts"]])
    assert len({row["length"] for row in result["attempts"]}) == 3
    assert (tmp_path / result["picture"]).read_bytes().startswith(b"\x89PNG")

    watched = skill("watch", "strike", "--platform", platform, "--attempt", 2, "--record", "seen").stdout
    second = result["attempts"][1]
    assert f"Attempt 2: {second['outcome']}; length {second['length']:.2f}," in watched
    (recording,) = tmp_path.glob("seen/*.gz")
    assert len(gzip.decompress(recording.read_bytes()).splitlines()) > second["seconds"] / 0.02


def test_a_team_does_not_differ_from_itself(skill):
    result = json.loads(skill("measure", "get-up", "--attempts", 6, "--compare", "shipped", "--json").stdout)
    assert result["attempts"] == result["compared"]["attempts"]
    assert not any(each["significant"] for each in result["differences"].values())


def test_the_table_says_why_attempts_failed(skill, monkeypatch):
    monkeypatch.setattr(kicking, "_PATIENCE_SECONDS", 0.2)
    assert "failed: no touch (2)." in skill("measure", "strike", "--attempts", 2).stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["shoot"], "no skill 'shoot'. Choose run, stop, strike, kick"),
        (["run", "--type", 2], "fields no robot of type 2"),
        (["strike", "--picture", "kicks.txt"], ".png"),
        (["kick", "--config", "team.yaml"], "no long kick"),
    ],
)
def test_what_cannot_be_measured_is_refused_with_the_cause(skill, tmp_path, arguments, cause):
    (tmp_path / "team.yaml").write_text("networks: {kick: {}}")
    with pytest.raises(UserError, match=cause):
        skill("measure", *arguments)


@pytest.mark.parametrize("count", [6, 7, 20, 61, 200])
def test_a_median_s_interval_is_scipy_s(count):
    values = np.random.default_rng(count).exponential(size=count)
    expected = stats.quantile_test(values).confidence_interval(0.95)
    assert median_of(values.tolist()).interval == (expected.low, expected.high)


def test_five_values_give_no_interval():
    assert median_of([1, 2, 3, 4, 5]).interval is None


def test_failures_count_in_the_figures_and_are_listed_by_how_common_they_are():
    attempts = kicks([9, 9]) + kicks([1], "a fall") + kicks([0, 0], "no touch")
    summary = summarise(kicking.KICK, attempts)
    assert (summary.figures["length"].value, summary.figures["success"].value) == (1, 0.4)
    assert list(summary.failures.items()) == [("no touch", 2), ("a fall", 1)]


def test_equal_robots_are_seldom_called_different_and_a_better_one_is_found():
    random = np.random.default_rng(1)

    def share_called_real(gain):
        pairs = ((kicks(random.normal(5 + gain, 2, 60)), kicks(random.normal(5, 2, 60))) for _ in range(200))
        return np.mean([is_significant(differences(kicking.KICK, *pair)["length"]) for pair in pairs])

    assert share_called_real(0) < 0.05 + 3 * math.sqrt(0.05 * 0.95 / 200)
    assert share_called_real(2) > 0.9
