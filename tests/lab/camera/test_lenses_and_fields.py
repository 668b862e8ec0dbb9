import math

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from basics.errors import UserError
from lab.camera.calibration import LENSES, load_lens
from lab.camera.fields import FIELDS, load_field
from lab.camera.lens import Lens
from lab.camera.pose import CameraPose
from soccer.field import LINES

MATRIX = np.array([[500.0, 0, 315], [0, 510, 245], [0, 0, 1]])
SHAPE = {"width": 640, "height": 480, "focal_x": 500, "focal_y": 510, "centre_x": 315, "centre_y": 245}
PINHOLE = Lens(model="pinhole", distortion=(-0.25, 0.08, 0.002, -0.001, 0.01), **SHAPE)
FISHEYE = Lens(model="fisheye", distortion=(0.05, -0.01, 0.003, 0.0005), **SHAPE)
POSE = CameraPose(1.0, -0.5, 0.4, 0.3, -0.1, 0.5)
ROS = """image_width: 640
image_height: 480
camera_name: top
camera_matrix: {rows: 3, cols: 3, data: [500, 0, 315, 0, 510, 245, 0, 0, 1]}
distortion_model: %s
distortion_coefficients: {rows: 1, cols: 5, data: %s}
"""


@pytest.mark.parametrize(("lens", "reference"), [(PINHOLE, cv2.projectPoints), (FISHEYE, cv2.fisheye.projectPoints)])
def test_projection_agrees_with_opencv(lens, reference):
    points = np.random.default_rng(1).uniform((2, -0.5, 0), (4, 1, 0.3), (50, 3))
    forward, left, up = Rotation.from_euler("ZYX", POSE[2:5]).inv().apply(points - POSE.position).T
    seen = np.column_stack([-left, -up, forward])[None]
    expected = reference(seen, np.zeros(3), np.zeros(3), MATRIX, np.array(lens.distortion))[0].reshape(-1, 2)
    assert lens.project(POSE, points) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("lens", [PINHOLE, FISHEYE, *LENSES.values()])
def test_a_ray_projects_back_onto_its_pixel(lens):
    pixels = lens.pixel_grid(40)
    assert lens.project(POSE, POSE.position + 2 * lens.rays(pixels) @ POSE.axes.T) == pytest.approx(pixels, abs=0.02)


def test_the_papers_fisheye_spans_180_by_90_degrees():
    left, top = LENSES["fisheye"].rays(np.array([[-0.5, 239.5], [319.5, -0.5]]))
    assert left == pytest.approx([0, 1, 0], abs=1e-6)
    assert top == pytest.approx([math.sqrt(0.5), 0, math.sqrt(0.5)], abs=1e-6)


def test_points_behind_or_past_the_fold_of_the_distortion_are_not_seen():
    barrel = Lens(model="pinhole", distortion=(-0.3,), **SHAPE)  # the formula brings a tangent of 1.8 to the centre
    assert np.isnan(barrel.project(CameraPose(0, 0, 0, 0, 0, 1), np.array([[-1, 0, 1], [1, 1.8, 1]]))).all()


@given(st.floats(-3.1, 3.1), st.floats(-1.5, 1.5), st.floats(-3.1, 3.1))
def test_a_pose_comes_back_from_its_axes(yaw, pitch, roll):
    pose = CameraPose(1, 2, yaw, pitch, roll, 0.5)
    assert CameraPose.from_axes(pose.position, pose.axes) == pytest.approx(pose, abs=1e-9)


@pytest.mark.parametrize("text", ["", "1,2", "1,2,x", "1,2,nan", "1,2,inf", "1,2,3,4,5,0", "1,2,3,4,5,6,7"])
def test_a_bad_pose_is_refused(text):
    with pytest.raises(UserError):
        CameraPose.parse(text, POSE)


@pytest.mark.parametrize(("model", "lens"), [("plumb_bob", PINHOLE), ("equidistant", FISHEYE)])
def test_ros_calibrations(tmp_path, model, lens):
    (tmp_path / "ost.yaml").write_text(ROS % (model, list(lens.distortion)), encoding="utf-16")
    assert load_lens(str(tmp_path / "ost.yaml")).model_dump() == lens.model_dump()


MESSAGE = "height: 480\nwidth: 640\nK: [500, 0, 315, 0, 510, 245, 0, 0, 1]\n"
OST = """# oST version 5.0 parameters

[image]

width
640

height
480

[narrow_stereo]

camera matrix
500.000000 0.000000 315.000000
0.000000 510.000000 245.000000
0.000000 0.000000 1.000000

distortion
%s

rectification
1 0 0
0 1 0
0 0 1
"""


def lens_from(tmp_path, text):
    (tmp_path / "camera").write_text(text)
    return load_lens(str(tmp_path / "camera")).model_dump()


@pytest.mark.parametrize("point", ".,")
@pytest.mark.parametrize("lens", [PINHOLE, FISHEYE])
def test_the_text_file_of_the_ros_calibrator(tmp_path, lens, point):
    assert lens_from(tmp_path, (OST % " ".join(map(str, lens.distortion))).replace(".", point)) == lens.model_dump()


@pytest.mark.parametrize(
    "rest",
    [
        "",
        "D: []\ndistortion_model: ''\nbinning_x: 0\nroi: {x_offset: 0, width: 0}\n---\n" + MESSAGE + "---\n",
        "distortion_coefficients: {rows: 1, cols: 0, data: []}",
        "distortion_model: none\nd:",
    ],
)
def test_a_calibration_with_no_distortion(tmp_path, rest):
    assert lens_from(tmp_path, MESSAGE + rest) == Lens(model="pinhole", **SHAPE).model_dump()


@pytest.mark.parametrize(
    ("rest", "shape"),
    [
        ("binning_x: 2\nbinning_y: 2", (320, 240, 250, 255, 157.5, 122.5)),
        ("binning_x: 2\nroi: {x_offset: 15, y_offset: 45, width: 400, height: 300}", (200, 300, 250, 510, 150, 200)),
    ],
)
def test_binning_and_a_region_give_the_lens_of_the_images(tmp_path, rest, shape):
    lens = lens_from(tmp_path, MESSAGE + rest)
    assert tuple(lens[key] for key in SHAPE) == shape


@pytest.mark.parametrize("suffix", [".yml", ".xml", ".json"])
def test_calibrations_as_opencv_writes_them(tmp_path, suffix):
    storage = cv2.FileStorage(name := str(tmp_path / f"camera{suffix}"), cv2.FILE_STORAGE_WRITE)
    storage.write("image_width", 640)
    storage.write("image_height", 480)
    storage.write("camera_matrix", MATRIX)
    storage.write("distortion_coefficients", np.array([PINHOLE.distortion]).T)
    storage.release()
    assert load_lens(name).model_dump() == PINHOLE.model_dump()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("- 1", "camera_matrix is missing"),
        (ROS % ("omni", [0]), "'omni' is none of"),
        (ROS % ("equidistant", [1] * 5), "at most 4"),
        (ROS % ("plumb_bob", ["x"]), "other than numbers"),
        (ROS.replace("640", "0") % ("plumb_bob", [0]), "width"),
        (ROS % ("plumb_bob", "[-0,1, 0,2, 0, 0, 0]"), "decimal points"),
        (OST % 0 * 2, "stereo"),
        (MESSAGE + "binning_x: 0.5", "whole number"),
        ("<a><b></a>", "not valid XML"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a/>', "document type"),
    ],
)
def test_a_bad_calibration_names_its_cause(tmp_path, text, cause):
    (tmp_path / "camera").write_text(text)
    with pytest.raises(UserError, match=cause):
        load_lens(str(tmp_path / "camera"))


def test_simspark_field_has_the_servers_lines():
    def as_set(lines):
        return {frozenset(map(tuple, line)) for line in lines.tolist()}

    assert as_set(FIELDS["simspark"].segments[..., :2]) == as_set(LINES)


def test_a_field_from_a_file(tmp_path):
    path = tmp_path / "field.yaml"
    path.write_text("length: 4\nwidth: 3\nlines: [[0, -1.5, 0, 1.5]]\ncircles: [[0, 0, 0.5]]\n")
    paint = np.linalg.norm(np.diff(load_field(str(path)).pieces, axis=1), axis=2).sum()
    assert paint == pytest.approx(14 + 3 + math.pi, abs=0.01)
    path.write_text("version: 2\nlength: 4\nwidth: 3\n")
    with pytest.raises(UserError, match="line 1: version"):
        load_field(str(path))
