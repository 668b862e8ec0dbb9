"""Excerpts of captures from the real server."""

from functools import cache
from pathlib import Path

from lab.replay.captures import read_capture

DATA = Path(__file__).parents[1] / "data"
KICK_AND_FALL = DATA / "kick-and-fall-excerpt.jsonl.gz"  # type 4 walks up, kicks 5.6 m, falls forwards, gets up
MATCH = DATA / "match-excerpt.jsonl.gz"  # a midfielder of the right team, among 21 others


@cache
def load(path):
    capture = read_capture(path, print)
    return capture._replace(frames=tuple(capture.frames))
