"""Works out where the robot is. A particle filter finds the pose, and a least-squares fit makes it exact.

Dead reckoning (`inertial.py`) predicts the pose in every cycle, and each view is fitted from that prediction
(`refinement.py`). When a view cannot be fitted, the robot has probably been moved. The particle filter
(`monte_carlo.py`) then searches for it, and the fit starts again from the particles' mean.

`positions` and `rotations` are always those of the body's parts in the ground frame, as in `BodyState`.
"""

import math

import numpy as np

from agents.nao.world import inertial as reckoning
from agents.nao.world.inertial import INERTIAL, VELOCITY
from agents.nao.world.monte_carlo import MONTE_CARLO, add_step, filter_particles, rest_at
from agents.nao.world.refinement import FIT, predict_camera, refine, update_filter
from agents.nao.world.rng import MODULUS
from agents.nao.world.sightings import note_landmarks, note_lines
from basics.arrays import Floats, Record
from basics.compiled import inner
from soccer.field import CYCLE, HALF_WIDTH, LANDMARKS
from soccer.nao import HEAD, TORSO
from soccer.play_modes import Side
from soccer.poses import relative, wrapped
from soccer.vectors import Vector, load, norm, store, subtract

LOCALIZATION = np.dtype(
    [
        ("pose", np.float64, 3),  # x, y and heading in the team's frame
        ("uncertainty", np.float64),  # m; the position's standard deviation
        ("inertial", INERTIAL),
        ("failed_fits", np.int64),  # views in a row that could not be fitted
        ("cycles_since_fit", np.int64),
        ("monte_carlo", MONTE_CARLO),
        ("camera", FIT),
        ("known", np.float64, LANDMARKS.shape),  # the landmarks in the team's frame
        ("refine", np.bool_),  # False leaves the pose to the particle filter alone
        ("trial", INERTIAL),  # a copy of the inertial filter, on which the particles' mean is tried
    ],
    align=True,
)

_MAX_FAILED_FITS = 2  # at this many, dead reckoning is given up; one bad view may be the camera's fault
_FRESH_START = (0.5, 0.05, 0.2)  # standard deviations of position (m), tilt and heading (rad) round the particles' mean
_SURE_UNCERTAINTY = 0.02  # m; below this, one round of Gauss-Newton is enough
_ROUNDS = 6  # of Gauss-Newton otherwise
_MAX_PARTICLE_SPREAD = 0.5  # m; particles that are spread wider hold several rival guesses
_MAX_FIT_UNCERTAINTY = 0.3  # m; a view must fix the position this well to be believed on its own
_LEEWAY = 0.1  # rad by which the dead-reckoned heading may be wrong
_LEEWAY_PER_FAILED_FIT = 0.03  # rad
_BEAMED_TILT = math.radians(5)  # if the body model's vertical is this far from ours, the server set the robot upright
_BLIND_CYCLES = 50  # without a fit, after which slipping feet are allowed for
_BLIND_SLIP = 0.15  # the position's standard deviation grows by this many metres times the root of the metres walked
_LONGEST_STEP = 10.0  # m; odometry beyond this cannot be true


def start_localization(localization: Record, side: Side, refines: bool, random: np.random.Generator) -> None:
    """Start with a robot that may be anywhere on the field."""
    localization["known"] = LANDMARKS * (side.sign, side.sign, 1.0)
    localization["refine"] = refines
    localization["failed_fits"] = _MAX_FAILED_FITS
    localization["monte_carlo"]["rng"]["state"] = random.integers(1, MODULUS)
    localization["monte_carlo"]["hints"]["leeway"] = math.pi
    reckoning.start_inertial(localization["inertial"])


@inner
def reckon(
    localization: Record,
    cycles: int,
    walked: Vector,
    gyro: Vector,
    acceleration: Vector,
    feet: Floats,
    positions: Floats,
    rotations: Floats,
    fallen: bool,
) -> None:
    """Predict the pose for one percept by dead reckoning.

    The particles will be moved by `walked`, the walk's odometry. If that is NaN, the dead-reckoned step takes its
    place.
    """
    inertial, before = localization.inertial, load(localization.pose)
    reckoning.advance(inertial, gyro, acceleration, cycles)
    reckoning.follow_legs(inertial, feet, positions, rotations, cycles)
    localization.camera.shaken = fallen
    if fallen:
        reckoning.lie_still(inertial, acceleration)
    if not norm(walked) < _LONGEST_STEP:
        walked = wrapped(relative(reckoning.ground_pose(inertial, rotations), before))
    add_step(localization.monte_carlo, walked)
    localization.cycles_since_fit += cycles
    if localization.cycles_since_fit >= _BLIND_CYCLES:
        _allow_for_blindness(localization, positions, rotations)
    _read_pose(localization, rotations)


@inner
def locate(
    localization: Record,
    particles: Floats,
    may_beam: bool,
    positions: Floats,
    rotations: Floats,
    landmarks: Floats,
    lines: Floats,
) -> None:
    """Correct the pose by one view, and leave `localization.camera` where that view was taken from."""
    camera, inertial, monte_carlo = localization.camera, localization.inertial, localization.monte_carlo
    monte_carlo.hints.may_beam = may_beam
    monte_carlo.hints.heading = localization.pose[2]
    rounds = 1 if localization.uncertainty < _SURE_UNCERTAINTY else _ROUNDS
    tracking = localization.refine and localization.failed_fits < _MAX_FAILED_FITS
    fits = tracking and _fit(localization, inertial, positions, rotations, landmarks, lines, rounds)
    if fits:
        update_filter(camera, inertial)
        localization.failed_fits = localization.cycles_since_fit = 0
        monte_carlo.hints.leeway = _LEEWAY
    else:
        _search(localization, particles, positions, rotations, landmarks, lines)
    _read_pose(localization, rotations)
    if fits:
        rest_at(monte_carlo, load(localization.pose), localization.uncertainty)


@inner
def _read_pose(localization: Record, rotations: Floats) -> None:
    """Copy the pose and its uncertainty out of the inertial filter."""
    covariance = localization.inertial.covariance
    store(localization.pose, reckoning.ground_pose(localization.inertial, rotations))
    localization.uncertainty = min(math.sqrt(covariance[0, 0] + covariance[1, 1]), HALF_WIDTH)


@inner
def _allow_for_blindness(localization: Record, positions: Floats, rotations: Floats) -> None:
    """Widen the uncertainty of a robot that sees nothing useful, since its feet slip.

    If the body model disagrees about the vertical, the robot has been beamed, and may be anywhere.
    """
    inertial = localization.inertial
    for axis in range(2):
        inertial.covariance[axis, axis] += _BLIND_SLIP**2 * (0.01 + norm(load(inertial.state, VELOCITY))) * CYCLE
    if norm(subtract(load(inertial.rotation[2]), load(rotations[TORSO, 2]))) > _BEAMED_TILT:
        pose = reckoning.ground_pose(inertial, rotations)
        reckoning.place(inertial, pose, positions, rotations, (HALF_WIDTH, _FRESH_START[1], 1.0))
        reckoning.forget_velocity(inertial)
        localization.failed_fits = max(localization.failed_fits, _MAX_FAILED_FITS)


@inner
def _fit(
    localization: Record,
    inertial: Record,
    positions: Floats,
    rotations: Floats,
    landmarks: Floats,
    lines: Floats,
    rounds: int,
) -> bool:
    """Fit a view, starting from the pose that `inertial` predicts. Return whether the two agree."""
    predict_camera(localization.camera, inertial, positions, rotations)
    return refine(localization.camera, inertial, localization.known, landmarks, lines, rounds)


@inner
def _search(
    localization: Record, particles: Floats, positions: Floats, rotations: Floats, landmarks: Floats, lines: Floats
) -> None:
    """Look for the robot with the particle filter.

    The particles' mean is refined on a copy of the inertial filter. That copy is kept if the view fits it closely.
    """
    camera, monte_carlo, trial = localization.camera, localization.monte_carlo, localization.trial
    note_landmarks(monte_carlo.sightings, landmarks, localization.known, positions[HEAD], rotations[HEAD])
    note_lines(monte_carlo.sightings, lines, positions[HEAD], rotations[HEAD])
    if monte_carlo.sightings.landmark_count + monte_carlo.sightings.line_count > 0:
        mean, spread = filter_particles(monte_carlo, particles)
        if localization.refine and spread < _MAX_PARTICLE_SPREAD:
            localization.trial = localization.inertial
            reckoning.place(trial, mean, positions, rotations, _FRESH_START)
            reckoning.forget_velocity(trial)
            fits = _fit(localization, trial, positions, rotations, landmarks, lines, _ROUNDS)
            position_variance = camera.normal[0, 0] + camera.normal[1, 1]
            if fits and position_variance <= _MAX_FIT_UNCERTAINTY**2:
                update_filter(camera, trial)
                localization.inertial = trial
                localization.failed_fits = localization.cycles_since_fit = 0
                return
        _count_failed_fit(localization, mean, spread, positions, rotations)
    predict_camera(camera, localization.inertial, positions, rotations)


@inner
def _count_failed_fit(localization: Record, mean: Vector, spread: float, positions: Floats, rotations: Floats) -> None:
    """Note a view that fitted no pose. If that keeps happening, fall back on the particles' mean."""
    hints = localization.monte_carlo.hints
    hints.leeway = min(math.pi, hints.leeway + _LEEWAY_PER_FAILED_FIT)
    localization.failed_fits += 1
    if localization.failed_fits >= _MAX_FAILED_FITS:
        if localization.refine or spread > _MAX_PARTICLE_SPREAD:
            spread = max(spread, 1.0)
        reckoning.place(localization.inertial, mean, positions, rotations, (spread, _FRESH_START[1], _FRESH_START[2]))
