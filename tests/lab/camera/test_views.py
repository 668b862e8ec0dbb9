import json
import math
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import cv2
import numpy as np
import pytest
from typer.testing import CliRunner

from basics.errors import UserError
from eleven.commands.camera import app
from lab.camera.api import CameraPose, RealitySim
from lab.camera.calibration import LENSES
from lab.camera.database import Entry, ImageDatabase, writing_database
from lab.camera.pictures import open_source
from lab.camera.tag import Status, Tag
from lab.camera.tagging.batch import TagOptions, tag_images
from lab.camera.views.blending import STEP, blend
from lab.camera.views.quadratic_warp import fit_quadratic


def camera(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_nearest_search_equals_brute_force_with_wrapped_angles(walk):
    values = np.random.default_rng(1).uniform((-3, -2, -4, -1, -4, 0.4), (3, 2, 4, 1, 4, 0.5), (400, 6))
    poses = [CameraPose.of(each) for each in values]
    entries = tuple(Entry(0, "", "", "", Tag(Status.KNOWN, pose)) for pose in poses[:350])
    database = ImageDatabase(walk.folder, walk.lens, walk.field, entries)
    for pose in poses[350:]:
        expected = sorted(math.hypot(*pose.offset_from(other)) for other in poses[:350])[:3]
        assert database.nearest(pose, 3)[0] == pytest.approx(expected)


def test_a_moved_database_gives_the_stored_image_where_one_matches(walk, database, tmp_path):
    pose = walk.truth[4]
    view = RealitySim(shutil.copytree(database, tmp_path / "moved")).view(pose._replace(yaw=pose.yaw + math.tau))
    assert (view.method, view.sources, view.uncovered.any()) == ("stored", (walk.files[4].name,), False)
    assert (view.image == cv2.imread(str(walk.files[4]))).all()


def test_left_out_views_beat_the_nearest_image_and_the_ground_plane_beats_the_quadratic(walk, database):
    def psnr(method):
        view = RealitySim(database, method).view(walk.truth[3])
        ground = ~view.uncovered & (np.arange(480) > 200)[:, None]
        return cv2.PSNR(view.image[ground], cv2.imread(str(walk.files[3]))[ground])

    assert psnr("ground") > psnr("quadratic") + 3 > psnr("nearest") + 4


@pytest.mark.parametrize("method", ["ground", "quadratic"])
def test_what_no_image_covers_is_masked(walk, database, method):
    view = RealitySim(database, method).view(walk.truth[4]._replace(yaw=walk.truth[4].yaw + 0.8))
    assert view.uncovered[240, 10]
    assert not view.uncovered[240, 400]
    assert not view.image[view.uncovered].any()


def test_a_view_that_nothing_covers_is_all_mask(walk, database):
    view = RealitySim(database).view(CameraPose(-3, 0, math.pi, -1.5, 0, 5))
    assert view.far
    assert view.uncovered.mean() > 0.99


def test_the_quadratic_has_the_papers_six_terms():
    x, y = np.random.default_rng(1).uniform(0, 600, (2, 30))
    model = fit_quadratic(
        np.column_stack([x, y]), np.column_stack([1 + 2 * x + 3 * y, 4 * x * y + 5 * x * x + 6 * y * y])
    )
    assert pytest.approx(np.array([[1, 2, 3, 0, 0, 0], [0, 0, 0, 4, 5, 6]]), abs=1e-5) == model.T


def test_blending_agrees_with_opencvs_warp():
    lens = LENSES["nao"].model_copy(update={"width": 101, "height": 67})
    images = list(np.random.default_rng(1).integers(0, 256, (2, 67, 101, 3), np.uint8))
    x, y = np.moveaxis(lens.pixel_grid(STEP, border=1), 2, 0)
    maps = np.array([[0.5 * x + 3, 0.75 * y + 2, x * 0 + weight] for weight in (1, 3)])
    affine, flags = np.array([[0.5, 0, 3], [0, 0.75, 2]]), cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    first, second = (cv2.warpAffine(image, affine, lens.size, flags=flags) for image in images)
    blended, uncovered = blend(images, maps, lens.size)
    assert np.abs(blended - (0.25 * first + 0.75 * second)).max() <= 1.5
    assert not uncovered.any()


def test_a_database_of_version_1_opens_and_takes_more_images(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[2] / "data/version1/image-database", tmp_path / "db")
    database = ImageDatabase.open(folder)
    assert (database.poses[0, 0], database.image(0).shape) == (1, (48, 64, 3))
    poses = {"000001.png": database.entries[0].tag.pose}
    with writing_database(folder, None, None) as writer:
        tag_images(open_source(folder / "images" / "000001.png"), writer, TagOptions(poses=poses, overlays=False))
    assert len(ImageDatabase.open(folder).entries) == 2


def test_a_newer_or_foreign_or_damaged_database_is_refused(walk, database, tmp_path):
    folder = shutil.copytree(database, tmp_path / "db")
    with pytest.raises(UserError, match=r"--camera\.model was"), writing_database(folder, LENSES["nao"], None):
        pass
    with pytest.raises(UserError, match="holds other files"), writing_database(tmp_path, walk.lens, walk.field):
        pass
    (folder / "images" / "000001.jpg").write_bytes(b"")
    with pytest.raises(UserError, match="missing or damaged"):
        RealitySim(folder).view(walk.truth[0])
    with closing(sqlite3.connect(folder / "index.sqlite")) as index:
        index.execute("PRAGMA user_version = 2")
    with pytest.raises(UserError, match="version 2"):
        RealitySim(folder)
    (folder / "index.sqlite").write_text("something else entirely")
    with pytest.raises(UserError, match="not a database"):
        RealitySim(folder)


def test_from_nothing_to_a_view_on_the_command_line(tmp_path):
    advice = camera("sample", tmp_path / "walk", "--count", 3).stdout
    assert "rendered" in advice
    rows = json.loads(camera(*advice.splitlines()[-1].split()[2:], "--json").stdout)
    assert (rows[0]["x_m"], rows[0]["y_m"]) == pytest.approx((-1.5, -0.4), abs=0.03)
    assert cv2.imread(str(tmp_path / "walk-db" / "coverage.png")).std() > 10
    result = camera(
        "view", tmp_path / "walk-db", "--pose", "2,1,180", "-o", tmp_path / "a.png", "--mask", tmp_path / "m.png"
    )
    assert "far from all images" in result.stderr
    assert set(np.unique(cv2.imread(str(tmp_path / "m.png")))) == {0, 255}


def test_a_path_gives_a_video(database, tmp_path):
    (tmp_path / "path.csv").write_text("x,y,yaw\n-1.5,-0.4,10\n-1.31,-0.4,10\n")
    result = camera("view", database, "--path", tmp_path / "path.csv", "-o", tmp_path / "walk.mp4", "--json")
    assert json.loads(result.stdout)["frames"] == 11
    assert cv2.VideoCapture(str(tmp_path / "walk.mp4")).get(cv2.CAP_PROP_FRAME_COUNT) == 11
