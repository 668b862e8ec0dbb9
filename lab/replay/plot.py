"""Draws a replay: its estimates against the ground truth."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from basics.errors import UserError
from basics.files import replacing
from lab.replay.accuracy import View
from lab.replay.estimates import Estimate
from soccer.field import LINES

FORMATS = (".png", ".svg", ".pdf")

_TRUTH = "#c4c9cf"  # grey
_HEAD = "#0b5ea8"  # blue
_BALL = "#e66100"  # orange


def check_format(output: Path) -> None:
    if output.suffix.lower() not in FORMATS:
        raise UserError(f"Cannot draw to {output}. End its name in {', '.join(FORMATS)}.")


def plot_replay(estimates: Sequence[Estimate], run: Sequence[View], title: str, output: Path) -> None:
    """Draw the paths on the field, and beside it the errors over time. Those are left out if `run` is empty."""
    figure = Figure(figsize=(13, 6), layout="constrained")
    figure.suptitle(title, parse_math=False)
    axes = figure.subplot_mosaic([["field", name] for name in ("head", "heading", "ball")] if run else [["field"]])
    _draw_field(axes["field"], estimates, run)
    if run:
        _draw_errors(axes["head"], axes["heading"], axes["ball"], run)
    with replacing(output) as scratch:
        figure.savefig(scratch, dpi=110)


def _draw_field(axes: Axes, estimates: Sequence[Estimate], run: Sequence[View]) -> None:
    axes.set(xlim=(-16, 16), ylim=(-11, 11), aspect="equal", xlabel="x, m", ylabel="y, m")
    axes.add_collection(LineCollection(list(LINES), colors="#7d9a79", linewidths=0.8))
    paths = (
        ("truth", _TRUTH, 5.0, [point for view in run for point in (view.head.position, view.ball)]),
        ("head", _HEAD, 1.0, [each.head.position for each in estimates]),
        ("ball", _BALL, 1.0, [each.ball.position for each in estimates if each.ball]),
    )
    for label, colour, size, points in paths:
        if points:
            axes.plot(*np.transpose(points), ".", color=colour, markersize=size, label=label)
    if estimates:
        axes.legend(loc="upper center", ncols=3, markerscale=4, bbox_to_anchor=(0.5, 1.1), frameon=False)


def _draw_errors(head: Axes, heading: Axes, ball: Axes, run: Sequence[View]) -> None:
    times = [view.time - run[0].time for view in run]
    misses = [v.estimate.ball.position.distance_to(v.ball) if v.estimate.ball else math.nan for v in run]
    head.plot(times, [100 * view.error for view in run], ".", color=_HEAD, markersize=2, label="error")
    head.plot(times, [100 * view.estimate.uncertainty for view in run], color="black", lw=0.7, label="own uncertainty")
    head.legend(loc="upper right", ncols=2)
    heading.plot(times, [math.degrees(view.heading_error) for view in run], ".", color=_HEAD, markersize=2)
    ball.plot(times, [100 * miss for miss in misses], ".", color=_BALL, markersize=2)
    for axes, label, least in (
        (head, "head, cm", 0.05),
        (heading, "heading, degrees", 0.002),
        (ball, "ball, cm", 0.05),
    ):
        axes.set(yscale="log", ylabel=label, ylim=(least, max(200 * least, axes.get_ylim()[1])))
        axes.grid(alpha=0.3)
    ball.set_xlabel("seconds")
