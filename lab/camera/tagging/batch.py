"""Tags the images of a folder or a video, which is to find the camera's pose for each, and stores them in a database.

A second run goes on where the first one stopped.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from basics.errors import UserError, printable
from basics.files import write_atomically
from basics.progress import progress
from lab.camera.database import DatabaseWriter, Entry
from lab.camera.pictures import BadPicture, Read, Source, write_image
from lab.camera.pose import CameraPose
from lab.camera.pose_table import pose_cells, pose_of, read_image_poses
from lab.camera.tag import Status, Tag
from lab.camera.tagging.inputs import SourceInputs, hold_to_inputs
from lab.camera.tagging.line_detection import detect_lines
from lab.camera.tagging.observation import MODELS
from lab.camera.tagging.overlay import draw_overlay
from lab.camera.tagging.particle_filter import PARTICLES, ParticleFilter
from lab.camera.tagging.results import as_csv
from lab.camera.tagging.tagger import Tagger

USUAL_POSE = CameraPose(x=0.0, y=0.0, yaw=0.0, pitch=math.radians(10), roll=0.0, height=0.45)  # a small humanoid


@dataclass(frozen=True)
class TagOptions:
    start: CameraPose | None = None  # a rough pose for the first image
    poses: Mapping[str, CameraPose] = field(default_factory=dict)  # from `read_poses`
    refine: bool = False  # take `poses` as rough, not as known
    model: str = "distance"  # the particle filter's sensor model, among `MODELS`
    particles: int = PARTICLES
    overlays: bool = True  # also write each image with the field's lines drawn over it
    again: bool = False  # also redo the images that already have a pose
    seed: int = 1


def read_poses(start: str | None, table: Path | None) -> tuple[CameraPose | None, dict[str, CameraPose]]:
    """Return the rough first pose, and the poses in a CSV file. The first fills in what the file leaves out."""
    if not (start or table):
        raise UserError("Give the first image's rough pose with --start X,Y,YAW, or known poses with --poses FILE.")
    first = CameraPose.parse(start, USUAL_POSE) if start else None
    return first, read_image_poses(table, first or USUAL_POSE) if table else {}


def tag_images(source: Source, database: DatabaseWriter, options: TagOptions) -> list[Entry]:
    """Tag a source's images, and return all of its entries, with those of earlier runs.

    Images that an earlier run flagged are tried again.
    """
    _check_on_field(options, database)
    earlier = [] if options.again else [entry for entry in database.entries() if entry.source == source.label]
    done = {entry.name: entry.tag.pose for entry in earlier if entry.tag.pose}
    hold_to_inputs(database.folder, source.label, _inputs(source, options), done)
    tagger = Tagger(
        ParticleFilter(database.lens, database.field, MODELS[options.model], options.particles), options.seed
    )
    if options.start:
        tagger.start_near(options.start)
    with progress("Tagging", source.count) as advance:
        for name, read in source.entries:
            if pose := done.get(name):
                tagger.continue_from(pose)
            else:
                _tag_one(source.label, name, read, tagger, database, options)
            advance()
    entries = database.entries()
    write_atomically(database.folder / "poses.csv", as_csv(entries))
    return [entry for entry in entries if entry.source == source.label]


def _inputs(source: Source, options: TagOptions) -> SourceInputs:
    """Collect what this run's results depend on, to compare with earlier runs.

    Only the poses that are given are listed, since a later run may bring poses just for the images that were flagged.
    """
    images: dict[str, dict[str, object]] = {name: {"the file's size": size} for name, size in source.sizes.items()}
    for index, (name, inputs) in enumerate(images.items()):
        if listed := pose_of(name, options.poses, source.label):
            inputs |= {"--poses": _as_typed(listed), "--refine": options.refine}
        elif index == 0 and options.start:
            inputs["--start"] = _as_typed(options.start)
    settings = {"--model": options.model, "--particles": options.particles, "--seed": options.seed}
    return SourceInputs(settings=settings, images=images)


def _as_typed(pose: CameraPose) -> str:
    return ",".join(map(str, pose_cells(pose)))


def _check_on_field(options: TagOptions, database: DatabaseWriter) -> None:
    poses = {**options.poses, **({"--start": options.start} if options.start else {})}
    for name, pose in poses.items():
        if np.any(np.abs(pose[:2]) > 2 * database.field.carpet) or pose.height > database.field.length:
            raise UserError(
                f"The pose of {printable(name)} is far off the field: x {pose.x:g}, y {pose.y:g}, height"
                f" {pose.height:g}. Give metres from the centre spot, or name a column like x_cm."
            )


def _tag_one(source: str, name: str, read: Read, tagger: Tagger, database: DatabaseWriter, options: TagOptions) -> None:
    """Read one image, find its pose unless that is listed as known, and store both."""
    listed = pose_of(name, options.poses, source)
    if listed and options.refine:
        tagger.start_near(listed)
    elif listed:
        tagger.continue_from(listed)
    try:
        picture = read(database.lens.size)
    except BadPicture as error:
        tagger.skip()
        database.put(source, name, Tag(Status.UNUSABLE, note=str(error)), None)
        return
    lines = detect_lines(picture.pixels)
    tag = Tag(Status.KNOWN, listed, confidence=1.0) if listed and not options.refine else tagger.tag(lines)
    tag = replace(tag, note="; ".join(filter(None, [tag.note, *picture.changes])))
    number = database.put(source, name, tag, picture)
    if options.overlays:
        overlay = draw_overlay(picture.pixels, lines, tag, database.lens, database.field)
        write_image(database.folder / "overlays" / f"{number:06}.jpg", overlay)
