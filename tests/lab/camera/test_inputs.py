import math
import struct
import zlib

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ExifTags, Image

from basics.errors import UserError
from lab.camera.pictures import BadPicture, open_source, read_picture
from lab.camera.pose import CameraPose
from lab.camera.pose_table import pose_of, poses_csv, read_image_poses, unused_warning

SIZE = (64, 48)
USUAL = CameraPose(0, 0, 0, 0.25, 0, 0.5)
RAMP = np.tile(np.arange(0, 256, 4, dtype=np.uint8), (48, 1))


@pytest.mark.parametrize(
    "pixels",
    [RAMP, RAMP * np.uint16(257), RAMP * np.uint16(16), np.dstack([RAMP * np.uint16(257)] * 3), np.dstack([RAMP] * 4)],
    ids=["grey", "16-bit", "12 bits in 16", "16-bit colour", "alpha"],
)
def test_other_depths_read_as_8_bit_colour(tmp_path, pixels):
    cv2.imwrite(str(tmp_path / "a.png"), pixels)
    assert (read_picture(tmp_path / "a.png", SIZE).pixels == RAMP[..., None]).all()


def test_an_exif_rotation_is_undone(tmp_path):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    Image.fromarray(np.rot90(RAMP)).convert("RGB").save(tmp_path / "a.jpg", exif=exif, quality=98)
    picture = read_picture(tmp_path / "a.jpg", SIZE)
    assert picture.pixels[..., 0] == pytest.approx(RAMP.astype(int), abs=3)
    assert picture.original is None


def test_another_size_is_scaled_and_another_shape_is_named(tmp_path):
    cv2.imwrite(str(tmp_path / "a.png"), RAMP.repeat(2, axis=0).repeat(2, axis=1))
    assert (read_picture(tmp_path / "a.png", SIZE).pixels[..., 0] == RAMP).all()
    with pytest.raises(BadPicture, match=r"128 x 96.*camera is 64 x 64"):
        read_picture(tmp_path / "a.png", (64, 64))


@pytest.mark.parametrize("side", [7500, 60_000])
def test_over_50_megapixels_is_refused_from_the_header(tmp_path, side):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0))
    (tmp_path / "a.png").write_bytes(b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT"))
    with pytest.raises(BadPicture, match="50 megapixels"):
        read_picture(tmp_path / "a.png", SIZE)


def test_a_cut_off_jpeg_is_not_taken_for_whole(tmp_path, walk):
    (tmp_path / "a.jpg").write_bytes(walk.files[0].read_bytes()[:20_000])
    with pytest.raises(BadPicture, match="truncated"):
        read_picture(tmp_path / "a.jpg", walk.lens.size)


def test_a_folder_is_read_in_natural_order(tmp_path):
    for name in ("10.JPG", "9.jpg", "._9.jpg", "notes.txt"):
        (tmp_path / name).touch()
    assert [name for name, _ in open_source(tmp_path).entries] == ["9.jpg", "10.JPG"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("image,x_m,y_m,yaw_deg\nä.jpg,1.5,-2,90\n", "utf-8"),
        ("Poses, May;;;\r\n\r\nImage;X (m);Y (m);Yaw [deg]\r\nÄ.JPG;1,5;-2;90\r\n;;;\r\n", "utf-8-sig"),
        ("sep=\t\nyaw\tfile\tx\ty\tnote\n90°\t.\\ä.jpg\t1.5\t\N{MINUS SIGN}2\tfine\n", "utf-16"),
        ('name, x_cm, y_mm, heading_rad\nä, "150,0", -2000, 1.5707963\nflagged,,,\n', "cp1252"),
    ],
)
def test_a_pose_table_reads_alike_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "poses.csv").write_bytes(text.encode(encoding))
    poses = read_image_poses(tmp_path / "poses.csv", USUAL)
    assert pose_of("ä.jpg", poses) == pytest.approx((1.5, -2, math.pi / 2, 0.25, 0, 0.5))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("image,x,y\na,1,2", "no header row"),
        ("image,x,y,yaw\n", "no poses"),
        ("title\nimage,x,y,yaw\na,1,two,3", "line 3: y: expected a number, found 'two'"),
        ("image,x,y,yaw\na,1,,3", "line 2 has no y"),
        ("image,x,y,yaw\na,1,5,2,5,30", "line 2 has more cells"),
        ("image,x,y,yaw\na,1,2,3\nA,1,2,4", "line 3 gives a second pose"),
        ("x,y,yaw\n1,2,3", "names no image"),
        ("image;x_mm;y_mm;yaw\na;1.500;0;0", "thousands separator"),
        ("image,x,x_cm,y,yaw\na,1,1,1,1", "two columns for x"),
    ],
)
def test_a_bad_pose_table_names_its_cause(tmp_path, text, cause):
    (tmp_path / "poses.csv").write_text(text)
    with pytest.raises(UserError, match=cause):
        read_image_poses(tmp_path / "poses.csv", USUAL)


def test_a_row_that_names_no_image_is_reported(tmp_path):
    (tmp_path / "poses.csv").write_text("image,x,y,yaw\né\N{NO-BREAK SPACE}1.jpg,1,2,3\ntotal,1,2,3\n")
    poses = read_image_poses(tmp_path / "poses.csv", USUAL)
    warning = unused_warning(poses, ["e\N{COMBINING ACUTE ACCENT} 1.jpg"], "walk")
    assert "1 of the 2 rows in --poses name no image here, such as 'total'" in warning


@given(st.text('ab =+@,;"', min_size=1), st.floats(-9, 9), st.floats(-3, 3))
def test_written_poses_read_back_and_no_name_becomes_a_formula(tmp_path_factory, name, x, yaw):
    name, pose, path = f"={name}.jpg", USUAL._replace(x=x, yaw=yaw), tmp_path_factory.getbasetemp() / "poses.csv"
    path.write_text(poses_csv({name: pose}))
    assert path.read_text().splitlines()[1].lstrip('"').startswith("'=")
    assert pose_of(name, read_image_poses(path, USUAL)) == pytest.approx(pose, abs=1e-4)
