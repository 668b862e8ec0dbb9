"""Moves bodies by their velocities, and reads the joint angles that result. A quaternion is written (w, v)."""

import math

from basics.arrays import Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.vectors import add, cross, dot, load, norm, scale, store, subtract


@inner
def move(body: Record) -> None:
    """Move a body for one step h, by ODE's first-order update.

    position += h * velocity
    q += (h / 2) * (0, angular velocity) * q, and then q is normalised
    """
    store(body.position, add(load(body.position), scale(load(body.velocity), CYCLE)))

    turn = scale(load(body.velocity, 3), CYCLE / 2)
    w, v = body.quaternion[0], load(body.quaternion, 1)
    w, v = w - dot(turn, v), add(v, add(scale(turn, w), cross(turn, v)))
    length = math.sqrt(w * w + dot(v, v))
    body.quaternion[0] = w / length
    store(body.quaternion, scale(v, 1 / length), 1)

    w = body.quaternion[0]
    x, y, z = load(body.quaternion, 1)
    store(body.rotation[0], (1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)))
    store(body.rotation[1], (2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)))
    store(body.rotation[2], (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)))


@inner
def update_angle(body: Record, parent: Record) -> None:
    """Set a hinge's angle to the whole rotation from the parent to the body, signed by the hinge's axis.

    So a hinge's wobble about other axes counts in its angle too, as it does in ODE.
    """
    w, v = body.quaternion[0], load(body.quaternion, 1)
    parent_w, parent_v = parent.quaternion[0], load(parent.quaternion, 1)
    # The two parts of the quaternion conj(parent) * body: the cosine of half the angle, and the axis times its sine.
    cosine = parent_w * w + dot(parent_v, v)
    sine = subtract(subtract(scale(v, parent_w), scale(parent_v, w)), cross(parent_v, v))
    angle = 2 * math.atan2(norm(sine), abs(cosine))
    body.angle = angle if cosine * dot(sine, load(body.axis)) >= 0 else -angle
