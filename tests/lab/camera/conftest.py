from types import SimpleNamespace

import cv2
import pytest

from lab.camera.calibration import LENSES
from lab.camera.database import writing_database
from lab.camera.fields import FIELDS
from lab.camera.pictures import open_source
from lab.camera.sample.sample_set import TRUTH_FILE, write_sample_set
from lab.camera.tagging.batch import TagOptions, read_poses, tag_images

cv2.setNumThreads(1)


@pytest.fixture(scope="session")
def walk(tmp_path_factory):
    """Twelve rendered images with their true poses. Tests copy it before they change it."""
    folder, lens, field = tmp_path_factory.mktemp("camera") / "walk", LENSES["fisheye"], FIELDS["humanoid"]
    truth = write_sample_set(folder, lens, field, 12, seed=1)
    return SimpleNamespace(folder=folder, lens=lens, field=field, truth=truth, files=sorted(folder.glob("*.jpg")))


@pytest.fixture(scope="session")
def database(walk):
    """The walk's even images, at their true poses."""
    folder = walk.folder.with_name("database")
    options = TagOptions(*read_poses(None, walk.folder / TRUTH_FILE), overlays=False)
    with writing_database(folder, walk.lens, walk.field) as writer:
        tag_images(open_source(walk.folder, "*[02468].jpg"), writer, options)
    return folder
