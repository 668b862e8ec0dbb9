"""Renders a field in a hall, with what makes real pictures hard: texture, uneven light, blur, noise and clutter."""

import math
from typing import cast

import cv2
import numpy as np
from cv2.typing import MatLike

from basics.arrays import Bytes, Floats
from lab.camera.fields import FieldPlan
from lab.camera.lens import Lens
from lab.camera.pictures import resample
from lab.camera.pose import CameraPose

_FLOOR = 0.8  # metres of bare floor between the carpet and the walls
_TEXELS = 2000  # along the hall; a texel is a pixel of the ground's texture
_PANORAMA = (2048, 256)  # the width and height of the walls' texture
_WALL_HEIGHT = 3.0  # m
_BALL_RADIUS = 0.05  # m
_POST_RADIUS = 0.05  # m
_ROBOT_RADIUS = 0.07  # m
_NEAREST_CLUTTER = 0.35  # m from the camera; nearer things are not drawn

_VIGNETTING = 0.3  # the share of its light that a ray at right angles to the camera's axis would lose
_NOISE = 2.5  # the standard deviation of a pixel's value
_NOISE_SHIFTS = 64  # one noise image serves every picture, moved by up to so many rows
_SUBPIXEL_BITS = 4  # OpenCV takes a polygon's corners as whole numbers with so many binary places

# Colours, in blue, green and red.
_FLOOR_COLOUR = (120, 125, 135)
_CARPET_COLOUR = (45, 125, 70)
_LINE_COLOUR = (215, 222, 220)
_UPRIGHT_COLOUR = (215, 215, 220)  # of goal posts and robots
_BALL_COLOUR = (230, 230, 230)
_BALL_PATCH_COLOUR = (30, 30, 30)


class Renderer:
    def __init__(self, lens: Lens, field: FieldPlan, seed: int) -> None:
        self._lens = lens
        self._random = random = np.random.default_rng(seed)
        self._hall = field.carpet + _FLOOR  # m; half its length and half its width
        self._texels_per_metre = _TEXELS / (2 * self._hall[0])
        self._ground = self._paint_ground(field)
        self._walls = _paint_walls(random)
        self._rays = lens.rays(lens.pixel_grid()).astype(np.float32)
        self._vignette = np.dstack([1 - _VIGNETTING * (1 - self._rays[..., 0])] * 3)
        self._noise = random.normal(0, _NOISE, (lens.height + _NOISE_SHIFTS, lens.width, 3)).astype(np.float32)
        self._balls = random.uniform(-1, 1, (5, 2)) * (field.length / 2, field.width / 2)
        goal_posts = [
            (end * field.length / 2, side * field.width / 6, _POST_RADIUS) for end in (-1, 1) for side in (-1, 1)
        ]
        robot_places = random.uniform(-1, 1, (3, 2)) * (field.length / 2, field.width / 2)
        robots = np.column_stack([robot_places, [_ROBOT_RADIUS] * 3])
        self._uprights = np.vstack([goal_posts, robots])  # x, y and radius

    def render(self, pose: CameraPose) -> Bytes:
        image = self._hall_from(pose)
        self._draw_clutter(image, pose)
        shake = self._random.uniform(0.6, 1.3, 2)
        blurred = cv2.GaussianBlur(image, (0, 0), sigmaX=shake[0], sigmaY=shake[1])
        exposure = self._random.uniform(0.96, 1.04)
        shift = self._random.integers(_NOISE_SHIFTS)
        lit = blurred * self._vignette * np.float32(exposure) + self._noise[shift : shift + self._lens.height]
        return cast(Bytes, cv2.convertScaleAbs(np.maximum(lit, 0)))

    def _hall_from(self, pose: CameraPose) -> MatLike:
        """Return the image of the ground and the walls, by following each pixel's ray until it hits one."""
        x, y, z = cv2.split(cv2.transform(self._rays, pose.axes))
        half_x, half_y = self._hall.astype(np.float32)
        with np.errstate(divide="ignore"):
            to_wall = np.minimum((np.copysign(half_x, x) - pose.x) / x, (np.copysign(half_y, y) - pose.y) / y)
        to_ground = pose.height / np.maximum(-z, 1e-3)
        ranges = np.minimum(np.minimum(to_wall, to_ground), 1e3)
        hit_x, hit_y, hit_z = pose.x + x * ranges, pose.y + y * ranges, pose.height + z * ranges
        texels = cv2.merge([hit_x + half_x, hit_y + half_y]) * np.float32(self._texels_per_metre)
        twice = cv2.resize(texels, None, fx=2, fy=2)  # four samples a pixel, or far lines would break up
        ground = resample(self._ground, twice)
        around = (np.arctan2(hit_y, hit_x) / math.tau + 0.5) * _PANORAMA[0]
        up = np.minimum(hit_z / _WALL_HEIGHT, 1) * (_PANORAMA[1] - 1)
        walls = resample(self._walls, cv2.merge([around, up]))
        ground = cv2.resize(ground, self._lens.size, interpolation=cv2.INTER_AREA)
        return cv2.copyTo(ground, (to_ground < to_wall).view(np.uint8), walls)

    def _draw_clutter(self, image: MatLike, pose: CameraPose) -> None:
        """Draw white things that are not lines: goal posts, robots and balls."""
        turns = np.linspace(0, math.tau, 12, endpoint=False)
        ring = np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])
        for x, y, radius in self._uprights:
            for low in np.arange(0, 0.6, 0.15):
                rings = np.vstack([(x, y, z) + radius * ring for z in (low, low + 0.15)])
                self._fill(image, pose, rings, _UPRIGHT_COLOUR)
        sphere = np.vstack([ring * math.cos(tilt) + (0, 0, math.sin(tilt)) for tilt in np.linspace(-1.3, 1.3, 5)])
        for x, y in self._balls:
            self._fill(image, pose, (x, y, _BALL_RADIUS) + _BALL_RADIUS * sphere, _BALL_COLOUR)
            self._fill(image, pose, (x, y, 1.2 * _BALL_RADIUS) + 0.35 * _BALL_RADIUS * sphere, _BALL_PATCH_COLOUR)

    def _fill(self, image: MatLike, pose: CameraPose, points: Floats, colour: tuple[int, int, int]) -> None:
        """Fill the outline of some points on the field, as the camera sees it."""
        pixels = self._lens.project(pose, points)
        if math.dist(points[0, :2], pose[:2]) > _NEAREST_CLUTTER and self._lens.contains(pixels, margin=200).all():
            outline = cv2.convexHull((pixels * 2**_SUBPIXEL_BITS).astype(np.int32))
            cv2.fillConvexPoly(image, outline, colour, cv2.LINE_AA, shift=_SUBPIXEL_BITS)

    def _paint_ground(self, field: FieldPlan) -> Bytes:
        size = (_TEXELS, round(2 * self._hall[1] * self._texels_per_metre))
        ground = np.full((size[1], size[0], 3), _FLOOR_COLOUR, np.uint8)
        self._paint(ground, field.carpet * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]), _CARPET_COLOUR)
        for start, end in field.segments[..., :2]:
            along = (end - start) / math.dist(start, end) * field.line_width / 2
            across = along[::-1] * (1, -1)
            corners = [start - along + across, end + along + across, end + along - across, start - along - across]
            self._paint(ground, np.array(corners), _LINE_COLOUR)
        grain = 1 + 0.07 * self._blotches(size, 3) + 0.04 * self._blotches(size, 25)
        light = 0.85 + 0.1 * self._blotches(size, 500) + 0.25 * np.clip(4 * self._blotches(size, 220) - 3, 0, 1)
        return cast(Bytes, cv2.convertScaleAbs(ground * (grain * light)[..., None]))

    def _paint(self, ground: Bytes, corners: Floats, colour: tuple[int, int, int]) -> None:
        texels = np.round((corners + self._hall) * self._texels_per_metre * 2**_SUBPIXEL_BITS).astype(np.int32)
        cv2.fillConvexPoly(ground, texels, colour, cv2.LINE_AA, shift=_SUBPIXEL_BITS)

    def _blotches(self, size: tuple[int, int], texels: int) -> MatLike:
        """Return smooth noise whose features are about `texels` wide."""
        coarse = self._random.standard_normal((size[1] // texels + 2, size[0] // texels + 2), dtype=np.float32)
        return cv2.resize(coarse, size, interpolation=cv2.INTER_CUBIC)


def _paint_walls(random: np.random.Generator) -> Bytes:
    """Paint posters, doors and windows, some as white as the lines and some green."""
    width, height = _PANORAMA
    walls = np.full((height, width, 3), 150, np.uint8)
    for left, low, across, up in random.integers((0, 0, 4, 3), (width, height, 90, 70), (260, 4)):
        walls[low : low + up, left : left + across] = np.clip(random.uniform(20, 250) + random.normal(0, 18, 3), 0, 255)
    return cast(Bytes, cv2.GaussianBlur(walls, (0, 0), 1))
