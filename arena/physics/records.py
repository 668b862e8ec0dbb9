"""The structured arrays that the physics kernels work on, and SimSpark's settings of ODE.

Units are SI, and vectors are in the world frame unless a comment says otherwise. ERP and CFM are ODE's error reduction
parameter and constraint force mixing.
"""

import numpy as np

from soccer.nao import PART_COUNT

ERP = 0.2  # the share of a joint's error that one step removes
CFM = 1e-5  # the softness of a joint
MOTOR_CFM = 1e-8  # the softness of a motor, and of the stop at a joint's limit
STOP_ERP = 0.8  # the share of its overshoot past a limit that one step removes
STOP_FUDGE = 1e-5  # the share of its torque that a motor has while it drives away from a stop
SURFACE_LAYER = 0.001  # m; contacts may sink this deep without being corrected

MAX_ROBOTS = 32
BALL = 0  # the index of the ball's body, and of its tree
BODY_COUNT = 1 + MAX_ROBOTS * PART_COUNT
GROUND = -1  # in place of a contact's second body; the numbers below it stand for the goals' plates and the walls
MAX_CONTACTS = 2048

NO_SHAPE, SPHERE, BOX = range(3)

# The states of a row's impulse. The kernels also use them as signs.
LOW = -1  # clamped at its lower bound
FREE = 0  # between its bounds
HIGH = 1  # clamped at its upper bound

BODY = np.dtype(
    [
        ("position", "f8", 3),
        ("quaternion", "f8", 4),  # w, x, y, z
        ("rotation", "f8", (3, 3)),  # the same attitude as a matrix, from the body's axes to the world's
        ("velocity", "f8", 6),  # linear, then angular, in the world's axes
        ("mass", "f8"),
        ("inertia", "f8", 3),  # about the body's own axes
        ("linear_drag", "f8"),  # N per m/s
        ("angular_drag", "f8"),  # N m per rad/s
        ("shape", "i8"),
        ("size", "f8", 3),  # a box's full edges; a sphere's radius comes first
        ("reach", "f8"),  # the radius of the shape's bounding sphere
        ("tree", "i8"),
        # The hinge to the parent, which is -1 for a torso and the ball.
        ("parent", "i8"),
        ("anchor", "f8", 3),  # where the hinge is in this body's frame
        ("parent_anchor", "f8", 3),  # and in the parent's
        ("axis", "f8", 3),  # in either frame
        ("low", "f8"),  # rad; the limits of the angle
        ("high", "f8"),
        ("max_speed", "f8"),
        ("angle", "f8"),
        ("speed", "f8"),  # rad/s, as the robot last commanded it
        # How the last step's solution ended, which is where the next one starts.
        ("motor_state", "i8"),  # LOW, FREE or HIGH
        ("lifted_corners", "i8"),  # a bit for each corner that touched the ground but carried no load
    ],
    align=True,
)

# A tree is a set of bodies that hinges join. The ball is tree 0, and the robot in a slot is tree slot + 1.
TREE = np.dtype(
    [
        ("start", "i8"),  # its first body; the others follow, parents first
        ("count", "i8"),  # of its bodies; 0 for an empty slot
        ("idle_steps", "i8"),  # for how long it has hardly moved
        ("island", "i8"),  # trees that touch have the same number here
        ("low", "f8", 3),  # two opposite corners of its bounding box
        ("high", "f8", 3),
    ],
    align=True,
)

CONTACT = np.dtype(
    [
        ("first", "i8"),  # a body
        ("second", "i8"),  # another body, or GROUND, or a goal's plate or a wall
        ("point", "f8", 3),
        ("normal", "f8", 3),  # the way that the first body is pushed
        ("depth", "f8"),  # by which the two shapes overlap
        ("corner", "i8"),  # which of its eight corners touches, for a box on the ground
        ("force", "f8", 3),  # on the first body, during the step
    ],
    align=True,
)

# One row of the constraints' Jacobian J: a motor, a joint's stop, or one direction of a contact. For the velocities v,
# it applies the impulse weight * (target - J v), clamped to [low, high]. Its weight is the step h divided by its CFM.
ROW = np.dtype(
    [
        ("first", "i8"),  # a block
        ("second", "i8"),  # the first's parent, a block of another tree, or negative for none
        ("jacobian", "f8", (2, 6)),  # six numbers for each of the two bodies
        ("target", "f8"),  # the speed that the row tries to reach
        ("weight", "f8"),
        ("low", "f8"),
        ("high", "f8"),
        ("impulse", "f8"),
        ("unclamped", "f8"),  # the impulse before clamping
        ("state", "i8"),  # LOW, FREE or HIGH
        ("contact", "i8"),  # the index of its contact; -1 for a motor or a stop
    ],
    align=True,
)

# One body's six rows in the matrix of an island's equations. Columns 0 to 5 belong to its own velocity, and 6 to 11 to
# its parent's. Every island reuses the same blocks from the first on, so that they stay in the processor's cache.
BLOCK = np.dtype(
    [
        ("fixed", "f8", (6, 12)),  # the terms of mass and hinges, which do not depend on which rows are clamped
        ("momentum", "f8", 6),  # their right-hand side
        ("factor", "f8", (6, 12)),  # the Cholesky factor [U, W], with U's diagonal stored inverted; see `linear.py`
        ("schur", "f8", (6, 6)),  # W^T W, which eliminating this body subtracts from its parent's block
        ("stale", "i8"),  # 1 if the block must be factored again
        ("body", "i8"),
        ("parent", "i8"),  # a block, or -1
    ],
    align=True,
)
