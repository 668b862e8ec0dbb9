"""What `eleven replay` prints."""

import json
import sys
from collections import Counter
from pathlib import Path

from agents.nao.settings import NaoSettings
from basics.errors import UserError
from basics.extras import require
from lab.replay import accuracy
from lab.replay.captures import read_capture
from lab.replay.estimates import describe, replay
from team.recording import replay as recorded
from team.recording.reader import Recording


def warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def report_capture(path: Path, settings: NaoSettings, seed: int, as_json: bool, plot: Path | None) -> None:
    """Replay a capture. Print a summary of its errors, or with `as_json` every estimate."""
    if plot:
        require("plot")
        from lab.replay.plot import check_format, plot_replay

        check_format(plot)
    capture = read_capture(path, warn)
    count = 0
    estimates = []
    run = []
    for frame, estimate in replay(capture, settings.localization, seed, settings.networks.pose_filter):
        count += 1
        if as_json:
            print(json.dumps(describe(estimate)))
        if plot or not as_json:
            estimates += [estimate] if estimate else []
            run += accuracy.views([(frame, estimate)])
    if plot:
        plot_replay(estimates, run, path.name, plot)
    if not as_json:
        print(f"{count} percepts of a type {capture.robot_type} robot, which knew where it was in {len(estimates)}.")
        print(accuracy.summary(run) if run else "There is no truth to compare with.")
        print(f"The picture is in {plot}." if plot else "--plot draws it, and --json gives every estimate.")


def report_recording(path: Path, as_json: bool, run_tactic: bool = False) -> None:
    """Run a recording's percepts through new players, and compare their answers with the recorded ones."""
    recording = Recording(path)
    if recording.cut_off:
        warn(f"{recording.path} is cut off. It was read as far as it goes.")
    counts = Counter(same=0, different=0, skipped=0)
    first = None  # the first exchange that differs
    for each in recorded.replay(recording, run_code=run_tactic):
        counts["skipped" if each.reply is None else "same" if each.same else "different"] += 1
        first = first or (each.exchange if counts["different"] else None)
    words = "{same} answers were the same, {different} differed, and {skipped} came after a gap in the recording."
    print(json.dumps(counts) if as_json else words.format_map(counts))
    if first:
        raise UserError(f"Player {first.number} first differs at {first.time:.2f} s. Has the code changed since?")
