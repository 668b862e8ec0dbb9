"""Measures tagging and views on rendered walks.

One walk has the fish-eye and the field of Fu et al. The other, whose figures start with `nao_`, has a narrow camera on
a larger field.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lab.camera.calibration import LENSES
from lab.camera.database import writing_database
from lab.camera.fields import FIELDS, FieldPlan
from lab.camera.lens import Lens
from lab.camera.measurements.real_images import off_start
from lab.camera.measurements.view_speed import fill_database, time_views
from lab.camera.pictures import open_source, read_picture
from lab.camera.pose import CameraPose
from lab.camera.sample.sample_set import write_sample_set
from lab.camera.tag import Status, Tag
from lab.camera.tagging.batch import TagOptions, tag_images
from lab.camera.tagging.line_detection import detect_lines
from lab.camera.tagging.observation import MODELS
from lab.camera.tagging.particle_filter import ParticleFilter
from lab.camera.tagging.tagger import Tagger
from lab.camera.views.reality_sim import RealitySim
from lab.common.fresh_process import in_fresh_process

_KEPT_EVERY = 4  # every fourth tagged image is stored, and views of those in between are judged


@dataclass(frozen=True)
class _Walk:
    folder: Path
    lens: Lens
    field: FieldPlan
    truth: list[CameraPose]
    start: CameraPose

    @property
    def files(self) -> list[Path]:
        return sorted(self.folder.glob("*.jpg"))


def measure(scratch: Path, quick: bool, seed: int) -> dict[str, float]:
    figures: dict[str, float] = {}
    for prefix, camera, field in (("", "fisheye", "humanoid"), ("nao_", "nao", "spl"))[: 1 if quick else 2]:
        folder = scratch / camera / "images"
        lens = LENSES[camera]
        plan = FIELDS[field]
        truth = write_sample_set(folder, lens, plan, 13 if quick else 150, seed)
        walk = _Walk(folder, lens, plan, truth, off_start(truth[0], np.random.default_rng(seed)))
        figures |= {prefix + name: value for name, value in _measure_walk(walk, seed).items()}
        if not prefix:
            fill_database(scratch / "large", walk.files, lens, plan, 300 if quick else 10_000, seed)
            times, megabytes = in_fresh_process(time_views, scratch / "large", 10 if quick else 200, seed)
            figures |= times | {"view_memory_mb": megabytes}
    return figures


def _measure_walk(walk: _Walk, seed: int) -> dict[str, float]:
    """Return each observation model's figures. Those of the default model also come under plain names."""
    figures = {}
    tagged = {}
    for model in MODELS:
        figures[f"{model}_filter_alone_error_cm"] = _mean_error(_best_particles(walk, model, seed), walk.truth)
        with writing_database(walk.folder.with_name(model), walk.lens, walk.field) as writer:
            before = time.process_time()
            entries = tag_images(open_source(walk.folder), writer, TagOptions(walk.start, model=model, seed=seed))
            figures[f"{model}_tag_seconds"] = (time.process_time() - before) / len(entries)
        tagged[model] = [entry.tag.pose for entry in entries]
        figures[f"{model}_pose_error_cm"] = _mean_error(tagged[model], walk.truth)
        figures[f"{model}_flagged_share"] = tagged[model].count(None) / len(entries)
    defaults = {name: figures[f"{TagOptions.model}_{name}"] for name in ("pose_error_cm", "tag_seconds")}
    return defaults | figures | _view_quality(walk, tagged[TagOptions.model])


def _best_particles(walk: _Walk, model: str, seed: int) -> list[CameraPose | None]:
    """Return the unrefined poses of the walk's first third. This also compiles all before it is timed."""
    tagger = Tagger(ParticleFilter(walk.lens, walk.field, MODELS[model]), seed, refined=False)
    tagger.start_near(walk.start)
    files = walk.files[: len(walk.truth) // 3]
    return [tagger.tag(detect_lines(read_picture(file, walk.lens.size).pixels)).pose for file in files]


def _mean_error(found: Sequence[CameraPose | None], truth: Sequence[CameraPose]) -> float:
    errors = [pose.distance_to(true) for pose, true in zip(found, truth, strict=False) if pose]
    return 100 * sum(errors) / len(errors) if errors else math.nan


def _view_quality(walk: _Walk, tagged: Sequence[CameraPose | None]) -> dict[str, float]:
    """Measure each method's PSNR on the carpet, midway between the stored images.

    The baseline is the nearest stored image, judged on the same pixels.
    """
    folder = walk.folder.with_name("kept")
    with writing_database(folder, walk.lens, walk.field) as writer:
        for file, pose in list(zip(walk.files, tagged, strict=True))[::_KEPT_EVERY]:
            writer.put("", file.name, Tag(Status.KNOWN, pose), read_picture(file, walk.lens.size))
    sims = {"ground": RealitySim(folder, "ground"), "quadratic": RealitySim(folder, "quadratic")}
    nearest = RealitySim(folder, "nearest")
    rays = walk.lens.rays(walk.lens.pixel_grid())
    rows: dict[str, list[tuple[float, float, float]]] = {name: [] for name in sims}
    for file, pose in list(zip(walk.files, walk.truth, strict=True))[_KEPT_EVERY // 2 :: _KEPT_EVERY]:
        wanted = read_picture(file, walk.lens.size).pixels.astype(np.float32)
        directions = rays @ pose.axes.T
        ground = pose[:2] + directions[..., :2] * pose.height / np.maximum(-directions[..., 2:], 1e-6)
        carpet = (np.abs(ground) < walk.field.carpet).all(axis=-1)
        unwarped = ((nearest.view(pose).image - wanted) ** 2).mean(axis=-1)
        for name, sim in sims.items():
            view = sim.view(pose)
            if (judged := carpet & ~view.uncovered).any():
                error = ((view.image - wanted) ** 2).mean(axis=-1)[judged].mean()
                rows[name].append((_psnr(error), _psnr(unwarped[judged].mean()), judged.sum() / carpet.sum()))
    figures: dict[str, float] = {}
    for name, values in rows.items():
        psnr, baseline, covered = np.mean(values, axis=0)
        figures |= {f"{name}_psnr_db": psnr, f"{name}_psnr_gain_db": psnr - baseline, f"{name}_covered_share": covered}
    return figures


def _psnr(mean_squared_error: float) -> float:
    return 10 * math.log10(255**2 / mean_squared_error)
