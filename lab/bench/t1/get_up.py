"""The T1's get-ups: the time from a fall in any direction until the robot walks again."""

import numpy as np

from lab.bench import Options
from lab.bench.t1._attempts import attempts_on_a_server
from lab.skills.attempts import Plan, values_of


def run(options: Options) -> dict[str, float]:
    (attempts,) = attempts_on_a_server(
        [Plan("get-up", attempts=4 if options.quick else 100, seed=options.seed)], options
    )
    seconds = values_of(attempts, "seconds")
    return {
        "get_up_within_2_s_share": float(np.mean(np.less_equal(seconds, 2))),
        "get_up_within_4_s_share": float(np.mean(np.less_equal(seconds, 4))),
        "get_up_median_seconds": float(np.median(seconds)),
    }
