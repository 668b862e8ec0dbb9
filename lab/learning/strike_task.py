"""Learning to strike: after a kick it follows the ball, or obeys an order of the run's task until a new ball comes."""

import math
from typing import ClassVar, NamedTuple

import numpy as np

from agents.nao.motion.library import Motions
from agents.nao.skills.observation import TOP_SPEED
from agents.nao.skills.run import RUN
from agents.nao.skills.strike import (
    LONGEST,
    ORBIT,
    SHORTEST,
    STRIKE,
    Aim,
    meeting,
    observe_ball,
    order_to_strike,
)
from agents.nao.world.ball_physics import SIZE, SPIN, VELOCITY, come_to_rest
from basics.arrays import Bools, Floats, Ints, Record, Records
from basics.compiled import inner, kernel
from lab.learning.robots import Robots
from lab.learning.run_task import STEP_SECONDS, RunTask
from lab.learning.starts import standing
from soccer.field import BALL_RADIUS, CYCLE
from soccer.poses import about_vertical
from soccer.vectors import load, store, subtract

_NEW_BALL, _RUNNER_S_NEW_BALL, _NEW_DIRECTION = 0.25, 6.0, 4.0  # mean seconds between them
_LINED_UP_SHARE, _ROLLING_SHARE, _ANY_WAY_SHARE, _BEHIND_SHARE, _LONGEST_SHARE = 0.4, 0.5, 0.35, 0.25, 0.75  # of balls
_KICKED = 1.0  # m/s that one step adds to the ball's velocity. Less is a nudge, and the attempt goes on
_FOLLOW_THROUGH = 2  # steps after the contact in which the foot may still change the kick
_FOLLOW_SHARE, _FOLLOWED_UP_TO = 0.4, 4.5  # of kicks up to that length, the same ball is played again
_FARTHEST, _OUT_OF_THE_WAY = 3.5, 100.0  # m
_RIVAL_DISTANCES = (0.25, 0.6)  # from the ball

# Standard deviations of what a player believes, and the share of an error that lasts to the next step.
_PLACE_NOISE, _PLACE_NOISE_PER_METRE, _SPEED_NOISE, _DIRECTION_NOISE, _LASTING = 0.003, 0.005, 0.1, 0.01, 0.7

_AIM = np.dtype([(name, "f8") for name in Aim._fields], align=True)


class Kicks(NamedTuple):
    wanted: Floats  # lengths
    length: Floats
    error: Floats  # of the direction


class StrikeTask(RunTask):
    """A kick is worth more the nearer it ends to its target. The discount makes it worth more the sooner."""

    signature, builds_on, hidden = STRIKE, RUN, (192, 96)
    exploration = 0.08
    crouch_cost, relay_share = 1.5, 0.6
    rival_share: ClassVar[float] = 0.15  # of balls, beside which another robot stands
    runner_share: ClassVar[float] = 0.1  # of episodes. Runners get few balls, and so reach their top speed

    def __init__(self, robots: Robots, motions: Motions) -> None:
        super().__init__(robots, motions)
        count = robots.count
        self._runner, self._playing, self._struck = np.zeros((3, count), bool)  # `_playing` has a ball
        self._way, self._length = np.zeros((2, count))  # of the kick that is wanted, with its direction on the field
        self._since_contact = np.zeros(count, np.int64)
        self._worth, self._cost = np.zeros((2, count))  # of the kick so far, and of what is left to do before it
        self._errors, self._ball_velocity = np.zeros((count, 5)), np.zeros((count, 2))
        self._ball_place = np.zeros((count, 3))  # in the middle of the last step, unless it was touched
        self._rival = standing(robots.robot_type)
        self.kicks = Kicks(*np.zeros((3, 0)))  # those that the last step finished

    def reset(self, chosen: Ints) -> None:
        super().reset(chosen)
        self._playing[chosen] = False
        self._runner[chosen] = self.rng.random(len(chosen)) < self.runner_share
        self._serve(chosen[~self._runner[chosen]])

    def begin_sprints(self) -> None:
        super().begin_sprints()
        self._playing[:] = False
        self.robots.place_ball(np.arange(self.count), self.robots.torso["position"][:, :2] + _OUT_OF_THE_WAY)
        self.robots.remove_rival(np.arange(self.count))

    def begin_run_ups(self, length: float) -> None:
        """For measuring: every robot is to kick a ball that lies 2 m ahead straight on."""
        self.begin_sprints()
        everyone, headings = np.arange(self.count), self.robots.heading
        self.robots.place_ball(
            everyone, self.robots.torso["position"][:, :2] + _vectors(headings, np.full(self.count, 2.0))
        )
        self._ask(everyone, headings)
        self._length[:] = length

    def observe(self) -> Floats:
        aims = self._aims()
        place = _PLACE_NOISE + _PLACE_NOISE_PER_METRE * np.hypot(aims["x"], aims["y"])
        speed = _SPEED_NOISE * np.minimum(np.hypot(aims["speed_x"], aims["speed_y"]) + 0.1, 1.0)
        noises = {"x": place, "y": place, "speed_x": speed, "speed_y": speed, "direction": _DIRECTION_NOISE}
        for (name, noise), errors in zip(noises.items(), self._errors.T, strict=True):
            aims[name] += noise * errors
        (bearings, speeds), playing = _orders(aims), self._playing
        self._direction[playing], self._speed[playing] = (self.robots.heading + bearings)[playing], speeds[playing]
        inputs = np.empty((self.robots.count, STRIKE.inputs))
        inputs[:, : RUN.inputs] = super().observe()
        _observe_balls(self._strides, self._meters, aims, self.robots.senses.positions, inputs)
        return inputs

    def step(self, actions: Floats) -> tuple[Floats, Bools]:
        self._cost, self._ball_velocity = _costs(self._aims()), self.robots.ball["velocity"][:, :2].copy()
        self._errors = _LASTING * self._errors + math.sqrt(1 - _LASTING**2) * self.rng.normal(size=self._errors.shape)
        self._ball_place = self.robots.ball["position"] + CYCLE * self.robots.ball["velocity"][:, :3]
        outcome = super().step(actions)
        self._struck = self._playing & (self._since_contact > _FOLLOW_THROUGH)
        self._run_on(self._struck)
        return outcome

    def interrupt(self) -> Bools:
        changed, struck = super().interrupt(), np.flatnonzero(self._struck)
        followed = struck[(self.kicks.length < _FOLLOWED_UP_TO) & (self.rng.random(len(struck)) < _FOLLOW_SHARE)]
        self._ask(followed, self._way[followed] + self.rng.normal(0, 0.5, len(followed)))
        gaps = np.hypot(*(self.robots.ball["position"] - self.robots.torso["position"])[:, :2].T)
        lost = self._playing & (gaps > _FARTHEST) & (self._since_contact == 0)
        self._run_on(lost)
        self.robots.remove_rival(np.flatnonzero(gaps > _FARTHEST))
        waiting = np.where(self._runner, _RUNNER_S_NEW_BALL, _NEW_BALL * np.where(self._speed == 0, 3.0, 1.0))
        served, turned = self._every(waiting), self._every(_NEW_DIRECTION)
        served, turned = served[~self._playing[served]], turned[(self._playing & (self._since_contact == 0))[turned]]
        self._serve(served)
        self._way[turned] += self.rng.normal(0, 0.2, len(turned))
        changed[followed] = changed[served] = changed[turned] = changed[lost] = True
        return changed

    def kinds(self) -> Ints:
        return np.where(self._playing, 2, super().kinds())

    def gauges(self) -> dict[str, float]:
        wanted, lengths, errors = self.kicks
        kicks = {
            "longest kick": lengths[wanted == LONGEST],
            "error of kicks up to 6 m": np.abs(lengths - wanted)[wanted < 6.0],
            "kicks within 0.2 rad": np.abs(errors) < 0.2,
        }
        figures = {name: float(values.mean()) for name, values in kicks.items() if len(values)}
        rate = len(lengths) / max(int(self._playing.sum()), 1) / STEP_SECONDS
        return super().gauges() | {"kicks per second": rate} | figures

    def _rewards(self, actions: Floats, bearing_before: Floats) -> Floats:
        """For getting nearer until the contact, and from then on for each change in what the kick is worth."""
        balls = self.robots.ball
        kicked = np.hypot(*(balls["velocity"][:, :2] - self._ball_velocity).T) > _KICKED
        self._since_contact += self._playing & (kicked | (self._since_contact > 0))
        progress = np.where(self._since_contact > 0, 0.0, self._cost - _costs(self._aims()))
        rewards = 0.3 + progress - 0.2 * np.mean(actions**2, axis=1)
        judged = np.flatnonzero(self._playing & (self._since_contact > 0))
        travel = _travels(balls, judged)
        errors = (np.arctan2(travel[:, 1], travel[:, 0]) - self._way[judged] + math.pi) % math.tau - math.pi
        kicks = np.array([self._length[judged], np.hypot(*travel.T), errors])
        first = judged[self._since_contact[judged] == 1]
        rewards[first] += 4.0 * _squareness(self.robots.feet[first], self._ball_place[first])
        worth = _worth(*kicks)
        rewards[judged] += worth - self._worth[judged]
        self._worth[judged], self.kicks = worth, Kicks(*kicks[:, self._since_contact[judged] > _FOLLOW_THROUGH])
        return np.where(self._playing, rewards, super()._rewards(actions, bearing_before))

    def _run_on(self, chosen: Bools) -> None:
        """Forget the ball, and run the way that it should have gone."""
        self._playing[chosen], self._direction[chosen] = False, self._way[chosen]
        self._speed[chosen], self._braking[chosen] = TOP_SPEED, 0.0

    def _serve(self, chosen: Ints) -> None:
        """A ball that lies ready for a run-up, or one anywhere nearby that is to go any way. Either may be rolling."""
        rng, count = self.rng, len(chosen)
        shares = np.array([[_LINED_UP_SHARE], [_ROLLING_SHARE], [_ANY_WAY_SHARE], [_BEHIND_SHARE]])
        lined_up, rolling, any_way, behind = rng.random((4, count)) < shares
        anywhere, ahead = rng.uniform(-math.pi, math.pi, (3, count)), rng.normal(0, np.where(lined_up, 0.2, 0.5))
        bearing = self.robots.heading[chosen] + np.where(behind & ~lined_up, anywhere[0], ahead)
        distance = np.where(lined_up, rng.uniform(0.6, 1.4, count), 0.27 + 1.5 * rng.random(count) ** 2)
        start = self.robots.torso["position"][chosen, :2] + 0.6 * self._velocity[chosen]
        self.robots.place_ball(chosen, start + _vectors(bearing, distance))
        rolls = np.where(lined_up, bearing + rng.normal(0, 0.3, count), anywhere[1])
        self.robots.roll_ball(chosen, _vectors(rolls, rolling * rng.uniform(0, 1.6, count)))
        onwards = bearing + rng.normal(0, np.where(lined_up, 0.25, 0.7))
        self._ask(chosen, np.where(any_way & ~lined_up, anywhere[2], onwards))
        self._contest(chosen)

    def _contest(self, chosen: Ints) -> None:
        """Stand a rival near some of the balls. The network cannot see it, and learns to stay up when they touch."""
        self.robots.remove_rival(chosen)
        chosen = chosen[self.rng.random(len(chosen)) < self.rival_share]
        offsets = _vectors(self.rng.uniform(0, math.tau, len(chosen)), self.rng.uniform(*_RIVAL_DISTANCES, len(chosen)))
        points = self.robots.ball["position"][chosen, :2] + offsets
        clear = np.hypot(*(points - self.robots.torso["position"][chosen, :2]).T) > _RIVAL_DISTANCES[1]
        if clear.any():
            self.robots.place_rival(chosen[clear], self._rival, points[clear])

    def _ask(self, chosen: Ints, ways: Floats) -> None:
        longest = self.rng.random(len(chosen)) < _LONGEST_SHARE
        self._length[chosen] = np.where(
            longest, LONGEST, self.rng.triangular(SHORTEST, SHORTEST, LONGEST - 3.0, len(chosen))
        )
        self._way[chosen], self._playing[chosen], self._since_contact[chosen], self._worth[chosen] = ways, True, 0, 0.0

    def _aims(self) -> Records:
        robots, aims = self.robots, np.empty(self.count, _AIM)
        _true_aims(robots.ball, robots.torso, robots.heading, self._way, self._playing, aims)
        aims["length"] = self._length
        return aims


def _worth(wanted: Floats, lengths: Floats, errors: Floats) -> Floats:
    useful = np.minimum(lengths, wanted**2 / (lengths + 1e-9))  # it falls again beyond the wanted length
    straight = 0.3 * np.cos(errors) + 0.7 / (1 + (errors / 0.22) ** 2)
    return np.asarray(12.0 * useful * straight - 6.0)


def _squareness(feet: Records, balls: Floats) -> Floats:
    """1 for a ball that lies in line with the nearer foot. A kick's length is half luck, and this is not."""
    apart = balls[:, None] - feet["position"]
    kicking = np.arange(len(feet)), np.linalg.norm(apart, axis=2).argmin(axis=1)
    aside = np.sum(apart[kicking] * feet["rotation"][kicking][:, :, 1], axis=1)
    return np.asarray(np.exp(-((aside / 0.045) ** 2)))


def _vectors(angles: Floats, lengths: Floats) -> Floats:
    return np.column_stack([lengths * np.cos(angles), lengths * np.sin(angles)])


@inner
def _aim(aim: Record) -> Aim:
    return Aim(aim.x, aim.y, aim.speed_x, aim.speed_y, aim.direction, aim.length)


@kernel
def _true_aims(balls: Records, torsos: Records, headings: Floats, ways: Floats, playing: Bools, aims: Records) -> None:
    """Fill in all but the length. Without a ball, x is NaN."""
    for index in range(len(balls)):
        ball, aim, heading = balls[index], aims[index], headings[index]
        x, aim.y, _ = about_vertical(subtract(load(ball.position), load(torsos[index].position)), -heading)
        aim.speed_x, aim.speed_y, _ = about_vertical(load(ball.velocity), -heading)
        aim.x, aim.direction = x if playing[index] else math.nan, ways[index] - heading


@kernel
def _orders(aims: Records) -> tuple[Floats, Floats]:
    bearings, speeds = np.empty(len(aims)), np.empty(len(aims))
    for index in range(len(aims)):
        bearings[index], speeds[index] = order_to_strike(_aim(aims[index]))
    return bearings, speeds


@kernel
def _observe_balls(strides: Records, meters: Records, aims: Records, positions: Floats, inputs: Floats) -> None:
    for index in range(len(aims)):
        observe_ball(strides[index], meters[index], _aim(aims[index]), positions[index], inputs[index])


@kernel
def _costs(aims: Records) -> Floats:
    """What is left to do: the way to the ball and round it, and turning, at first to the ball and then to the aim."""
    costs = np.empty(len(aims))
    for index in range(len(aims)):
        distance, bearing, around = meeting(_aim(aims[index]))
        way, near = distance + 1.2 * ORBIT * around**2 / (abs(around) + 0.5), math.exp(-distance / 0.7)
        turn = near * abs((aims[index].direction + math.pi) % math.tau - math.pi) + (1 - near) * abs(bearing)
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
