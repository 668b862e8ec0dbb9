"""Renders a walk over the field, with its true poses, for users who have no pictures of their own."""

import math
from pathlib import Path

import numpy as np

from basics.errors import UserError
from basics.files import write_atomically
from basics.progress import progress
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pictures import write_image
from lab.camera.pose import CameraPose
from lab.camera.pose_table import poses_csv
from lab.camera.sample.renderer import Renderer
from soccer.geometry import clamp, wrap

TRUTH_FILE = "rendered-truth.csv"
_STRIDE = 0.08  # metres between images
_TURN = math.radians(8)  # the largest turn between two images


def random_walk(field: FieldPlan, count: int, seed: int) -> list[CameraPose]:
    """Return the poses of a robot that heads for one random place after another, sways, and looks about."""
    random = np.random.default_rng(seed)
    limits = np.array([field.length, field.width]) * 0.42
    position = np.array([-0.25 * field.length, -0.1 * field.width])
    heading = 0.2
    goal = np.zeros(2)
    poses = []
    for step in range(count):
        sway = random.normal(0, (0.012, 0.015, 0.003))
        gaze = 0.35 * math.sin(step / 6)
        pitch = math.radians(18 + 4 * math.sin(step / 11))
        poses.append(CameraPose.of(np.array([*position, heading + gaze, pitch + sway[0], sway[1], 0.45 + sway[2]])))
        if math.dist(position, goal) < 0.6:
            goal = random.uniform(-1, 1, 2) * limits
        turn = wrap(math.atan2(*(goal - position)[::-1]) - heading)
        heading += clamp(turn, -_TURN, _TURN)
        position = position + _STRIDE * max(math.cos(turn), 0.2) * np.array([math.cos(heading), math.sin(heading)])
    return poses


def write_sample_set(folder: Path, lens: Lens, field: FieldPlan, count: int, seed: int) -> list[CameraPose]:
    if folder.is_dir() and any(folder.iterdir()):
        raise UserError(f"{folder} holds other files. Give a new or empty folder for the rendered images.")
    renderer = Renderer(lens, field, seed)
    poses = {f"rendered-{number:05}.jpg": pose for number, pose in enumerate(random_walk(field, count, seed))}
    with progress("Rendering", count) as advance:
        for name, pose in poses.items():
            write_image(folder / name, renderer.render(pose))
            advance()
    write_atomically(folder / TRUTH_FILE, poses_csv(poses))
    return list(poses.values())
