"""Training the denoising autoencoder on captures, with the back-propagation that a player uses online."""

from collections.abc import Sequence
from contextlib import closing
from itertools import pairwise
from pathlib import Path

import numpy as np

from agents.nao.body.model import BodyModel
from agents.nao.world.autoencoder import POSE_FILTER, Denoiser, FixWindow
from agents.neural.loading import load_network
from agents.neural.network import Activation, Layer, Network
from basics.arrays import Floats
from basics.errors import UserError
from basics.resuming import digest
from lab.common.run_folder import open_run
from lab.learning import curves
from lab.learning.onnx_writer import write_onnx
from lab.learning.result import Result
from lab.replay.captures import Capture, read_capture
from lab.replay.report import warn
from lab.replay.tour import tour
from lab.rig.arena import ArenaRig
from lab.rig.robots import robot_settings

FILE_NAME = "pose-filter.onnx"
STEPS = 200_000

_HIDDEN = (32, 6, 32)
_FIRST_RATE = 1e-3  # It falls to 0 by the end.
_ROUNDS = 100
_TOUR_ROUNDS = 12  # of 38 s each


def train(
    captures: Sequence[Path] | None,
    out: Path,
    steps: int,
    start: Path | None,
    seed: int,
    hidden: Sequence[int] | None = None,
) -> Result:
    """Learn from the `captures`, or with None from a tour of the arena.

    It takes seconds, so it keeps no checkpoint. It refuses to replace a network that was made from other inputs.
    """
    if captures is not None and not captures:
        raise UserError("The pose filter learns from captures. Name at least one with --capture.")
    windows = [window for path in captures for window in windows_of(path)] if captures else _windows_of_a_tour(seed)
    if not windows:
        raise UserError("The captures show no flag or goal post, so there is nothing to learn from.")
    random = np.random.default_rng(seed)
    first_network = load_network(start, POSE_FILTER) if start else _untrained(random, hidden or _HIDDEN)
    inputs = {
        "--capture": digest(np.array(windows).tobytes()) if captures else "a tour",
        "--from": digest(first_network.parameters) if start else "nothing",
        "--steps": steps,
        "--seed": seed,
        "the layers' sizes": hidden,
    }
    denoiser = Denoiser(first_network, seed)
    history = []
    done = 0
    with open_run(out, "train") as run:
        # A folder with no record of its inputs counts as made from others.
        run.hold_to(inputs, has_work=(out / FILE_NAME).exists(), earlier={"--capture": "not on record"})
        with run.progress("Training pose-filter", steps) as advance:
            for picks in np.array_split(random.integers(len(windows), size=steps), min(_ROUNDS, steps)):
                rate = _FIRST_RATE * (1 - done / steps)
                loss = float(np.mean([denoiser.learn(windows[pick], rate) for pick in picks]))
                done += len(picks)
                history.append({"steps": float(done), "loss": loss})
                advance(len(picks), f"loss {loss:.3f}")
        write_onnx(denoiser.network, out / FILE_NAME)
        curves.draw_curves(POSE_FILTER.skill, history, out)
    return Result(out / FILE_NAME, out / curves.FILE_NAME, history[-1])


def windows_of(path: Path) -> list[Floats]:
    """Return the network's inputs at each fix of a capture's file. Its ground truth is not read."""
    return _windows_in(read_capture(path, warn))


def _windows_of_a_tour(seed: int) -> list[Floats]:
    """The robot has no networks on this tour. It walks, kicks, is moved and falls."""
    with closing(ArenaRig(1)) as rig:
        return _windows_in(tour(rig, robot_settings(None, 1), _TOUR_ROUNDS, seed))


def _windows_in(capture: Capture) -> list[Floats]:
    body_model = BodyModel(capture.robot_type)
    window = FixWindow(capture.side)
    percepts = (frame.percept for frame in capture.frames if frame.percept)
    return [window.inputs.copy() for percept in percepts if window.update(percept, body_model.update(percept))]


def _untrained(random: np.random.Generator, hidden: Sequence[int]) -> Network:
    layers = [
        Layer(random.normal(0, inputs**-0.5, (outputs, inputs)), np.zeros(outputs), Activation.Elu)
        for inputs, outputs in pairwise((POSE_FILTER.inputs, *hidden, POSE_FILTER.outputs))
    ]
    layers[-1] = layers[-1]._replace(activation=Activation.Identity)
    return Network.of(layers, POSE_FILTER.notes)
