"""The sequential test behind `sampled`, on coins whose rates are known."""

from random import Random

import pytest

from tests.samples import MISS, assert_rate


def share_passed(true_rate, runs):
    random = Random(1)

    def toss(seed):
        if random.random() >= true_rate:
            raise AssertionError

    passed = 0
    for _ in range(runs):
        try:
            assert_rate(toss, 0.9, broken=0.65)
            passed += 1
        except AssertionError:
            continue
    return passed / runs


@pytest.fixture(autouse=True)
def deciding(monkeypatch):
    monkeypatch.delenv("ELEVEN_TRIALS", raising=False)


def test_the_stated_rate_fails_less_than_once_in_a_thousand_runs():
    assert share_passed(0.9, 20_000) > 0.999


def test_the_broken_rate_seldom_passes():
    assert share_passed(0.65, 2000) < 1.2 * MISS
