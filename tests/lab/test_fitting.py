import numpy as np
import pytest

from basics.errors import UserError
from lab.fitting.fit import RACE_KEYS, WORTH_KEYS, fit, fit_logs, race_loss, worth_loss
from lab.fitting.samples import Possession, Race
from lab.matches.match import play_match
from soccer.competitions import SIMSPARK
from soccer.geometry import Point
from strategy.race import RUNNER
from strategy.settings import Settings
from team.settings.config import load_config


def races(doubt, seed):
    """Two robots stand behind the ball, and the nearer wins by the logistic function of its lead at 2 m/s."""
    random = np.random.default_rng(seed)
    for left, right in random.uniform(2, 8, (400, 2)):
        runners = (np.array([(2, x, 0, 0, 0, 2.0, 0, 0.2)], RUNNER) for x in (-left, right))
        yield Race(Point(0.0, 0.0), *runners, random.random() < 1 / (1 + np.exp((left - right) / 2 / doubt)))


@pytest.mark.parametrize("doubt", [0.25, 1.5])
def test_the_fit_finds_the_doubt_that_made_the_races(doubt):
    found = fit(RACE_KEYS[:1], race_loss, (list(races(doubt, 1)), list(races(doubt, 2))), Settings())
    assert found.values["race.doubt"] == pytest.approx(doubt, rel=0.2)
    assert found.samples == 800
    assert found.loss_after < found.loss_before


def test_the_fit_finds_how_the_chance_of_a_goal_fades():
    places = np.linspace(5, 14.5, 20)
    touches = [Possession(Point(x, 0.0), 0.0, 0.9 * np.exp((x - 15) / 4), 0.0) for x in places]
    start, halves = Settings().changed({"worth.risk": 0}), (touches[::2], touches[1::2])
    found = fit(WORTH_KEYS[:2], lambda each, tried: worth_loss(each, SIMSPARK.field, tried), halves, start)
    assert found.values == pytest.approx({"worth.chance": 0.9, "worth.chance_range": 4}, rel=0.05)


def test_too_little_play_is_refused_with_what_is_needed(tmp_path):
    play_match({9: load_config(None).player(9)}, {}, duration=1, log=tmp_path / "short.log")
    with pytest.raises(UserError, match="0 races and 0 goals"):
        fit_logs([tmp_path / "short.log"], SIMSPARK, Settings())
