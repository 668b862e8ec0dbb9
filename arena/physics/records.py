"""The structured arrays that the physics kernels work on, and the server's settings."""

import numpy as np

from soccer.nao import PART_COUNT

ERP = 0.2  # the share of a joint's error that one step removes
CFM = 1e-5  # the softness of a joint
MOTOR_CFM = 1e-8  # also that of a joint stop
STOP_ERP = 0.8
STOP_FUDGE = 1e-5  # the share of its torque that a motor has when it drives away from a stop
SURFACE_LAYER = 0.001  # contacts may sink this deep uncorrected

MAX_ROBOTS = 32
BALL = 0
BODY_COUNT = 1 + MAX_ROBOTS * PART_COUNT
GROUND = -1  # as a contact's second body; lower numbers are the goals' plates and the walls
MAX_CONTACTS = 2048

NO_SHAPE, SPHERE, BOX = 0, 1, 2
LOW, FREE, HIGH = -1, 0, 1  # where a row's impulse stands within its bounds

BODY = np.dtype(
    [
        ("position", "f8", 3),
        ("quaternion", "f8", 4),
        ("rotation", "f8", (3, 3)),
        ("velocity", "f8", 6),  # linear, then angular, in the world's axes
        ("mass", "f8"),
        ("inertia", "f8", 3),
        ("linear_drag", "f8"),
        ("angular_drag", "f8"),
        ("shape", "i8"),
        ("size", "f8", 3),  # a box's full edges; a sphere's radius comes first
        ("reach", "f8"),  # radius of the sphere round the shape
        ("tree", "i8"),
        # The hinge to the parent, which is -1 for a torso and the ball.
        ("parent", "i8"),
        ("anchor", "f8", 3),
        ("parent_anchor", "f8", 3),
        ("axis", "f8", 3),
        ("low", "f8"),
        ("high", "f8"),
        ("max_speed", "f8"),
        ("angle", "f8"),
        ("speed", "f8"),  # as commanded
        # How the last step ended, to start the next solve from.
        ("motor_state", "i8"),
        ("lifted_corners", "i8"),  # a bit for each corner that touched the ground but carried no load
    ],
    align=True,
)

# The ball (tree 0) or a robot (tree slot + 1): the bodies from `start`, parents first. An empty slot has count 0.
TREE = np.dtype(
    [("start", "i8"), ("count", "i8"), ("idle_steps", "i8"), ("island", "i8"), ("low", "f8", 3), ("high", "f8", 3)],
    align=True,
)

CONTACT = np.dtype(
    [
        ("first", "i8"),
        ("second", "i8"),
        ("point", "f8", 3),
        ("normal", "f8", 3),  # the way that the first body is pushed
        ("depth", "f8"),
        ("corner", "i8"),  # of a box on the ground
        ("force", "f8", 3),  # on the first body, during the step
    ],
    align=True,
)

# A constraint row gives the impulse weight (target - J v), clamped to [low, high]; its weight is h / cfm.
ROW = np.dtype(
    [
        ("first", "i8"),  # a block
        ("second", "i8"),  # the first's parent, a block of another tree, or negative for none
        ("jacobian", "f8", (2, 6)),
        ("target", "f8"),
        ("weight", "f8"),
        ("low", "f8"),
        ("high", "f8"),
        ("impulse", "f8"),
        ("wanted", "f8"),  # the impulse before clamping
        ("state", "i8"),
        ("contact", "i8"),  # -1 for a motor or a stop
    ],
    align=True,
)

# One body's six rows of an island's system. Columns 0 to 5 are its own, 6 to 11 its parent's. Every island uses the
# same blocks from the first on, so they stay in the processor's cache.
BLOCK = np.dtype(
    [
        ("fixed", "f8", (6, 12)),  # mass and hinges
        ("momentum", "f8", 6),  # their right-hand side
        ("factor", "f8", (6, 12)),  # [U, W] with U'U the reduced diagonal block; U's diagonal is kept inverted
        ("schur", "f8", (6, 6)),  # W'W, which eliminating this body takes from its parent's block
        ("stale", "i8"),
        ("body", "i8"),
        ("parent", "i8"),  # a block, or -1
    ],
    align=True,
)
