"""The T1 at a ball that it finds by sight: long and measured kicks after an approach from any side; dribbling."""

import numpy as np

from lab.bench import Options
from lab.bench.t1._attempts import attempts_on_a_server
from lab.skills.attempts import Plan, values_of
from lab.skills.measure import Conditions

_MEASURED_LENGTHS = (4.0, 8.0, 12.0)  # m


def run(options: Options) -> dict[str, float]:
    def kicks(length: float | None, count: int) -> Plan:
        return Plan("kick", Conditions(length), 1 if options.quick else count, options.seed)

    dribbles = Plan("dribble", attempts=1 if options.quick else 3, seed=options.seed)
    lengths = _MEASURED_LENGTHS[1:2] if options.quick else _MEASURED_LENGTHS
    plans = [kicks(None, 30), dribbles, *(kicks(length, 5) for length in lengths)]
    long, dribbled, *by_length = attempts_on_a_server(plans, options)
    measured = [attempt for attempts in by_length for attempt in attempts]
    figures = {
        "kick_long_median_m": np.median(values_of(long, "along")),
        "kick_long_mean_m": np.mean(values_of(long, "along")),
        "kick_long_upright_share": np.mean(values_of(long, "upright")),
        "kick_long_median_error_deg": np.median(values_of(long, "error_deg")),
        "kick_measured_median_miss_m": np.median(values_of(measured, "miss")),
        "kick_approach_median_seconds": np.median(values_of(long + measured, "seconds")),
        "kick_dribble_m_per_s": np.mean(values_of(dribbled, "speed")),
    }
    return {name: float(value) for name, value in figures.items()}
