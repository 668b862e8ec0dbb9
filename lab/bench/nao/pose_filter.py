"""The denoising autoencoder against the particle filter, by the head's error in every view of the captures."""

import math
from collections import defaultdict

import numpy as np

from basics.errors import UserError
from lab.bench import Options
from lab.bench.nao._captures import captures
from lab.replay import accuracy
from lab.replay.estimates import replay
from team.settings.config import load_config
from team.settings.simspark import nao_settings

_FILTERS: dict[str, dict[str, object]] = {
    "autoencoder": {"filter": "autoencoder", "online_learning_rate": 0.0},
    "autoencoder_online": {"filter": "autoencoder", "online_learning_rate": 1e-4},
    "particles_alone": {"filter": "particles", "refine": False},
    "particles_refined": {"filter": "particles", "refine": True},
}


def run(options: Options) -> dict[str, float]:
    config = load_config(options.config)
    player = nao_settings(config, 1)
    views: dict[str, list[accuracy.View]] = defaultdict(list)
    for capture in captures(options, config):
        for name, changes in _FILTERS.items():
            settings = player.localization.model_copy(update=changes)
            views[name] += accuracy.views(replay(capture, settings, options.seed, player.networks.pose_filter))
    if not all(views.values()):
        raise UserError("The captures hold no ground truth, so there is nothing to measure.")
    figures = {}
    for name, seen in views.items():
        errors = [100 * view.error for view in seen]
        figures[f"{name}_head_cm_mean"] = float(np.mean(errors))
        figures[f"{name}_head_cm_p95"] = float(np.percentile(errors, 95))
        figures[f"{name}_heading_deg_mean"] = math.degrees(float(np.mean([view.heading_error for view in seen])))
    return {f"pose_filter_{name}": value for name, value in figures.items()}
