"""`eleven camera`."""

import json
import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from basics.errors import UserError
from basics.extras import require
from eleven.cli import JsonFlag, new_app, warn_of_no_effect
from soccer.play_modes import Side

app = new_app("Reality Sim: real camera images for any pose.")


class Model(StrEnum):
    GAUSS = "gauss"
    DISTANCE = "distance"


class Method(StrEnum):
    GROUND = "ground"
    QUADRATIC = "quadratic"
    NEAREST = "nearest"


_POSE = "X,Y,YAW[,PITCH[,ROLL[,HEIGHT]]] in metres and degrees"
_CAMERA = typer.Option(help="fisheye, nao, simspark, or a ROS or OpenCV calibration file.")
_FIELD = typer.Option(help="humanoid (6 x 4 m), spl (9 x 6 m), simspark, or a field file.")
Database = Annotated[Path, typer.Argument(help="A folder that `eleven camera tag` made.")]
MethodOption = Annotated[Method, typer.Option(help="How an image is made where none is stored.")]
Seed = Annotated[int, typer.Option(min=0)]


@app.command()
def sample(
    folder: Annotated[Path, typer.Argument(help="A new folder.")],
    count: Annotated[int, typer.Option(min=1, max=99_999, help="How many images to render.")] = 200,
    camera: Annotated[str, _CAMERA] = "fisheye",
    field: Annotated[str, _FIELD] = "humanoid",
    seed: Seed = 1,
) -> None:
    """Render a walk over the field, to try the other commands on."""
    require("camera")
    import shlex

    from lab.camera.calibration import load_lens
    from lab.camera.fields import load_field
    from lab.camera.sample.sample_set import TRUTH_FILE, write_sample_set

    first = write_sample_set(folder, load_lens(camera), load_field(field), count, seed)[0]
    start = f"{first.x:.1f},{first.y:.1f},{math.degrees(first.yaw):.0f},{math.degrees(first.pitch):.0f}"
    command = [str(folder), f"{folder}-db", "--camera", camera, "--field", field, "--start", start]
    print(f"{count} rendered images are in {folder}, and their true poses in {TRUTH_FILE}. To tag them:")
    print(f"eleven camera tag {shlex.join(command)}")


@app.command()
def tag(
    context: typer.Context,
    source: Annotated[Path, typer.Argument(help="A folder of images, or a video.")],
    database: Annotated[Path, typer.Argument(help="The database's folder: new, or one to add to.")],
    camera: Annotated[str | None, _CAMERA] = None,
    field: Annotated[str | None, _FIELD] = None,
    start: Annotated[str | None, typer.Option(help=f"The first image's rough pose: {_POSE}.")] = None,
    poses: Annotated[Path | None, typer.Option(help="A CSV file of known poses: image, x_m, y_m, yaw_deg.")] = None,
    refine: Annotated[bool, typer.Option("--refine", help="Take --poses as rough, and fit each to the lines.")] = False,
    pattern: Annotated[str, typer.Option(help="Only files whose name matches, like '*top.jpg'.")] = "*",
    model: Annotated[Model, typer.Option(help="The observation model.")] = Model.DISTANCE,
    particles: Annotated[int, typer.Option(min=50, max=50_000)] = 800,
    overlays: Annotated[bool, typer.Option(help="Draw the projected lines on a copy of each image.")] = True,
    again: Annotated[bool, typer.Option("--again", help="Also redo images that have a pose already.")] = False,
    seed: Seed = 1,
    as_json: JsonFlag = False,
) -> None:
    """Find the pose of each image from the field lines, and store both. Run it again to resume."""
    require("camera")
    from lab.camera.calibration import load_lens
    from lab.camera.coverage import draw_coverage
    from lab.camera.database import ImageDatabase, writing_database
    from lab.camera.fields import load_field
    from lab.camera.pictures import open_source
    from lab.camera.pose_table import unused_warning
    from lab.camera.tagging import batch, results

    if not poses:
        warn_of_no_effect(context, "without --poses", "--refine")
    options = batch.TagOptions(*batch.read_poses(start, poses), refine, model.value, particles, overlays, again, seed)
    images = open_source(source, pattern)
    lens = load_lens(camera) if camera else None
    plan = load_field(field) if field else None
    with writing_database(database, lens, plan) as writer:
        entries = batch.tag_images(images, writer, options)
    if warning := unused_warning(options.poses, (entry.name for entry in entries), images.label):
        typer.echo(warning, err=True)
    print(json.dumps(results.as_records(entries), indent=1) if as_json else results.summary(entries, database))
    if not any(entry.tag.pose for entry in entries):
        raise UserError("No image got a pose. Check --camera, --field and the starting pose against the overlays.")
    draw_coverage(ImageDatabase.open(database), database / "coverage.png")


@app.command()
def coverage(
    database: Database, out: Annotated[Path, typer.Option("--out", "-o", help="A .png, .svg or .pdf file.")]
) -> None:
    """Draw where the database has images."""
    require("camera")
    from lab.camera.coverage import draw_coverage
    from lab.camera.database import ImageDatabase

    draw_coverage(ImageDatabase.open(database), out)


@app.command()
def view(
    context: typer.Context,
    database: Database,
    out: Annotated[Path, typer.Option("--out", "-o", help="An image; for a path, an .mp4 or .avi file.")],
    pose: Annotated[list[str] | None, typer.Option(help=f"{_POSE}. Several make a path.")] = None,
    path: Annotated[Path | None, typer.Option(help="A CSV file of waypoints: x_m, y_m, yaw_deg.")] = None,
    speed: Annotated[float, typer.Option(min=0, max=1000, help="Along a path, m/s; 0 for a frame a waypoint.")] = 0.5,
    mask: Annotated[Path | None, typer.Option(help="Also write a mask, white where no image covers.")] = None,
    method: MethodOption = Method.GROUND,
    as_json: JsonFlag = False,
) -> None:
    """Make the image for a pose, or the video for a path."""
    require("camera")
    from lab.camera.views.output import read_waypoints, write_views
    from lab.camera.views.reality_sim import RealitySim

    sim = RealitySim(database, method.value)
    waypoints = read_waypoints(pose or [], path, sim.database.usual_pose)
    if len(waypoints) == 1:
        warn_of_no_effect(context, "on a single pose", "--speed")
    written = write_views(sim, waypoints, speed, out, mask)
    if warning := written.warning():
        typer.echo(warning, err=True)
    print(json.dumps(written._asdict()) if as_json else f"Wrote {out}; {written.uncovered_share:.0%} is uncovered.")


@app.command()
def serve(
    database: Database,
    side: Annotated[Side, typer.Option(help="The robot's team.")] = Side.LEFT,
    number: Annotated[int, typer.Option(min=1, max=11, help="The robot's number.")] = 1,
    host: Annotated[str, typer.Option(help="The server.")] = "127.0.0.1",
    monitor_port: Annotated[int, typer.Option(min=1, max=65535)] = 3200,
    http_port: Annotated[int, typer.Option(min=0, max=65535, help="On 127.0.0.1; 0 takes a free one.")] = 8090,
    method: MethodOption = Method.GROUND,
) -> None:
    """Follow a robot on the arena or a real server, and serve what it would see as MJPEG."""
    require("camera")
    from lab.camera.api import RealitySim, follow
    from lab.camera.mjpeg import serving_mjpeg

    sim = RealitySim(database, method.value)
    with serving_mjpeg(http_port) as (address, publish):
        print(f"Frames of {side.value} {number}, while it is on the field: {address}", flush=True)
        for frame in follow(sim, side.value, number, host, monitor_port):
            publish(frame)
    print("The server has closed the connection.")
