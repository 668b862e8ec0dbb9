"""Where the robot is. The particle filter finds the pose; the inertial filter and least squares make it exact.

While each view agrees with dead reckoning, the refinement just follows. When one does not, the robot has been moved,
and the refinement starts again from the particles' mean.
"""

import math

import numpy as np

from agents.nao.world import inertial as reckoning
from agents.nao.world.dice import MODULUS
from agents.nao.world.inertial import INERTIAL, VELOCITY
from agents.nao.world.monte_carlo import MONTE_CARLO, add_step, filter_particles, rest_at
from agents.nao.world.refinement import FIT, accept, aim, refine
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
        ("pose", np.float64, 3),
        ("uncertainty", np.float64),  # the position's standard deviation
        ("inertial", INERTIAL),
        ("doubts", np.int64),  # views in a row that could not be fitted
        ("unfitted", np.int64),  # cycles since a view was
        ("monte_carlo", MONTE_CARLO),
        ("camera", FIT),
        ("known", np.float64, LANDMARKS.shape),  # the landmarks in the team's frame
        ("refine", np.bool_),
        ("trial", INERTIAL),
    ],
    align=True,
)

_MAX_DOUBTS = 2  # one bad view may be the camera's fault
_FRESH_START = (0.5, 0.05, 0.2)  # standard deviations of position, tilt and heading around the particles' mean
_SURE = 0.02  # m of uncertainty
_ROUNDS = 6
_SETTLED = 0.5  # m: particles spread wider than this hold several guesses
_PINNED = 0.3  # m of uncertainty that a view may leave, to be believed alone
_LEEWAY, _LEEWAY_PER_DOUBT = 0.1, 0.03  # radians by which the reckoned heading may be wrong
_BEAMED_TILT = math.radians(5)
_BLIND_CYCLES, _BLIND_SLIP = 50, 0.15  # without vision, feet slip by this many metres over the root of metres walked
_LONGEST_STEP = 10.0  # odometry beyond this is nonsense


def start_localization(localization: Record, side: Side, refines: bool, random: np.random.Generator) -> None:
    """Anywhere on the field."""
    localization["known"] = LANDMARKS * (side.sign, side.sign, 1.0)
    localization["refine"], localization["doubts"] = refines, _MAX_DOUBTS
    localization["monte_carlo"]["dice"]["state"] = random.integers(1, MODULUS)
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
    """Follow the body for one percept. The particles will follow the walk's odometry; if that is NaN, the reckoning."""
    inertial, before = localization.inertial, load(localization.pose)
    reckoning.advance(inertial, gyro, acceleration, cycles)
    reckoning.follow_legs(inertial, feet, positions, rotations, cycles)
    localization.camera.shaken = fallen
    if fallen:
        reckoning.lie_still(inertial, acceleration)
    if not norm(walked) < _LONGEST_STEP:
        walked = wrapped(relative(reckoning.ground_pose(inertial, rotations), before))
    add_step(localization.monte_carlo, walked)
    localization.unfitted += cycles
    if localization.unfitted >= _BLIND_CYCLES:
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
    """Correct the pose by one view, and leave `camera` where that view was taken from."""
    camera, inertial, monte_carlo = localization.camera, localization.inertial, localization.monte_carlo
    monte_carlo.hints.may_beam, monte_carlo.hints.heading = may_beam, localization.pose[2]
    sure = localization.uncertainty < _SURE
    fits = localization.refine and localization.doubts < _MAX_DOUBTS
    fits = fits and _fit(localization, inertial, positions, rotations, landmarks, lines, 1 if sure else _ROUNDS)
    if fits:
        accept(camera, inertial)
        localization.doubts, localization.unfitted, monte_carlo.hints.leeway = 0, 0, _LEEWAY
    else:
        _search(localization, particles, positions, rotations, landmarks, lines)
    _read_pose(localization, rotations)
    if fits:
        rest_at(monte_carlo, load(localization.pose), localization.uncertainty)


@inner
def _read_pose(localization: Record, rotations: Floats) -> None:
    covariance = localization.inertial.covariance
    store(localization.pose, reckoning.ground_pose(localization.inertial, rotations))
    localization.uncertainty = min(math.sqrt(covariance[0, 0] + covariance[1, 1]), HALF_WIDTH)


@inner
def _allow_for_blindness(localization: Record, positions: Floats, rotations: Floats) -> None:
    """With nothing to see, admit that feet slip, and let the body model tell of a beam."""
    inertial = localization.inertial
    for axis in range(2):
        inertial.covariance[axis, axis] += _BLIND_SLIP**2 * (0.01 + norm(load(inertial.state, VELOCITY))) * CYCLE
    if norm(subtract(load(inertial.rotation[2]), load(rotations[TORSO, 2]))) > _BEAMED_TILT:
        pose = reckoning.ground_pose(inertial, rotations)
        reckoning.place(inertial, pose, positions, rotations, (HALF_WIDTH, _FRESH_START[1], 1.0))
        reckoning.forget_velocity(inertial)
        localization.doubts = max(localization.doubts, _MAX_DOUBTS)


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
    aim(localization.camera, inertial, positions, rotations)
    return refine(localization.camera, inertial, localization.known, landmarks, lines, rounds)


@inner
def _search(
    localization: Record, particles: Floats, positions: Floats, rotations: Floats, landmarks: Floats, lines: Floats
) -> None:
    """Ask the particles. Their mean is refined on a copy of the filter, which is kept if the view pins it down."""
    camera, monte_carlo, trial = localization.camera, localization.monte_carlo, localization.trial
    note_landmarks(monte_carlo.sightings, landmarks, localization.known, positions[HEAD], rotations[HEAD])
    note_lines(monte_carlo.sightings, lines, positions[HEAD], rotations[HEAD])
    if monte_carlo.sightings.landmark_count + monte_carlo.sightings.line_count > 0:
        mean, spread = filter_particles(monte_carlo, particles)
        if localization.refine and spread < _SETTLED:
            localization.trial = localization.inertial
            reckoning.place(trial, mean, positions, rotations, _FRESH_START)
            reckoning.forget_velocity(trial)
            fits = _fit(localization, trial, positions, rotations, landmarks, lines, _ROUNDS)
            if fits and camera.normal[0, 0] + camera.normal[1, 1] <= _PINNED**2:
                accept(camera, trial)
                localization.inertial, localization.doubts, localization.unfitted = trial, 0, 0
                return
        _doubt(localization, mean, spread, positions, rotations)
    aim(camera, localization.inertial, positions, rotations)


@inner
def _doubt(localization: Record, mean: Vector, spread: float, positions: Floats, rotations: Floats) -> None:
    """A view fits no pose. If that goes on, the particles' mean is the best that there is."""
    hints = localization.monte_carlo.hints
    hints.leeway = min(math.pi, hints.leeway + _LEEWAY_PER_DOUBT)
    localization.doubts += 1
    if localization.doubts >= _MAX_DOUBTS:
        if localization.refine or spread > _SETTLED:
            spread = max(spread, 1.0)
        reckoning.place(localization.inertial, mean, positions, rotations, (spread, _FRESH_START[1], _FRESH_START[2]))
