import math
import shutil

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from basics.errors import UserError
from lab.camera.calibration import LENSES
from lab.camera.database import ImageDatabase, writing_database
from lab.camera.fields import FIELDS
from lab.camera.measurements import real_images
from lab.camera.pictures import Source, open_source
from lab.camera.pose import CameraPose
from lab.camera.sample.renderer import Renderer
from lab.camera.tag import UNDETERMINED, Status
from lab.camera.tagging.batch import TagOptions, tag_images
from lab.camera.tagging.ground_odometry import follow_ground
from lab.camera.tagging.line_detection import detect_lines
from lab.camera.tagging.observation import MODELS
from lab.camera.tagging.particle_filter import ParticleFilter, residual_resample
from lab.camera.tagging.tagger import Tagger

NAO, SPL = LENSES["nao"], FIELDS["spl"]


@pytest.fixture(scope="module")
def render():
    return Renderer(NAO, SPL, seed=2).render


def off(pose):
    return pose._replace(x=pose.x + 0.21, y=pose.y - 0.21, yaw=pose.yaw + 0.17, pitch=pose.pitch - 0.05, roll=0.04)


def tagged(pixels, start, lens=NAO, field=SPL):
    tagger = Tagger(ParticleFilter(lens, field, MODELS["distance"]))
    tagger.start_near(start)
    return tagger.tag(detect_lines(pixels))


def run(source, folder, walk, **options):
    with writing_database(folder, walk.lens, walk.field) as writer:
        return tag_images(source, writer, TagOptions(off(walk.truth[0]), **options))


@given(st.lists(st.floats(0.001, 1), min_size=1, max_size=50), st.integers(0, 99))
def test_residual_resampling_keeps_the_count_and_every_whole_share(raw, seed):
    weights = np.array(raw) / sum(raw)
    copies = np.bincount(residual_resample(weights, np.random.default_rng(seed)), minlength=len(raw))
    assert copies.sum() == len(raw)
    assert (copies >= np.floor(len(raw) * weights)).all()


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("refined", "metres", "degrees"), [(False, 0.1, 3), (True, 0.02, 0.4)])
def test_each_model_follows_a_walk_from_a_rough_start(walk, model, refined, metres, degrees):
    tagger = Tagger(ParticleFilter(walk.lens, walk.field, MODELS[model]), refined=refined)
    tagger.start_near(off(walk.truth[0]))
    tags = [tagger.tag(detect_lines(cv2.imread(str(file)))) for file in walk.files]
    errors = np.abs([tag.pose.offset_from(true) for tag, true in zip(tags, walk.truth, strict=True)]).mean(axis=0)
    assert errors[:2].max() < metres
    assert np.degrees(errors[2:5]).max() < degrees
    assert min(tag.confidence for tag in tags) > 0.5


def test_a_grey_image_is_tagged(walk):
    grey = cv2.merge([cv2.imread(str(walk.files[0]), cv2.IMREAD_GRAYSCALE)] * 3)
    assert tagged(grey, off(walk.truth[0]), walk.lens, walk.field).pose.distance_to(walk.truth[0]) < 0.05


def test_the_field_border_is_the_carpets_edge(render):
    pose = CameraPose(2, 1.5, math.pi / 2, 0.2, 0.1, 0.45)
    edge = NAO.project(pose, np.array([(x, 3.7, 0) for x in (1.9, 2.3, 2.7)]))
    assert detect_lines(render(pose)).border[edge[:, 0].astype(int)] == pytest.approx(edge[:, 1], abs=8)


def test_one_straight_line_leaves_the_position_along_it_open(render):
    pose = CameraPose(1.5, 2.0, math.pi / 2, 0.4, 0, 0.45)
    assert tagged(render(pose), pose).status is Status.TOO_FEW_LINES
    tagger = Tagger(ParticleFilter(NAO, SPL, MODELS["distance"]))
    tagger.continue_from(pose)
    tag = tagger.tag(detect_lines(render(pose)))
    assert tag.uncertainty > UNDETERMINED
    assert tag.confidence < 0.1
    assert math.sin(tag.weak_direction) == pytest.approx(0, abs=0.2)


def test_images_without_field_lines_are_flagged(render):
    pose = CameraPose(1.5, 1.5, 0, 1.2, 0, 0.45)
    scribbled = render(pose)
    assert tagged(scribbled, pose).status is Status.NO_LINES
    for x, y in np.random.default_rng(1).integers(40, 440, (14, 2)).tolist():
        cv2.circle(scribbled, (x, y), 35, (230, 230, 230), 4)
    assert tagged(scribbled, pose).pose is None


def test_the_turf_alone_gives_the_step_between_two_images(render):
    before, after = CameraPose(1, 1, 1.0, 0.45, 0, 0.45), CameraPose(1.05, 1.06, 1.15, 0.43, 0.02, 0.45)
    found = follow_ground(detect_lines(render(before)), before, detect_lines(render(after)), NAO)
    assert found == pytest.approx(after, abs=0.015)


def test_real_images_are_tagged_near_their_motion_capture_poses(shared):
    figures = real_images.measure(shared / "field-images", quick=True, seed=1)
    assert figures["real_distance_worst_error_cm"] < 10
    assert figures["real_gauss_median_error_cm"] < 10


def test_bad_images_are_named_and_the_rest_goes_on(walk, tmp_path):
    folder = shutil.copytree(walk.folder, tmp_path / "images")
    (folder / walk.files[2].name).write_text("no image")
    cv2.imwrite(str(folder / walk.files[4].name), np.zeros((480, 640, 3), np.uint8))
    entries = run(open_source(folder), tmp_path / "db", walk)
    assert {i: e.tag.status for i, e in enumerate(entries) if not e.tag.pose} == {2: "unusable", 4: "no lines"}
    assert entries[-1].tag.pose.distance_to(walk.truth[-1]) < 0.03
    assert "it is not an image" in (tmp_path / "db" / "poses.csv").read_text()
    assert len(list((tmp_path / "db" / "overlays").iterdir())) == 11


def test_an_interrupted_run_resumes_without_reading_finished_images(walk, tmp_path):
    def interrupt(size):
        raise KeyboardInterrupt

    entries = list(open_source(walk.folder).entries)
    broken = [(name, interrupt) for name, _ in entries]
    with pytest.raises(KeyboardInterrupt):
        run(Source("walk", 12, iter(entries[:7] + broken[7:])), tmp_path, walk)
    resumed = run(Source("walk", 12, iter(broken[:7] + entries[7:])), tmp_path, walk)
    assert max(e.tag.pose.distance_to(true) for e, true in zip(resumed, walk.truth, strict=True)) < 0.03


def test_a_second_run_refuses_inputs_that_the_kept_poses_did_not_come_from(walk, tmp_path):
    folder, database = shutil.copytree(walk.folder, tmp_path / "walk"), tmp_path / "db"
    poses = {file.name: pose for file, pose in zip(walk.files, walk.truth, strict=True)}
    moved = poses | {walk.files[3].name: walk.truth[4]}
    run(open_source(folder), database, walk, poses=poses, overlays=False)
    for change, told in [({"poses": moved}, f"--poses of {walk.files[3].name} was"), ({"seed": 2}, "--seed was 1")]:
        with pytest.raises(UserError, match=f"{told}.*--again"):
            run(open_source(folder), database, walk, **change)
    shutil.copy(walk.files[0], folder / walk.files[1].name)
    with pytest.raises(UserError, match=f"size of {walk.files[1].name}"):
        run(open_source(folder), database, walk, poses=poses)
    for again in (True, False):
        entries = run(open_source(folder), database, walk, poses=moved, again=again, overlays=False)
        assert entries[3].tag.pose == pytest.approx(walk.truth[4])


def test_a_video_is_tagged(walk, tmp_path):
    video = cv2.VideoWriter(str(tmp_path / "walk.avi"), cv2.VideoWriter.fourcc(*"MJPG"), 10, walk.lens.size)
    for file in walk.files[:4]:
        video.write(cv2.imread(str(file)))
    video.release()
    run(open_source(tmp_path / "walk.avi"), tmp_path / "db", walk)
    assert ImageDatabase.open(tmp_path / "db").poses[:, :2] == pytest.approx(np.array(walk.truth)[:4, :2], abs=0.03)


def test_poses_in_centimetres_are_noticed(walk, tmp_path):
    with pytest.raises(UserError, match="far off the field"):
        run(open_source(walk.folder), tmp_path, walk, poses={"a.jpg": walk.truth[0]._replace(x=150)})
