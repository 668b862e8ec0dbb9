"""The world model against the truth: on the captures in `--data`, or else on fresh runs of our own player."""

import gc
import math
import time
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from agents.nao.body.model import BodyModel
from agents.nao.settings import NaoSettings
from agents.nao.world.model import WorldModel
from basics.errors import UserError
from lab.bench import Options
from lab.bench.nao._captures import captures
from lab.replay import accuracy
from lab.replay.captures import Capture, Frame
from lab.replay.estimates import replay
from team.settings.config import load_config
from team.settings.simspark import nao_settings


def run(options: Options) -> dict[str, float]:
    config = load_config(options.config)
    samples: dict[str, list[float]] = defaultdict(list)
    for capture in captures(options, config):
        for name, values in _measure(capture, nao_settings(config, 1), options.seed).items():
            samples[name] += values
    if not samples["head_cm"]:
        raise UserError("No robot walks in view of ground truth there, so there is nothing to measure.")
    figures = {f"{name}_mean": _mean(values) for name, values in samples.items()}
    figures |= {
        f"{name}_count": len(samples[name]) for name in ("head_cm", "recovery_s", "near_ball_cm", "ball_stop_m")
    }
    figures |= {f"{name}_max": max(samples[name], default=math.nan) for name in ("recovery_s", "ball_stop_m", "cpu_ms")}
    figures["head_cm_p95"] = float(np.percentile(samples["head_cm"], 95))
    return {f"localization_{name}": value for name, value in sorted(figures.items())}


def _measure(capture: Capture, player: NaoSettings, seed: int) -> dict[str, list[float]]:
    settings = player.localization
    network = player.networks.pose_filter
    replayed = list(replay(capture, settings, seed, network))
    everything = accuracy.views(replayed)
    first_fix = next((index for index, (_, estimate) in enumerate(replayed) if estimate), 0)
    frames = [frame if index <= first_fix else _without_landmarks(frame) for index, (frame, _) in enumerate(replayed)]
    lines_only = accuracy.views(replay(capture._replace(frames=frames), settings, seed, network))
    particles_only = accuracy.views(replay(capture, settings.model_copy(update={"refine": False}), seed, network))
    return {
        "head_cm": [100 * view.error for view in accuracy.walking(everything)],
        "heading_deg": [math.degrees(view.heading_error) for view in accuracy.walking(everything)],
        "lines_only_cm": [100 * view.error for view in accuracy.walking(lines_only)],
        "particles_only_cm": [100 * view.error for view in accuracy.walking(particles_only)],
        "recovery_s": list(accuracy.recovery_seconds(everything)),
        "near_ball_cm": [100 * error for error in accuracy.near_ball_errors(everything)],
        "ball_stop_m": list(accuracy.stop_errors(everything)),
        "cpu_ms": [1000 * _seconds_per_cycle(capture, player, seed)],
    }


def _without_landmarks(frame: Frame) -> Frame:
    if frame.percept is None or frame.percept.vision is None:
        return frame
    vision = frame.percept.vision._replace(landmarks=np.full_like(frame.percept.vision.landmarks, np.nan))
    return frame._replace(percept=frame.percept._replace(vision=vision))


def _seconds_per_cycle(capture: Capture, player: NaoSettings, seed: int) -> float:
    """Return the CPU seconds that the body model and the world model together take in a cycle."""
    body_model = BodyModel(capture.robot_type)
    world_model = WorldModel(
        capture.number, capture.side, capture.team_name, player.localization, seed, player.networks.pose_filter
    )
    cycles = [(frame.percept, frame.odometry) for frame in capture.frames if frame.percept]
    gc.collect()  # so that the replays' leftovers are not charged to the player
    start = time.process_time()
    for percept, odometry in cycles:
        world_model.update(percept, body_model.update(percept), odometry, ())
    return (time.process_time() - start) / len(cycles)


def _mean(values: Sequence[float]) -> float:
    return float(np.mean(values)) if values else math.nan
