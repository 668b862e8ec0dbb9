"""The learned strike, by the whole player on its own perception: single balls, and a dribble up the field."""

import numpy as np

from agents.nao.settings import NaoSettings
from basics.errors import UserError
from lab.bench import Options
from lab.rig.base import TEAM_NAME
from lab.skills.attempts import Plan, make_attempts, values_of
from team.settings.config import load_config
from team.settings.simspark import nao_types


def run(options: Options) -> dict[str, float]:
    team = load_config(options.config, name=TEAM_NAME)
    strikers = [settings for settings in nao_types(team) if settings.networks.strike]
    if not strikers:
        raise UserError(f"No robot strikes: {team.path} names no policy under both networks.run and networks.strike.")
    figures: dict[str, float] = {}
    for settings in strikers[:1] if options.quick else strikers:
        prefix = f"strike_type{settings.robot_type}"
        figures |= {f"{prefix}_{name}": value for name, value in _measure(settings, options).items()}
    return figures


def _measure(settings: NaoSettings, options: Options) -> dict[str, float]:
    plan = Plan("strike", attempts=3 if options.quick else None, seed=options.seed, server=options.server)
    strikes = make_attempts(plan, settings)
    dribbles = make_attempts(plan._replace(name="dribble", attempts=1 if options.quick else None), settings)
    return {
        "seconds": float(np.mean(values_of(strikes, "seconds"))),
        "length": float(np.mean(values_of(strikes, "length"))),
        "median_error_deg": float(np.median(values_of(strikes, "error_deg"))),
        "fall_share": 1 - float(np.mean(values_of(strikes, "upright"))),
        "dribble_speed": float(np.mean(values_of(dribbles, "speed"))),
    }
