"""Times views from a large database, at random poses, so that nearly every image has to be decoded."""

import math
import os
import sqlite3
import time
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import cv2
import numpy as np

from basics.arrays import Floats
from lab.camera.database import writing_database
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pictures import DATABASE_INDEX
from lab.camera.pose import CameraPose
from lab.camera.views.reality_sim import RealitySim


def fill_database(folder: Path, files: Sequence[Path], lens: Lens, field: FieldPlan, count: int, seed: int) -> None:
    """Make a database of `count` random poses. Its files are links to a few, since content costs no time."""
    with writing_database(folder, lens, field):
        (folder / "images").mkdir()
    rows = []
    for number, pose in enumerate(_random_poses(field, count, seed).tolist()):
        os.link(files[number % len(files)], folder / "images" / f"{number}.jpg")
        rows.append((f"{number}.jpg", *pose))
    columns = "source, status, confidence, name, file, x, y, yaw, pitch, roll, height"
    with closing(sqlite3.connect(folder / DATABASE_INDEX)) as index, index:
        values = ((row[0], *row) for row in rows)
        index.executemany(f"INSERT INTO images ({columns}) VALUES ('', 'known', 1, ?, ?, ?, ?, ?, ?, ?, ?)", values)


def time_views(folder: Path, count: int, seed: int) -> dict[str, float]:
    cv2.setNumThreads(1)
    return {
        "view_ms": _mean_milliseconds(RealitySim(folder), count, seed),
        "quadratic_view_ms": _mean_milliseconds(RealitySim(folder, "quadratic"), count // 4, seed),
    }


def _mean_milliseconds(sim: RealitySim, count: int, seed: int) -> float:
    first, *poses = map(CameraPose.of, _random_poses(sim.database.field, count + 1, seed + 1))
    sim.view(first)
    before = time.process_time()
    for pose in poses:
        sim.view(pose)
    return 1000 * (time.process_time() - before) / count


def _random_poses(field: FieldPlan, count: int, seed: int) -> Floats:
    middle = np.array([0, 0, 0, 0.3, 0, 0.45])  # x, y, yaw, pitch, roll and height
    spread = (field.length / 2, field.width / 2, math.pi, 0.07, 0.03, 0.005)
    return np.random.default_rng(seed).uniform(middle - spread, middle + spread, (count, 6))
