"""Measures pose errors against motion capture, on the NAO images that Stijn Oomes and Arnoud Visser published."""

import csv
import math
from pathlib import Path

import numpy as np

from basics.errors import UserError
from basics.files import read_text
from lab.camera.calibration import LENSES
from lab.camera.fields import FIELDS
from lab.camera.pictures import BadPicture, read_picture
from lab.camera.pose import CameraPose
from lab.camera.tagging.line_detection import DetectedLines, detect_lines
from lab.camera.tagging.observation import MODELS
from lab.camera.tagging.particle_filter import ParticleFilter
from lab.camera.tagging.tagger import Tagger

_CAMERA_TILT = math.radians(1.2)  # of the NAO's upper camera in its head
_COLUMNS = ("x_m", "y_m", "heading_deg", "head_pitch_rad", "torso_pitch_rad", "torso_roll_rad", "marker_height_m")


def off_start(truth: CameraPose, random: np.random.Generator) -> CameraPose:
    """Return a start that is 30 cm and 10 degrees off `truth`, in a random direction."""
    direction = random.uniform(0, math.tau)
    turn = random.choice([-1, 1]) * math.radians(10)
    return CameraPose.of(np.add(truth, (0.3 * math.cos(direction), 0.3 * math.sin(direction), turn, 0, 0, 0)))


def measure(folder: Path, quick: bool, seed: int) -> dict[str, float]:
    """Tag each image from several starts. A run that flags the image counts with the error of its start."""
    images = _read(folder)
    random = np.random.default_rng(seed)
    figures = {}
    for model_name, model in MODELS.items():
        errors = {}  # cm, of each run on each image
        flagged = 0
        uncertainty = 0.0  # m, the largest
        for name, (lines, truth) in images.items():
            runs = []
            for _ in range(1 if quick else 4):
                tagger = Tagger(ParticleFilter(LENSES["nao"], FIELDS["spl"], model), int(random.integers(2**31)))
                tagger.start_near(start := off_start(truth, random))
                tag = tagger.tag(lines)
                runs.append(100 * (tag.pose or start).distance_to(truth))
                flagged += tag.pose is None
                uncertainty = max(uncertainty, tag.uncertainty)
            errors[name] = runs
        prefix = f"real_{model_name}"
        figures[f"{prefix}_median_error_cm"] = float(np.median(list(errors.values())))
        figures[f"{prefix}_worst_error_cm"] = float(np.max(list(errors.values())))
        figures[f"{prefix}_flagged_runs"] = flagged
        figures[f"{prefix}_worst_uncertainty_cm"] = 100 * uncertainty
        figures |= {f"{prefix}_error_cm_{name}": float(np.median(runs)) for name, runs in errors.items()}
    return figures


def _read(folder: Path) -> dict[str, tuple[DetectedLines, CameraPose]]:
    images = {}
    try:
        for row in csv.DictReader(read_text(folder / "poses.csv").splitlines()):
            x, y, heading, head, torso, roll, height = (float(row[name]) for name in _COLUMNS)
            truth = CameraPose(x, y, math.radians(heading), head + torso + _CAMERA_TILT, roll, height)
            picture = read_picture(folder / row["folder"] / "imagetop.jpg", LENSES["nao"].size)
            images[row["folder"].replace("/", "_")] = detect_lines(picture.pixels), truth
    except (KeyError, TypeError, ValueError, BadPicture):
        images = {}
    if not images:
        raise UserError(
            f"{folder} needs a poses.csv with folder, {', '.join(_COLUMNS)}, and each folder's imagetop.jpg."
        )
    return images
