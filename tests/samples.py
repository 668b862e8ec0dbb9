"""Tests of a robot's behaviour, as samples.

The physics is chaotic and processors round differently, so one seed gives another trial on another machine. Such a test
therefore states a rate, and plays trials until Wald's sequential probability ratio test has decided.

To measure the rates, after a change to a motion or a network:

    ELEVEN_TRIALS=200 pytest -s tests/agents/test_motions.py
"""

import functools
import inspect
import itertools
import os

FALSE_ALARM = 1e-4  # the chance that a robot with the stated rate fails the test
MISS = 0.05  # the chance that a robot with only the broken rate passes it
USUAL_DROP = 0.25  # from the stated rate to the broken one


def sampled(rate, broken=None, but=None):
    """Make a sample of a test that plays one trial, whose assertions hold in at least `rate` of all trials.

    The test takes a `seed`, and its trials must differ with that. A lower `broken` rate needs fewer trials to tell
    from `rate`. `but` has other rates for some cases of a parametrized test, by their ids. Any error other than a
    failed assertion fails the test at once.
    """

    def decorate(test):
        @functools.wraps(test)
        def sample(**arguments):
            case = _test_name().partition("[")[2].removesuffix("]")
            assert_rate(lambda seed: test(**arguments, seed=seed), (but or {}).get(case, rate), broken)

        signature = inspect.signature(test)
        fixtures = [each for each in signature.parameters.values() if each.name != "seed"]
        sample.__signature__ = signature.replace(parameters=fixtures)
        return sample

    return decorate


def assert_rate(trial, rate, broken=None):
    """Call `trial` with the seeds 1, 2, 3 and so on, until it is clear whether its assertions hold at that rate."""
    broken = rate - USUAL_DROP if broken is None else broken
    if count := int(os.environ.get("ELEVEN_TRIALS", 0)):
        return _measure(trial, rate, count)
    odds = 1.0  # how much likelier the trials so far are at the broken rate than at the stated one
    failures = []
    for seed in itertools.count(1):
        if failure := _failure_of(trial, seed):
            failures.append(failure)
            odds *= (1 - broken) / (1 - rate)
        else:
            odds *= broken / rate
        if odds <= MISS:
            return None
        if odds >= 1 / FALSE_ALARM:
            verdict = f"{len(failures)} of {seed} trials failed, and at least {rate:.0%} should succeed"
            raise AssertionError(verdict) from failures[-1]
    return None


def _test_name():
    return os.environ["PYTEST_CURRENT_TEST"].removesuffix(" (call)").partition("::")[2]


def _failure_of(trial, seed):
    try:
        trial(seed)
    except AssertionError as failure:
        return failure
    return None


def _measure(trial, rate, count):
    failures = [failure for seed in range(1, count + 1) if (failure := _failure_of(trial, seed))]
    print(f"\n{count - len(failures)} of {count} (stated: {rate:.0%}) {_test_name()}")
    for failure in failures[:3]:
        print("    " + str(failure).partition("\n")[0])
