"""Learning to kick in the stride: one ball after another, each to be sent a chosen way and length."""

import math

import mujoco
import numpy as np

from agents.t1.motion.posture import STANCE
from agents.t1.skills.stride import WALK
from agents.t1.skills.strike import (
    AIM,
    LONGEST,
    RECOVERY_STEPS,
    SHORTEST,
    STRIKE,
    advance_strike,
    observe_strike,
    order_strike,
)
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import kernel
from lab.learning.t1.model import legs_model
from lab.learning.t1.robots import Robots
from lab.learning.t1.stride_task import StrideTask

_RADIUS = 0.11
_ROLLING_SHARE, _ANY_WAY_SHARE, _LONGEST_SHARE = 0.25, 0.2, 0.4  # of the balls
_CONTACT = 0.7  # nearer to the ball than this, the physics takes the server's own steps
_TOUCH = 0.25  # a change of the ball's velocity within a cycle, in m/s, that only a foot makes
_JUDGED, _REPLACED, _PATIENCE = 5, 28, 250  # cycles after the touch; and without one
_NOISE = (0.008, 0.05)  # of the ball's place and velocity, as a player believes them


class StrikeTask(StrideTask):
    """A fall costs all the kicks that would have followed, and dawdling delays them."""

    signature, builds_on = STRIKE, WALK
    hidden = (160, 80)
    exploration, discount = 0.1, 0.985
    steps = 5_000_000

    gait_reward, kick_reward, fall_cost = 0.35, 100.0, 30.0
    aim_weight = 1.5  # how much more a miss to the side counts than one of length

    def __init__(self, count: int) -> None:
        super().__init__(Robots(legs_model(ball=True), count))
        self._ball, self._ball_speeds = self.robots.places[:, -7:-4], self.robots.speeds[:, -6:]
        self._aims = np.zeros(count, AIM)
        self._direction = np.zeros(count)  # on the field
        self._waited, self._since_touch = np.zeros((2, count), int)  # in cycles; the second is 0 before the touch
        self._figures = dict.fromkeys(("score", "long kick", "aim error", "length error", "seconds to touch"), 0.0)

    def reset(self, chosen: Ints) -> None:
        for index in chosen:
            self.robots.put(index, STANCE)
        self.begin(chosen)
        self._aims["steps_since_swing"][chosen] = RECOVERY_STEPS
        self._lay_balls(chosen)

    def observe(self) -> Floats:
        return _observe(self.strides, self._aims, self.robots.bodies)

    def act(self, actions: Floats) -> None:
        _advance(self.strides, self._aims, actions, self.targets)

    def step(self, actions: Floats) -> tuple[Floats, Bools]:
        before = self._ball_speeds[:, :2].copy()
        gait, fallen = self.move(actions, exact=np.hypot(*self._aims["ball"].T) < _CONTACT)
        self._waited += 1
        self._since_touch += (self._since_touch > 0) | (np.hypot(*(self._ball_speeds[:, :2] - before).T) > _TOUCH)
        rewards, judged = self.gait_reward * gait, np.flatnonzero(self._since_touch == _JUDGED)
        if len(judged):
            rewards[judged] += self.kick_reward * self._judge(judged)
        self._look(np.arange(self.count))
        return np.where(fallen, -self.fall_cost, rewards), fallen

    def interrupt(self) -> Bools:
        done: Bools = (self._since_touch >= _REPLACED) | ((self._waited > _PATIENCE) & (self._since_touch == 0))
        self._lay_balls(np.flatnonzero(done))
        return super().interrupt() | done

    def kinds(self) -> Ints:
        """The run-up, the swing and the recovery."""
        steps = self._aims["steps_since_swing"]
        return np.where(steps >= RECOVERY_STEPS, 0, np.where(steps == 0, 1, 2))

    def gauges(self) -> dict[str, float]:
        return self._figures

    def _judge(self, chosen: Ints) -> Floats:
        """1 for a ball that will stop at the target. A short kick may miss by a larger share of its length."""
        velocity, wanted = self._ball_speeds[chosen], self._aims["distance"][chosen]
        length = np.array([travel(self.robots.places[index, -4:], self._ball_speeds[index]) for index in chosen])
        error = np.arctan2(velocity[:, 1], velocity[:, 0]) - self._direction[chosen]
        along = np.where(wanted == LONGEST, np.minimum(length, wanted), length) * np.cos(error) - wanted
        miss = np.hypot(along, 0.5) - 0.5 + self.aim_weight * length * np.abs(np.sin(error))
        scores = np.maximum(1 - miss / (wanted + 2.0), -0.3)
        self._note("score", scores)
        self._note("long kick", length[wanted == LONGEST])
        self._note("aim error", np.degrees(np.arccos(np.cos(error))))
        self._note("length error", np.abs(length / wanted - 1)[wanted < 15])
        self._note("seconds to touch", self._waited[chosen] / 50)
        return np.asarray(scores)

    def _note(self, name: str, values: Floats) -> None:
        for value in values.tolist():
            self._figures[name] += 0.05 * (value - self._figures[name])

    def _lay_balls(self, chosen: Ints) -> None:
        """Mostly ahead of the robot and to be kicked on, since those give the most kicks to learn from."""
        rng, count, bodies = self.rng, len(chosen), self.robots.bodies
        if not count:
            return
        rolling, any_way, longest = rng.random((3, count)) < [[_ROLLING_SHARE], [_ANY_WAY_SHARE], [_LONGEST_SHARE]]
        bearing = bodies["heading"][chosen] + rng.normal(0, np.where(any_way, 0.7, 0.15))
        self._direction[chosen] = bearing + np.where(
            any_way, rng.uniform(-np.pi, np.pi, count), rng.normal(0, 0.15, count)
        )
        away = (rng.uniform(1.1, 1.8, count) + 0.4 * any_way)[:, None] * np.column_stack(
            [np.cos(bearing), np.sin(bearing)]
        )
        self._ball[chosen] = np.column_stack([bodies["pelvis"][chosen, :2] + away, np.full(count, _RADIUS)])
        self.robots.places[chosen, -4:] = 1.0, 0.0, 0.0, 0.0  # MuJoCo gives its spin in its own axes
        x, y = rolling * rng.normal(0, 0.6, (2, count))
        self._ball_speeds[chosen] = np.column_stack([x, y, 0 * x, -y / _RADIUS, x / _RADIUS, 0 * x])
        self._aims["distance"][chosen] = np.where(longest, LONGEST, SHORTEST + 20 * rng.random(count) ** 1.5)
        self._waited[chosen] = self._since_touch[chosen] = 0
        self._look(chosen)

    def _look(self, chosen: Ints) -> None:
        seen = np.column_stack([self._ball[chosen, :2], self._ball_speeds[chosen, :2]])
        seen += self.rng.normal(0, np.repeat(_NOISE, 2), seen.shape)
        _aim(self.strides, self._aims, self.robots.bodies, chosen, seen, self._direction)


def travel(attitude: Floats, speeds: Floats) -> float:
    """How far a ball with this quaternion, velocity and spin will go. It fits MuJoCo's ball to 10%."""
    spin, speed = np.zeros(3), math.hypot(speeds[0], speeds[1])
    mujoco.mju_rotVecQuat(spin, speeds[3:], attitude)
    topspin = _RADIUS * (spin[1] * speeds[0] - spin[0] * speeds[1])  # times the speed
    return max(float(3.85 * speed**2 + 1.45 * topspin) / (speed + 3.5), 0.0)


# The player's kernels, each applied to every robot.


@kernel
def _aim(strides: Records, aims: Records, bodies: Records, chosen: Ints, seen: Floats, directions: Floats) -> None:
    """Give the requests that a player would give: `seen` and `directions` are on the field."""
    for place, index in enumerate(chosen):
        aim, body = aims[index], bodies[index]
        cos, sin = np.cos(body.heading), np.sin(body.heading)
        x, y, speed_x, speed_y = seen[place]
        x, y = x - body.pelvis[0], y - body.pelvis[1]
        aim.ball[0], aim.ball[1] = cos * x + sin * y, cos * y - sin * x
        aim.velocity[0], aim.velocity[1] = cos * speed_x + sin * speed_y, cos * speed_y - sin * speed_x
        aim.direction = (directions[index] - body.heading + np.pi) % (2 * np.pi) - np.pi
        order_strike(strides[index], aim)


@kernel
def _observe(strides: Records, aims: Records, bodies: Records) -> Floats:
    inputs = np.empty((len(strides), STRIKE.inputs))
    for index in range(len(strides)):
        observe_strike(strides[index], aims[index], bodies[index], inputs[index])
    return inputs


@kernel
def _advance(strides: Records, aims: Records, actions: Floats, targets: Floats) -> None:
    for index in range(len(strides)):
        advance_strike(strides[index], aims[index], actions[index], targets[index])
