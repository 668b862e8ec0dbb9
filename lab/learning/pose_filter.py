"""Training the denoising autoencoder on captures, with the back-propagation that a player uses online."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from agents.nao.body.model import BodyModel
from agents.nao.skills.autoencoder import POSE_FILTER, Denoiser, FixWindow
from agents.neural.loading import load_network
from agents.neural.network import Activation, Layer, Network
from basics.arrays import Floats
from basics.errors import UserError
from basics.progress import progress
from lab.learning import curves
from lab.learning.onnx_writer import write_onnx
from lab.learning.result import Result
from lab.replay.captures import read_capture
from lab.replay.report import warn

STEPS = 200_000
_WIDTHS = (POSE_FILTER.inputs, 32, 6, 32, POSE_FILTER.outputs)
_RATE = 1e-3  # at first; it falls to 0
_ROUNDS = 100


def train(captures: Sequence[Path], out: Path, steps: int, start: Path | None, seed: int) -> Result:
    if not captures:
        raise UserError("The pose filter learns from captures. Name at least one with --capture.")
    windows = [window for path in captures for window in windows_of(path)]
    if not windows:
        raise UserError("The captures show no flag or goal post, so there is nothing to learn from.")
    random = np.random.default_rng(seed)
    denoiser = Denoiser(load_network(start, POSE_FILTER) if start else _untrained(random), seed)
    history, done = [], 0
    with progress("Training pose-filter", steps) as advance:
        for picks in np.array_split(random.integers(len(windows), size=steps), min(_ROUNDS, steps)):
            loss = float(np.mean([denoiser.learn(windows[pick], _RATE * (1 - done / steps)) for pick in picks]))
            done += len(picks)
            history.append({"steps": float(done), "loss": loss})
            advance(len(picks), f"loss {loss:.3f}")
    write_onnx(denoiser.network, out / "pose-filter.onnx")
    curves.draw_curves(POSE_FILTER.skill, history, out)
    return Result(out / "pose-filter.onnx", out / curves.FILE_NAME, history[-1])


def windows_of(path: Path) -> list[Floats]:
    """The network's inputs at each fix of a capture. Its ground truth is not read."""
    capture = read_capture(path, warn)
    body_model, window = BodyModel(capture.robot_type), FixWindow(capture.side)
    percepts = (frame.percept for frame in capture.frames if frame.percept)
    return [window.inputs.copy() for percept in percepts if window.update(percept, body_model.update(percept))]


def _untrained(random: np.random.Generator) -> Network:
    layers = [
        Layer(random.normal(0, inputs**-0.5, (outputs, inputs)), np.zeros(outputs), Activation.Elu)
        for inputs, outputs in pairwise(_WIDTHS)
    ]
    layers[-1] = layers[-1]._replace(activation=Activation.Identity)
    return Network.of(layers, POSE_FILTER.notes)
