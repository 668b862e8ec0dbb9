"""Where the robot is. The particle filter finds the pose; the inertial filter and least squares make it exact.

While each view agrees with dead reckoning, the refinement just follows. When one does not, the robot has been moved,
and the refinement starts again from the particles' mean.
"""

import math

import numpy as np

from agents.motion.status import Posture
from agents.nao.body.camera import BLIND, cartesian, from_camera, is_seen
from agents.nao.body.clock import cycles_between
from agents.nao.body.model import BEAM_MODES
from agents.nao.body.state import BodyState
from agents.nao.world import inertial as reckoning
from agents.nao.world.inertial import INERTIAL, OFFSET_VARIANCE, VELOCITY
from agents.nao.world.lines import is_corner
from agents.nao.world.particles import (
    MAX_LINES,
    SIGHTINGS,
    draw,
    move,
    new_particles,
    put,
    resample,
    uniform,
    weigh,
    weighted_mean,
)
from agents.nao.world.refinement import FIT, accept, aim, refine
from agents.nao.world.sensor_resetting import reset, share_to_reset
from agents.nao.world.settings import LocalizationSettings
from basics.arrays import Floats, Record, Records
from basics.compiled import inner, lean_kernel
from comms.simspark.percept import Percept
from soccer.field import CYCLE, HALF_WIDTH, LANDMARKS
from soccer.geometry import Pose
from soccer.nao import HEAD, TORSO
from soccer.play_modes import Side
from soccer.vectors import Vector, load, norm, store, subtract

MEMORY = np.dtype(
    [
        ("inertial", INERTIAL),
        ("trial", INERTIAL),
        ("camera", FIT),
        ("sightings", SIGHTINGS),
        ("known", np.float64, LANDMARKS.shape),  # the landmarks in the team's frame
        ("refine", np.bool_),
        ("may_beam", np.bool_),
        ("time", np.float64),
        ("cycles", np.int64),  # since the percept before
        ("random", np.int64),
        ("slow", np.float64),
        ("fast", np.float64),
        ("step", np.float64, 3),  # odometry since the particles last moved
        ("doubts", np.int64),  # views in a row that could not be fitted
        ("unfitted", np.int64),  # cycles since a view was
        ("unfiltered", np.int64),  # views since the particles weighed one
        ("leeway", np.float64),  # how wrong the heading may be
        ("pose", np.float64, 3),
        ("uncertainty", np.float64),
    ]
)

_LOST = 2  # doubts; one bad view may be the camera's fault
_FRESH_START = (0.5, 0.05, 0.2)  # standard deviations of position, tilt and heading around the particles' mean
_SURE = 0.02  # m of uncertainty
_VIEWS_PER_ROUND = 8  # of the particle filter, while the pose is sure and every view fits it
_ROUNDS = 6
_SETTLED = 0.5  # m: particles spread wider than this hold several guesses
_STRAYED = 0.3  # m between the particles' mean and a pose that fits
_BEAMED_TILT = math.radians(5)
_BLIND_CYCLES, _BLIND_SLIP = 50, 0.15  # without vision, feet slip by this many metres over the root of metres walked
_LONGEST_STEP = 10.0  # odometry beyond this is nonsense
_NO_ODOMETRY = (math.nan, math.nan, math.nan)
_NO_LIMBS = np.empty((0, 3))


class Localization:
    def __init__(self, side: Side, settings: LocalizationSettings, seed: int) -> None:
        random = np.random.default_rng(seed)
        self._particles, self._noise = new_particles(settings.particles, random)
        self._settings = settings
        self.particles: Floats = self._particles[:3].T
        self.memory: Records = np.zeros(1, MEMORY)  # the trackers read the camera's pose from it
        memory = self.memory[0]
        memory["known"] = LANDMARKS * (side.sign, side.sign, 1.0)
        memory["refine"], memory["random"] = settings.refine, random.integers(1, 2**31 - 1)
        memory["doubts"], memory["leeway"] = _LOST, math.pi
        memory["inertial"]["rotation"], memory["inertial"]["foothold"] = np.eye(3), -1
        memory["inertial"]["covariance"] = np.diag([HALF_WIDTH**2] * 3 + [1.0] * 3 + [1e-3] * 3 + [OFFSET_VARIANCE] * 3)

    def update(
        self, percept: Percept, body: BodyState, odometry: Pose | None, limbs: Floats | None
    ) -> tuple[float, ...]:
        """x, y, heading, the position's standard deviation, and the velocity's x and y. `limbs` are our own, seen."""
        landmarks, _, lines, _, _ = percept.vision or BLIND
        scales = self._settings.odometry
        step = _NO_ODOMETRY
        if odometry is not None:
            step = odometry.x * scales.forward, odometry.y * scales.sideways, odometry.heading * scales.turn
        return _update(
            self.memory, self._particles, self._noise, percept.time, percept.game.mode in BEAM_MODES, step,
            percept.gyro, percept.acceleration, percept.feet,
            body.positions, body.rotations, body.posture is not Posture.UPRIGHT,
            landmarks, lines if self._settings.lines else BLIND.lines, _NO_LIMBS if limbs is None else limbs,
        )  # fmt: skip


@lean_kernel
def _update(
    memories: Records,
    particles: Floats,
    noise: Floats,
    time: float,
    may_beam: bool,
    odometry: Vector,
    gyro: Floats,
    acceleration: Floats,
    feet: Floats,
    positions: Floats,
    rotations: Floats,
    fallen: bool,
    landmarks: Floats,
    lines: Floats,
    limbs: Floats,
) -> tuple[float, ...]:
    memory = memories[0]
    inertial = memory.inertial
    memory.cycles, memory.time, memory.may_beam = cycles_between(memory.time, time), time, may_beam
    reckoning.advance(inertial, load(gyro), load(acceleration), memory.cycles)
    reckoning.follow_legs(inertial, feet, positions, rotations, memory.cycles)
    memory.camera.shaken = fallen
    if fallen:
        reckoning.lie_still(inertial, load(acceleration))
    _gather_odometry(memory, odometry, reckoning.ground_pose(inertial, rotations))
    _allow_for_blindness(memory, positions, rotations)
    if len(landmarks):
        reckoning.see_own_limbs(inertial, limbs, positions, rotations)
        _see(memory, particles, noise, positions, rotations, landmarks, lines)
    x, y, heading = reckoning.ground_pose(inertial, rotations)
    store(memory.pose, (x, y, heading))
    memory.uncertainty = min(math.sqrt(inertial.covariance[0, 0] + inertial.covariance[1, 1]), HALF_WIDTH)
    return x, y, heading, memory.uncertainty, inertial.state[VELOCITY], inertial.state[VELOCITY + 1]


@inner
def _gather_odometry(memory: Record, walked: Vector, reckoned: Vector) -> None:
    """Add this cycle's step to those that the particles have yet to make: the walk's, or else dead reckoning's."""
    step = walked
    if not norm(walked) < _LONGEST_STEP:
        x, y, turn = subtract(reckoned, load(memory.pose))
        cos, sin = math.cos(memory.pose[2]), math.sin(memory.pose[2])
        step = cos * x + sin * y, cos * y - sin * x, (turn + math.pi) % math.tau - math.pi
    cos, sin = math.cos(memory.step[2]), math.sin(memory.step[2])
    memory.step[0] += cos * step[0] - sin * step[1]
    memory.step[1] += sin * step[0] + cos * step[1]
    memory.step[2] += step[2]


@inner
def _allow_for_blindness(memory: Record, positions: Floats, rotations: Floats) -> None:
    """With nothing to see, admit that feet slip, and let the body model tell of a beam."""
    inertial = memory.inertial
    memory.unfitted += memory.cycles
    if memory.unfitted < _BLIND_CYCLES:
        return
    for axis in range(2):
        inertial.covariance[axis, axis] += _BLIND_SLIP**2 * (0.01 + norm(load(inertial.state, VELOCITY))) * CYCLE
    if norm(subtract(load(inertial.rotation[2]), load(rotations[TORSO, 2]))) > _BEAMED_TILT:
        pose = reckoning.ground_pose(inertial, rotations)
        reckoning.place(inertial, pose, positions, rotations, (HALF_WIDTH, _FRESH_START[1], 1.0))
        reckoning.forget_velocity(inertial)
        memory.doubts = max(memory.doubts, _LOST)


@inner
def _see(
    memory: Record,
    particles: Floats,
    noise: Floats,
    positions: Floats,
    rotations: Floats,
    landmarks: Floats,
    lines: Floats,
) -> None:
    camera, inertial = memory.camera, memory.inertial
    _project_sightings(memory, positions[HEAD], rotations[HEAD], landmarks, lines)
    aim(camera, inertial, positions, rotations)
    if memory.sightings.landmark_count + memory.sightings.line_count == 0:
        return
    heading, sure = reckoning.ground_pose(inertial, rotations)[2], memory.uncertainty < _SURE
    tracking = memory.refine and memory.doubts < _LOST
    fits = tracking and refine(camera, inertial, memory.known, landmarks, lines, 1 if sure else _ROUNDS)
    memory.unfiltered += 1
    if fits:
        accept(camera, inertial)
        memory.doubts, memory.unfitted, memory.leeway = 0, 0, 0.1
        if sure and memory.unfiltered < _VIEWS_PER_ROUND:
            return
    mean, spread = _filter_particles(memory, particles, noise, heading)
    if fits:
        _recall_particles(memory, particles, noise, mean, reckoning.ground_pose(inertial, rotations))
        return
    if memory.refine and spread < _SETTLED and _start_again(memory, mean, positions, rotations, landmarks, lines):
        memory.doubts, memory.unfitted = 0, 0
        return
    memory.doubts += 1
    memory.leeway = min(math.pi, memory.leeway + 0.03)
    if memory.doubts >= _LOST:
        if memory.refine or spread > _SETTLED:
            spread = max(spread, 1.0)
        reckoning.place(inertial, mean, positions, rotations, (spread, _FRESH_START[1], _FRESH_START[2]))
    aim(camera, inertial, positions, rotations)


@inner
def _project_sightings(memory: Record, position: Floats, rotation: Floats, landmarks: Floats, lines: Floats) -> None:
    """Put what the particles need on the ground, through the body model's camera."""
    sightings = memory.sightings
    sightings.landmark_count = sightings.line_count = 0
    for index in range(len(landmarks)):
        if is_seen(landmarks[index]):
            row = sightings.landmarks[sightings.landmark_count]
            row[0], row[1], _ = from_camera(landmarks[index], position, rotation)
            row[2], row[3] = memory.known[index, 0], memory.known[index, 1]
            sightings.landmark_count += 1
    shorter_than = math.inf
    for slot in range(min(MAX_LINES, len(lines))):
        longest, length = -1, 0.0
        for index in range(len(lines)):
            rough = lines[index, 0, 0] ** 2 + lines[index, 1, 0] ** 2
            rough -= 2.0 * lines[index, 0, 0] * lines[index, 1, 0] * math.cos(lines[index, 0, 1] - lines[index, 1, 1])
            if length < rough < shorter_than and is_seen(lines[index, 0]) and is_seen(lines[index, 1]):
                longest, length = index, rough
        if longest < 0:
            break
        for end in range(2):
            x, y, _ = from_camera(lines[longest, end], position, rotation)
            store(sightings.lines[slot, end], (x, y, 1.0 if is_corner(cartesian(lines[longest, end])) else 0.0))
        sightings.line_count, shorter_than = slot + 1, length


@inner
def _filter_particles(memory: Record, particles: Floats, noise: Floats, heading: float) -> tuple[Vector, float]:
    """One round of Adaptive-MCL. Reset particles are weighed at once, so one view can be enough."""
    move(particles, load(memory.step), memory, noise)
    store(memory.step, (0.0, 0.0, 0.0))
    memory.unfiltered = 0
    share = share_to_reset(memory, weigh(particles, memory.sightings))
    if share > 0.0:
        reset(particles, share, memory, noise, heading, memory.leeway)
        weigh(particles, memory.sightings)
    estimate = weighted_mean(particles)
    resample(particles, uniform(memory))
    return estimate


@inner
def _start_again(
    memory: Record, pose: Vector, positions: Floats, rotations: Floats, landmarks: Floats, lines: Floats
) -> bool:
    """Refine from `pose` on a copy of the filter, and keep the copy if the view fits and pins it down."""
    memory.trial = memory.inertial
    trial, camera = memory.trial, memory.camera
    reckoning.place(trial, pose, positions, rotations, _FRESH_START)
    reckoning.forget_velocity(trial)
    aim(camera, trial, positions, rotations)
    if not refine(camera, trial, memory.known, landmarks, lines, _ROUNDS):
        return False
    if camera.normal[0, 0] + camera.normal[1, 1] > _STRAYED**2:
        return False
    accept(camera, trial)
    memory.inertial = trial
    return True


@inner
def _recall_particles(memory: Record, particles: Floats, noise: Floats, mean: Vector, pose: Vector) -> None:
    """Particles that have wandered from a pose that fits the view are gathered round it."""
    if math.hypot(mean[0] - pose[0], mean[1] - pose[1]) > _STRAYED + 3.0 * memory.uncertainty:
        x, y = noise[draw(memory) :], noise[draw(memory) :]
        for index in range(particles.shape[1]):
            put(
                particles,
                index,
                (pose[0] + memory.uncertainty * x[index], pose[1] + memory.uncertainty * y[index], pose[2]),
            )
