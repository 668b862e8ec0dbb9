import gzip
import signal

import pytest

from lab.analysis.analyser import analyse_log
from lab.matches.exhibition import Exhibition, play_headless
from lab.matches.match import SimulatedMatch
from team.settings.config import load_config


def test_a_match_that_is_hung_up_on_leaves_a_whole_gzipped_log(tmp_path, monkeypatch):
    def step(match):
        original(match)
        steps.append(match)
        if len(steps) == 10:
            signal.raise_signal(signal.SIGHUP)

    original, steps, log = SimulatedMatch.step, [], tmp_path / "new" / "match.log.gz"
    monkeypatch.setattr(SimulatedMatch, "step", step)
    handler = signal.signal(signal.SIGHUP, signal.default_int_handler)  # whatever the tests were started with
    with pytest.raises(SystemExit, match="129"):
        play_headless(Exhibition(load_config(None, platform="mujoco"), None, 600, 1, log), None)
    signal.signal(signal.SIGHUP, handler)
    assert len(gzip.decompress(log.read_bytes()).splitlines()) == 5  # a frame in every other cycle
    assert len(analyse_log(log).players) == 7
