"""Learning to strike: after a kick it follows the ball, or obeys an order of the run's task until a new ball comes."""

import math

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.run import RUN
from agents.nao.skills.strike import NO_AIM, ORBIT, STRIKE, Aim, meeting, observe_ball, order_to_strike
from agents.nao.world.ball_physics import SIZE, SPIN, VELOCITY, come_to_rest
from basics.arrays import Bools, Floats, Ints, Records
from basics.compiled import inner, kernel
from lab.learning.robots import Robots
from lab.learning.run_task import STEP_SECONDS, RunTask
from soccer.field import BALL_RADIUS
from soccer.vectors import load, store, subtract

_NEW_BALL, _NEW_DIRECTION = 0.7, 4.0  # mean seconds between them; a new ball comes only when there is none
_CHASE_SHARE, _ROLLING_SHARE, _ANY_WAY_SHARE = 0.1, 0.35, 0.45  # of new balls
_KICKED = 1.0  # m/s that one step adds to the ball's velocity. Less is a nudge, and the attempt goes on
_FOLLOW_THROUGH = 3  # steps from the contact to its judgement
_FOLLOW_SHARE = 0.55  # of kicks, after which the same ball is played again
_FARTHEST = 6.0

# Standard deviations of what a player believes, and the share of an error that lasts to the next step.
_PLACE_NOISE, _PLACE_NOISE_PER_METRE, _SPEED_NOISE, _DIRECTION_NOISE, _LASTING = 0.004, 0.006, 0.1, 0.01, 0.7


class StrikeTask(RunTask):
    """A kick is worth more the farther and the straighter it goes. The discount makes it worth more the sooner."""

    signature, builds_on, hidden = STRIKE, RUN, (192, 96)
    exploration = 0.11

    def __init__(self, robots: Robots, motions: Motions) -> None:
        super().__init__(robots, motions)
        count = robots.count
        self._playing = np.zeros(count, bool)  # has a ball
        self._way = np.zeros(count)  # the direction for it, on the field
        self._since_contact = np.zeros(count, np.int64)
        self._errors, self._ball_velocity, self._cost = np.zeros((count, 5)), np.zeros((count, 2)), np.zeros(count)
        self._kicks = np.zeros((0, 2))  # length and error of direction, in the last step

    def reset(self, chosen: Ints) -> None:
        super().reset(chosen)
        self._playing[chosen], self._velocity[chosen] = False, 0.0
        self._serve(chosen[self.rng.random(len(chosen)) < 0.85])

    def observe(self) -> Floats:
        aims = self._aims()
        noise = np.empty_like(aims)
        noise[:, :2] = _PLACE_NOISE + _PLACE_NOISE_PER_METRE * np.hypot(aims[:, :1], aims[:, 1:2])
        noise[:, 2:4] = _SPEED_NOISE * np.minimum(np.hypot(aims[:, 2:3], aims[:, 3:4]) + 0.1, 1.0)
        noise[:, 4] = _DIRECTION_NOISE
        aims += noise * self._errors
        orders, playing = _orders(aims), self._playing
        self._direction[playing], self._speed[playing] = (
            (self.robots.heading + orders[:, 0])[playing],
            orders[playing, 1],
        )
        inputs = np.empty((self.robots.count, STRIKE.inputs))
        inputs[:, : RUN.inputs] = super().observe()
        _observe_balls(self._strides, self._meters, aims, self.robots.senses.positions, inputs)
        return inputs

    def step(self, actions: Floats) -> tuple[Floats, Bools]:
        self._cost, self._ball_velocity = _costs(self._aims()), self.robots.ball["velocity"][:, :2].copy()
        return super().step(actions)

    def gauges(self) -> dict[str, float]:
        lengths, errors = self._kicks.T
        figures = {"kicks per second": len(lengths) / max(self._playing.sum(), 1) / STEP_SECONDS}
        if len(lengths):
            figures |= {"kick length": lengths.mean(), "kicks within 0.2 rad": (np.abs(errors) < 0.2).mean()}
        return {name: float(value) for name, value in figures.items()}

    def _rewards(self, actions: Floats, bearing_before: Floats) -> Floats:
        balls = self.robots.ball
        kicked = np.hypot(*(balls["velocity"][:, :2] - self._ball_velocity).T) > _KICKED
        self._since_contact += self._playing & (kicked | (self._since_contact > 0))
        progress = np.where(self._since_contact > 0, 0.0, self._cost - _costs(self._aims()))
        rewards = 0.5 + progress - 0.2 * np.mean(actions**2, axis=1)
        judged = np.flatnonzero(self._playing & (self._since_contact > _FOLLOW_THROUGH))
        travel = _travels(balls, judged)
        lengths = np.hypot(*travel.T)
        errors = (np.arctan2(travel[:, 1], travel[:, 0]) - self._way[judged] + math.pi) % math.tau - math.pi
        rewards[judged] += 13.0 * lengths**0.75 * (0.3 * np.cos(errors) + 0.7 / (1 + (errors / 0.22) ** 2)) - 6.0
        self._kicks = np.column_stack([lengths, errors])
        return np.where(self._playing, rewards, super()._rewards(actions, bearing_before))

    def _disturb(self) -> None:
        super()._disturb()
        far = np.hypot(*(self.robots.ball["position"] - self.robots.torso["position"])[:, :2].T) > _FARTHEST
        struck = self._playing & (self._since_contact > _FOLLOW_THROUGH)
        followed = struck & (self.rng.random(len(struck)) < _FOLLOW_SHARE)
        self._way[followed] += self.rng.normal(0, 0.5, followed.sum())
        self._since_contact[followed] = 0
        over = np.flatnonzero(self._playing & (far | struck) & ~followed)
        due = self._every(_NEW_BALL * np.where(self._speed == 0, 2.0, 1.0))
        self._serve(due[~self._playing[due]])
        self._playing[over] = False
        self._give_orders(over, anywhere=0.3)
        turned = self._every(_NEW_DIRECTION)
        turned = turned[self._since_contact[turned] == 0]
        self._way[turned] += self.rng.normal(0, 0.2, len(turned))
        self._errors = _LASTING * self._errors + math.sqrt(1 - _LASTING**2) * self.rng.normal(size=self._errors.shape)

    def _serve(self, chosen: Ints) -> None:
        """A ball to chase, as after a kick; or one anywhere nearby, still or rolling, to be sent any way."""
        rng, count = self.rng, len(chosen)
        chase, rolling, any_way, behind = rng.random((4, count)) < np.array(
            [[_CHASE_SHARE], [_ROLLING_SHARE], [_ANY_WAY_SHARE], [0.25]]
        )
        anywhere = rng.uniform(-math.pi, math.pi, (3, count))
        bearing = self.robots.heading[chosen] + np.where(behind & ~chase, anywhere[0], rng.normal(0, 0.5, count))
        distance = np.where(chase, rng.uniform(0.5, 1.8, count), 0.27 + 1.5 * rng.random(count) ** 2)
        start = self.robots.torso["position"][chosen, :2] + 0.3 * self._velocity[chosen]
        self.robots.place_ball(chosen, start + _vectors(bearing, distance))
        speed = np.where(chase, rng.uniform(0, 1.8, count), rolling * rng.uniform(0, 1.3, count))
        rolls = np.where(chase, bearing + rng.normal(0, 0.2, count), anywhere[1])
        self.robots.roll_ball(chosen, _vectors(rolls, speed))
        self._way[chosen] = np.where(any_way & ~chase, anywhere[2], bearing + rng.normal(0, 0.6, count))
        self._playing[chosen], self._since_contact[chosen] = True, 0

    def _aims(self) -> Floats:
        return _true_aims(self.robots.ball, self.robots.torso, self.robots.heading, self._way, self._playing)


def _vectors(angles: Floats, lengths: Floats) -> Floats:
    return np.column_stack([lengths * np.cos(angles), lengths * np.sin(angles)])


@inner
def _aim(row: Floats) -> Aim:
    return row[0], row[1], row[2], row[3], row[4]


@kernel
def _true_aims(balls: Records, torsos: Records, headings: Floats, ways: Floats, playing: Bools) -> Floats:
    aims = np.empty((len(balls), len(NO_AIM)))
    for index in range(len(balls)):
        ball, cos, sin = balls[index], math.cos(headings[index]), math.sin(headings[index])
        x, y, _ = subtract(load(ball.position), load(torsos[index].position))
        speed_x, speed_y, _ = load(ball.velocity)
        velocity = cos * speed_x + sin * speed_y, cos * speed_y - sin * speed_x
        aim = cos * x + sin * y, cos * y - sin * x, velocity[0], velocity[1], ways[index] - headings[index]
        for column, value in enumerate(aim if playing[index] else NO_AIM):
            aims[index, column] = value
    return aims


@kernel
def _orders(aims: Floats) -> Floats:
    orders = np.empty((len(aims), 2))
    for index in range(len(aims)):
        orders[index, 0], orders[index, 1] = order_to_strike(_aim(aims[index]))
    return orders


@kernel
def _observe_balls(strides: Records, meters: Records, aims: Floats, positions: Floats, inputs: Floats) -> None:
    for index in range(len(aims)):
        observe_ball(strides[index], meters[index], _aim(aims[index]), positions[index], inputs[index])


@kernel
def _costs(aims: Floats) -> Floats:
    """What is left to do: the way to the ball and round it, and turning, at first to the ball and then to the aim."""
    costs = np.empty(len(aims))
    for index in range(len(aims)):
        distance, bearing, around = meeting(_aim(aims[index]))
        way, near = distance + 1.2 * ORBIT * around**2 / (abs(around) + 0.5), math.exp(-distance / 0.7)
        turn = near * abs((aims[index, 4] + math.pi) % math.tau - math.pi) + (1 - near) * abs(bearing)
        costs[index] = 6.0 * way + 2.5 * turn
    return costs


@kernel
def _travels(balls: Records, chosen: Ints) -> Floats:
    """How far each chosen ball will still go, in x and y."""
    travels, state = np.empty((len(chosen), 2)), np.empty(SIZE)
    for place, index in enumerate(chosen):
        ball = balls[index]
        store(state, (0.0, 0.0, ball.position[2]))
        store(state, load(ball.velocity), VELOCITY)
        state[SPIN], state[SPIN + 1] = BALL_RADIUS * ball.velocity[4], -BALL_RADIUS * ball.velocity[3]
        come_to_rest(state)
        travels[place, 0], travels[place, 1] = state[0], state[1]
    return travels
