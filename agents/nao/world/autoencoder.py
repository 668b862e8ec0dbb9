"""A denoising autoencoder (Vincent et al., 2008) as a pose filter, which ITAndroids tried in 2018.

Each view of a landmark gives a fix, which is a noisy pose. Dead reckoning carries the latest fixes forward to the
present, the network cleans that window, and its newest row is the pose. It learns by restoring windows to which noise
was added, which needs no ground truth, so it can go on learning in a match.
"""

import math

import numpy as np

from agents.motion.status import Posture
from agents.nao.body.camera import from_camera
from agents.nao.body.state import BodyState
from agents.nao.skills.speedometer import SPEEDOMETER, begin_measuring, measure
from agents.neural.backpropagation import learn
from agents.neural.network import Network, forward
from agents.neural.signature import Signature
from basics.arrays import Floats, Records
from basics.compiled import inner, lean_kernel
from comms.simspark.percept import Percept
from soccer.field import CYCLE, LANDMARKS
from soccer.geometry import Pose
from soccer.nao import HEAD
from soccer.play_modes import Side
from soccer.vectors import Vector, load, store

FIXES = 16  # in a window
POSE_FILTER = Signature("pose-filter", 3 * FIXES, 3 * FIXES, learns=True)

_UNITS = (0.2, 0.2, 0.01)  # metres and radians for an input of 1
_FARTHEST = 6.0  # units: a fix that is farther from the others is from before a beam
_CORRUPTION = 1.0  # units: the standard deviation of the noise that learning adds


class Denoiser:
    """One player's own copy of the network."""

    def __init__(self, network: Network, seed: int) -> None:
        self._given = network
        self._packed = network.pack(to_train=True)
        self._random = np.random.default_rng(seed)
        self._errors = np.zeros_like(self._packed.values)

    @property
    def network(self) -> Network:
        """The network with all that it has learned."""
        return Network(self._given.shapes, self._packed.parameters.tobytes(), self._given.notes)

    def clean(self, window: Floats) -> Floats:
        self._packed.values[: len(window)] = window
        forward(*self._packed)
        return self._packed.values[-len(window) :]

    def learn(self, window: Floats, rate: float) -> float:
        """Add noise to `window`, and learn to take it away. Returns the loss."""
        self._packed.values[: len(window)] = self._random.normal(window, _CORRUPTION)
        return learn(*self._packed, window, rate, self._errors)


class FixWindow:
    """Keeps the latest fixes. `inputs` has them oldest first, measured from the median of the newest three."""

    def __init__(self, side: Side) -> None:
        self.inputs = np.zeros(3 * FIXES)
        self._known = LANDMARKS * (side.sign, side.sign, 1.0)
        self._meters = np.zeros(1, SPEEDOMETER)
        self._poses = np.zeros((FIXES + 1, 3))  # the fixes, and then the estimate

    @property
    def pose(self) -> Pose:
        return Pose(*self._poses[FIXES].tolist())

    def update(self, percept: Percept, body: BodyState) -> bool:
        """Return whether the percept gave a fix. The pose is then the median, until `correct` moves it."""
        fallen = body.posture is not Posture.UPRIGHT
        positions, rotations = body.positions, body.rotations
        _carry(
            self._poses, self._meters, body.gyro, percept.acceleration, body.foot_loads, positions, rotations, fallen
        )
        if percept.vision is None:
            return False
        if not _add_fix(self._poses, percept.vision.landmarks, self._known, positions, rotations):
            return False
        _describe(self._poses, self.inputs)
        return True

    def correct(self, outputs: Floats) -> None:
        """Move the pose from the median to the newest fix, as the network has cleaned it."""
        _move(self._poses[FIXES], tuple((outputs[-3:] * _UNITS).tolist()))


class AutoencoderFilter:
    def __init__(self, network: Network, side: Side, learning_rate: float, seed: int) -> None:
        self._window = FixWindow(side)
        self._denoiser = Denoiser(network, seed)
        self._rate = learning_rate

    def update(self, percept: Percept, body: BodyState) -> Pose:
        window = self._window
        if window.update(percept, body):
            window.correct(self._denoiser.clean(window.inputs))
            if self._rate:
                self._denoiser.learn(window.inputs, self._rate)
        return window.pose


@lean_kernel
def _carry(
    poses: Floats,
    meters: Records,
    gyro: Floats,
    acceleration: Floats,
    loads: tuple[float, float],
    positions: Floats,
    rotations: Floats,
    fallen: bool,
) -> None:
    """Move every fix and the estimate by this cycle's dead reckoning."""
    meter = meters[0]
    measure(meter, load(gyro), load(acceleration), loads, positions, rotations)
    if fallen:
        begin_measuring(meter, 0.0, 0.0)
    for index in range(len(poses)):
        _move(poses[index], (meter.velocity[0] * CYCLE, meter.velocity[1] * CYCLE, meter.turn))


@lean_kernel
def _move(pose: Floats, step: Vector) -> None:
    x, y = _turned(step[0], step[1], pose[2])
    store(pose, (pose[0] + x, pose[1] + y, _wrapped(pose[2] + step[2])))


@lean_kernel
def _add_fix(poses: Floats, seen: Floats, known: Floats, positions: Floats, rotations: Floats) -> bool:
    """Add the pose that fits the seen landmarks to the known ones (Procrustes). Returns False if none is seen.

    Places are complex numbers, so that a product turns them. With only one landmark, the heading is kept.
    """
    count = 0
    seen_sum = known_sum = products = 0j
    for index in range(len(seen)):
        if seen[index, 0] > 0.0:
            x, y, _ = from_camera(seen[index], positions[HEAD], rotations[HEAD])
            place = complex(known[index, 0], known[index, 1])
            count += 1
            seen_sum += complex(x, y)
            known_sum += place
            products += place * complex(x, -y)
    if count == 0:
        return False
    turn = products * count - known_sum * seen_sum.conjugate()
    heading = math.atan2(turn.imag, turn.real) if count > 1 else poses[FIXES, 2]
    x, y = _turned(seen_sum.real, seen_sum.imag, heading)
    for index in range(FIXES - 1):
        store(poses[index], load(poses[index + 1]))
    store(poses[FIXES - 1], ((known_sum.real - x) / count, (known_sum.imag - y) / count, heading))
    return True


@lean_kernel
def _describe(poses: Floats, inputs: Floats) -> None:
    """Make the median the estimate, and write each fix as seen from it."""
    a, b, c = poses[FIXES - 3], poses[FIXES - 2], poses[FIXES - 1]  # the newest three fixes
    median = poses[FIXES]
    heading = _wrapped(c[2] + _middle(_wrapped(a[2] - c[2]), _wrapped(b[2] - c[2]), 0.0))
    store(median, (_middle(a[0], b[0], c[0]), _middle(a[1], b[1], c[1]), heading))
    for index in range(FIXES):
        x, y = _turned(poses[index, 0] - median[0], poses[index, 1] - median[1], -heading)
        row = x / _UNITS[0], y / _UNITS[1], _wrapped(poses[index, 2] - heading) / _UNITS[2]
        near = max(abs(row[0]), abs(row[1]), abs(row[2])) < _FARTHEST
        store(inputs, row if near else (0.0, 0.0, 0.0), 3 * index)


@inner
def _middle(a: float, b: float, c: float) -> float:
    return max(min(a, b), min(max(a, b), c))


@inner
def _turned(x: float, y: float, angle: float) -> tuple[float, float]:
    return math.cos(angle) * x - math.sin(angle) * y, math.sin(angle) * x + math.cos(angle) * y


@inner
def _wrapped(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi
