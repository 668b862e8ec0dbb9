"""Move bodies by their velocities, and read the joint angles that result."""

import math

from basics.arrays import Record
from basics.compiled import inner
from soccer.field import CYCLE
from soccer.vectors import add, cross, dot, load, norm, scale, store, subtract


@inner
def move(body: Record) -> None:
    """ODE's first-order update: x += h v and q += h/2 w q, then q is normalised."""
    store(body.position, add(load(body.position), scale(load(body.velocity), CYCLE)))
    turn, w, v = scale(load(body.velocity, 3), CYCLE / 2), body.quaternion[0], load(body.quaternion, 1)
    w, v = w - dot(turn, v), add(v, add(scale(turn, w), cross(turn, v)))
    length = math.sqrt(w * w + dot(v, v))
    body.quaternion[0] = w / length
    store(body.quaternion, scale(v, 1 / length), 1)
    w, (x, y, z) = body.quaternion[0], load(body.quaternion, 1)
    store(body.rotation[0], (1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)))
    store(body.rotation[1], (2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)))
    store(body.rotation[2], (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)))


@inner
def update_angle(body: Record, parent: Record) -> None:
    """The whole rotation from parent to child, signed by the axis: ODE counts a hinge's wobble in its angle too."""
    w, v = body.quaternion[0], load(body.quaternion, 1)
    parent_w, parent_v = parent.quaternion[0], load(parent.quaternion, 1)
    cosine = parent_w * w + dot(parent_v, v)
    sine = subtract(subtract(scale(v, parent_w), scale(parent_v, w)), cross(parent_v, v))
    angle = 2 * math.atan2(norm(sine), abs(cosine))
    body.angle = angle if cosine * dot(sine, load(body.axis)) >= 0 else -angle
